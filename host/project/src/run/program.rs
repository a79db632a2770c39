//! Gives the checker the project's files and importers.

use super::{Outcome, Run};
use crate::codes;
use crate::paths::real_path;
use crate::plugins::source_options;
use masterbelt_check::{Checked, Environment};
use masterbelt_diagnostics::{Diagnostic, has_errors};
use masterbelt_eval::{Evaluator, Limits};
use masterbelt_ir::{OptionSpec, Program};
use masterbelt_lint::Levels;
use masterbelt_sandbox::Role;
use std::io;

/// The budget of a constant while a program is being typed. A costlier one waits for a full run.
const QUICK_STEPS: u64 = 100_000;

impl Run<'_> {
    /// Checks the program that starts at the configured entry, and computes its constants.
    pub fn check_entry(&mut self) -> Option<Checked> {
        let checked = self.check_entry_with(masterbelt_check::check)?;
        if let Some(program) = &checked.program {
            self.diagnostics.extend(check_constants(program, self.project.config.limits.evaluation));
        }
        Some(checked)
    }

    /// Checks and lints the program, and reads no data. It needs the stack that [`Self::execute`] does.
    pub fn lint(mut self) -> Outcome {
        let mut sources = vec![self.project.config_file.clone()];
        let checked = if has_errors(&self.diagnostics) { None } else { self.lint_entry() };
        let program = checked.and_then(|checked| {
            sources.extend(checked.sources);
            checked.program
        });
        let Self { diagnostics, plugins, inputs, .. } = self;
        let registry = plugins.registry();
        Outcome { diagnostics, registry, sources, program, tables: None, inputs, written: Vec::new() }
    }

    /// Like [`Self::check_entry`], with the index and the findings of the lint rules.
    pub fn lint_entry(&mut self) -> Option<Checked> {
        let checked = self.check_entry_with(masterbelt_check::check_with_index)?;
        self.add_findings(&checked, &self.project.config.lint);
        Some(checked)
    }

    /// Like [`Self::lint_entry`], from a module that the entry need not reach.
    pub fn lint_module(&mut self, path: &str) -> Checked {
        let mut checked = masterbelt_check::check_with_index(path, self);
        self.forget_unloaded_importers(&mut checked);
        self.diagnostics.extend_from_slice(&checked.diagnostics);
        self.add_findings(&checked, &self.project.config.lint.clone().without_entry());
        checked
    }

    fn add_findings(&mut self, checked: &Checked, levels: &Levels) {
        if let Some(program) = &checked.program {
            let limits = self.project.config.limits.evaluation;
            let quick = Limits { steps: limits.steps.min(QUICK_STEPS), ..limits };
            self.diagnostics.extend(check_constants(program, quick).into_iter().filter(Diagnostic::is_error));
        }
        self.diagnostics.extend(masterbelt_lint::lint(checked, levels));
        self.policy().apply(&mut self.diagnostics);
    }

    /// The checker takes an importer that failed to load for an unknown one. The true cause has been reported.
    fn forget_unloaded_importers(&self, checked: &mut Checked) {
        if !has_errors(&self.diagnostics) {
            return;
        }
        let kinds = self.plugins.kinds(Role::Importer);
        checked.diagnostics.retain(|found| {
            found.code != "masterbelt.checker.master_unknown_source_kind"
                || kinds.iter().all(|kind| found.argument("kind") != Some(kind))
        });
    }

    fn check_entry_with(&mut self, check: fn(&str, &mut dyn Environment) -> Checked) -> Option<Checked> {
        let (Some(entry), Some(setting)) = (self.project.entry(), &self.project.config.entry) else {
            self.diagnostics.push(codes::entry_missing().at(self.project.config_file.span(0..0)));
            return None;
        };
        let mut checked = check(&entry, self);
        self.forget_unloaded_importers(&mut checked);
        // An entry that cannot be read has no place of its own.
        self.diagnostics.extend(checked.diagnostics.iter().cloned().map(
            |diagnostic| match diagnostic.span {
                Some(_) => diagnostic,
                None => diagnostic.at(setting.span.clone()),
            },
        ));
        Some(checked)
    }
}

fn check_constants(program: &Program, limits: Limits) -> Vec<Diagnostic> {
    // Setting the evaluator up takes time in proportion to the program.
    if program.constants.is_empty() {
        return Vec::new();
    }
    Evaluator::new(program, limits).check_constants()
}

impl Environment for Run<'_> {
    fn read(&mut self, path: &str) -> io::Result<Vec<u8>> {
        let path = self.project.root.join(path);
        self.inputs.push(path.clone());
        match self.unsaved.get(&real_path(&path)) {
            Some(text) => Ok(text.clone().into_bytes()),
            None => std::fs::read(path),
        }
    }

    fn identity(&mut self, path: &str) -> String {
        real_path(&self.project.root.join(path)).to_string_lossy().into_owned()
    }

    fn source_kinds(&mut self) -> Vec<String> {
        self.plugins.kinds(Role::Importer)
    }

    fn source_options(&mut self, kind: &str) -> Option<Vec<OptionSpec>> {
        let importer = self.plugins.find(Role::Importer, kind)?;
        importer.map(|importer| source_options(&importer)).map_err(|error| self.diagnostics.push(error)).ok()
    }
}
