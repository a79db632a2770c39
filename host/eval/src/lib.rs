//! The evaluator: constants, source options, filters and validation.
//!
//! It walks the IR itself, with each local resolved to a slot beforehand. Rows, strings and composite cells
//! are views into the columns. Results, limits included, never depend on the number of threads.

#![deny(clippy::disallowed_methods, clippy::disallowed_types)]

mod arithmetic;
pub mod codes;
mod constants;
mod dataset;
mod fault;
mod filter;
mod heap;
mod index;
mod layout;
mod machine;
mod rows;
mod screen;
mod severities;
mod validate;
mod value;

pub use severities::{MasterSetting, Severities, Spanned};

use dataset::Dataset;
use layout::Layout;
use machine::Machine;
use masterbelt_data::Table;
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::{ExprId, FunctionId, OptionValue, Program};

/// The work that one rule may do over all of its rows. A step is about one operator, or 32 bytes built.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Limits {
    pub steps: u64,
    /// Added for each row that the rule can see: those of all masters, or of a filter's own.
    pub steps_per_row: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: 100_000_000, steps_per_row: 1_000 }
    }
}

/// Why a call gave no result.
#[derive(Debug, Clone, PartialEq)]
pub enum CallError {
    /// The message of a `fail` statement.
    Failed(String),
    /// An evaluation error, or a limit.
    Error(Diagnostic),
}

/// A program that is ready to run. Making one takes time in proportion to the program, so make it once.
///
/// The calling thread and those of rayon's pool need large stacks for deep recursion.
pub struct Evaluator<'a> {
    program: &'a Program,
    layout: Layout,
    limits: Limits,
}

impl<'a> Evaluator<'a> {
    pub fn new(program: &'a Program, limits: Limits) -> Self {
        Self { program, layout: Layout::new(program), limits }
    }

    /// The value of a source option.
    pub fn option_value(&self, value: ExprId) -> Result<OptionValue, Diagnostic> {
        let dataset = Dataset::all(self.program, &[]);
        let mut machine = Machine::new(self, &dataset);
        let expression = &self.program.expressions[value];
        let result = machine.evaluate(value).and_then(|value| machine.export(&value, expression.ty));
        result.map_err(|fault| fault.or_at(&expression.span).into_diagnostic())
    }

    /// Calls a function that has no parameters, and a result that an option could hold. `tables` has one
    /// table for each master.
    pub fn call(&self, tables: &[Table], function: FunctionId) -> Result<OptionValue, CallError> {
        let dataset = Dataset::all(self.program, tables);
        let mut machine = Machine::new(self, &dataset);
        let declaration = &self.program.functions[function];
        let result = machine.call_function(function, None, &[]);
        result.and_then(|value| machine.export(&value, declaration.callable.result)).map_err(|fault| {
            match fault.failure_message() {
                Some(message) => CallError::Failed(message.to_owned()),
                None => CallError::Error(fault.or_at(&declaration.header.span).into_diagnostic()),
            }
        })
    }
}
