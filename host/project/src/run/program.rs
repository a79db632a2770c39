//! Gives the checker the project's files and importers.

use super::{Outcome, Run};
use crate::codes;
use crate::paths::real_path;
use crate::plugins::source_options;
use masterbelt_check::{Checked, Environment};
use masterbelt_diagnostics::has_errors;
use masterbelt_ir::OptionSpec;
use masterbelt_lint::Levels;
use masterbelt_sandbox::Role;
use std::io;

impl Run<'_> {
    /// Checks the program that starts at the configured entry.
    pub fn check_entry(&mut self) -> Option<Checked> {
        self.check_entry_with(masterbelt_check::check)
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
        let checked = masterbelt_check::check_with_index(path, self);
        self.diagnostics.extend_from_slice(&checked.diagnostics);
        self.add_findings(&checked, &self.project.config.lint.clone().without_entry());
        checked
    }

    fn add_findings(&mut self, checked: &Checked, levels: &Levels) {
        self.diagnostics.extend(masterbelt_lint::lint(checked, levels));
        self.policy().apply(&mut self.diagnostics);
    }

    fn check_entry_with(&mut self, check: fn(&str, &mut dyn Environment) -> Checked) -> Option<Checked> {
        let (Some(entry), Some(setting)) = (self.project.entry(), &self.project.config.entry) else {
            self.diagnostics.push(codes::entry_missing().at(self.project.config_file.span(0..0)));
            return None;
        };
        let checked = check(&entry, self);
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
