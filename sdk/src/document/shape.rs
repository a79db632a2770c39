//! What the values of a type look like in a document.

use crate::ir::Type;

/// What a reader sees first of a value, and so what tells the members of a union apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Null,
    Bool,
    /// An integer or an enum. In JSON, one from 2^53 on is in quotes.
    Integer,
    Float,
    String,
    Array,
    /// An object with any keys.
    Map,
    /// An object with a key for each field.
    Product,
}

impl Shape {
    /// Nothing for a union, which has the shapes of its members, and for a type that no cell holds.
    pub fn of(ty: &Type) -> Option<Self> {
        match ty {
            Type::Null => Some(Self::Null),
            Type::Bool => Some(Self::Bool),
            Type::Int(_) | Type::Enum(_) => Some(Self::Integer),
            Type::Float => Some(Self::Float),
            Type::String => Some(Self::String),
            Type::List(_) => Some(Self::Array),
            Type::Map(..) => Some(Self::Map),
            Type::Product(_) => Some(Self::Product),
            Type::Union(_) | Type::Void | Type::Parameter { .. } | Type::Function(_) | Type::Relation(_) => {
                None
            }
        }
    }
}
