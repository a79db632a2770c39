//! Expressions.

use super::{Block, ConstantId, Effects, EnumId, FunctionId, LocalId, MasterId, ScopeId, Span, Stage, Type};
use std::rc::Rc;

/// An expression and its type. Operands are evaluated left to right.
#[derive(Debug, Clone, PartialEq)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub ty: Type,
    pub span: Span,
}

/// What an expression computes.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum ExpressionKind {
    Null,
    Bool(bool),
    Int(i128),
    Float(f64),
    String(String),
    List(Vec<Rc<Expression>>),
    /// Equal literal keys are merged. Among computed keys, the last value wins at the first key's place.
    Map(Vec<(Rc<Expression>, Rc<Expression>)>),
    /// Each field's index and value, in the order written.
    Product(Vec<(usize, Rc<Expression>)>),
    /// An enum, and an index into its variants.
    Variant(EnumId, usize),
    /// A function literal shares the locals that it captures with the body around it.
    Local(LocalId),
    Constant(ConstantId),
    /// A module's function as a value. It uses no dataset, and has exactly the expression's type.
    Function(FunctionId),
    /// A function literal.
    Literal(Callable),
    /// [`Program::fields`](super::Program::fields) of the target's type has the field at this index.
    Field {
        target: Rc<Expression>,
        field: usize,
    },
    /// The code points of a string, or the entries of a list or a map.
    Length(Rc<Expression>),
    Unary {
        operator: UnaryOperator,
        operand: Rc<Expression>,
    },
    /// Both operands have one type, which for `Eq` and `Ne` may be an enum or a union.
    Binary {
        operator: BinaryOperator,
        left: Rc<Expression>,
        right: Rc<Expression>,
    },
    /// From a number or an enum to the expression's numeric type.
    Cast(Rc<Expression>),
    /// From a member, `null` included, to the expression's union.
    Inject(Rc<Expression>),
    /// From one union to the expression's union, which has all of its members.
    Widen(Rc<Expression>),
    /// A method has a receiver. Variadic arguments are listed one by one.
    Call {
        function: FunctionId,
        receiver: Option<Rc<Expression>>,
        arguments: Vec<Rc<Expression>>,
    },
    CallValue {
        callee: Rc<Expression>,
        arguments: Vec<Rc<Expression>>,
    },
    /// The list of integers from `start` up to, and without, `end`.
    Range {
        start: Rc<Expression>,
        end: Rc<Expression>,
    },
    /// All of a master's rows.
    Relation(MasterId),
    Stage {
        relation: Rc<Expression>,
        stage: Stage,
    },
    ScopeCall {
        relation: Rc<Expression>,
        scope: ScopeId,
        arguments: Vec<Rc<Expression>>,
    },
    ToList(Rc<Expression>),
    /// A call of a [built-in method](crate::feature#built-in-methods), such as `string.trim`. The first argument
    /// is its receiver. It has no effects, and cannot fail.
    BuiltIn {
        name: String,
        arguments: Vec<Rc<Expression>>,
    },
}

/// `!`, `+` and `-`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum UnaryOperator {
    Not,
    Plus,
    Minus,
}

/// `==`, `!=`, `<`, `<=`, `>` and `>=`. Strings are ordered by code point.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Comparison {
    /// As source code, and most other languages, spell it.
    pub const fn symbol(self) -> &'static str {
        ["==", "!=", "<", "<=", ">", ">="][self as usize]
    }

    /// The name of the field handle's method, such as `eq`.
    pub const fn name(self) -> &'static str {
        ["eq", "ne", "lt", "le", "gt", "ge"][self as usize]
    }
}

/// `Add` also joins strings, lists and maps. `And` and `Or` on bools short-circuit. Integer division
/// truncates toward zero, and the remainder takes the dividend's sign.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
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

impl BinaryOperator {
    /// As source code spells it.
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Compare(comparison) => comparison.symbol(),
            Self::And => "&",
            Self::Or => "|",
            Self::Xor => "^",
            Self::ShiftLeft => "<<",
            Self::ShiftRight => ">>",
        }
    }
}

/// The signature and body of a function or a function literal.
#[derive(Debug, Clone, PartialEq)]
pub struct Callable {
    pub parameters: Vec<LocalId>,
    /// The last parameter, whose local is a list, gathers the remaining arguments.
    pub variadic: bool,
    pub returns: Type,
    pub effects: Effects,
    pub body: Block,
}
