//! The progress bar, on the pseudo-terminal that util-linux's `script` gives.

use crate::gems::{SCHEMA, gems};
use crate::support::Run;
use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

const CLEAR_LINE: &str = "\r\x1b[2K";

#[test]
fn the_bar_is_drawn_during_a_long_run_and_gone_before_the_diagnostics() {
    let project = gems();
    project.write("gems.csv", "id,name\nx,opal\n");
    // The entry is a pipe, so the run lasts until the test has seen the bar. The limit only ends a broken one.
    Run::of(&mut project.shell("rm main.mst && mkfifo main.mst")).clean();
    let mut terminal = project.shell("exec timeout 200 script -qec '\"$MASTERBELT\" check' /dev/null");
    terminal.env("TERM", "xterm").env("SHELL", "/bin/sh").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut terminal = terminal.spawn().unwrap();
    let mut screen = BufReader::new(terminal.stdout.take().unwrap());

    let mut first = Vec::new();
    screen.read_until(b'\r', &mut first).unwrap();
    let first = String::from_utf8(first).unwrap();
    let elapsed = first.split_whitespace().nth(1).and_then(|word| word.strip_suffix('s'));
    assert!(elapsed.is_some_and(|seconds| seconds.parse::<u32>().is_ok()), "{first:?}");

    project.write("main.mst", SCHEMA);
    let mut rest = "\r".to_owned();
    screen.read_to_string(&mut rest).unwrap();
    assert_eq!(terminal.wait().unwrap().code(), Some(1));
    let (_, left) = rest.rsplit_once(CLEAR_LINE).unwrap();
    assert!(left.starts_with("gems.csv:2:1: error: ") && left.lines().count() == 1, "{rest:?}");
}
