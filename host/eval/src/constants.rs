//! Computes the constants that generated code has, so that none of them first faults in the game.

use crate::dataset::Dataset;
use crate::fault::Fault;
use crate::machine::Machine;
use crate::{Evaluator, codes};
use hashbrown::HashSet;
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::{Const, ConstId, DatasetUse, Effects};

impl Evaluator<'_> {
    /// An error for each constant that faults, and a warning for each that passes a limit, which generated
    /// code does not have. A constant that only uses such a one is not reported again.
    pub fn check_constants(&self) -> Vec<Diagnostic> {
        let dataset = Dataset::all(self.program, &[]);
        let mut machine = Machine::new(self, &dataset);
        let (mut reported, mut diagnostics) = (HashSet::new(), Vec::new());
        for (id, _) in self.program.constants.iter().filter(|(_, constant)| has_fixed_value(constant)) {
            // The values are shared, and the budget is not.
            machine.steps = 0;
            let Err(fault) = machine.constant(id) else { continue };
            let culprit = fault.constant().unwrap_or(id);
            if reported.insert(culprit) {
                diagnostics.push(self.report_constant(culprit, fault));
            }
        }
        diagnostics
    }

    fn report_constant(&self, id: ConstId, fault: Fault) -> Diagnostic {
        let Const { header, owner, .. } = &self.program.constants[id];
        let name = match owner {
            Some(master) => format!("{}.{}", self.program.masters[*master].path, header.name),
            None => header.name.clone(),
        };
        let is_limit = fault.is_limit();
        let cause = fault.or_at(&header.span).into_diagnostic();
        if is_limit {
            codes::constant_not_checked(name).at(header.span.clone()).with_note(cause)
        } else {
            cause.with_note(codes::in_constant(name).at(header.span.clone()))
        }
    }
}

/// Whether targets emit it, and its value is known without rows. One with effects is a function to its users,
/// and may be meant to fail.
fn has_fixed_value(constant: &Const) -> bool {
    constant.header.reachable && constant.effects == Effects::NONE && constant.dataset != DatasetUse::Reads
}
