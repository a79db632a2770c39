//! A plugin that is built for WASI finds nothing there.

use super::{generated, project, refusal};
use crate::support::{Project, Run};
use masterbelt_sandbox::Role;
use std::net::TcpListener;

#[test]
fn no_file_can_be_read_or_made() {
    let outside = Project::new(&[("secret.txt", "hidden")]);
    let before = outside.snapshot();
    let (secret, new) = (outside.path("secret.txt"), outside.path("new.txt"));
    let orders = [
        (format!("read-file {}", secret.display()), "no file"),
        ("read-file items.txt".to_owned(), "no file"),
        (format!("create-file {}", new.display()), "no folder"),
        ("create-file new.txt".to_owned(), "no folder"),
    ];
    for (order, complaint) in orders {
        let message = refusal(&project(Role::Target, &order, ""), Role::Target, "trapped");
        assert!(message.contains(complaint), "{message}");
    }
    assert_eq!(outside.snapshot(), before);
}

#[test]
fn no_variable_can_be_read() {
    let project = project(Role::Target, "read-variable STUDIO_NAME", "");
    let before = project.snapshot();
    let run = Run::of(project.command(&["build"]).env("STUDIO_NAME", "hidden"));
    assert_eq!((run.code, run.codes()), (Some(1), vec!["plugin.trapped"]), "{run:#?}");
    assert!(run.stderr.contains("no variable: NotPresent"), "{run:#?}");
    assert!(project.snapshot() == before);
}

#[test]
fn no_connection_can_be_made() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let order = format!("connect {}", listener.local_addr().unwrap().port());
    let message = refusal(&project(Role::Target, &order, ""), Role::Target, "trapped");
    assert!(message.contains("no connection") && message.contains("access-denied"), "{message}");
    assert_eq!(listener.accept().unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
}

#[test]
fn the_clock_and_random_numbers_are_the_same_in_every_run() {
    let seen = generated("look-around", "");
    assert_eq!(seen.lines().next(), Some("0 variables, 0 arguments, \"\" typed, 0ns"));
    assert_eq!(generated("look-around", ""), seen);
}
