//! A query's stage as the calls that a user of the generated API would write.

use crate::ir::{Expression, Ordering, Predicate, Stage};
use std::rc::Rc;

/// The argument of a relation's method, or a part of it. Names are spelled as in source code.
#[derive(Debug, Clone, PartialEq)]
pub enum QueryTerm {
    /// A plain value, such as the count of `take`.
    Value(Rc<Expression>),
    /// A method of a field's handle, such as `price.between(1, 9)` or `name.desc()`.
    Handle { field: usize, method: &'static str, operands: Vec<Rc<Expression>> },
    /// `and`, `or` or `not`.
    Combination { name: &'static str, parts: Vec<QueryTerm> },
}

/// The relation's method for a stage, such as `orderBy`, and its one argument.
pub fn stage_call(stage: &Stage) -> (&'static str, QueryTerm) {
    match stage {
        Stage::Where(predicate) => ("where", QueryTerm::of_predicate(predicate)),
        Stage::OrderBy(ordering) => ("orderBy", QueryTerm::of_ordering(ordering)),
        Stage::ThenBy(ordering) => ("thenBy", QueryTerm::of_ordering(ordering)),
        Stage::Skip(count) => ("skip", QueryTerm::Value(count.clone())),
        Stage::Take(count) => ("take", QueryTerm::Value(count.clone())),
    }
}

impl QueryTerm {
    /// The expressions in it, in the order of evaluation.
    pub fn operands(&self) -> Vec<&Rc<Expression>> {
        match self {
            Self::Value(value) => vec![value],
            Self::Handle { operands, .. } => operands.iter().collect(),
            Self::Combination { parts, .. } => parts.iter().flat_map(Self::operands).collect(),
        }
    }

    fn of_ordering(ordering: &Ordering) -> Self {
        let method = if ordering.descending { "desc" } else { "asc" };
        Self::Handle { field: ordering.field, method, operands: Vec::new() }
    }

    fn of_predicate(predicate: &Predicate) -> Self {
        let handle = |field: &usize, method, operands| Self::Handle { field: *field, method, operands };
        let combination = |name, parts: &[Rc<Predicate>]| Self::Combination {
            name,
            parts: parts.iter().map(|part| Self::of_predicate(part)).collect(),
        };
        match predicate {
            Predicate::Compare { field, comparison, operand } => {
                handle(field, comparison.name(), vec![operand.clone()])
            }
            Predicate::In { field, operands } => handle(field, "in", operands.clone()),
            Predicate::Between { field, low, high } => {
                handle(field, "between", vec![low.clone(), high.clone()])
            }
            Predicate::IsNull(field) => handle(field, "isNull", Vec::new()),
            Predicate::IsNotNull(field) => handle(field, "isNotNull", Vec::new()),
            Predicate::And(parts) => combination("and", parts),
            Predicate::Or(parts) => combination("or", parts),
            Predicate::Not(part) => combination("not", std::slice::from_ref(part)),
        }
    }
}
