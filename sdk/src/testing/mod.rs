//! Runs a plugin natively, on inputs in memory, for `cargo test`.
//!
//! `masterbelt conformance` tests the built component against real programs; this is for the quick checks
//! before that.

mod export;
mod import;
mod program;

pub use export::{Datum, export};
pub use import::{Cell, ImportedTable, Row, import};
pub use program::ProgramBuilder;

use crate::ir::Program;
use crate::{Diagnostic, File, Options, Result, Severity, Target};
use std::cell::RefCell;

thread_local! {
    static REPORTED: RefCell<Vec<Diagnostic>> = const { RefCell::new(Vec::new()) };
}

pub(crate) fn record(diagnostic: Diagnostic) {
    REPORTED.with_borrow_mut(|reported| reported.push(diagnostic));
}

/// What a plugin made and reported.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome<T> {
    /// Nothing when a call failed or an error was reported, as the host then keeps nothing.
    pub value: Option<T>,
    pub diagnostics: Vec<Diagnostic>,
}

impl<T> Outcome<T> {
    /// The value. It panics with the diagnostics when there is none.
    #[track_caller]
    pub fn unwrap(self) -> T {
        match self.value {
            Some(value) => value,
            None => panic!("the plugin failed: {:#?}", self.diagnostics),
        }
    }

    /// The reported codes, in order.
    pub fn codes(&self) -> Vec<&'static str> {
        self.diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
    }
}

/// Runs some of a plugin's code, and gathers what it reports.
pub(crate) fn capture<T>(run: impl FnOnce() -> Result<T>) -> Outcome<T> {
    let earlier = REPORTED.take();
    let value = run().map_err(crate::Error::deliver).ok();
    let diagnostics = REPORTED.replace(earlier);
    let failed = diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
    Outcome { value: value.filter(|_| !failed), diagnostics }
}

/// Runs a target.
pub fn generate<T: Target>(program: &Program, options: &Options) -> Outcome<Vec<File>> {
    capture(|| T::generate(program, options))
}
