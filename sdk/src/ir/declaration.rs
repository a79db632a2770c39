//! Constants, types and functions.

use super::{
    AliasId, Attribute, Callable, ConstantId, DatasetUse, Effects, EnumId, Expression, Extension, FunctionId,
    IntKind, LocalId, MasterId, ModuleId, ProductId, Span, Type,
};
use std::rc::Rc;

/// What every declaration has.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Header {
    pub name: String,
    pub module: ModuleId,
    pub public: bool,
    /// Whether a public declaration or a master's generated code leads here. Emit nothing else.
    pub reachable: bool,
    /// Each line's text after `///`. Print it through [`crate::code::doc_lines`].
    pub docs: Vec<String>,
    pub span: Span,
    /// Those with a dot in their names, in source order.
    pub attributes: Vec<Attribute>,
    pub extensions: Vec<Extension>,
}

/// A parameter, a `let` or `const`, or a name bound by a loop, a pattern or a rule. Names may repeat.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Local {
    pub id: LocalId,
    pub name: String,
    pub ty: Type,
    /// Whether any expression reads it.
    pub read: bool,
    /// Whether any statement assigns to it after its declaration.
    pub assigned: bool,
    pub span: Span,
    pub extensions: Vec<Extension>,
}

/// A module's constant, or a master's static one.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Constant {
    pub id: ConstantId,
    pub header: Header,
    /// The master whose static member this is.
    pub owner: Option<MasterId>,
    pub ty: Type,
    pub value: Rc<Expression>,
    pub effects: Effects,
    pub dataset: DatasetUse,
}

impl Constant {
    /// Whether it has effects or uses the dataset, and so is computed at each use, like a function.
    pub fn is_computed_at_each_use(&self) -> bool {
        !self.effects.is_empty() || self.dataset != DatasetUse::None
    }
}

/// A name for another type. Uses of it are resolved, so no type refers to it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Alias {
    pub id: AliasId,
    pub header: Header,
    pub type_parameters: Vec<String>,
    pub target: Type,
}

/// A field of a product.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Field {
    pub name: String,
    /// As declared, so it may mention the product's type parameters.
    pub ty: Type,
    pub readonly: bool,
    pub docs: Vec<String>,
    pub span: Span,
    /// Those with a dot in their names, in source order.
    pub attributes: Vec<Attribute>,
    pub extensions: Vec<Extension>,
}

/// A named product: declared, hoisted out of another type, or a master's record (`ItemsRecord`).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Product {
    pub id: ProductId,
    pub header: Header,
    pub record_of: Option<MasterId>,
    pub type_parameters: Vec<String>,
    /// In source order, with each ref replaced by its expansion.
    pub fields: Vec<Field>,
    pub methods: Vec<FunctionId>,
}

/// An enum. Two variants may share a value.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Enum {
    pub id: EnumId,
    pub header: Header,
    pub storage: IntKind,
    pub variants: Vec<Variant>,
}

/// A variant of an enum.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Variant {
    pub name: String,
    pub value: i128,
    pub docs: Vec<String>,
    pub span: Span,
    /// Those with a dot in their names, in source order.
    pub attributes: Vec<Attribute>,
    pub extensions: Vec<Extension>,
}

/// A module's function, a master's static one, or a product's method.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Function {
    pub id: FunctionId,
    pub header: Header,
    pub owner: FunctionOwner,
    pub callable: Callable,
    pub dataset: DatasetUse,
}

/// Where a function is declared.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FunctionOwner {
    Module,
    Master(MasterId),
    /// `overload` counts the earlier methods of the same name.
    Product {
        product: ProductId,
        receiver: LocalId,
        overload: usize,
    },
}
