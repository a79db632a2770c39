//! Statements and patterns.

use super::{AstNode, Expr, Literal, Name, NamedType, TypeExpr, child_after, name_after, names};
use crate::SyntaxKind;

node! {
    /// `{ statements }`
    Block { statements: Iterator<Statement> }
}

choice! {
    Statement {
        Expr(ExprStatement),
        Return(ReturnStatement),
        If(IfStatement),
        Match(MatchStatement),
        For(ForStatement),
        Break(BreakStatement),
        Continue(ContinueStatement),
        Fail(FailStatement),
        Assert(AssertStatement),
        Local(LocalStatement),
        Assign(AssignStatement),
    }
}

node! { ExprStatement { expr: Option<Expr> } }
node! { ReturnStatement { value: Option<Expr> } }
node! { BreakStatement {} }
node! { ContinueStatement {} }
node! { FailStatement { value: Option<Expr> } }
node! { AssertStatement { condition: Option<Expr> } }

node! {
    /// `let a: int = 1` or `const a = 1`.
    LocalStatement: HasName { ty: Option<TypeExpr>, value: Option<Expr> }
}

impl LocalStatement {
    /// True for `let`.
    pub fn is_mutable(&self) -> bool {
        self.token(SyntaxKind::LetKeyword).is_some()
    }
}

node! {
    /// `name = value`
    AssignStatement: HasName { value: Option<Expr> }
}

node! { IfStatement { condition: Option<Expr>, then_block: Option<Block> } }

choice! {
    ElseBranch { Block(Block), If(IfStatement) }
}

impl IfStatement {
    pub fn else_branch(&self) -> Option<ElseBranch> {
        child_after(&self.0, SyntaxKind::ElseKeyword)
    }
}

node! { ForStatement { subject: Option<Expr>, body: Option<Block> } }

impl ForStatement {
    /// One or two names, each of which may be the wildcard.
    pub fn bindings(&self) -> impl Iterator<Item = Name> + use<> {
        names(&self.0)
    }
}

node! { MatchStatement { subject: Option<Expr>, arms: Iterator<MatchArm> } }

node! {
    /// `A | B if guard => { ... }`
    MatchArm { patterns: Iterator<Pattern>, guard: Option<Expr>, body: Option<Block> }
}

choice! {
    Pattern {
        Type(TypePattern),
        Enum(EnumPattern),
        Literal(LiteralPattern),
        Product(ProductPattern),
        Wildcard(WildcardPattern),
    }
}

node! {
    /// `int` or `int as n`.
    ///
    /// `A | B` in an arm is two patterns. It is one pattern with a union type when it ends in `as name`,
    /// when it has `null` among its types, and in a field pattern.
    TypePattern { ty: Option<TypeExpr> }
}

node! {
    /// `Rank.Gold`. Only the checker can tell this from a nested master's type, `Shops.Stock`.
    EnumPattern { path: Option<NamedType> }
}

node! {
    /// `null`, `true`, `"a"`, `1` or `-1`.
    LiteralPattern { literal: Option<Literal> }
}

node! {
    /// `Point { x: 0, y } as p`
    ProductPattern { ty: Option<NamedType>, fields: Iterator<FieldPattern> }
}

node! {
    /// `x: pattern`, or `x` alone, which binds the field.
    FieldPattern: HasName { pattern: Option<Pattern> }
}

node! { WildcardPattern {} }

impl TypePattern {
    pub fn binding(&self) -> Option<Name> {
        name_after(&self.0, SyntaxKind::AsKeyword)
    }
}

impl ProductPattern {
    pub fn binding(&self) -> Option<Name> {
        name_after(&self.0, SyntaxKind::AsKeyword)
    }
}
