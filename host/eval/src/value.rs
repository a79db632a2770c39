//! The values of a running program.

use crate::fault::{Fault, Outcome};
use crate::heap::{Built, Closure, SharedLocal};
use crate::machine::{Query, Selection};
use indexmap::IndexMap;
use masterbelt_data::Values;
use masterbelt_ir::{Comparison, FunctionId, MasterId, TypeId};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

#[derive(Clone, Default)]
pub(crate) struct Value<'a> {
    pub data: Data<'a>,
    /// Which member it is, exactly when its type is a union. The id is the canonical one.
    pub member: Option<TypeId>,
}

/// One row of a master.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Row {
    pub master: MasterId,
    pub index: u32,
}

pub(crate) type Entries<'a> = IndexMap<Key<'a>, Value<'a>, hashbrown::DefaultHashBuilder>;

#[derive(Clone, Default)]
pub(crate) enum Data<'a> {
    /// Also the result of a function that has none.
    #[default]
    Null,
    Bool(bool),
    /// An integer of any type, or an enum's number.
    Int(i64),
    /// Only above `i64::MAX`.
    LargeInt(u64),
    Float(f64),
    /// A literal, or a cell.
    Text(&'a str),
    BuiltText(Rc<Built<String>>),
    /// The items of a list, or the fields of a product.
    Items(Rc<Built<Vec<Value<'a>>>>),
    Range(i64, i64),
    Map(Rc<Built<Entries<'a>>>),
    Row(Row),
    /// All of a master's rows, as a relation or as a list.
    Table(MasterId),
    Query(Rc<Built<Query<'a>>>),
    /// The list that a query gave.
    Selection(Rc<Built<Selection>>),
    /// A list, a map or a product that stays in its column.
    Stored(Stored<'a>),
    Function(FunctionId),
    Closure(Rc<Built<Closure<'a>>>),
    /// Only in a slot or a capture.
    Shared(Rc<Built<SharedLocal<'a>>>),
}

#[derive(Clone, Copy)]
pub(crate) struct Stored<'a> {
    pub values: &'a Values,
    pub ty: TypeId,
    pub position: usize,
}

impl<'a> From<Data<'a>> for Value<'a> {
    #[inline]
    fn from(data: Data<'a>) -> Self {
        Self { data, member: None }
    }
}

impl Value<'_> {
    /// The integer must fit one of the integer types.
    #[inline]
    pub fn from_integer(value: i128) -> Self {
        i64::try_from(value).map_or(Data::LargeInt(value as u64), Data::Int).into()
    }

    /// Anything that cannot be compared counts as null.
    #[inline]
    pub fn scalar(&self) -> Scalar<'_> {
        match &self.data {
            Data::Bool(value) => Scalar::Bool(*value),
            Data::Int(value) => Scalar::Int((*value).into()),
            Data::LargeInt(value) => Scalar::Int((*value).into()),
            Data::Float(value) => Scalar::Float(*value),
            Data::Text(text) => Scalar::Text(text),
            Data::BuiltText(text) => Scalar::Text(&text.content),
            _ => Scalar::Null,
        }
    }

    pub fn text(&self) -> Outcome<&str> {
        if let Scalar::Text(text) = self.scalar() { Ok(text) } else { Err(Fault::invalid()) }
    }

    /// The steps that it takes to compare, hash or count through the value.
    #[inline]
    pub fn weight(&self) -> usize {
        if let Scalar::Text(text) = self.scalar() { text.len() / 32 } else { 0 }
    }

    /// Members of a union that differ in type are unequal, whatever they hold.
    #[inline]
    pub fn compare(&self, comparison: Comparison, other: &Self) -> bool {
        if self.member != other.member {
            return comparison == Comparison::Ne;
        }
        holds(comparison, self.scalar().order(other.scalar()))
    }
}

#[inline]
pub(crate) fn holds(comparison: Comparison, order: Ordering) -> bool {
    match comparison {
        Comparison::Eq => order.is_eq(),
        Comparison::Ne => order.is_ne(),
        Comparison::Lt => order.is_lt(),
        Comparison::Le => order.is_le(),
        Comparison::Gt => order.is_gt(),
        Comparison::Ge => order.is_ge(),
    }
}

/// A view of a value that can be compared. Null comes first, and UTF-8 sorts by code point.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Scalar<'a> {
    Null,
    Bool(bool),
    Int(i128),
    Float(f64),
    Text(&'a str),
}

impl Scalar<'_> {
    /// Floats are finite, so the order is total.
    #[inline]
    pub fn order(self, other: Self) -> Ordering {
        self.partial_cmp(&other).unwrap_or(Ordering::Equal)
    }
}

impl Hash for Scalar<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match *self {
            Self::Null => state.write_u8(2),
            Self::Bool(value) => value.hash(state),
            Self::Int(value) => state.write_u64(value as u64),
            // Adding zero turns -0.0 into the 0.0 that it equals.
            Self::Float(value) => state.write_u64((value + 0.0).to_bits()),
            Self::Text(text) => text.hash(state),
        }
    }
}

/// As source code would write it, with a long string cut short.
impl std::fmt::Display for Scalar<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Null => out.write_str("null"),
            Self::Bool(value) => write!(out, "{value}"),
            Self::Int(value) => write!(out, "{value}"),
            Self::Float(value) => write!(out, "{value:?}"),
            Self::Text(text) => write!(out, "{:?}", masterbelt_diagnostics::excerpt(text)),
        }
    }
}

/// A map's key.
#[derive(Clone)]
pub(crate) struct Key<'a>(pub Value<'a>);

impl PartialEq for Key<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.compare(Comparison::Eq, &other.0)
    }
}

impl Eq for Key<'_> {}

impl Hash for Key<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.scalar().hash(state);
    }
}
