//! What stops an evaluation.

use crate::codes;
use masterbelt_diagnostics::{Diagnostic, Span, excerpt};
use masterbelt_ir::ConstId;

pub(crate) type Outcome<T> = Result<T, Fault>;

/// An evaluation error, a limit or a `fail`. Boxed to keep every `Outcome` small.
#[derive(Debug, Clone)]
pub(crate) struct Fault(Box<Details>);

#[derive(Debug, Clone)]
struct Details {
    diagnostic: Diagnostic,
    /// What happened, in no human language: `7 / 0`, say.
    summary: String,
    /// The whole message of a `fail`.
    failure_message: Option<String>,
    /// The innermost constant that was being computed.
    constant: Option<ConstId>,
}

impl Fault {
    #[cold]
    pub fn new(diagnostic: Diagnostic, summary: String) -> Self {
        Self(Box::new(Details { diagnostic, summary, failure_message: None, constant: None }))
    }

    pub fn failure(message: &str) -> Self {
        let shown = excerpt(message);
        let mut fault = Self::new(codes::failed(&shown), format!("fail {shown:?}"));
        fault.0.failure_message = Some(message.to_owned());
        fault
    }

    /// For what a checked program cannot do.
    #[cold]
    pub fn invalid() -> Self {
        Self::new(codes::invalid_program(), "?".to_owned())
    }

    /// Gives it a span, unless an inner node already has.
    #[cold]
    pub fn or_at(mut self, span: &Span) -> Self {
        self.0.diagnostic.span.get_or_insert_with(|| Box::new(span.clone()));
        self
    }

    /// Lays it to a constant, unless one that this uses already has it.
    #[cold]
    pub fn or_in_constant(mut self, constant: ConstId) -> Self {
        self.0.constant.get_or_insert(constant);
        self
    }

    pub fn constant(&self) -> Option<ConstId> {
        self.0.constant
    }

    /// Whether the evaluator gave up, where generated code would go on.
    pub fn is_limit(&self) -> bool {
        self.0.diagnostic.code.ends_with("_exceeded")
    }

    pub fn summary(&self) -> &str {
        &self.0.summary
    }

    pub fn failure_message(&self) -> Option<&str> {
        self.0.failure_message.as_deref()
    }

    pub fn into_diagnostic(self) -> Diagnostic {
        self.0.diagnostic
    }
}
