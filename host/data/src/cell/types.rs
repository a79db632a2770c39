//! A field's type, laid out for converting many cells.

use super::with_collected;
use crate::rows::trim;
use hashbrown::{HashMap, HashSet};
use masterbelt_ir::{Attribute, Enum, IntKind, Program, Type, TypeId};
use masterbelt_library::LABEL;

pub(crate) struct CellType<'a> {
    /// With its `null`, if it has one.
    pub id: TypeId,
    pub nullable: bool,
    pub shape: Shape<'a>,
}

/// A type without its `null`.
pub(crate) enum Shape<'a> {
    Null,
    Bool,
    Int(IntKind),
    Float,
    String,
    Enum(Box<Variants<'a>>),
    List(Box<CellType<'a>>),
    Map(Box<CellType<'a>>, Box<CellType<'a>>),
    Product(Vec<(&'a str, CellType<'a>)>),
    Union(Vec<CellType<'a>>),
}

impl<'a> CellType<'a> {
    pub fn new(program: &'a Program, id: TypeId) -> Self {
        let part = |id: &TypeId| Self::new(program, *id);
        let mut nullable = false;
        let shape = match &program.types[id] {
            Type::Null => {
                nullable = true;
                Shape::Null
            }
            Type::Bool => Shape::Bool,
            Type::Int(kind) => Shape::Int(*kind),
            Type::Float => Shape::Float,
            Type::String => Shape::String,
            Type::Enum(id) => Shape::Enum(Box::new(Variants::new(&program.enums[*id]))),
            Type::List(item) => Shape::List(Box::new(part(item))),
            Type::Map { key, value } => Shape::Map(Box::new(part(key)), Box::new(part(value))),
            Type::Product(product) => {
                let names = program.products[product.product].fields.iter().map(|field| field.name.as_str());
                Shape::Product(names.zip(product.fields.iter().map(part)).collect())
            }
            Type::Union(all) => {
                let mut members: Vec<_> =
                    all.iter().filter(|&&id| program.types[id] != Type::Null).map(part).collect();
                nullable = members.len() < all.len();
                if members.len() == 1 { members.swap_remove(0).shape } else { Shape::Union(members) }
            }
            // The checker keeps these out of records.
            Type::Void | Type::Parameter { .. } | Type::Function(_) | Type::Relation(_) => Shape::Null,
        };
        Self { id, nullable, shape }
    }

    pub fn is_scalar(&self) -> bool {
        !matches!(self.shape, Shape::List(_) | Shape::Map(..) | Shape::Product(_))
    }

    /// A union's members, or else the type itself.
    pub fn members(&self) -> &[Self] {
        if let Shape::Union(members) = &self.shape { members } else { std::slice::from_ref(self) }
    }

    pub fn takes_any_text(&self) -> bool {
        self.members().iter().any(|member| matches!(member.shape, Shape::String))
    }

    /// Whether a cell that is accepted cannot have been meant another way.
    pub fn has_one_reading(&self) -> bool {
        !matches!(self.shape, Shape::String | Shape::List(_) | Shape::Map(..) | Shape::Union(_))
    }

    /// Whether nothing at all is a value: an empty string, or null.
    pub fn takes_empty_text(&self) -> bool {
        self.nullable || self.takes_any_text()
    }

    /// The indexes of the members, in the order in which they get to try a cell.
    pub fn members_by_precedence(&self) -> impl Iterator<Item = usize> {
        let rank = |member: &Self| match member.shape {
            Shape::Bool => 0,
            Shape::Int(_) => 1,
            Shape::Float => 2,
            Shape::Enum(_) => 3,
            Shape::String => 4,
            Shape::Product(_) => 5,
            Shape::Map(..) => 6,
            _ => 7,
        };
        let members = self.members();
        (0..8).flat_map(move |turn| (0..members.len()).filter(move |&index| rank(&members[index]) == turn))
    }

    pub fn reads_as_null(&self, text: &str) -> bool {
        if !self.nullable {
            return false;
        }
        let word = trim(text);
        match self.shape {
            Shape::String => text.is_empty(),
            _ if self.takes_any_text() => text.is_empty() || text == "null",
            // `NULL` is null too, unless an enum has a variant of that name.
            _ => {
                word.is_empty()
                    || word == "null"
                    || (word.eq_ignore_ascii_case("null") && !self.has_variant(word))
            }
        }
    }

    fn has_variant(&self, name: &str) -> bool {
        let has = |member: &Self| matches!(&member.shape, Shape::Enum(variants) if variants.by_name(name).is_some());
        self.members().iter().any(has)
    }
}

/// An enum's variants, by name and by value.
pub(crate) struct Variants<'a> {
    pub declaration: &'a Enum,
    exact: HashMap<&'a str, i128>,
    /// None where variants of different values differ only in letter case.
    lowercase: HashMap<Vec<u8>, Option<i128>>,
    values: HashSet<i128>,
    labels: HashMap<&'a str, i128>,
}

impl<'a> Variants<'a> {
    fn new(declaration: &'a Enum) -> Self {
        let (mut exact, mut lowercase) = (HashMap::new(), HashMap::new());
        for variant in &declaration.variants {
            exact.insert(variant.name.as_str(), variant.value);
            let value =
                lowercase.entry(variant.name.as_bytes().to_ascii_lowercase()).or_insert(Some(variant.value));
            *value = value.filter(|&value| value == variant.value);
        }
        let mut labels = HashMap::new();
        for variant in &declaration.variants {
            labels.extend(
                Attribute::texts(&variant.attributes, LABEL).map(|label| (trim(label), variant.value)),
            );
        }
        Self { declaration, values: exact.values().copied().collect(), exact, lowercase, labels }
    }

    fn names(&self) -> impl Iterator<Item = &'a str> {
        self.declaration.variants.iter().map(|variant| variant.name.as_str())
    }

    /// The names, and then the labels.
    pub fn spellings(&self) -> impl Iterator<Item = &'a str> {
        let labels = self.declaration.variants.iter().flat_map(|it| Attribute::texts(&it.attributes, LABEL));
        self.names().chain(labels)
    }

    pub fn has_value(&self, value: i128) -> bool {
        self.values.contains(&value)
    }

    pub fn by_label(&self, written: &str) -> Option<i128> {
        self.labels.get(written).copied()
    }

    /// Reads `Variant` or `Enum.Variant`.
    pub fn by_name(&self, written: &str) -> Option<i128> {
        if let Some(&value) = self.exact.get(written) {
            return Some(value);
        }
        let name = match written.split_once('.') {
            Some((owner, name)) if owner.eq_ignore_ascii_case(&self.declaration.header.name) => name,
            _ => written,
        };
        let lowercase = name.bytes().map(|byte| byte.to_ascii_lowercase());
        let any_case = with_collected(lowercase, |name| self.lowercase.get(name));
        self.exact.get(name).copied().or(*any_case?)
    }
}
