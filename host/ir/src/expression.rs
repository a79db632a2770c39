//! Expressions.

use crate::{Callable, ConstId, FunctionId, Id, LocalId, MasterId, ScopeId, Span, Stage, TypeId};
use masterbelt_library::BuiltIn;

pub type ExprId = Id<Expr>;

/// An expression with its type. Operands are evaluated left to right.
#[derive(Debug, Clone, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub enum ExprKind {
    Null,
    Bool(bool),
    /// A minus sign before a literal is folded in.
    Int(i128),
    Float(f64),
    String(String),
    List(Vec<ExprId>),
    /// Equal literal keys are merged. Among computed keys, the last value wins at the first key's place.
    Map(Vec<(ExprId, ExprId)>),
    /// Each field's index and value, in the order written.
    Product(Vec<(u32, ExprId)>),
    /// An index into the variants of the expression's enum.
    Variant(u32),
    /// A function literal shares the locals that it captures with the body around it.
    Local(LocalId),
    Const(ConstId),
    /// A module's function as a value. It uses no dataset and has exactly the expression's type; lowering
    /// wraps any other in a literal.
    Function(FunctionId),
    Literal(Box<Callable>),
    Field {
        target: ExprId,
        field: u32,
    },
    /// The code points of a string, or the entries of a list or a map.
    Length(ExprId),
    Unary {
        operator: UnaryOperator,
        operand: ExprId,
    },
    /// A built-in operator. Both operands have one type, which for `==` and `!=` may be an enum or a
    /// union. `Add` also joins strings, lists and maps; `And` and `Or` on bools short-circuit.
    Binary {
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
    },
    /// From a number or an enum to the expression's numeric type.
    Cast(ExprId),
    /// From a member, `null` included, to the expression's union.
    Inject(ExprId),
    /// From one union to the expression's union, which has all of its members.
    Widen(ExprId),
    /// A method has a receiver. Variadic arguments are listed one by one.
    Call {
        function: FunctionId,
        receiver: Option<ExprId>,
        arguments: Vec<ExprId>,
    },
    CallValue {
        callee: ExprId,
        arguments: Vec<ExprId>,
    },
    /// `range(start, end)` anywhere but as the subject of a loop.
    Range {
        start: ExprId,
        end: ExprId,
    },
    /// All of a master's rows.
    Relation(MasterId),
    Stage {
        relation: ExprId,
        stage: Stage,
    },
    ScopeCall {
        relation: ExprId,
        scope: ScopeId,
        arguments: Vec<ExprId>,
    },
    ToList(ExprId),
    /// The first argument is the receiver.
    BuiltIn {
        built_in: &'static BuiltIn,
        arguments: Vec<ExprId>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UnaryOperator {
    Not,
    Plus,
    Minus,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Compare(Comparison),
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}
