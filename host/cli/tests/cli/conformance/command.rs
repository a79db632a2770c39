//! The options that select and judge tests, and mistakes in them.

use super::*;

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
fn a_known_failure_must_have_its_cause() {
    let project = target();
    let with_fault = |fault| {
        with_runner(&project, &["--skip", "protocol", "--known-failures", "known", "--option", fault])
    };
    let entry = "own/answer::behaviour => answer() expected 42, found 43 # Off by one.\n";
    project.write("known", entry);
    assert!(last_line(&with_fault("fault=value").clean()).contains("; 1 known failure;"));
    fails(&with_fault("fault=panic"), &["own/answer::behaviour"], "found 43`, but fails otherwise");
    project.write("known", format!("{entry}own/answer::behaviour => 2 of 2 answers\n"));
    fails(&with_fault("fault=value"), &["own/answer::behaviour"], "`2 of 2 answers`, but fails otherwise");
    project.write("known", "  own/answer::behaviour\n");
    assert!(last_line(&with_fault("fault=panic").clean()).contains("; 1 known failure without a cause;"));
}

#[test]
fn the_last_line_says_what_went_unchecked() {
    let project = target();
    let ignored = "1 case ignored for missing features (float); ";
    let run = conformance(&project, &["--quiet"]).clean();
    let start = format!("unchecked: whether the output is right (no --runner); {ignored}");
    assert!(
        last_line(&run).starts_with(&start) && last_line(&run).ends_with(" tests filtered out"),
        "{run:#?}"
    );
    assert!(last_line(&with_runner(&project, &[]).clean()).starts_with(&format!("unchecked: {ignored}")));
    let run = with_runner(&project, &["--features", ""]).clean();
    assert!(last_line(&run).contains("2 cases ignored for missing features (float, functions)"), "{run:#?}");
    assert!(!conformance(&project, &["--list"]).clean().stdout.contains("unchecked"));
}

#[test]
fn mistakes_in_the_command_say_what_to_do() {
    let project = target();
    project.write("empty/own.case", PROGRAM);
    project.write("known", "\nown/answer::behaviour => # Why?\n");
    let mistakes: [(&[&str], &str); 10] = [
        (&["missing.wasm"], "is no bundled plugin"),
        (&["run.sh"], "not_a_component"),
        (&["plugin.wasm", "--option", "falt=dead"], "no option `falt`; it has: fault"),
        (&["plugin.wasm", "--option", "fault=other"], "takes \"random\" |"),
        (&["plugin.wasm", "--cases", "nowhere"], "cannot read the folder"),
        (&["plugin.wasm", "--cases", "empty"], "empty has no .cases file"),
        (&["plugin.wasm", "description", "tragets/"], "`tragets/` matches no test"),
        (&["plugin.wasm", "--include", "langauge/"], "starts with `langauge/`"),
        (&["plugin.wasm", "--features", "functions,maps"], "no feature `maps`; it has: functions"),
        (&["plugin.wasm", "--known-failures", "known"], "in known: line 2 is neither"),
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
