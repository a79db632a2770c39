//! `lint`. The rules themselves are pinned by the conformance cases in `lint/`.

use crate::support::Project;

fn project(settings: &str) -> Project {
    let main =
        "const Spare = 1\npub master Items { record { primary id: int } source { csv \"missing.csv\" } }\n";
    Project::new(&[("masterbelt.yml", &format!("entry: main.mst\n{settings}")), ("main.mst", main)])
}

#[test]
fn only_an_error_fails_and_no_data_is_read() {
    for (severity, code) in [("hint", 0), ("info", 0), ("warning", 0), ("error", 1)] {
        let run = project(&format!("lint: {{ unused_declaration: {severity} }}")).run(&["lint"]);
        assert_eq!((run.code, run.codes()), (Some(code), vec!["lint.unused_declaration"]));
        assert!(run.stderr.starts_with(&format!("main.mst:1:7: {severity}: `Spare`")), "{run:#?}");
    }
    project("lint: { unused_declaration: off }").run(&["lint"]).clean();
}

#[test]
fn other_commands_do_not_lint() {
    let project = project("lint: { unused_declaration: error }");
    project.write("missing.csv", "id\n1\n");
    project.run(&["check"]).clean();
}

#[test]
fn a_program_with_errors_gets_those_alone() {
    let project = project("");
    project.write("main.mst", "const Spare: string = 1");
    assert_eq!(project.refuses(&["lint"], "checker.const_type_mismatch").codes().len(), 1);
    Project::new(&[]).refuses(&["lint"], "config.not_found");
}

#[test]
fn the_example_has_no_findings() {
    Project::copy_of(&xtask::shell::root().join("examples/game")).run(&["lint"]).clean();
}
