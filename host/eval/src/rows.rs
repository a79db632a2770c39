//! Runs a rule over every row of a master.
//!
//! Batches first run side by side, each on a small allowance. If any of them faults, or meets a constant that
//! must be computed only once, that work is thrown away and the rule runs in order on its full allowance. So
//! no result depends on the threads.

use crate::dataset::Dataset;
use crate::fault::Fault;
use crate::machine::Machine;
use crate::value::{Data, Row, Value};
use crate::{Evaluator, screen};
use masterbelt_ir::{Block, LocalId, MasterId};
use rayon::prelude::*;
use std::ops::Range;

const BATCH_ROWS: usize = 8192;
const BATCH_MEMORY: usize = 16 << 20;

pub(crate) struct RowRule<'a> {
    pub master: MasterId,
    pub subject: LocalId,
    pub body: &'a Block,
    /// For a filter, the result that keeps a row.
    pub passing_result: Option<bool>,
    /// For a filter, the rows that earlier ones kept.
    pub kept: Option<&'a [bool]>,
}

/// The fault that stopped a rule, and the row that it was on.
pub(crate) type Stop = (Row, Fault);

struct Run<'a, Report> {
    evaluator: &'a Evaluator<'a>,
    dataset: &'a Dataset<'a>,
    rule: &'a RowRule<'a>,
    report: Report,
}

/// `report` turns what a row's run left behind into findings, which come back in row order. A row that
/// surely passes may be left out. The result is None after a fault.
pub(crate) fn run<'a, T: Send>(
    evaluator: &'a Evaluator<'a>,
    dataset: &'a Dataset<'a>,
    rule: &'a RowRule<'a>,
    report: impl Fn(&mut Machine<'a>, Row, Option<Value<'a>>, &mut Vec<T>) + Sync,
) -> (Vec<T>, Option<Stop>) {
    let run = Run { evaluator, dataset, rule, report };
    let row_count = dataset.table(rule.master).map_or(0, |table| table.row_count);
    let starts = (0..row_count).step_by(BATCH_ROWS);
    let batches: Vec<_> = starts.map(|start| start..row_count.min(start + BATCH_ROWS)).collect();
    if batches.len() > 1
        && let Some(findings) = run.side_by_side(&batches)
    {
        return (findings, None);
    }
    let mut machine = Machine::new(evaluator, dataset);
    let mut findings = Vec::new();
    let stop = batches.into_iter().try_for_each(|rows| run.batch(&mut machine, rows, &mut findings)).err();
    (findings, stop)
}

impl<'a, Report> Run<'a, Report> {
    fn side_by_side<T: Send>(&self, batches: &[Range<usize>]) -> Option<Vec<T>>
    where
        Report: Fn(&mut Machine<'a>, Row, Option<Value<'a>>, &mut Vec<T>) + Sync,
    {
        let findings = batches.par_iter().map(|rows| {
            let mut machine = Machine::new(self.evaluator, self.dataset);
            machine.step_limit /= batches.len() as u64;
            machine.memory_limit = BATCH_MEMORY;
            let mut findings = Vec::new();
            self.batch(&mut machine, rows.clone(), &mut findings).ok()?;
            (!machine.needs_all_rows).then_some(findings)
        });
        Some(findings.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
    }

    fn batch<T>(
        &self,
        machine: &mut Machine<'a>,
        rows: Range<usize>,
        findings: &mut Vec<T>,
    ) -> Result<(), Stop>
    where
        Report: Fn(&mut Machine<'a>, Row, Option<Value<'a>>, &mut Vec<T>),
    {
        let RowRule { master, subject, body, kept, .. } = *self.rule;
        let suspects = (self.dataset.table(master).ok()).and_then(|table| {
            screen::suspects(self.evaluator.program, machine, self.rule, table, rows.clone())
        });
        let frame = machine.rule_frame(subject);
        for (offset, index) in rows.enumerate() {
            if suspects.as_ref().is_some_and(|suspects| !suspects[offset])
                || kept.is_some_and(|kept| !kept[index])
            {
                continue;
            }
            let row = Row { master, index: index as u32 };
            match machine.run_rule(frame, subject, body, Data::Row(row)) {
                Ok(result) => (self.report)(machine, row, Some(result), findings),
                Err(fault) => {
                    (self.report)(machine, row, None, findings);
                    return Err((row, fault));
                }
            }
        }
        Ok(())
    }
}
