//! Types and effects.

use crate::{EnumId, Id, MasterId, ProductId};

/// Types are interned: two are the same exactly when their ids are.
pub type TypeId = Id<Type>;

/// A type with every alias resolved. A type's parts come before it in the arena.
///
/// Products are nominal here, unlike in the language: where a value passes between two products of one
/// shape, lowering builds the new value field by field.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Type {
    /// The result of a function that has none.
    Void,
    Null,
    Bool,
    Int(IntKind),
    Float,
    String,
    List(TypeId),
    Map {
        key: TypeId,
        value: TypeId,
    },
    /// Two or more members, none a union, in the order of their spelling. A union never mentions a type
    /// parameter: a declaration that would need that is instantiated for each use.
    Union(Vec<TypeId>),
    Enum(EnumId),
    Product(ProductType),
    /// A type parameter of the enclosing declaration.
    Parameter {
        index: u32,
        name: String,
    },
    Function(FunctionType),
    Relation(MasterId),
}

/// A use of a declared product.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct ProductType {
    pub product: ProductId,
    pub arguments: Vec<TypeId>,
    /// The type of each declared field, with the arguments substituted.
    pub fields: Vec<TypeId>,
}

/// The type of a function value. Such a value never takes the dataset: it captures it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct FunctionType {
    /// Each name and type. A variadic parameter has its element's type. The names are for printing, so
    /// function types that differ only in them are interchangeable although their ids differ.
    pub parameters: Vec<(String, TypeId)>,
    pub variadic: bool,
    pub result: TypeId,
    pub effects: Effects,
}

/// The integer types. `Int` and `Uint` are 64 bits wide in the host.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum IntKind {
    Int,
    Int8,
    Int16,
    Int32,
    Int64,
    Uint,
    Uint8,
    Uint16,
    Uint32,
    Uint64,
}

impl IntKind {
    pub const ALL: [Self; 10] = [
        Self::Int,
        Self::Int8,
        Self::Int16,
        Self::Int32,
        Self::Int64,
        Self::Uint,
        Self::Uint8,
        Self::Uint16,
        Self::Uint32,
        Self::Uint64,
    ];

    pub const fn name(self) -> &'static str {
        ["int", "int8", "int16", "int32", "int64", "uint", "uint8", "uint16", "uint32", "uint64"]
            [self as usize]
    }

    pub const fn bits(self) -> u32 {
        match self {
            Self::Int8 | Self::Uint8 => 8,
            Self::Int16 | Self::Uint16 => 16,
            Self::Int32 | Self::Uint32 => 32,
            Self::Int | Self::Int64 | Self::Uint | Self::Uint64 => 64,
        }
    }

    pub const fn is_signed(self) -> bool {
        matches!(self, Self::Int | Self::Int8 | Self::Int16 | Self::Int32 | Self::Int64)
    }

    pub const fn min(self) -> i128 {
        if self.is_signed() { -(1 << (self.bits() - 1)) } else { 0 }
    }

    pub const fn max(self) -> i128 {
        (1 << (self.bits() - self.is_signed() as u32)) - 1
    }

    pub const fn holds(self, value: i128) -> bool {
        self.min() <= value && value <= self.max()
    }
}

/// What calling something asks of the caller.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Effects {
    pub asyncable: bool,
    pub cancellable: bool,
    pub failable: bool,
}

impl Effects {
    pub const NONE: Self = Self { asyncable: false, cancellable: false, failable: false };
    /// What reading master data carries.
    pub const ALL: Self = Self { asyncable: true, cancellable: true, failable: true };

    pub fn union(self, other: Self) -> Self {
        Self {
            asyncable: self.asyncable || other.asyncable,
            cancellable: self.cancellable || other.cancellable,
            failable: self.failable || other.failable,
        }
    }
}

/// How far a body reaches into the masters, through all that it calls and the literals that it holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum DatasetUse {
    #[default]
    None,
    /// It reaches a static member, so its signature takes the dataset, but it reads no rows. A scope may
    /// call it with a stand-in.
    Passes,
    Reads,
}
