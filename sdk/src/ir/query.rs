//! Query stages. A field is an index into the master's record.

use super::{Comparison, Expression};
use std::rc::Rc;

/// One step of a query. Its operands are evaluated when it is added.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Stage {
    Where(Rc<Predicate>),
    /// Replaces every earlier ordering.
    OrderBy(Ordering),
    ThenBy(Ordering),
    /// Replaces an earlier count, and applies after every filter and ordering, as `Take` does.
    Skip(Rc<Expression>),
    /// A negative count means no limit.
    Take(Rc<Expression>),
}

/// A test of a row. An operand has the field's type without its `null`. Null fails every comparison but
/// `Ne`, and `Not` is plain negation.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Predicate {
    Compare { field: usize, comparison: Comparison, operand: Rc<Expression> },
    In { field: usize, operands: Vec<Rc<Expression>> },
    Between { field: usize, low: Rc<Expression>, high: Rc<Expression> },
    IsNull(usize),
    IsNotNull(usize),
    And(Vec<Rc<Predicate>>),
    Or(Vec<Rc<Predicate>>),
    Not(Rc<Predicate>),
}

/// A sort key. Null sorts first, and ties keep import order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ordering {
    pub field: usize,
    pub descending: bool,
}
