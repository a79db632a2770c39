//! From sources to final rows: import, filter, check keys and refs, validate.

use super::import::Imported;
use super::{Request, Run};
use masterbelt_data::{KeyIndex, Table, check_key_texts, check_references};
use masterbelt_diagnostics::has_errors;
use masterbelt_eval::{Evaluator, Severities};
use masterbelt_ir::{MasterId, Program};
use rayon::prelude::*;

impl Run<'_> {
    /// By master. None if any could not be imported; failed validation still gives the rows.
    pub(super) fn tables(&mut self, program: &Program, request: Request<'_>) -> Option<Vec<Table>> {
        let config = &self.project.config;
        let evaluator = Evaluator::new(program, config.limits.evaluation);
        let mut setting_faults = Vec::new();
        let severities = Severities::resolve(program, &config.validators, &mut setting_faults);
        let imported = self.import(program, &evaluator, request);
        self.diagnostics.append(&mut setting_faults);

        let finish = |(index, Imported { mut table, mut diagnostics }): (usize, Imported)| {
            let master = MasterId::new(index);
            diagnostics.extend(evaluator.filter(master, &mut table));
            check_key_texts(program, master, &table, &mut diagnostics);
            let keys = KeyIndex::new(program, master, &table, &mut diagnostics);
            (table, (keys, diagnostics))
        };
        let (tables, (indexes, diagnostics)): (Vec<_>, (Vec<_>, Vec<_>)) =
            imported?.into_par_iter().enumerate().map(finish).unzip();
        self.diagnostics.extend(diagnostics.into_iter().flatten());
        // With rows missing, refs and rules would only echo the same mistakes.
        if has_errors(&self.diagnostics) {
            return None;
        }

        let dangling = |index: usize| {
            let mut found = Vec::new();
            check_references(program, MasterId::new(index), &tables, &indexes, config.references, &mut found);
            found
        };
        let (dangling, failed): (Vec<_>, _) = rayon::join(
            || (0..tables.len()).into_par_iter().flat_map_iter(dangling).collect(),
            || evaluator.validate(&tables, &severities),
        );
        self.diagnostics.extend(dangling.into_iter().chain(failed));
        Some(tables)
    }
}
