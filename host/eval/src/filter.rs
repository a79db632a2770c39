//! Applies a master's filters.

use crate::dataset::Dataset;
use crate::rows::{self, RowRule};
use crate::value::{Row, Scalar};
use crate::{Evaluator, codes};
use masterbelt_data::Table;
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::{Filter, MasterId};
use std::sync::Arc;

impl Evaluator<'_> {
    /// Drops the rows that a filter rejects, with a hint for each in row order. An evaluation error ends the
    /// filtering, and leaves the rows that were not judged yet.
    pub fn filter(&self, master: MasterId, table: &mut Table) -> Vec<Diagnostic> {
        let declaration = &self.program.masters[master];
        if declaration.filters.is_empty() {
            return Vec::new();
        }
        let dataset = Dataset::only(self.program, master, table);
        let about = |diagnostic: Diagnostic, row: Row| Diagnostic {
            cell: dataset.position(row, None).map(Box::new),
            ..diagnostic
        };
        let mut kept = vec![true; table.row_count];
        let mut dropped = Vec::new();
        let mut error = None;
        for Filter { keeps_when, reason, row: subject, body, span } in &declaration.filters {
            let rule = RowRule {
                master,
                subject: *subject,
                body,
                passing_result: Some(*keeps_when),
                kept: Some(&kept),
            };
            let (rejected, stop) = rows::run(self, &dataset, &rule, |_, row, result, rejected| {
                if result.is_some_and(|result| result.scalar() != Scalar::Bool(*keeps_when)) {
                    rejected.push(row);
                }
            });
            let group: Arc<str> = format!("{}: {reason}", declaration.path).into();
            for row in rejected {
                kept[row.index as usize] = false;
                dropped.push((row, reason, span, group.clone()));
            }
            if let Some((row, fault)) = stop {
                let note = codes::in_filter(&declaration.path, reason, dataset.describe_key(row));
                error = Some(about(fault.or_at(span).into_diagnostic().with_note(note), row));
                break;
            }
        }
        dropped.sort_by_key(|(row, ..)| row.index);
        let hints = dropped.into_iter().map(|(row, reason, span, group)| {
            let hint = codes::filter_excluded(&declaration.path, dataset.describe_key(row), reason);
            about(hint.at(span.clone()).in_group(group), row)
        });
        let diagnostics = hints.chain(error).collect();
        table.retain(&kept);
        diagnostics
    }
}
