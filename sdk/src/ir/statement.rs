//! Statements and patterns.

use super::{Expression, LocalId, Span, Type};
use std::rc::Rc;

/// Statements in order.
pub type Block = Vec<Rc<Statement>>;

/// A statement and its place.
#[derive(Debug, Clone, PartialEq)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

/// What a statement does.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum StatementKind {
    Expression(Rc<Expression>),
    Let {
        local: LocalId,
        value: Rc<Expression>,
    },
    Assign {
        local: LocalId,
        value: Rc<Expression>,
    },
    Return(Option<Rc<Expression>>),
    /// `else if` is an `otherwise` that holds one such statement.
    If {
        condition: Rc<Expression>,
        then: Block,
        otherwise: Block,
    },
    For {
        iteration: Iteration,
        body: Block,
    },
    /// The unguarded arms cover every value of the subject.
    Match {
        subject: Rc<Expression>,
        arms: Vec<Arm>,
    },
    /// Leaves the innermost loop, also from within a `match`.
    Break,
    Continue,
    /// Holds the message, a string.
    Fail(Rc<Expression>),
    /// Only in a validator. `text` is the condition as written.
    Assert {
        condition: Rc<Expression>,
        text: String,
    },
}

/// What a loop walks. Its operands are evaluated once.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Iteration {
    List { item: Option<LocalId>, items: Rc<Expression> },
    Map { key: Option<LocalId>, value: Option<LocalId>, entries: Rc<Expression> },
    Range { counter: Option<LocalId>, start: Rc<Expression>, end: Rc<Expression> },
}

/// One arm of a `match`.
#[derive(Debug, Clone, PartialEq)]
pub struct Arm {
    /// Alternatives, which all bind the same locals.
    pub patterns: Vec<Rc<Pattern>>,
    /// The subject under its own name, as one member of its union or as a smaller union.
    pub narrowed: Option<LocalId>,
    pub guard: Option<Rc<Expression>>,
    pub body: Block,
    pub span: Span,
}

/// A test of a value, which is the subject or a field of it. See also [`crate::analysis::flatten_pattern`].
#[derive(Debug, Clone, PartialEq)]
pub struct Pattern {
    /// The type that the value must have: its own, or one member of its union. The test and the binding see
    /// the value as this type.
    pub ty: Type,
    pub test: PatternTest,
    pub binding: Option<LocalId>,
}

/// What a pattern asks of a value that has its type.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum PatternTest {
    /// A wildcard, a type pattern or `null`.
    Any,
    /// Holds a literal or a variant.
    Equals(Rc<Expression>),
    /// Each field's index and pattern.
    Fields(Vec<(usize, Rc<Pattern>)>),
}
