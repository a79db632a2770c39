//! Plugins that were compiled for WIT 0.1.0 go on working. The project pins their hashes.

use crate::support::{Project, Run};
use xtask::shell;

fn fixture() -> Project {
    Project::copy_of(&shell::root().join("host/cli/tests/cli/frozen_plugins"))
}

fn build(project: &Project) -> Run {
    Run::of(project.command(&["build"]).current_dir(project.path("project")))
}

#[test]
fn a_plugin_of_each_role_writes_what_it_always_did() {
    let project = fixture();
    assert_eq!(project.read("project/masterbelt.yml").matches("sha256: ").count(), 3);
    let run = build(&project);
    assert_eq!((run.code, run.codes()), (Some(0), vec!["importer.filter_excluded"]), "{run:#?}");
    for file in ["outline.txt", "rows.txt"] {
        assert_eq!(project.read(&format!("project/out/{file}")), project.read(&format!("expected/{file}")));
    }
}

#[test]
fn a_diagnostic_keeps_its_place_and_its_message() {
    let project = fixture();
    project.write("project/drops.txt", b"item_id|serial\n\xE9\n");
    let run = build(&project);
    let expected = "drops.txt:2:1: error: this line is not UTF-8; save the file in that encoding \
        [plugin.frozen_importer.not_utf8]";
    assert!(run.code == Some(1) && run.stderr.contains(expected), "{run:#?}");
}
