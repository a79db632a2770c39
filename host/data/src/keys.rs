//! Primary keys: finds rows by them, and reports duplicates.

use crate::{Column, Table, Values, codes, extent};
use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};
use masterbelt_diagnostics::{Diagnostic, excerpt};
use masterbelt_ir::{MasterId, Program, Type, TypeId};
use std::hash::{BuildHasher, Hash, Hasher};

/// A value of a Comparable type.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Scalar<'a> {
    Null,
    Bool(bool),
    Int(i64),
    Uint(u64),
    String(&'a str),
}

impl Column {
    /// The value with its member's tag, which is zero outside a union.
    #[inline]
    pub(crate) fn comparable(&self, row: usize) -> (u32, Scalar<'_>) {
        match &self.values {
            _ if self.is_null(row) => (0, Scalar::Null),
            Values::Bools(values) => (0, Scalar::Bool(values[row])),
            Values::Ints(values) => (0, Scalar::Int(values[row])),
            Values::Uints(values) => (0, Scalar::Uint(values[row])),
            Values::Strings { text, ends } => (0, Scalar::String(&text[extent(ends, row)])),
            Values::Unions { members, tags, offsets } => {
                (tags[row], members[tags[row] as usize].comparable(offsets[row]).1)
            }
            // The checker allows no other type in a key.
            _ => (0, Scalar::Null),
        }
    }
}

/// Some fields of a record or of another product, which together hold a key.
#[derive(Clone, Copy)]
pub(crate) struct KeyColumns<'a> {
    pub columns: &'a [Column],
    pub fields: &'a [u32],
}

impl<'a> KeyColumns<'a> {
    pub fn values(self, row: usize) -> impl Iterator<Item = (u32, Scalar<'a>)> {
        self.fields.iter().map(move |&field| self.columns[field as usize].comparable(row))
    }

    fn hash(self, row: usize, state: &DefaultHashBuilder) -> u64 {
        let mut hasher = state.build_hasher();
        self.values(row).for_each(|value| value.hash(&mut hasher));
        hasher.finish()
    }

    fn lone_column(self) -> Option<&'a Column> {
        if let [field] = self.fields { self.columns.get(*field as usize) } else { None }
    }

    /// `id=7, locale="en"`, under the names of the master's key.
    pub fn describe(self, program: &Program, master: MasterId, row: usize) -> String {
        let fields =
            program.masters[master].key.iter().map(|&field| &program.record_fields(master)[field as usize]);
        let described = fields
            .zip(self.values(row))
            .map(|(field, value)| format!("{}={}", field.name, describe_value(program, field.ty, value)));
        described.collect::<Vec<_>>().join(", ")
    }
}

/// What [`Column::comparable`] gave for a column of this type, as messages show it.
pub(crate) fn describe_value(program: &Program, ty: TypeId, (tag, value): (u32, Scalar<'_>)) -> String {
    let integer =
        |value: i128| variant_name(program, ty, tag, value).map_or_else(|| value.to_string(), str::to_owned);
    match value {
        Scalar::Null => "null".to_owned(),
        Scalar::Bool(value) => value.to_string(),
        Scalar::Int(value) => integer(value.into()),
        Scalar::Uint(value) => integer(value.into()),
        Scalar::String(text) => serde_json::Value::from(excerpt(text)).to_string(),
    }
}

/// None unless the type, or its member with that tag, is an enum.
fn variant_name(program: &Program, ty: TypeId, tag: u32, value: i128) -> Option<&str> {
    let member = match &program.types[ty] {
        Type::Union(members) => {
            members.iter().map(|&id| &program.types[id]).filter(|ty| **ty != Type::Null).nth(tag as usize)?
        }
        other => other,
    };
    let Type::Enum(id) = member else { return None };
    program.enums[*id]
        .variants
        .iter()
        .find(|variant| variant.value == value)
        .map(|variant| variant.name.as_str())
}

impl Table {
    /// A row's primary key as messages show it: `id=7, locale="en"`.
    pub fn describe_key(&self, program: &Program, master: MasterId, row: usize) -> String {
        KeyColumns { columns: &self.columns, fields: &program.masters[master].key }
            .describe(program, master, row)
    }

    /// Whether the key is one integer field whose values rise from row to row.
    pub fn is_in_key_order(&self, key: &[u32]) -> bool {
        match (KeyColumns { columns: &self.columns, fields: key }).lone_column() {
            Some(Column { nulls: None, values: Values::Ints(keys) }) => keys.is_sorted_by(|a, b| a < b),
            Some(Column { nulls: None, values: Values::Uints(keys) }) => keys.is_sorted_by(|a, b| a < b),
            _ => false,
        }
    }
}

/// Finds a table's rows by their primary key. It holds row numbers only, so it is good until the table changes.
#[derive(Debug, Clone, Default)]
pub struct KeyIndex {
    /// None when the key is one rising integer, since that column is its own index.
    rows: Option<HashTable<u32>>,
    state: DefaultHashBuilder,
}

impl KeyIndex {
    /// Reports each row whose key an earlier row has.
    pub fn new(
        program: &Program,
        master: MasterId,
        table: &Table,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let key = KeyColumns { columns: &table.columns, fields: &program.masters[master].key };
        let state = DefaultHashBuilder::default();
        if table.is_in_key_order(key.fields) {
            return Self { rows: None, state };
        }
        let mut rows = HashTable::<u32>::with_capacity(table.row_count);
        for row in 0..table.row_count {
            let is_same = |&other: &u32| key.values(other as usize).eq(key.values(row));
            match rows.entry(key.hash(row, &state), is_same, |&other| key.hash(other as usize, &state)) {
                Entry::Vacant(place) => _ = place.insert(row as u32),
                Entry::Occupied(first) => {
                    diagnostics.push(duplicate(program, master, table, *first.get(), row))
                }
            }
        }
        Self { rows: Some(rows), state }
    }

    /// Whether the indexed table, whose key is `own`, has the key that `other` holds in a row.
    pub(crate) fn contains(&self, own: KeyColumns<'_>, other: KeyColumns<'_>, row: usize) -> bool {
        if let Some(rows) = &self.rows {
            let is_same = |&candidate: &u32| own.values(candidate as usize).eq(other.values(row));
            return rows.find(other.hash(row, &self.state), is_same).is_some();
        }
        match (own.lone_column().map(|column| &column.values), other.values(row).next()) {
            (Some(Values::Ints(keys)), Some((_, Scalar::Int(key)))) => rising_contains(keys, key),
            (Some(Values::Uints(keys)), Some((_, Scalar::Uint(key)))) => rising_contains(keys, key),
            _ => false,
        }
    }
}

fn rising_contains<T: Copy + Ord + Into<i128>>(keys: &[T], key: T) -> bool {
    let (Some(&first), Some(&last)) = (keys.first(), keys.last()) else { return false };
    let has_no_gaps = last.into() - first.into() + 1 == keys.len() as i128;
    (first..=last).contains(&key) && (has_no_gaps || keys.binary_search(&key).is_ok())
}

fn duplicate(program: &Program, master: MasterId, table: &Table, first: u32, row: usize) -> Diagnostic {
    let declaration = &program.masters[master];
    let field = declaration.key.first().copied();
    let first = table.position(first as usize, field).map(|place| place.to_string()).unwrap_or_default();
    let mut diagnostic =
        codes::duplicate_key(&declaration.path, table.describe_key(program, master, row), first);
    diagnostic.cell = table.position(row, field).map(Box::new);
    diagnostic.in_group(declaration.path.as_str())
}
