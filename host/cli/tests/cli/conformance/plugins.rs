//! Each fault of a target, an exporter or an importer is seen.

use super::*;

const WORDS: &str = "\
=== rows
--- main.mst
master Items { record { primary id: int } source { words \"items.words\" { OPTIONS } } }
--- items.words
id
7
800000
--- export.json
{\"items\": [{\"id\": 7}, {\"id\": 800000}]}
";

fn importer(options: &str) -> Project {
    project(Role::Importer, &WORDS.replace("OPTIONS", options), ":")
}

#[test]
fn a_right_target_passes_and_what_it_does_not_declare_is_ignored() {
    let project = target();
    project.write("cases/more/own/second.cases", PROGRAM);
    let run = with_runner(&project, &[]).clean();
    assert_eq!(ending_in(&run, "ok").len(), 4, "{}", run.stdout);
    assert_eq!(ending_in(&run, "ignored").len(), 4, "{}", run.stdout);
    assert!(run.stdout.contains("needs float"), "{}", run.stdout);
    assert_eq!(project.read("runs"), "run\n");
}

#[test]
fn a_nondeterministic_target_fails() {
    for fault in ["fault=random", "fault=clock"] {
        let run = with_runner(&target(), &["--option", fault]);
        fails(&run, &["own/answer::protocol"], "nondeterministic: `main.sh` differs");
    }
}

#[test]
fn a_target_that_emits_dead_symbols_fails() {
    let run = with_runner(&target(), &["--option", "fault=dead"]);
    fails(&run, &["own/answer::protocol"], "dead symbol: `main.sh` has `forgotten`");
}

#[test]
fn a_wrong_value_fails_but_only_a_runner_sees_it() {
    conformance(&target(), &["--option", "fault=value"]).clean();
    let run = with_runner(&target(), &["--option", "fault=value"]);
    fails(&run, &["own/answer::behaviour"], "answer()\n    expected 42, found 43");
}

#[test]
fn a_trap_and_an_unsafe_path_fail() {
    fails(&conformance(&target(), &["--option", "fault=panic"]), &["own/answer::protocol"], "told to");
    fails(
        &conformance(&target(), &["--option", "fault=path"]),
        &["own/answer::protocol"],
        "invalid_output_path",
    );
}

#[test]
fn an_exporter_must_keep_every_row_and_repeat_itself() {
    assert_eq!(
        ending_in(&with_runner(&exporter(), &[]).clean(), "ok"),
        ["own/rows::behaviour", "own/rows::protocol"]
    );
    let run = with_runner(&exporter(), &["--option", "fault=row"]);
    fails(&run, &["own/rows::behaviour"], "at .items: expected 2 entries, found 1");
    fails(
        &conformance(&exporter(), &["--option", "fault=random"]),
        &["own/rows::protocol"],
        "nondeterministic",
    );
}

#[test]
fn an_importer_must_keep_every_row_repeat_itself_and_survive_damage() {
    let right = importer("").run(&["conformance", "plugin.wasm", "--cases", "cases"]).clean();
    assert_eq!(
        ending_in(&right, "ok"),
        ["description", "foreign-files", "own/rows::behaviour", "own/rows::protocol"]
    );
    assert!(last_line(&right).starts_with("unchecked: tables of more than one batch"), "{}", right.stdout);
    fails(
        &conformance(&importer("fault: \"row\""), &[]),
        &["own/rows::behaviour"],
        "expected 2 entries, found 1",
    );
    let run = conformance(&importer("fault: \"random\""), &["--skip", "behaviour"]);
    fails(&run, &["own/rows::protocol"], "nondeterministic");
    fails(
        &conformance(&importer("fault: \"fragile\""), &[]),
        &["own/rows::protocol"],
        "breaks down on files cut in half",
    );
}
