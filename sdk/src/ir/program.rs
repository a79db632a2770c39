//! The program, its modules, and the ids of its declarations.

use super::{Alias, Constant, Enum, Extension, Field, Function, Header, Local, Master, Product, Scope, Type};

/// Everything that the entry module declares and imports. Index it with an id: `program[id]`.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Program {
    /// Each comes after those that it imports, so the entry module is last.
    pub modules: Vec<Module>,
    pub locals: Vec<Local>,
    pub constants: Vec<Constant>,
    pub aliases: Vec<Alias>,
    pub products: Vec<Product>,
    pub enums: Vec<Enum>,
    pub functions: Vec<Function>,
    /// In export order.
    pub masters: Vec<Master>,
    pub scopes: Vec<Scope>,
    /// The project's exports, for a target whose code reads one of them.
    pub exports: Vec<ConfiguredExport>,
    pub extensions: Vec<Extension>,
}

/// An entry under `exports` in the configuration.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ConfiguredExport {
    pub kind: String,
    /// The options that have scalar values, as written.
    pub options: Vec<(String, String)>,
    pub extensions: Vec<Extension>,
}

macro_rules! ids {
    ($($id:ident $item:ident $list:ident;)*) => {$(
        #[doc = concat!("Names one of [`Program::", stringify!($list), "`].")]
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub(crate) u32);

        impl $id {
            /// Its place in the program's list, for tables of your own.
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::ops::Index<$id> for Program {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$list[id.index()]
            }
        }

        impl std::ops::Index<&$id> for Program {
            type Output = $item;

            fn index(&self, id: &$id) -> &$item {
                &self[*id]
            }
        }
    )*};
}

ids! {
    ModuleId Module modules;
    LocalId Local locals;
    ConstantId Constant constants;
    AliasId Alias aliases;
    ProductId Product products;
    EnumId Enum enums;
    FunctionId Function functions;
    MasterId Master masters;
    ScopeId Scope scopes;
}

/// A place in a module. All three count from zero; the column counts code points.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub offset: u32,
    pub line: u32,
    pub column: u32,
}

/// A stretch of a module. The end is exclusive.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub module: ModuleId,
    pub start: Position,
    pub end: Position,
}

/// One source file.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Module {
    pub id: ModuleId,
    /// Relative to the project root, with forward slashes and `.mst`. It may start with `../`.
    pub path: String,
    /// In source order. Nested masters and hoisted products are listed. Records, methods and static members
    /// are not: their owners list them.
    pub symbols: Vec<Symbol>,
    pub reexports: Vec<Reexport>,
    pub extensions: Vec<Extension>,
}

/// A declaration at the top of a module.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Symbol {
    Constant(ConstantId),
    Alias(AliasId),
    Product(ProductId),
    Enum(EnumId),
    Function(FunctionId),
    Master(MasterId),
}

/// A name that a module passes on from another.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reexport {
    /// The name in the re-exporting module.
    pub name: String,
    /// The declaration at the end of the chain of re-exports.
    pub symbol: Symbol,
    pub docs: Vec<String>,
    pub span: Span,
    pub extensions: Vec<Extension>,
}

impl Program {
    pub fn header(&self, symbol: Symbol) -> &Header {
        match symbol {
            Symbol::Constant(id) => &self[id].header,
            Symbol::Alias(id) => &self[id].header,
            Symbol::Product(id) => &self[id].header,
            Symbol::Enum(id) => &self[id].header,
            Symbol::Function(id) => &self[id].header,
            Symbol::Master(id) => &self[id].header,
        }
    }

    /// The symbols of a module that a target emits, in source order.
    pub fn reachable_symbols(&self, module: ModuleId) -> impl Iterator<Item = Symbol> {
        self[module].symbols.iter().copied().filter(|symbol| self.header(*symbol).reachable)
    }

    /// The declared fields of a product, or of a relation's record. Other types have none.
    pub fn fields(&self, ty: &Type) -> &[Field] {
        match ty {
            Type::Product(product) => &self[product.product].fields,
            Type::Relation(master) => self.record_fields(*master),
            Type::Void
            | Type::Null
            | Type::Bool
            | Type::Int(_)
            | Type::Float
            | Type::String
            | Type::Enum(_) => &[],
            Type::List(_) | Type::Map(..) | Type::Union(_) | Type::Parameter { .. } | Type::Function(_) => {
                &[]
            }
        }
    }

    /// The fields of a master's record.
    pub fn record_fields(&self, master: MasterId) -> &[Field] {
        &self[self[master].record].fields
    }

    /// `path:line:column`, counted from one, for a message that names a second place.
    pub fn place(&self, span: Span) -> String {
        format!("{}:{}:{}", self[span.module].path, span.start.line + 1, span.start.column + 1)
    }
}
