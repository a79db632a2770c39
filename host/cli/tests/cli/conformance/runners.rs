//! Runners, and the folder that they work in.

use super::*;
use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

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
fn what_a_broken_runner_printed_is_shown_once() {
    let project = target();
    project.write("cases/own/more.cases", PROGRAM);
    project.write("cases/own/yet-more.cases", PROGRAM);
    project.write("known", "own/answer::behaviour\n");
    project.write("run.sh", "echo no compiler; exit 3");
    let run = with_runner(&project, &["--known-failures", "known"]);
    let failed = ["own/more/answer::behaviour", "own/yet-more/answer::behaviour"];
    fails(&run, &failed, "exit status: 3; see own/more/answer::behaviour");
    assert_eq!(run.stdout.matches("no compiler").count(), 1, "{}", run.stdout);
}

/// Its runner starts a process that seems never to end. That one shares the command's standard output, as
/// descriptor 3, so the stream closes only once the process is gone.
fn endless(project: &Project, timeout: &str) -> Command {
    project.write("run.sh", "(echo started >&3; sleep 200; echo survived >&3) & wait");
    let mut command = project.shell("exec \"$MASTERBELT\" \"$@\" 3>&1");
    command.args(OWN_CASES).args(["--runner", "sh run.sh", "--runner-timeout", timeout]);
    command
}

#[test]
fn a_runner_that_never_ends_is_stopped_with_all_that_it_started() {
    let run = Run::of(&mut endless(&target(), "1"));
    fails(&run, &["own/answer::behaviour"], "stopped after 1 s, the limit that --runner-timeout sets");
    assert!(run.stdout.contains("(own/answer): answer()"), "{}", run.stdout);
    assert!(!run.stdout.contains("survived"), "{}", run.stdout);
}

#[test]
fn a_runner_does_not_outlive_the_command() {
    let project = target();
    let mut command = endless(&project, "1000").stdout(Stdio::piped()).spawn().unwrap();
    let mut stdout = BufReader::new(command.stdout.take().unwrap());
    let has_started = stdout.by_ref().lines().any(|line| line.unwrap().contains("started"));
    command.kill().unwrap();
    command.wait().unwrap();
    let rest = std::io::read_to_string(stdout).unwrap();
    assert!(has_started && !rest.contains("survived"), "{rest}");
}
