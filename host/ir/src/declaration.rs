//! Constants, types and functions.

use crate::{
    Attribute, Block, DatasetUse, Effects, ExprId, Id, IntKind, MasterId, ModuleId, Reference, Span, TypeId,
};

pub type ConstId = Id<Const>;
pub type AliasId = Id<Alias>;
pub type ProductId = Id<Product>;
pub type EnumId = Id<Enum>;
pub type FunctionId = Id<Function>;
pub type LocalId = Id<Local>;

/// What every named declaration has.
#[derive(Debug, Clone, PartialEq)]
pub struct Header {
    pub name: String,
    pub module: ModuleId,
    pub public: bool,
    /// Whether a public declaration or a master's generated code leads here. Targets emit nothing else.
    pub reachable: bool,
    /// Each line's text after `///`.
    pub docs: Vec<String>,
    pub attributes: Vec<Attribute>,
    /// The name's span.
    pub span: Span,
}

/// A constant. One that has effects or uses the dataset is computed at each use, like a function.
#[derive(Debug, Clone, PartialEq)]
pub struct Const {
    pub header: Header,
    /// The master whose static member this is.
    pub owner: Option<MasterId>,
    pub ty: TypeId,
    pub value: ExprId,
    pub effects: Effects,
    pub dataset: DatasetUse,
}

/// A `type` declaration whose body is no product literal. Uses of it are resolved, so nothing refers to it.
#[derive(Debug, Clone, PartialEq)]
pub struct Alias {
    pub header: Header,
    pub type_parameters: Vec<String>,
    pub target: TypeId,
}

/// A named product: declared, hoisted out of another type, or a master's record (`ItemsRecord`).
#[derive(Debug, Clone, PartialEq)]
pub struct Product {
    pub header: Header,
    pub record_of: Option<MasterId>,
    /// What messages call it, since the header's name may be one that lowering made up.
    pub written: Written,
    pub type_parameters: Vec<String>,
    /// In source order, with each ref replaced by its expansion.
    pub fields: Vec<Field>,
    /// The ref fields as they were written.
    pub references: Vec<Reference>,
    pub methods: Vec<FunctionId>,
}

/// How source code spells a product.
#[derive(Debug, Clone, PartialEq)]
pub enum Written {
    /// By a name, which for a record is its master's path. A copy of a generic type has the arguments that it
    /// was made for.
    Named { name: String, arguments: Vec<TypeId> },
    /// By its fields, as in `{ x: float, y: float }`.
    Inline,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Field {
    pub name: String,
    pub ty: TypeId,
    pub readonly: bool,
    pub docs: Vec<String>,
    pub attributes: Vec<Attribute>,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Enum {
    pub header: Header,
    pub storage: IntKind,
    /// Two variants may share a value.
    pub variants: Vec<Variant>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Variant {
    pub name: String,
    pub value: i128,
    pub docs: Vec<String>,
    pub attributes: Vec<Attribute>,
    pub span: Span,
}

/// A function, a method or a static function.
#[derive(Debug, Clone, PartialEq)]
pub struct Function {
    pub header: Header,
    pub owner: FunctionOwner,
    pub callable: Callable,
    pub dataset: DatasetUse,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FunctionOwner {
    Module,
    Master(MasterId),
    /// `overload` counts the earlier methods of the same name.
    Product {
        product: ProductId,
        receiver: LocalId,
        overload: u32,
    },
}

/// The signature and body of a function or a function literal. An arrow body is one `return`.
#[derive(Debug, Clone, PartialEq)]
pub struct Callable {
    pub parameters: Vec<LocalId>,
    /// The last parameter, whose local is a list, gathers the remaining arguments.
    pub variadic: bool,
    pub result: TypeId,
    /// Declared and inherited.
    pub effects: Effects,
    pub body: Block,
}

/// A parameter, a `let` or `const`, or a name bound by a loop, a pattern or a rule. Names may repeat.
#[derive(Debug, Clone, PartialEq)]
pub struct Local {
    pub name: String,
    pub ty: TypeId,
    /// Whether any expression reads it.
    pub read: bool,
    /// Whether any statement assigns to it after its declaration.
    pub assigned: bool,
    pub span: Span,
}
