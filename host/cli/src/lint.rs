//! `lint`.

use crate::arguments::Global;
use crate::terminal::Terminal;
use masterbelt_project::{Host, Project, Run};
use std::path::Path;
use std::process::ExitCode;

pub fn run(global: &Global, terminal: &Terminal) -> ExitCode {
    match Project::load(Path::new("."), global.config.as_deref()) {
        Ok(project) => {
            let outcome = Run::new(&Host::from_environment(), &project).lint();
            terminal.finish_with(outcome.registry, &outcome.diagnostics, &outcome.sources)
        }
        Err(failure) => terminal.finish(&failure.diagnostics, &failure.sources),
    }
}
