//! Imports and validates the data on a thread of its own, as `masterbelt check` would.

use crate::analysis::Files;
use crate::codes;
use masterbelt_diagnostics::{CellPosition, Diagnostic, Registry, Severity};
use masterbelt_project::paths::real_path;
use masterbelt_project::{Host, Project, Request, Run, STACK_SIZE};
use std::collections::{BTreeMap, HashMap};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};

/// One wrong column can spoil a million rows, and an editor would hang on as many markers.
const MOST_PER_FILE: usize = 200;
/// Nothing is written, so any time will do.
const CREATED_AT: &str = "2000-01-01T00:00:00Z";

pub struct Job {
    pub project: Arc<Project>,
    pub unsaved: HashMap<PathBuf, String>,
}

pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
    pub registry: Registry,
    pub files: Files,
    /// The real path of every file that was read or looked for.
    pub inputs: Vec<PathBuf>,
}

/// Of the jobs that wait for one project, only the last is done.
pub fn start(host: Arc<Host>, deliver: impl Fn(Report) + Send + 'static) -> std::io::Result<Sender<Job>> {
    let (sender, jobs) = channel::<Job>();
    std::thread::Builder::new().stack_size(STACK_SIZE).spawn(move || {
        while let Ok(first) = jobs.recv() {
            let waiting = std::iter::once(first).chain(jobs.try_iter());
            let latest: BTreeMap<_, _> = waiting.map(|job| (job.project.root.clone(), job)).collect();
            for job in latest.into_values() {
                // The panic hook has already written to standard error, which editors keep as a log.
                let _ = catch_unwind(AssertUnwindSafe(|| deliver(check(&host, job))));
            }
        }
    })?;
    Ok(sender)
}

fn check(host: &Host, Job { project, unsaved }: Job) -> Report {
    let mut run = Run::new(host, &project);
    run.unsaved = unsaved;
    let mut outcome = run.execute(Request { export: true, created_at: CREATED_AT, ..Request::default() });
    // What is wrong with the program is shown as it is typed.
    let catalogs = [masterbelt_syntax::codes::catalog(), masterbelt_check::codes::catalog()];
    let typed: Vec<_> = catalogs.into_iter().flat_map(|catalog| catalog.codes).collect();
    outcome.diagnostics.retain(|found| {
        outcome.program.is_some()
            && !masterbelt_lint::is_finding(found)
            && (found.cell.is_some() || typed.iter().all(|info| info.code != found.code))
    });
    // News of what an export would make, such as an index, is no problem to mark.
    outcome.diagnostics.retain(|found| found.severity != Severity::Info);
    outcome.registry.add(codes::catalog());
    Report {
        diagnostics: cut(outcome.diagnostics),
        registry: outcome.registry,
        files: Files::new(&project.root, outcome.sources),
        inputs: outcome.inputs.iter().map(|path| real_path(path)).collect(),
    }
}

/// Keeps each data file's most severe diagnostics, and counts the others.
fn cut(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
    let mut counts = BTreeMap::new();
    diagnostics.retain(|diagnostic| {
        let in_data = diagnostic.cell.as_ref().map(|cell| &cell.file);
        let file = in_data.or(diagnostic.span.as_ref().map(|span| &span.file));
        let count = counts.entry(file.cloned()).or_insert(0);
        *count += 1;
        *count <= MOST_PER_FILE
    });
    for (file, count) in counts.into_iter().filter(|(_, count)| *count > MOST_PER_FILE) {
        let cell = file.map(|file| Box::new(CellPosition::file(file)));
        diagnostics.push(Diagnostic { cell, ..codes::more_problems(count - MOST_PER_FILE) });
    }
    diagnostics
}
