//! Each limit stops a plugin, in a message that names both.

use super::{ROLES, generated, project, stops};
use masterbelt_sandbox::Role;

#[test]
fn an_endless_loop_runs_out_of_time() {
    for role in ROLES {
        stops(role, "loop", "time_seconds: 0.3", "time_limit", "0.3 s");
    }
    stops(Role::Target, "print-for-ever", "time_seconds: 0.3", "time_limit", "0.3 s");
}

#[test]
fn a_sleep_costs_its_length_without_taking_it() {
    stops(Role::Target, "sleep 86400", "", "time_limit", "60 s");
    stops(Role::Target, "nap-for-ever", "time_seconds: 1", "time_limit", "1 s");
    assert_eq!(generated("sleep 86400", "time_seconds: 90000"), "slept 86400 s");
}

#[test]
fn a_hog_runs_out_of_memory() {
    for role in ROLES {
        stops(role, "hog", "memory_mib: 64", "memory_limit", "64 MiB");
    }
    // Less than the guest starts with.
    stops(Role::Target, "behave", "memory_mib: 1", "memory_limit", "1 MiB");
}

#[test]
fn endless_recursion_runs_out_of_stack() {
    for role in ROLES {
        stops(role, "recurse 4000000000", "", "stack_limit", "32 MiB");
    }
    stops(Role::Target, "recurse-with-buffers 4000000000", "", "out_of_bounds", "stack-size");
}

#[test]
fn an_importer_gets_a_stack_larger_than_the_hosts_own() {
    stops(Role::Importer, "recurse 4000000000", "stack_mib: 300", "stack_limit", "300 MiB");
}

#[test]
fn the_stack_limit_can_be_set() {
    generated("recurse 200000", "");
    stops(Role::Target, "recurse 200000", "stack_mib: 1", "stack_limit", "1 MiB");
}

#[test]
fn endless_output_is_cut_off() {
    stops(Role::Exporter, "write-pieces 4000000000 1000", "output_mib: 2", "output_limit", "2 MiB");
    stops(Role::Exporter, "write-pieces 1 3000000", "output_mib: 2", "output_limit", "2 MiB");
    stops(Role::Importer, "never-end", "output_mib: 2", "output_limit", "2 MiB");
    stops(Role::Importer, "offer-many", "output_mib: 2", "output_limit", "2 MiB");
    stops(Role::Target, "write-mib 3", "output_mib: 2", "output_limit", "2 MiB");
    stops(Role::Target, "write-empty-files 1000", "output_mib: 2", "output_limit", "2 MiB");
}

#[test]
fn output_within_the_limit_is_whole() {
    let project = project(Role::Exporter, "write-pieces 2000 1000", "output_mib: 2");
    project.run(&["build"]).clean();
    assert!(project.read("data.txt").ends_with(&format!("end\n{}finish\n", "x".repeat(2_000_000))));
}

#[test]
fn endless_diagnostics_are_cut_off() {
    for role in ROLES {
        stops(role, "chatter 1", "diagnostics: 50", "diagnostics_limit", "50 diagnostics");
    }
    let long_ones = project(Role::Target, "chatter 20000", "diagnostics: 50");
    assert_eq!(
        long_ones.run(&["build"]).codes(),
        ["unruly.remark", "unruly.remark", "plugin.diagnostics_limit"]
    );
}

#[test]
fn a_crash_shows_what_the_guest_said() {
    for role in ROLES {
        stops(role, "trap", "", "trapped", "unreachable");
        stops(role, "panic out of cheese", "", "panicked", "panicked: out of cheese;");
    }
    stops(Role::Target, "exit giving up", "", "trapped", "long ago \\ngiving up [");
}
