//! `build --watch`.

use crate::gems::gems;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

struct Watcher(Child);

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Starts it, and gives a function that waits for a line with some text.
fn watch(mut command: Command) -> (Watcher, impl Fn(&str)) {
    let mut watcher = Watcher(command.stderr(Stdio::piped()).spawn().unwrap());
    let (send, lines) = mpsc::channel();
    let stderr = BufReader::new(watcher.0.stderr.take().unwrap());
    std::thread::spawn(move || stderr.lines().map_while(Result::ok).try_for_each(|line| send.send(line)));
    // The wait only keeps a broken watcher from hanging the tests.
    let expect =
        move |text: &str| while !lines.recv_timeout(Duration::from_secs(120)).unwrap().contains(text) {};
    (watcher, expect)
}

#[test]
fn watch_survives_errors_and_replaced_files() {
    let project = gems();
    let config = "entry: main.mst\nexports: [{ kind: json, out: data.json }]";
    project.write("masterbelt.yml", config);
    let (_watcher, expect) = watch(project.command(&["build", "--watch"]));
    let name = || project.json("data.json")["gems"][0]["name"].take();

    expect("outputs changed: 1");
    project.write("gems.csv", "id,name\nx,opal\n");
    expect("gems.csv:2:1: error");
    assert_eq!(name(), "opal");

    // As Excel saves: the old file moves away, and a new one is moved into its place.
    std::fs::rename(project.path("gems.csv"), project.path("A1B2.tmp")).unwrap();
    expect("source_not_found");
    project.write("C3D4.tmp", "id,name\n1,jade\n");
    std::fs::rename(project.path("C3D4.tmp"), project.path("gems.csv")).unwrap();
    expect("outputs changed: 1");
    assert_eq!(name(), "jade");

    project.write("masterbelt.yml", "entry: [");
    expect("config.parse_failed");
    project.write("masterbelt.yml", config);
    expect("outputs changed: 0");

    project.write("main.mst", project.read("main.mst").replace("gems.csv", "new/gems.csv"));
    expect("source_not_found");
    project.write("new/gems.csv", "id,name\n1,onyx\n");
    expect("outputs changed: 1");
    assert_eq!(name(), "onyx");
}

#[test]
fn watch_denies_warnings_until_they_are_switched_off() {
    let project = gems();
    let config = "entry: main.mst\nexports: [{ kind: json, out: data.json, options: { prety: true } }]\n";
    project.write("masterbelt.yml", config);
    let (_watcher, expect) = watch(project.command(&["build", "--watch", "--deny-warnings"]));
    expect("because of `--deny-warnings`");
    assert!(!project.path("data.json").exists());
    project.write("masterbelt.yml", format!("{config}warnings: {{ config.unknown_option: off }}"));
    expect("outputs changed: 1");
    assert!(project.path("data.json").exists());
}
