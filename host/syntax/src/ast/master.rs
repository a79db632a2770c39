//! Masters and their sections.

use super::{
    AstNode, Block, Body, ConstDeclaration, Expr, FunctionDeclaration, Name, ProductType, StringLiteral,
    name_after,
};
use crate::SyntaxKind;

node! {
    /// `master Items { ... }`
    MasterDeclaration: HasName, HasDocs, HasVisibility {
        sections: Iterator<Section>,
        record: Option<RecordSection>,
        source: Option<SourceSection>,
        filter: Option<FilterSection>,
        validation: Option<ValidationSection>,
        selects: Iterator<SelectSection>,
        scopes: Iterator<ScopeDeclaration>,
        masters: Iterator<MasterDeclaration>,
    }
}

choice! {
    Section {
        Record(RecordSection),
        Source(SourceSection),
        Filter(FilterSection),
        Validation(ValidationSection),
        Static(StaticSection),
        Select(SelectSection),
        Scope(ScopeDeclaration),
        Master(MasterDeclaration),
    }
}

node! {
    /// `record { ... }`
    RecordSection: HasDocs { product: Option<ProductType> }
}

node! {
    /// `source { ... }`
    SourceSection: HasDocs { entries: Iterator<SourceEntry> }
}

node! {
    /// `csv "items.csv" { ... }`. Its name is the source kind.
    SourceEntry: HasName, HasDocs { options: Iterator<SourceOption> }
}

impl SourceEntry {
    pub fn path(&self) -> Option<StringLiteral> {
        StringLiteral::within(&self.0)
    }
}

node! {
    /// `separator: ";"`
    SourceOption: HasName { value: Option<Expr> }
}

node! {
    /// `filter { ... }`
    FilterSection: HasDocs { rules: Iterator<FilterRule> }
}

node! {
    /// `include "reason" { ... }` or `exclude "reason" { ... }`.
    FilterRule: HasDocs { body: Option<Block> }
}

impl FilterRule {
    pub fn is_include(&self) -> bool {
        self.token(SyntaxKind::IncludeKeyword).is_some()
    }

    pub fn reason(&self) -> Option<StringLiteral> {
        StringLiteral::within(&self.0)
    }
}

node! {
    /// `validation { ... }`
    ValidationSection: HasDocs { groups: Iterator<ValidationGroup> }
}

node! {
    /// `each { ... }` or `all { ... }`.
    ValidationGroup: HasDocs { rules: Iterator<ValidationRule> }
}

impl ValidationGroup {
    /// False for `each`, and for a group that lacks its keyword.
    pub fn is_all(&self) -> bool {
        self.token(SyntaxKind::AllKeyword).is_some()
    }
}

node! {
    /// `validate name { ... }`
    ValidationRule: HasName, HasDocs { body: Option<Block> }
}

node! {
    /// `static { ... }`
    StaticSection: HasDocs { members: Iterator<StaticMember> }
}

choice! {
    StaticMember { Const(ConstDeclaration), Function(FunctionDeclaration) }
}

node! {
    /// `select Summary { ... }`
    SelectSection: HasName, HasDocs { fields: Iterator<SelectField> }
}

node! {
    /// `target: source`. Its name is the target.
    SelectField: HasName, HasDocs {}
}

impl SelectField {
    pub fn source(&self) -> Option<Name> {
        name_after(&self.0, SyntaxKind::Colon)
    }
}

node! {
    /// `pub indexed scope name(...) body`
    ScopeDeclaration: HasName, HasDocs, HasVisibility, HasSignature { body: Option<Body> }
}

impl ScopeDeclaration {
    pub fn is_indexed(&self) -> bool {
        self.token(SyntaxKind::IndexedKeyword).is_some()
    }
}
