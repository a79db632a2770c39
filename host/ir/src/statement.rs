//! Statements and patterns.

use crate::{ExprId, LocalId, Span, TypeId};

pub type Block = Vec<Statement>;

#[derive(Debug, Clone, PartialEq)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub enum StatementKind {
    Expression(ExprId),
    Let {
        local: LocalId,
        value: ExprId,
    },
    Assign {
        local: LocalId,
        value: ExprId,
    },
    Return(Option<ExprId>),
    /// `else if` is an `otherwise` that holds one `If`.
    If {
        condition: ExprId,
        then: Block,
        otherwise: Block,
    },
    For {
        iteration: Iteration,
        body: Block,
    },
    /// The unguarded arms cover every value of the subject.
    Match {
        subject: ExprId,
        arms: Vec<Arm>,
    },
    Break,
    Continue,
    /// Holds the message, a string.
    Fail(ExprId),
    /// Only in a validation rule. `text` is the condition as written.
    Assert {
        condition: ExprId,
        text: String,
    },
}

/// What a loop walks. Its operands are evaluated once, and a binding written `_` is None.
#[derive(Debug, Clone, PartialEq)]
pub enum Iteration {
    /// A loop over a relation has a `ToList` as its list.
    List {
        item: Option<LocalId>,
        list: ExprId,
    },
    Map {
        key: Option<LocalId>,
        value: Option<LocalId>,
        map: ExprId,
    },
    Range {
        counter: Option<LocalId>,
        start: ExprId,
        end: ExprId,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub struct Arm {
    /// Alternatives, which all bind the same locals.
    pub patterns: Vec<Pattern>,
    /// The subject under its own name, as one member of its union or as a smaller union.
    pub narrowed: Option<LocalId>,
    pub guard: Option<ExprId>,
    pub body: Block,
    pub span: Span,
}

/// A test of a value, which is the subject or a field of it.
#[derive(Debug, Clone, PartialEq)]
pub struct Pattern {
    /// The type that the value must have: its own, or one member of its union. The test and the binding
    /// see the value as this type.
    pub ty: TypeId,
    pub test: PatternTest,
    pub binding: Option<LocalId>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum PatternTest {
    /// A wildcard, a type pattern or `null`.
    Any,
    /// Holds a literal or a variant.
    Equals(ExprId),
    /// Each field's index and pattern.
    Fields(Vec<(u32, Pattern)>),
}
