//! What a plugin hands back is checked: paths, batches, codes and places.

use super::{ROLES, project, refusal, stops};
use crate::support::Project;
use masterbelt_sandbox::Role;

#[test]
fn a_path_may_not_lead_out_of_the_folder() {
    let outside = Project::new(&[]);
    let absolute = outside.path("a.txt").display().to_string();
    for path in [&absolute, "../a.txt", "a/../../a.txt", "..\\a.txt", "C:a.txt", ".git/config"] {
        stops(
            Role::Target,
            &format!("write fine.txt {path}"),
            "",
            "invalid_output_path",
            &format!("`{path}`"),
        );
    }
    assert!(outside.snapshot().is_empty());
}

#[test]
fn paths_may_not_repeat() {
    for (first, second) in [("a.txt", "a.txt"), ("a.txt", "A.TXT"), ("a", "a/b")] {
        let both = format!("`{first}` and `{second}`");
        stops(Role::Target, &format!("write {first} {second}"), "", "output_path_clash", &both);
    }
}

#[cfg(unix)]
#[test]
fn a_path_may_not_leave_through_a_link() {
    let outside = Project::new(&[("old.txt", "old")]);
    let before = outside.snapshot();
    for (destination, path) in [("", "link/new.txt"), ("old.txt", "link"), ("missing.txt", "link")] {
        let project = project(Role::Target, &format!("write fine.txt {path}"), "");
        std::fs::create_dir(project.path("code")).unwrap();
        std::os::unix::fs::symlink(outside.path(destination), project.path("code/link")).unwrap();
        let run = project.refuses(&["build"], "output.leaves_folder");
        assert!(run.stderr.contains("unruly"), "{run:#?}");
        assert_eq!(outside.snapshot(), before);
    }
}

#[test]
fn a_malformed_batch_is_refused() {
    for field in ["text", "cell-ends", "cell-columns", "cell-kinds", "row-ends", "row-numbers", "row-lines"] {
        stops(Role::Importer, &format!("spoil {field}"), "", "malformed_batch", &format!("`{field}`"));
    }
}

#[test]
fn a_diagnostic_is_shown_at_its_place() {
    for (role, order, place) in [
        (Role::Target, "warn-at-master 0 0 0", "main.mst:1:8"),
        (Role::Importer, "warn-at-cell 6 2", "items.txt:7:3"),
        (Role::Exporter, "warn-at-row 0 4 0", "items.txt:6:1"),
    ] {
        let run = project(role, order, "").run(&["build"]);
        assert_eq!(
            (run.code, run.stderr),
            (Some(0), format!("{place}: warning: remark: here [unruly.remark]\n"))
        );
    }
}

#[test]
fn a_place_must_exist() {
    for (role, order) in [
        (Role::Target, "warn-at-master 1 0 0"),
        (Role::Target, "warn-at-master 0 6 0"),
        (Role::Target, "warn-at-master 0 0 1000"),
        (Role::Target, "warn-at-cell 0 0"),
        (Role::Importer, "warn-at-row 0 0 0"),
        (Role::Exporter, "warn-at-row 1 0 0"),
        (Role::Exporter, "warn-at-row 0 5 0"),
        (Role::Exporter, "warn-at-row 0 0 1"),
    ] {
        stops(role, order, "", "invalid_location", "`unruly.remark`");
    }
}

#[test]
fn a_reported_error_fails_the_run_whatever_the_call_returns() {
    for (role, place) in ROLES.into_iter().zip(["masterbelt.yml:10:", "main.mst:3:", "masterbelt.yml:15:"]) {
        let run = project(role, "report-and-succeed", "").refuses(&["build"], "unruly.remark");
        assert!(run.stderr.starts_with(place), "{run:#?}");
    }
}

#[test]
fn a_failure_needs_a_reason_of_the_plugins_own() {
    for role in ROLES {
        refusal(&project(role, "fail-silently", ""), role, "failed_silently");
    }
    let borrowed = "masterbelt.checker.unknown_member";
    stops(Role::Target, &format!("report-undeclared {borrowed}"), "", "undeclared_code", borrowed);
}

#[test]
fn only_features_that_a_plugin_meets_are_asked_of_it() {
    let project = project(Role::Target, "behave", "");
    let missing = |schema: &str| {
        project.write("main.mst", schema);
        let report: serde_json::Value = {
            let run = project.run(&["build", "--json"]);
            serde_json::from_str(&(run.stdout + &run.stderr)).unwrap()
        };
        let refusal = |diagnostic: &serde_json::Value| {
            assert_eq!(diagnostic["code"], "masterbelt.plugin.missing_feature", "{diagnostic}");
            let [plugin, feature] =
                ["plugin", "feature"].map(|name| diagnostic["args"][name].as_str().unwrap());
            format!("{}:{feature}", plugin.trim_end_matches(".wasm"))
        };
        let refusals: Vec<String> = report["diagnostics"].as_array().unwrap().iter().map(refusal).collect();
        refusals.join(" ")
    };
    let master = |rest: &str| format!("master M {{ record {{ primary id: int {rest} }}");
    assert_eq!(missing("const A = [1.5]\nfn unused(): int => 1\npub const B = 1"), "");
    assert_eq!(missing(&master("} validation { each { validate rule { assert 1.5 < 2.5 } } }")), "");
    assert_eq!(missing("const A = [1.5]\npub const B = A"), "target:float target:lists");
    assert_eq!(missing(&master(", a: int | null }")), "exporter:nullable target:nullable");
    assert_eq!(missing(&master(", a: int | bool }")), "exporter:unions target:unions");
    assert_eq!(missing(&master(", a: map<int, int> }")), "exporter:maps target:maps");
    assert_eq!(missing(&master(", a: ref<M> }")), "target:references");
    assert_eq!(missing("pub enum E { A }"), "target:enums");
    assert_eq!(missing("pub type Box<T> = { value: T }"), "target:generics target:products");
    assert_eq!(missing("pub type F = fn(a: int): int"), "target:function-values");
    assert_eq!(missing("pub failable fn f(): int => 1"), "target:effects target:functions");
    assert_eq!(
        missing("pub fn f(a: bool) { match a { true => {} false => {} } }"),
        "target:functions target:match"
    );
}
