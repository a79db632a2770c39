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
    assert_expected_outputs(&project);
}

#[track_caller]
fn assert_expected_outputs(project: &Project) {
    let run = build(project);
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

/// The fixture with what is newer than the plugins. Hidden declarations come first, so the others are numbered anew.
fn with_later_features() -> Project {
    let project = fixture();
    let helpers = "const Blank = \" \".trim()\n\
        fn isTidy(name: string): bool => name.trim() == name\n\
        fn isFine(name: string): bool => isTidy(name) & name != Blank\n";
    let mut source = helpers.to_owned() + &project.read("project/main.mst");
    for (old, new) in [
        ("Common, Rare", "@label(\"plain\") Common, @studio.colour(\"gold\") Rare"),
        ("pub master Items", "@studio.table(1, [Rarity.Rare])\npub master Items"),
        ("name: string, rarity", "@studio.text name: string, rarity"),
        ("\"items.txt\" }", "\"items.txt\" { list_separator: \" ,\".trim() } }"),
        ("self.id > 100", "self.name.startsWith(\"draft\")"),
        (
            "row.name != \"\"",
            "isFine(row.name) & row.name.matches(\".+\") & Items.called(row.name).toList().size == 1",
        ),
        (
            "  select Label",
            "  scope called(name: string) => self.where(fn(row) => row.name.eq(name.trim()))\n  select Label",
        ),
    ] {
        assert!(source.contains(old), "{old}");
        source = source.replace(old, new);
    }
    project.write("project/main.mst", source);
    project.write("project/items.txt", project.read("project/items.txt").replace("axe|Common", "axe|plain"));
    project
}

#[test]
fn rules_that_call_built_ins_and_fields_with_attributes_change_nothing() {
    assert_expected_outputs(&with_later_features());
}

#[test]
fn only_the_target_is_refused_when_generated_code_needs_a_built_in() {
    let project = with_later_features();
    project.write("project/main.mst", project.read("project/main.mst").replace("fn isFine", "pub fn isFine"));
    let run = build(&project);
    assert_eq!(
        (run.code, run.codes()),
        (Some(1), vec!["importer.filter_excluded", "plugin.missing_feature"]),
        "{run:#?}"
    );
    assert!(
        run.stderr.contains("frozen-target.wasm` does not support the feature `string.trim`"),
        "{run:#?}"
    );

    let run = Run::of(project.command(&["export"]).current_dir(project.path("project")));
    assert_eq!(run.code, Some(0), "{run:#?}");
    assert_eq!(project.read("project/out/rows.txt"), project.read("expected/rows.txt"));
}
