//! Plugins that misbehave are stopped, and nothing is written. Their sources are in `host/sandbox/tests/guests`.

mod attributes;
mod cache;
mod contract;
mod isolation;
mod keyed;
mod limits;
mod loading;
mod reading;

use crate::support::Project;
use masterbelt_sandbox::Role;
use std::sync::OnceLock;
use xtask::wasm::{self, Profile, Target};

const ROLES: [Role; 3] = [Role::Target, Role::Importer, Role::Exporter];

fn guest(role: Role) -> &'static [u8] {
    static BUILT: [OnceLock<Vec<u8>>; 3] = [const { OnceLock::new() }; 3];
    let (name, target) = match role {
        Role::Target => ("generator", Target::Wasip2),
        Role::Importer => ("importer", Target::Bare),
        Role::Exporter => ("exporter", Target::Bare),
    };
    let folder = xtask::shell::root().join("host/sandbox/tests/guests").join(name);
    BUILT[role as usize].get_or_init(|| wasm::build(&folder, target, Profile::Quick).unwrap())
}

/// A project in which the plugin of one role gets an order and limits. The others behave, so each role's
/// fault has other outputs to hold back.
fn project(role: Role, order: &str, limits: &str) -> Project {
    let order_for = |other| serde_json::to_string(if other == role { order } else { "behave" }).unwrap();
    let mut config = "entry: main.mst\nplugins:\n".to_owned();
    for other in ROLES {
        config += &format!(
            "  - {{ path: {other}.wasm, limits: {{ {} }} }}\n",
            if other == role { limits } else { "" }
        );
    }
    config += &format!(
        "targets:\n  - kind: unruly\n    out: code\n    options:\n      do: {}\n",
        order_for(Role::Target)
    );
    config += &format!(
        "exports:\n  - kind: unruly\n    out: data.txt\n    options:\n      do: {}\n",
        order_for(Role::Exporter)
    );
    let source = format!("source {{ unruly \"items.txt\" {{ do: {} }} }}", order_for(Role::Importer));
    let schema = format!("master Items {{\n  record {{ primary id: int }}\n  {source}\n}}\n");
    let items = "id\n1\n2\n3\n4\n5\n";
    let project = Project::new(&[("masterbelt.yml", &config), ("main.mst", &schema), ("items.txt", items)]);
    ROLES.iter().for_each(|&role| project.write(&format!("{role}.wasm"), guest(role)));
    project
}

/// Asserts that `build` changes no file, and that its one error has this code and names the plugin.
#[track_caller]
fn refusal(project: &Project, role: Role, code: &str) -> String {
    let run = project.refuses(&["build"], &format!("plugin.{code}"));
    let errors: Vec<&str> = run.stderr.lines().filter(|line| line.contains(": error: ")).collect();
    assert!(errors.len() == 1 && errors[0].contains(&format!("`{role}.wasm`")), "{run:#?}");
    errors[0].to_owned()
}

#[track_caller]
fn stops(role: Role, order: &str, limits: &str, code: &str, text: &str) {
    let message = refusal(&project(role, order, limits), role, code);
    assert!(message.contains(text), "expected `{text}` in: {message}");
}

/// The target's file, after a build without diagnostics.
#[track_caller]
fn generated(order: &str, limits: &str) -> String {
    let project = project(Role::Target, order, limits);
    project.run(&["build"]).clean();
    project.read("code/result.txt")
}

#[test]
fn plugins_that_behave_are_called_in_order() {
    let project = project(Role::Target, "write a.txt deep/er/b.txt", "");
    project.run(&["build"]).clean();
    assert_eq!(project.read("code/deep/er/b.txt"), "written");
    assert_eq!(
        project.read("data.txt"),
        "start\ntable 0 of 5 rows, in key order: true\n5 rows\nend\nfinish\n"
    );

    project.write("items.txt", (0..5000).rev().fold("id\n".to_owned(), |text, id| text + &format!("{id}\n")));
    project.run(&["build"]).clean();
    let calls = "start\ntable 0 of 5000 rows, in key order: false\n4096 rows\n904 rows\nend\nfinish\n";
    assert_eq!(project.read("data.txt"), calls);
}
