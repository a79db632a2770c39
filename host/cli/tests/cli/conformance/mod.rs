//! `masterbelt conformance` passes plugins that are right, and fails wrong ones for the right reason.

mod command;
mod mutants;
mod plugins;
mod runners;

use crate::support::{Project, Run};
use masterbelt_sandbox::Role;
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

/// Reads the manifest's paths, runs the given command for each case's `$directory`, and counts its own runs.
fn runner(command: &str) -> String {
    let values = r#"values() { sed -n "s/^ *\"$1\": \"\(.*\)\",*\$/\1/p" "$manifest"; }"#;
    format!(
        "manifest=$1\n{values}\necho run >> runs\n\
         values directory | while read -r directory; do {command}; done > \"$(values results)\"\n"
    )
}

fn project(role: Role, cases: &str, command: &str) -> Project {
    static PLUGINS: [OnceLock<Vec<u8>>; 3] = [const { OnceLock::new() }; 3];
    let plugin = PLUGINS[role as usize].get_or_init(|| {
        let name = if role == Role::Target { "generator" } else { role.name() };
        let folder = xtask::shell::root().join("conformance/tests/guests").join(name);
        wasm::build(&folder, Target::Wasip2, Profile::Quick).unwrap()
    });
    let project = Project::new(&[("cases/own.cases", cases), ("run.sh", &runner(command))]);
    project.write("plugin.wasm", plugin);
    project
}

fn target() -> Project {
    project(Role::Target, PROGRAM, r#"sh "$directory/main.sh" "${directory##*/}""#)
}

fn exporter() -> Project {
    let line = r#"printf '{"case": "%s", "item": "document", "value": %s}\n'"#;
    project(Role::Exporter, TABLE, &format!(r#"{line} "${{directory##*/}}" "$(cat "$directory/export")""#))
}

const OWN_CASES: [&str; 7] =
    ["conformance", "plugin.wasm", "own/", "--cases", "cases", "--random-programs", "0"];

fn conformance(project: &Project, arguments: &[&str]) -> Run {
    project.run(&[&OWN_CASES, arguments].concat())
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

fn last_line(run: &Run) -> &str {
    run.stdout.lines().last().unwrap_or_default()
}

#[track_caller]
fn fails(run: &Run, tests: &[&str], reason: &str) {
    assert_eq!(run.code, Some(1), "{run:#?}");
    assert_eq!(ending_in(run, "FAILED"), tests, "{}", run.stdout);
    assert!(run.stdout.contains(reason), "expected {reason:?} in {}", run.stdout);
}
