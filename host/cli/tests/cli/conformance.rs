//! `masterbelt conformance` passes plugins that are right, and fails wrong ones for the right reason.

use crate::support::{Project, Run};
use std::sync::OnceLock;
use xtask::wasm::{self, Profile, Target};

const PROGRAM: &str = "\
=== answer
--- main.mst
pub fn answer(): int => 42
fn forgotten(): int => 1
--- results
answer = 42

=== needs-more
--- main.mst
pub const Half = 0.5
";

const TABLE: &str = "\
=== rows
--- main.mst
master Items { record { primary id: int } source { csv \"items.csv\" } }
--- items.csv
id
7
8
";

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

/// Reads the manifest's paths, runs the given command for each case's `$directory`, and counts its own runs.
fn runner(command: &str) -> String {
    let values = r#"values() { sed -n "s/^ *\"$1\": \"\(.*\)\",*\$/\1/p" "$manifest"; }"#;
    format!(
        "manifest=$1\n{values}\necho run >> runs\n\
         values directory | while read -r directory; do {command}; done > \"$(values results)\"\n"
    )
}

fn project(role: usize, cases: &str, command: &str) -> Project {
    static PLUGINS: [OnceLock<Vec<u8>>; 3] = [const { OnceLock::new() }; 3];
    let plugin = PLUGINS[role].get_or_init(|| {
        let folder = xtask::shell::root().join("conformance/tests/guests");
        wasm::build(&folder.join(["generator", "exporter", "importer"][role]), Target::Wasip2, Profile::Quick)
            .unwrap()
    });
    let project = Project::new(&[("cases/own.cases", cases), ("run.sh", &runner(command))]);
    project.write("plugin.wasm", plugin);
    project
}

fn target() -> Project {
    project(0, PROGRAM, r#"sh "$directory/main.sh" "${directory##*/}""#)
}

fn exporter() -> Project {
    let line = r#"printf '{"case": "%s", "item": "document", "value": %s}\n'"#;
    project(1, TABLE, &format!(r#"{line} "${{directory##*/}}" "$(cat "$directory/export")""#))
}

fn importer(options: &str) -> Project {
    project(2, &WORDS.replace("OPTIONS", options), ":")
}

/// Runs the project's own cases.
fn conformance(project: &Project, arguments: &[&str]) -> Run {
    let common = ["conformance", "plugin.wasm", "own/", "--cases", "cases", "--random-programs", "0"];
    project.run(&[&common, arguments].concat())
}

fn with_runner(project: &Project, arguments: &[&str]) -> Run {
    conformance(project, &[&["--runner", "sh run.sh"], arguments].concat())
}

fn ending_in(run: &Run, ending: &str) -> Vec<String> {
    let lines = run.stdout.lines().filter_map(|line| line.strip_prefix("test ")?.split_once(" ... "));
    let mut names: Vec<String> =
        lines.filter(|(_, rest)| rest.starts_with(ending)).map(|(name, _)| name.trim().to_owned()).collect();
    names.sort();
    names
}

#[track_caller]
fn fails(run: &Run, tests: &[&str], reason: &str) {
    assert_eq!(run.code, Some(1), "{run:#?}");
    assert_eq!(ending_in(run, "FAILED"), tests, "{}", run.stdout);
    assert!(run.stdout.contains(reason), "expected {reason:?} in {}", run.stdout);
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
fn a_runner_cannot_pass_by_silence() {
    let project = target();
    let scripts = [
        ("echo no compiler; exit 3".to_owned(), "exit status: 3\nno compiler"),
        ("true".to_owned(), "wrote no results"),
        (runner(":"), "said nothing of it"),
        (runner("echo nonsense"), "line 1 of the results"),
        (runner(r#"echo "{\"case\": \"${directory##*/}\"}""#), "gave no answer"),
        (
            runner(r#"echo "{\"case\": \"${directory##*/}\", \"error\": \"main.sh:1: bad\"}""#),
            "main.sh:1: bad",
        ),
    ];
    for (script, reason) in scripts {
        project.write("run.sh", script);
        fails(&with_runner(&project, &[]), &["own/answer::behaviour"], reason);
    }
}

#[test]
fn known_failures_are_strict() {
    let project = target();
    project.write("known", "# Off by one.\nown/answer::behaviour\n");
    with_runner(&project, &["--known-failures", "known", "--option", "fault=value"]).clean();
    conformance(&project, &["--known-failures", "known"]).clean();
    let run = with_runner(&project, &["--known-failures", "known"]);
    fails(&run, &["own/answer::behaviour"], "listed as a known failure");
    project.write("known", "own/renamed::behaviour\n");
    fails(&with_runner(&project, &["--known-failures", "known"]), &["known-failures"], "own/renamed");
}

#[test]
fn a_kept_folder_is_reused_but_no_other_is_cleared() {
    let project = target();
    for _ in 0..2 {
        with_runner(&project, &["--keep", "kept here"]).clean();
    }
    assert_eq!(project.json("kept here/manifest.json")["cases"][0]["probes"][0]["name"], "answer");
    fails(&with_runner(&project, &["--keep", "."]), &["own/answer::behaviour"], "not empty");
    assert_eq!(project.read("cases/own.cases"), PROGRAM);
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

#[test]
fn mistakes_in_the_command_say_what_to_do() {
    let project = target();
    let mistakes: [(&[&str], &str); 5] = [
        (&["missing.wasm"], "is no bundled plugin"),
        (&["run.sh"], "not_a_component"),
        (&["plugin.wasm", "--option", "falt=dead"], "no option `falt`; it has: fault"),
        (&["plugin.wasm", "--option", "fault=other"], "takes \"random\" |"),
        (&["plugin.wasm", "--cases", "nowhere"], "cannot read the folder"),
    ];
    for (arguments, reason) in mistakes {
        let run = project.run(&[&["conformance"], arguments].concat());
        assert!(run.code == Some(1) && run.stderr.contains(reason), "{run:#?}");
    }
    assert_eq!(project.run(&["conformance", "--host", "--runner", "true"]).code, Some(2));
}

#[test]
fn the_host_fails_a_wrong_expectation_and_update_rewrites_it() {
    let wrong = "=== sum\n--- main.mst\npub fn sum(): int => 1 + 2\n--- results\nsum = 4\n\n\
                 === mistake\n--- main.mst\nconst A: string = 1\n";
    let project = Project::new(&[("cases/own.cases", wrong)]);
    let arguments = ["conformance", "--host", "own/sum", "own/mistake", "--exact", "--cases", "cases"];
    fails(&project.run(&arguments), &["own/mistake", "own/sum"], "-sum = 4\n+sum = 3");
    project.run(&[&arguments[..], &["--update"]].concat()).clean();
    let diagnostics = "--- diagnostics\nerror checker.const_type_mismatch main.mst:1:19 `1`\n";
    assert_eq!(project.read("cases/own.cases"), wrong.replace("= 4", "= 3") + diagnostics);
    project.run(&arguments).clean();
    project.write("cases/own.cases", project.read("cases/own.cases") + "  words that no message has\n");
    fails(&project.run(&arguments), &["own/mistake"], "-  words that no message has");
}
