//! Type expressions.

use super::{FunctionDeclaration, Name, names, tokens};
use crate::SyntaxKind;

choice! {
    TypeExpr {
        Named(NamedType),
        Null(NullType),
        Union(UnionType),
        Product(ProductType),
        Function(FunctionType),
    }
}

node! {
    /// `int`, `list<int>` or `Shops.Stock`.
    NamedType { argument_list: Option<TypeArgumentList> }
}

impl NamedType {
    /// The names between the dots. There is at least one.
    pub fn segments(&self) -> impl Iterator<Item = Name> + use<> {
        names(&self.0)
    }

    pub fn arguments(&self) -> impl Iterator<Item = TypeExpr> + use<> {
        self.argument_list().into_iter().flat_map(|list| list.arguments())
    }
}

node! {
    /// `<int, string>`
    TypeArgumentList { arguments: Iterator<TypeExpr> }
}

node! {
    /// `null` as a type.
    NullType {}
}

node! {
    /// `A | B | C`, flat.
    UnionType { members: Iterator<TypeExpr> }
}

node! {
    /// `{ a: int, fn twice() => self.a * 2 }`
    ProductType { fields: Iterator<Field>, methods: Iterator<FunctionDeclaration> }
}

node! {
    /// `primary id: int`
    Field: HasName, HasDocs { ty: Option<TypeExpr> }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FieldModifier {
    Readonly,
    Writable,
    Primary,
}

impl Field {
    pub fn modifier(&self) -> Option<FieldModifier> {
        tokens(&self.0).find_map(|token| match token.kind() {
            SyntaxKind::ReadonlyKeyword => Some(FieldModifier::Readonly),
            SyntaxKind::WritableKeyword => Some(FieldModifier::Writable),
            SyntaxKind::PrimaryKeyword => Some(FieldModifier::Primary),
            _ => None,
        })
    }
}

node! {
    /// `failable fn(text: string): int`
    FunctionType: HasSignature {}
}
