//! Expressions.

use super::{AstNode, Body, Literal, NamedType, child_after, children, tokens};
use crate::{SyntaxKind, SyntaxToken};

choice! {
    Expr {
        Literal(Literal),
        Name(NameExpr),
        SelfValue(SelfExpr),
        Paren(ParenExpr),
        Unary(UnaryExpr),
        Binary(BinaryExpr),
        Collection(CollectionExpr),
        Product(ProductExpr),
        Cast(CastExpr),
        Member(MemberExpr),
        Call(CallExpr),
        Function(FunctionExpr),
    }
}

node! { NameExpr: HasName {} }
node! { SelfExpr {} }
node! { ParenExpr { inner: Option<Expr> } }
node! { UnaryExpr { operand: Option<Expr> } }
node! { BinaryExpr { left: Option<Expr> } }

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum UnaryOperator {
    Not,
    Plus,
    Minus,
}

impl UnaryOperator {
    pub fn from_kind(kind: SyntaxKind) -> Option<Self> {
        match kind {
            SyntaxKind::Bang => Some(Self::Not),
            SyntaxKind::Plus => Some(Self::Plus),
            SyntaxKind::Minus => Some(Self::Minus),
            _ => None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum BinaryOperator {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Xor,
    Or,
}

impl BinaryOperator {
    pub fn from_kind(kind: SyntaxKind) -> Option<Self> {
        Some(match kind {
            SyntaxKind::Star => Self::Multiply,
            SyntaxKind::Slash => Self::Divide,
            SyntaxKind::Percent => Self::Remainder,
            SyntaxKind::Plus => Self::Add,
            SyntaxKind::Minus => Self::Subtract,
            SyntaxKind::ShiftLeft => Self::ShiftLeft,
            SyntaxKind::ShiftRight => Self::ShiftRight,
            SyntaxKind::Less => Self::Less,
            SyntaxKind::LessEqual => Self::LessOrEqual,
            SyntaxKind::Greater => Self::Greater,
            SyntaxKind::GreaterEqual => Self::GreaterOrEqual,
            SyntaxKind::EqualEqual => Self::Equal,
            SyntaxKind::BangEqual => Self::NotEqual,
            SyntaxKind::Ampersand => Self::And,
            SyntaxKind::Caret => Self::Xor,
            SyntaxKind::Pipe => Self::Or,
            _ => return None,
        })
    }

    /// A higher number binds more tightly. All operators group to the left.
    pub fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::Xor => 2,
            Self::And => 3,
            Self::Equal | Self::NotEqual => 4,
            Self::Less | Self::LessOrEqual | Self::Greater | Self::GreaterOrEqual => 5,
            Self::ShiftLeft | Self::ShiftRight => 6,
            Self::Add | Self::Subtract => 7,
            Self::Multiply | Self::Divide | Self::Remainder => 8,
        }
    }
}

impl UnaryExpr {
    pub fn operator_token(&self) -> Option<SyntaxToken> {
        tokens(&self.0).find(|token| !token.kind().is_trivia())
    }

    pub fn operator(&self) -> Option<UnaryOperator> {
        UnaryOperator::from_kind(self.operator_token()?.kind())
    }
}

impl BinaryExpr {
    pub fn operator_token(&self) -> Option<SyntaxToken> {
        tokens(&self.0).find(|token| !token.kind().is_trivia())
    }

    pub fn operator(&self) -> Option<BinaryOperator> {
        BinaryOperator::from_kind(self.operator_token()?.kind())
    }

    pub fn right(&self) -> Option<Expr> {
        children(&self.0).nth(1)
    }
}

node! {
    /// `[1, 2]`, `["a": 1]` or `[]`. The parser reports a mix of the two forms.
    CollectionExpr { items: Iterator<CollectionItem> }
}

impl CollectionExpr {
    pub fn is_map(&self) -> bool {
        self.items().next().is_some_and(|item| item.is_entry())
    }
}

node! {
    /// `value` or `key: value`.
    CollectionItem {}
}

impl CollectionItem {
    pub fn is_entry(&self) -> bool {
        self.token(SyntaxKind::Colon).is_some()
    }

    /// None in a list.
    pub fn key(&self) -> Option<Expr> {
        children(&self.0).next().filter(|_| self.is_entry())
    }

    pub fn value(&self) -> Option<Expr> {
        if self.is_entry() { child_after(&self.0, SyntaxKind::Colon) } else { children(&self.0).next() }
    }
}

node! {
    /// `{ x: 1 }` or `Point { x: 1 }`. A repeated field is left to the checker.
    ProductExpr { ty: Option<NamedType>, fields: Iterator<FieldValue> }
}

node! {
    /// `x: 1`
    FieldValue: HasName { value: Option<Expr> }
}

node! {
    /// `Id<Item>(value)`. A cast without type arguments, `int(value)`, is a [`CallExpr`].
    CastExpr { ty: Option<NamedType>, value: Option<Expr> }
}

node! {
    /// `target.name`. The name is None in a half-typed `row.`.
    MemberExpr: HasName { target: Option<Expr> }
}

node! { CallExpr { callee: Option<Expr>, argument_list: Option<ArgumentList> } }

impl CallExpr {
    pub fn arguments(&self) -> impl Iterator<Item = Expr> + use<> {
        self.argument_list().into_iter().flat_map(|list| list.arguments())
    }
}

node! { ArgumentList { arguments: Iterator<Expr> } }

node! {
    /// `fn(row) => row.id`
    FunctionExpr: HasSignature { body: Option<Body> }
}
