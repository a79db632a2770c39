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
fn mistakes_in_the_command_say_what_to_do() {
    let project = target();
    project.write("empty/own.case", PROGRAM);
    let mistakes: [(&[&str], &str); 8] = [
        (&["missing.wasm"], "is no bundled plugin"),
        (&["run.sh"], "not_a_component"),
        (&["plugin.wasm", "--option", "falt=dead"], "no option `falt`; it has: fault"),
        (&["plugin.wasm", "--option", "fault=other"], "takes \"random\" |"),
        (&["plugin.wasm", "--cases", "nowhere"], "cannot read the folder"),
        (&["plugin.wasm", "--cases", "empty"], "empty has no .cases file"),
        (&["plugin.wasm", "description", "tragets/"], "`tragets/` matches no test"),
        (&["plugin.wasm", "--include", "langauge/"], "starts with `langauge/`"),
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
