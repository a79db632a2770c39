//! Which fields a query can name, and what it can ask of them.

use crate::ir::Type;

/// What a field's handle offers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HandleKind {
    /// An integer, a float, a string or an enum: every comparison, `in`, `between`, and ordering.
    Ordered,
    /// A bool, which has no order.
    Bool,
}

/// The handle of a record's field.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldHandle {
    pub kind: HandleKind,
    /// The type of the operands: the field's, without its `null`.
    pub base: Type,
    /// Whether it also has `isNull` and `isNotNull`.
    pub nullable: bool,
}

/// The handle for a field of a type. Collections, products and mixed unions have none.
pub fn field_handle(ty: &Type) -> Option<FieldHandle> {
    let base = ty.base()?;
    let kind = match base {
        Type::Bool => HandleKind::Bool,
        Type::Int(_) | Type::Float | Type::String | Type::Enum(_) => HandleKind::Ordered,
        Type::List(_) | Type::Map(..) | Type::Product(_) | Type::Union(_) => return None,
        Type::Void | Type::Null | Type::Parameter { .. } | Type::Function(_) | Type::Relation(_) => {
            return None;
        }
    };
    Some(FieldHandle { kind, base: base.clone(), nullable: ty.is_nullable() })
}
