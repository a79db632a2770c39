//! Checked bodies. They differ from the IR in their types, and in leaving conversions undecided.

use crate::model::{ConstId, FunctionId, LocalId, MasterId, Place, ScopeId};
use crate::types::{ERROR, Ty};
use masterbelt_ir::{BinaryOperator, Comparison, Ordering, UnaryOperator};

pub struct Expr {
    pub kind: ExprKind,
    pub ty: Ty,
    pub at: Place,
}

impl Expr {
    /// Stands for something that has been reported.
    pub fn error(at: Place) -> Self {
        Self { kind: ExprKind::Constant(Constant::Null), ty: ERROR, at }
    }
}

/// A literal, which compares by value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Constant {
    Null,
    Bool(bool),
    Int(i128),
    /// The bits.
    Float(u64),
    String(String),
    /// The value, which two variants may share.
    Variant(i128),
}

pub enum ExprKind {
    Constant(Constant),
    Variant {
        index: u32,
        value: i128,
    },
    List(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    Product(Vec<(u32, Expr)>),
    Local(LocalId),
    Const(ConstId),
    /// A function, or a method with its receiver, that is not called.
    FunctionValue {
        function: FunctionId,
        receiver: Option<Box<Expr>>,
    },
    /// `range` when it is not called.
    RangeValue,
    Literal(Box<Callable>),
    Field(Box<Expr>, u32),
    Length(Box<Expr>),
    Unary(UnaryOperator, Box<Expr>),
    Binary(BinaryOperator, Box<[Expr; 2]>),
    Cast(Box<Expr>),
    /// From any type that is assignable to the expression's.
    Convert(Box<Expr>),
    Call {
        function: FunctionId,
        receiver: Option<Box<Expr>>,
        arguments: Vec<Expr>,
    },
    CallValue {
        callee: Box<Expr>,
        arguments: Vec<Expr>,
    },
    Range(Box<[Expr; 2]>),
    Relation(MasterId),
    Stage(Box<Expr>, Box<Stage>),
    ScopeCall {
        relation: Box<Expr>,
        scope: ScopeId,
        arguments: Vec<Expr>,
    },
    ToList(Box<Expr>),
    /// The first argument is the receiver.
    BuiltIn(&'static masterbelt_library::BuiltIn, Vec<Expr>),
}

impl Expr {
    /// The value of a literal or a variant, also as a member of a union.
    pub fn constant(&self) -> Option<Constant> {
        match &self.kind {
            // `-0.0` equals `0.0`.
            ExprKind::Constant(Constant::Float(bits)) if f64::from_bits(*bits) == 0.0 => {
                Some(Constant::Float(0))
            }
            ExprKind::Constant(constant) => Some(constant.clone()),
            ExprKind::Variant { value, .. } => Some(Constant::Variant(*value)),
            ExprKind::Convert(inner) => inner.constant(),
            _ => None,
        }
    }
}

pub enum Stage {
    Where(Predicate),
    OrderBy(Ordering),
    ThenBy(Ordering),
    Skip(Expr),
    Take(Expr),
}

pub enum Predicate {
    Compare(u32, Comparison, Expr),
    In(u32, Vec<Expr>),
    Between(u32, Box<[Expr; 2]>),
    IsNull(u32),
    IsNotNull(u32),
    And(Vec<Predicate>),
    Or(Vec<Predicate>),
    Not(Box<Predicate>),
}

pub struct Callable {
    /// `self`, in a method or a scope.
    pub receiver: Option<LocalId>,
    pub parameters: Vec<LocalId>,
    pub variadic: bool,
    pub result: Ty,
    pub body: Block,
}

pub type Block = Vec<Statement>;

pub struct Statement {
    pub kind: StatementKind,
    pub at: Place,
}

pub enum StatementKind {
    Expression(Expr),
    Let(LocalId, Expr),
    Assign(LocalId, Expr),
    Return(Option<Expr>),
    If {
        condition: Expr,
        then: Block,
        otherwise: Block,
    },
    /// The subject is a list or a map. A binding written `_` is None.
    For {
        bindings: [Option<LocalId>; 2],
        subject: Expr,
        body: Block,
    },
    Match {
        subject: Expr,
        arms: Vec<Arm>,
    },
    Break,
    Continue,
    /// Holds the message.
    Fail(Expr),
    Assert(Expr),
}

pub struct Arm {
    pub patterns: Vec<Pattern>,
    pub narrowed: Option<LocalId>,
    pub guard: Option<Expr>,
    pub body: Block,
    pub at: Place,
}

pub struct Pattern {
    /// The members of the tested value's type that it can match, as that type spells them.
    pub ty: Ty,
    pub test: Test,
    pub binding: Option<LocalId>,
    pub at: Place,
}

pub enum Test {
    Any,
    Equals(Expr),
    Fields(Vec<(u32, Pattern)>),
}

/// Whether no path runs off the end of a block.
pub fn always_leaves(block: &Block) -> bool {
    block.iter().any(|statement| match &statement.kind {
        StatementKind::Return(_) | StatementKind::Fail(_) => true,
        StatementKind::If { then, otherwise, .. } => always_leaves(then) && always_leaves(otherwise),
        StatementKind::Match { arms, .. } => arms.iter().all(|arm| always_leaves(&arm.body)),
        _ => false,
    })
}
