//! Runs validation rules, and reports what they find.

use crate::dataset::Dataset;
use crate::fault::Fault;
use crate::machine::{FailedAssert, Machine};
use crate::rows::{self, RowRule};
use crate::value::{Data, Row};
use crate::{Evaluator, Severities, codes};
use masterbelt_data::Table;
use masterbelt_diagnostics::{Diagnostic, Severity};
use masterbelt_ir::{MasterId, Validator, ValidatorScope};
use rayon::prelude::*;
use std::sync::Arc;

/// One validator, with all that its reports share.
struct Rule<'a> {
    evaluator: &'a Evaluator<'a>,
    dataset: &'a Dataset<'a>,
    master: MasterId,
    /// The master as the entry module sees it.
    path: &'a str,
    validator: &'a Validator,
    severity: Severity,
    group: Arc<str>,
}

impl Evaluator<'_> {
    /// Runs the rules of each master that the entry module sees under one name. `tables` has the final rows
    /// of every master. Reports come by master, then by rule, then by row.
    pub fn validate(&self, tables: &[Table], severities: &Severities) -> Vec<Diagnostic> {
        let dataset = &Dataset::all(self.program, tables);
        let mut rules = Vec::new();
        for (master, declaration) in self.program.masters.iter() {
            let [path] = &declaration.entry_paths[..] else { continue };
            rules.extend(declaration.validators.iter().enumerate().map(|(index, validator)| {
                let (severity, group) =
                    (severities.of(master, index), format!("{path}.{}", validator.name).into());
                Rule { evaluator: self, dataset, master, path, validator, severity, group }
            }));
        }
        let reports: Vec<_> = rules.par_iter().map(Rule::run).collect();
        reports.into_iter().flatten().collect()
    }
}

impl Rule<'_> {
    fn run(&self) -> Vec<Diagnostic> {
        let Validator { scope, subject, ref body, .. } = *self.validator;
        if scope == ValidatorScope::Each {
            let rule = RowRule { master: self.master, subject, body, passing_result: None, kept: None };
            let (mut reports, stop) =
                rows::run(self.evaluator, self.dataset, &rule, |machine, row, _, reports| {
                    if !machine.failed_asserts.is_empty() {
                        reports.extend(
                            machine.failed_asserts.drain(..).map(|failed| self.failed(failed, Some(row))),
                        );
                    }
                });
            reports.extend(stop.map(|(row, fault)| self.stopped(fault, Some(row))));
            return reports;
        }
        let mut machine = Machine::new(self.evaluator, self.dataset);
        let outcome = machine.run_rule(machine.rule_frame(subject), subject, body, Data::Table(self.master));
        let stop = outcome.err().map(|fault| self.stopped(fault, machine.loop_row));
        machine.failed_asserts.drain(..).map(|failed| self.failed(failed, None)).chain(stop).collect()
    }

    fn scope_name(&self) -> &'static str {
        match self.validator.scope {
            ValidatorScope::Each => "each",
            ValidatorScope::All => "all",
        }
    }

    /// An `each` rule has its own row. An `all` rule points at the first row that the condition reads, or
    /// else at the row of the loop around it.
    fn failed(&self, failed: FailedAssert<'_>, own_row: Option<Row>) -> Diagnostic {
        let record = own_row.map_or_else(|| "<table>".to_owned(), |row| self.dataset.describe_key(row));
        let mut report =
            codes::assert_failed(self.path, &self.validator.name, self.scope_name(), record, failed.text)
                .at(failed.span.clone())
                .with_severity(self.severity)
                .in_group(self.group.clone());
        if let Some(operands) = failed.operands {
            report = report.with_note(codes::operands(operands));
        }
        let main_row = own_row.or(failed.reads.first().map(|&(row, _)| row)).or(failed.loop_row);
        let field = failed.reads.iter().find(|(row, _)| Some(*row) == main_row).and_then(|&(_, field)| field);
        report.cell = main_row.and_then(|row| self.dataset.position(row, field)).map(Box::new);
        for (row, field) in failed.reads.into_iter().filter(|(row, _)| Some(*row) != main_row) {
            let Some(position) = self.dataset.position(row, field) else { continue };
            let master = &self.evaluator.program.masters[row.master].path;
            report = report.with_note(codes::row_read(master, self.dataset.describe_key(row), position));
        }
        report
    }

    fn stopped(&self, fault: Fault, row: Option<Row>) -> Diagnostic {
        let report =
            codes::evaluation_failed(self.path, &self.validator.name, self.scope_name(), fault.summary());
        let mut cause = fault.or_at(&self.validator.span).into_diagnostic();
        let cell = row.and_then(|row| self.dataset.position(row, None)).map(Box::new);
        Diagnostic { span: cause.span.take(), cell, ..report }.with_note(cause)
    }
}
