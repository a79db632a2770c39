//! The file and its declarations.

use super::{
    ArgumentList, AstNode, Block, Expr, Literal, MasterDeclaration, Name, Statement, StringLiteral, TypeExpr,
    children, name_after, names,
};
use crate::SyntaxKind;

node! {
    /// A whole file.
    Root { items: Iterator<Item>, declarations: Iterator<Declaration> }
}

choice! {
    /// What a file holds. The parser takes any statement here, and the checker judges it.
    Item { Declaration(Declaration), Statement(Statement) }
}

choice! {
    Declaration {
        Use(UseDeclaration),
        Const(ConstDeclaration),
        Type(TypeDeclaration),
        Enum(EnumDeclaration),
        Function(FunctionDeclaration),
        Master(MasterDeclaration),
    }
}

node! {
    /// `@name`, `@plugin.name` or `@name(arguments)`. Its parent is what it stands before.
    Attribute { argument_list: Option<ArgumentList> }
}

impl Attribute {
    /// With its dots, and without the `@`.
    pub fn name(&self) -> String {
        names(&self.0).map(|name| name.to_string()).collect::<Vec<_>>().join(".")
    }

    pub fn arguments(&self) -> impl Iterator<Item = Expr> + use<> {
        self.argument_list().into_iter().flat_map(|list| list.arguments())
    }
}

node! {
    /// `use { A, B as C } from "path"`. A public one is a re-export: `pub * from "path"`.
    UseDeclaration: HasDocs, HasVisibility { imports: Iterator<Import> }
}

impl UseDeclaration {
    pub fn is_star(&self) -> bool {
        self.token(SyntaxKind::Star).is_some()
    }

    pub fn path(&self) -> Option<StringLiteral> {
        StringLiteral::within(&self.0)
    }
}

node! {
    /// `A` or `A as B`. Its name is the one in the other module.
    Import: HasName {}
}

impl Import {
    pub fn alias(&self) -> Option<Name> {
        name_after(&self.0, SyntaxKind::AsKeyword)
    }
}

node! {
    /// `const A = 1`, or a group in parentheses.
    ConstDeclaration: HasDocs, HasVisibility { items: Iterator<ConstItem> }
}

node! {
    /// `A: int = 1`. It has documentation of its own only in a group.
    ConstItem: HasName, HasDocs { ty: Option<TypeExpr>, value: Option<Expr> }
}

node! {
    /// `type Pair<A, B> = ...`
    TypeDeclaration: HasName, HasDocs, HasVisibility {
        type_parameter_list: Option<TypeParameterList>,
        ty: Option<TypeExpr>,
    }
}

impl TypeDeclaration {
    pub fn type_parameters(&self) -> impl Iterator<Item = Name> + use<> {
        self.type_parameter_list().into_iter().flat_map(|list| names(&list.0))
    }
}

node! {
    /// `<A, B>` in a type declaration.
    TypeParameterList {}
}

node! {
    /// `enum Rank: int8 { ... }`
    EnumDeclaration: HasName, HasDocs, HasVisibility { storage: Option<TypeExpr>, variants: Iterator<Variant> }
}

node! {
    /// `Gold` or `Gold = 3`.
    Variant: HasName, HasDocs {
        /// An integer, which may be negative: see [`Literal::is_negative`].
        value: Option<Literal>,
    }
}

node! {
    /// A named function: at the top level, in a static section, or as a method of a product type.
    FunctionDeclaration: HasName, HasDocs, HasVisibility, HasSignature { body: Option<Body> }
}

choice! {
    /// `{ ... }` or `=> expression`.
    Body { Block(Block), Arrow(Expr) }
}

node! {
    /// `(a: int, *rest: int)`
    ParameterList {}
}

impl ParameterList {
    pub fn parameters(&self) -> impl Iterator<Item = Parameter> + use<> {
        children(&self.0)
    }
}

node! {
    /// `a: int`. The parser demands the type only in a function type.
    Parameter: HasName { ty: Option<TypeExpr> }
}

impl Parameter {
    pub fn is_variadic(&self) -> bool {
        self.token(SyntaxKind::Star).is_some()
    }
}
