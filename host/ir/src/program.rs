//! A whole program, and its modules.

use crate::*;

pub type ModuleId = Id<Module>;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Program {
    /// Each comes after those that it imports, so the entry module is last.
    pub modules: Arena<Module>,
    pub types: Arena<Type>,
    pub expressions: Arena<Expr>,
    pub locals: Arena<Local>,
    pub constants: Arena<Const>,
    pub aliases: Arena<Alias>,
    pub products: Arena<Product>,
    pub enums: Arena<Enum>,
    pub functions: Arena<Function>,
    /// In export order: by module, then in source order, a parent before its nested masters.
    pub masters: Arena<Master>,
    pub scopes: Arena<Scope>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Module {
    /// Relative to the project root, with forward slashes and `.mst`.
    pub path: String,
    /// In source order. Nested masters and hoisted products are listed. Records, methods and static
    /// members are not: their owners list them.
    pub symbols: Vec<Symbol>,
    /// With `*` expanded.
    pub reexports: Vec<Reexport>,
}

/// A declaration at the top of a module.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Const(ConstId),
    Alias(AliasId),
    Product(ProductId),
    Enum(EnumId),
    Function(FunctionId),
    Master(MasterId),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Reexport {
    /// The name in the re-exporting module.
    pub name: String,
    /// The declaration at the end of the chain of re-exports.
    pub symbol: Symbol,
    pub docs: Vec<String>,
    pub span: Span,
}

impl Program {
    pub fn header(&self, symbol: Symbol) -> &Header {
        match symbol {
            Symbol::Const(id) => &self.constants[id].header,
            Symbol::Alias(id) => &self.aliases[id].header,
            Symbol::Product(id) => &self.products[id].header,
            Symbol::Enum(id) => &self.enums[id].header,
            Symbol::Function(id) => &self.functions[id].header,
            Symbol::Master(id) => &self.masters[id].header,
        }
    }

    /// The fields of a master's record, with refs expanded.
    pub fn record_fields(&self, master: MasterId) -> &[Field] {
        &self.products[self.masters[master].record].fields
    }

    /// `T`, if the type is `T | null`.
    pub fn nullable_base(&self, ty: TypeId) -> Option<TypeId> {
        let Type::Union(members) = &self.types[ty] else { return None };
        match members[..] {
            [null, base] | [base, null] if self.types[null] == Type::Null => Some(base),
            _ => None,
        }
    }
}
