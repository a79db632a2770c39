//! Types and effects.

use super::{EnumId, MasterId, ProductId};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// A type with every alias resolved.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Type {
    /// The result of a function that has none.
    Void,
    Null,
    Bool,
    Int(IntKind),
    Float,
    String,
    List(Rc<Type>),
    /// The key and the value.
    Map(Rc<Type>, Rc<Type>),
    /// Two or more members in the order of their spelling. None is a union or mentions a parameter.
    Union(Rc<[Type]>),
    Enum(EnumId),
    Product(Rc<ProductType>),
    /// A type parameter of the enclosing declaration.
    Parameter {
        index: usize,
        name: Rc<str>,
    },
    Function(Rc<FunctionType>),
    Relation(MasterId),
}

impl Type {
    /// `int`.
    pub const INT: Self = Self::Int(IntKind::Int);

    /// A union's members, or else the type itself.
    pub fn members(&self) -> &[Type] {
        match self {
            Self::Union(members) => members,
            other => std::slice::from_ref(other),
        }
    }

    /// The members but `null`.
    pub fn value_members(&self) -> impl Iterator<Item = &Type> + Clone {
        self.members().iter().filter(|member| **member != Self::Null)
    }

    /// Whether `null` is a value of this type.
    pub fn is_nullable(&self) -> bool {
        self.members().contains(&Self::Null)
    }

    /// `T` for `T` and for `T | null`. Nothing for `null`, or for a union with more to it.
    pub fn base(&self) -> Option<&Type> {
        let mut members = self.value_members();
        members.next().filter(|_| members.next().is_none())
    }

    /// The types that this one is directly made of. A product's are its arguments, then its fields.
    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Self::List(item) => vec![item],
            Self::Map(key, value) => vec![key, value],
            Self::Union(members) => members.iter().collect(),
            Self::Product(product) => product.arguments.iter().chain(&product.fields).collect(),
            Self::Function(function) => {
                function.parameters.iter().map(|(_, ty)| ty).chain([&function.returns]).collect()
            }
            Self::Void | Self::Null | Self::Bool | Self::Int(_) | Self::Float | Self::String => Vec::new(),
            Self::Enum(_) | Self::Parameter { .. } | Self::Relation(_) => Vec::new(),
        }
    }

    /// This type and all that it is made of, each once, parts first.
    pub fn with_all_parts(&self) -> Vec<Type> {
        let mut all = Vec::new();
        self.collect_parts(&mut Default::default(), &mut all);
        all
    }

    pub(crate) fn collect_parts(&self, seen: &mut std::collections::HashSet<Type>, all: &mut Vec<Type>) {
        if !seen.contains(self) {
            seen.insert(self.clone());
            self.parts().into_iter().for_each(|part| part.collect_parts(seen, all));
            all.push(self.clone());
        }
    }
}

/// A use of a declared product. Products are nominal here: between two of one shape, the host builds the
/// new value field by field.
#[derive(Debug, Clone)]
pub struct ProductType {
    pub product: ProductId,
    pub arguments: Vec<Type>,
    /// The type of each declared field, with the arguments substituted.
    pub fields: Vec<Type>,
}

impl ProductType {
    fn identity(&self) -> impl Ord + Hash {
        (self.product, &self.arguments)
    }
}

/// The type of a function value. Such a value never takes the dataset: it captures it.
#[derive(Debug, Clone)]
pub struct FunctionType {
    /// A variadic parameter has its element's type. The names are for printing: equality ignores them.
    pub parameters: Vec<(String, Type)>,
    pub variadic: bool,
    pub returns: Type,
    pub effects: Effects,
}

impl FunctionType {
    fn identity(&self) -> impl Ord + Hash {
        let parameters: Vec<_> = self.parameters.iter().map(|(_, ty)| ty).collect();
        (parameters, self.variadic, &self.returns, self.effects)
    }
}

macro_rules! compared_by_identity {
    ($($name:ident),*) => {$(
        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.identity() == other.identity()
            }
        }
        impl Eq for $name {}
        impl PartialOrd for $name {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }
        impl Ord for $name {
            fn cmp(&self, other: &Self) -> Ordering {
                self.identity().cmp(&other.identity())
            }
        }
        impl Hash for $name {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.identity().hash(state);
            }
        }
    )*};
}
compared_by_identity!(ProductType, FunctionType);

/// The integer types. `Int` and `Uint` are 64 bits wide in the host.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    /// As source code spells it.
    pub const fn name(self) -> &'static str {
        ["int", "int8", "int16", "int32", "int64", "uint", "uint8", "uint16", "uint32", "uint64"]
            [self as usize]
    }

    pub const fn bits(self) -> u32 {
        [64, 8, 16, 32, 64][self as usize % 5]
    }

    pub const fn is_signed(self) -> bool {
        (self as usize) < Self::Uint as usize
    }

    /// The values that the type holds.
    pub const fn range(self) -> std::ops::RangeInclusive<i128> {
        let end = 1 << (self.bits() - self.is_signed() as u32);
        (if self.is_signed() { -end } else { 0 })..=end - 1
    }
}

/// What calling something asks of the caller. To make one, set fields of [`Effects::NONE`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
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

    pub fn is_empty(self) -> bool {
        self == Self::NONE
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
