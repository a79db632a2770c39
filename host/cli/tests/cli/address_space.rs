//! Runs under `ulimit -v`, which shared hosts and some build servers set.

use crate::gems::gems;
use crate::support::{Project, Run};

/// With as many threads as a large machine would ask for.
fn export_within(project: &Project, kibibytes: u32) -> Run {
    let mut shell = project.shell(&format!("ulimit -v {kibibytes} && exec \"$MASTERBELT\" export"));
    Run::of(shell.env("RAYON_NUM_THREADS", "64"))
}

#[test]
fn four_gigabytes_are_enough_and_give_the_same_bytes() {
    let project = gems();
    project.run(&["export"]).clean();
    let unlimited = project.read("out/data.json");
    std::fs::remove_file(project.path("out/data.json")).unwrap();
    export_within(&project, 4_000_000).clean();
    assert_eq!(project.read("out/data.json"), unlimited);
}

#[test]
fn a_limit_that_leaves_no_room_for_the_host_is_named() {
    let project = gems();
    project.write("masterbelt.yml", "entry: main.mst");
    // No room for the first thread, for the second, and for plugins.
    for kibibytes in [250_000, 500_000, 900_000] {
        let run = export_within(&project, kibibytes);
        assert_eq!((run.code, run.codes()), (Some(1), vec!["system.address_space_exhausted"]), "{run:#?}");
        assert!(run.stderr.contains(&format!("{kibibytes} KiB")) && run.stderr.contains("ulimit -v"));
    }
}

#[test]
fn a_limit_that_leaves_no_room_for_a_plugin_does_not_blame_it() {
    let project = gems();
    project.write("masterbelt.yml", "entry: main.mst\nlimits: { plugins: { stack_mib: 1024 } }");
    let run = export_within(&project, 1_500_000);
    assert_eq!((run.code, run.codes()), (Some(1), vec!["system.address_space_exhausted"]), "{run:#?}");
    assert!(!run.stderr.contains("`csv`"), "{run:#?}");
}
