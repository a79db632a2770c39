//! The stages of a query. A field is an index into the master's record.

use crate::{Comparison, ExprId};

#[derive(Debug, Clone, PartialEq)]
pub enum Stage {
    Where(Predicate),
    /// Replaces every earlier ordering.
    OrderBy(Ordering),
    ThenBy(Ordering),
    /// Replaces an earlier count, and applies after every filter and ordering, as `Take` does.
    Skip(ExprId),
    /// A negative count means no limit.
    Take(ExprId),
}

/// An operand has the field's type without its `null`, and is evaluated when the stage is added.
#[derive(Debug, Clone, PartialEq)]
pub enum Predicate {
    Compare { field: u32, comparison: Comparison, operand: ExprId },
    In { field: u32, operands: Vec<ExprId> },
    Between { field: u32, low: ExprId, high: ExprId },
    IsNull { field: u32 },
    IsNotNull { field: u32 },
    And(Vec<Predicate>),
    Or(Vec<Predicate>),
    Not(Box<Predicate>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ordering {
    pub field: u32,
    pub descending: bool,
}

/// The stages along one path through a scope, with the scopes that it calls inlined.
///
/// An operand that was just a callee's parameter is replaced by the argument. Any other is kept as it
/// is, and may name locals of the scope that it came from.
pub type Plan = Vec<Stage>;
