//! `lint`.

use crate::arguments::{Global, Strictness};
use crate::terminal::Terminal;
use masterbelt_project::{Host, Project, Run};
use std::path::Path;
use std::process::ExitCode;

pub fn run(strictness: &Strictness, global: &Global, terminal: &Terminal) -> ExitCode {
    match Project::load(Path::new("."), global.config.as_deref()) {
        Ok(project) => {
            let host = Host::from_environment();
            let mut run = Run::new(&host, &project);
            run.deny_warnings = strictness.deny_warnings;
            let outcome = run.lint();
            terminal.finish_with(outcome.registry, &outcome.diagnostics, &outcome.sources)
        }
        Err(failure) => terminal.finish(&failure.diagnostics, &failure.sources),
    }
}
