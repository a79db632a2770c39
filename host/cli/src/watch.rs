//! `build --watch`.
//!
//! Editors and Excel save by writing another file and renaming it over the first, and folders come and go
//! with a checkout. So this watches no file or folder as such: it compares what is at each input's path.

use crate::build::Build;
use crate::codes;
use masterbelt_diagnostics::has_errors;
use masterbelt_project::{Host, Project};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, SystemTime};

const LOOKED_AT_EVERY: Duration = Duration::from_millis(100);
/// File times lag the clock, so a file saved during a build can seem older than the build.
const COARSEST_FILE_TIME: Duration = Duration::from_secs(2);

/// What tells one version of a file from the next. None while there is no file.
type Stamp = Option<(Option<SystemTime>, Option<SystemTime>, u64)>;

type Snapshot = BTreeMap<PathBuf, Stamp>;

/// Runs until the process is stopped.
pub fn run(build: &Build<'_>) -> ExitCode {
    let host = Host::from_environment();
    let configs: Vec<PathBuf> = match &build.global.config {
        Some(path) => vec![path.clone()],
        None => Project::CONFIG_NAMES.map(PathBuf::from).into(),
    };
    let mut before = snapshot(&configs);
    loop {
        let started = SystemTime::now();
        let result = build.execute(&host);
        let inputs = result.iter().flat_map(|outcome| &outcome.inputs);
        let after = snapshot(inputs.chain(&configs));
        let during = started - COARSEST_FILE_TIME..=SystemTime::now();
        build.report(&result);
        build.terminal.say(&match &result {
            Ok(outcome) if !has_errors(&outcome.diagnostics) => codes::watch_built(outcome.written.len()),
            _ => codes::watch_failed(),
        });
        let was_saved_meanwhile = after.iter().any(|(path, stamp)| match before.get(path) {
            Some(earlier) => earlier != stamp,
            None => stamp.and_then(|(modified, ..)| modified).is_some_and(|time| during.contains(&time)),
        });
        before = wait_for_change(after, was_saved_meanwhile);
    }
}

/// Waits for a change, and then for one quiet moment, so that a save in several steps has ended.
fn wait_for_change(mut latest: Snapshot, mut has_changed: bool) -> Snapshot {
    loop {
        std::thread::sleep(LOOKED_AT_EVERY);
        let now = snapshot(latest.keys());
        if now == latest && has_changed {
            return now;
        }
        has_changed |= now != latest;
        latest = now;
    }
}

fn snapshot<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Snapshot {
    let stamp = |path: &PathBuf| {
        path.metadata().ok().map(|file| (file.modified().ok(), file.created().ok(), file.len()))
    };
    paths.into_iter().map(|path| (path.clone(), stamp(path))).collect()
}
