//! Gives the checker the project's files and importers.

use super::Run;
use crate::codes;
use crate::paths::real_path;
use crate::plugins::source_options;
use masterbelt_check::{Checked, Environment};
use masterbelt_ir::OptionSpec;
use masterbelt_sandbox::Role;
use std::io;

impl Run<'_> {
    /// Checks the program that starts at the configured entry.
    pub fn check_entry(&mut self) -> Option<Checked> {
        let (Some(entry), Some(setting)) = (self.project.entry(), &self.project.config.entry) else {
            self.diagnostics.push(codes::entry_missing().at(self.project.config_file.span(0..0)));
            return None;
        };
        let checked = masterbelt_check::check(&entry, self);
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
