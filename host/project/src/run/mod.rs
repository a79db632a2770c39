//! One pass of a project through the phases.

mod emit;
mod import;
mod program;
mod schedule;
mod source;
mod tables;

pub use source::open_source;

use crate::output;
use crate::warnings::{self, Policy};
use crate::{Host, Plugins, Project};
use masterbelt_data::Table;
use masterbelt_diagnostics::{Diagnostic, Registry, SourceFile, has_errors};
use masterbelt_ir::Program;
use std::collections::HashMap;
use std::path::PathBuf;

/// What a run is to do, beyond checking the program.
#[derive(Clone, Copy, Default)]
pub struct Request<'a> {
    /// Import and validate the data, and run the exporters.
    pub export: bool,
    /// Run the targets.
    pub codegen: bool,
    /// The kinds of target to run. None are named when all are wanted.
    pub target_kinds: &'a [String],
    /// Put the outputs in place. Otherwise they are only checked.
    pub write: bool,
    /// The time that exports record, in RFC 3339.
    pub created_at: &'a str,
    pub progress: Option<&'a dyn Progress>,
}

/// Is told how far a run has come, from any thread.
pub trait Progress: Sync {
    /// There are this many more steps to take.
    fn expect(&self, steps: usize);
    /// A step has begun on the file at this path.
    fn begin(&self, path: &str);
    fn finish(&self);
}

impl Request<'_> {
    fn expect(&self, steps: usize) {
        self.progress.inspect(|progress| progress.expect(steps));
    }

    fn step<T>(&self, path: &str, work: impl FnOnce() -> T) -> T {
        self.progress.inspect(|progress| progress.begin(path));
        let result = work();
        self.progress.inspect(|progress| progress.finish());
        result
    }
}

/// All that a run found and made.
pub struct Outcome {
    pub diagnostics: Vec<Diagnostic>,
    /// Has the messages of the plugins that took part.
    pub registry: Registry,
    /// The configuration and the modules.
    pub sources: Vec<SourceFile>,
    pub program: Option<Program>,
    /// The final rows, by master, if they were imported without errors.
    pub tables: Option<Vec<Table>>,
    /// Every file that the run read or looked for.
    pub inputs: Vec<PathBuf>,
    /// The outputs that changed, as diagnostics would show them.
    pub written: Vec<String>,
}

pub struct Run<'a> {
    pub project: &'a Project,
    pub plugins: Plugins<'a>,
    /// Texts that an editor holds in place of the files at these real paths.
    pub unsaved: HashMap<PathBuf, String>,
    pub diagnostics: Vec<Diagnostic>,
    /// Makes an error of every warning that the configuration does not switch off.
    pub deny_warnings: bool,
    inputs: Vec<PathBuf>,
}

impl<'a> Run<'a> {
    pub fn new(host: &'a Host, project: &'a Project) -> Self {
        let mut diagnostics = Vec::new();
        let plugins = Plugins::of_project(host, project, &mut diagnostics);
        // A plugin that did not load would make its codes look unknown.
        if !has_errors(&diagnostics) {
            diagnostics.extend(warnings::check_codes(host, &project.config, &plugins));
        }
        let listed = project.config.plugins.iter().map(|plugin| plugin.path.value.as_str());
        let inputs =
            listed.chain([&**project.config_file.path()]).map(|path| project.root.join(path)).collect();
        Self { project, plugins, unsaved: HashMap::new(), diagnostics, deny_warnings: false, inputs }
    }

    fn policy(&self) -> Policy<'a> {
        Policy { settings: &self.project.config.warnings, denies_all: self.deny_warnings }
    }

    /// Call it on a thread with a stack of [`crate::STACK_SIZE`]. After any error, nothing is written.
    pub fn execute(mut self, request: Request<'_>) -> Outcome {
        let mut sources = vec![self.project.config_file.clone()];
        let (mut program, mut tables, mut written) = (None, None, Vec::new());
        if !has_errors(&self.diagnostics) {
            let jobs = self.jobs(request);
            if let Some(checked) = self.check_entry() {
                if request.export {
                    self.diagnostics.extend(masterbelt_lint::lint_rules(&checked, &self.project.config.lint));
                }
                sources.extend(checked.sources);
                program = checked.program;
            }
            if let Some(program) = &program {
                let files = program.masters.values().flat_map(|master| &master.sources);
                self.inputs.extend(files.map(|source| self.project.root.join(&source.path)));
                if request.export && !has_errors(&self.diagnostics) {
                    request.expect(jobs.len());
                    tables = self.tables(program, request);
                }
                written = self.produce(&jobs, program, tables.as_deref().unwrap_or_default(), request);
            }
        }
        self.policy().apply(&mut self.diagnostics);
        let Self { diagnostics, plugins, inputs, .. } = self;
        Outcome { diagnostics, registry: plugins.registry(), sources, program, tables, inputs, written }
    }

    /// Runs the exporters and targets, and returns the paths that changed.
    fn produce(
        &mut self,
        jobs: &[emit::Job<'_>],
        program: &Program,
        tables: &[Table],
        request: Request<'_>,
    ) -> Vec<String> {
        if has_errors(&self.diagnostics) {
            return Vec::new();
        }
        // After a warning that will be an error, the plugins still run for what they have to report.
        let write = request.write && !self.policy().raises_any(&self.diagnostics);
        let staged = self.emit(jobs, program, tables, Request { write, ..request });
        self.policy().apply(&mut self.diagnostics);
        if has_errors(&self.diagnostics) {
            return Vec::new();
        }
        let paths = staged.iter().map(|output| output.destination.shown.clone()).collect();
        output::commit(staged).map(|()| paths).unwrap_or_else(|error| {
            self.diagnostics.push(error);
            Vec::new()
        })
    }
}
