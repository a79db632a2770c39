//! Rows as typed columns, and views of single values in them.

use crate::Location;
use crate::ir::{MasterId, Type};
use std::ops::Range;

/// Some rows of the current table, by column.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RowBatch {
    pub master: MasterId,
    /// How many of the table's rows came before.
    pub first_row: u64,
    pub row_count: usize,
    /// The rows as one column of the record's type.
    pub records: Column,
}

impl RowBatch {
    /// The column of each field of the record.
    pub fn fields(&self) -> &[Column] {
        match &self.records.values {
            Values::Products(fields) => fields,
            _ => &[],
        }
    }

    /// For a diagnostic about one field of one of this batch's rows.
    pub fn location(&self, row: usize, field: usize) -> Location {
        Location::Row { master: self.master, row: self.first_row + row as u64, field: Some(field) }
    }
}

/// The values of one field, or of one part of a composite field.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Column {
    pub ty: Type,
    /// For each row, whether it is null, in which case `values` holds a filler. Empty when none can be.
    pub nulls: Vec<bool>,
    pub values: Values,
}

/// Shaped by the column's type without its `null`. `ends[i]` is where row `i` ends among the parts, and it
/// starts where the row before it ended.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Values {
    /// For the type `null`.
    Nothing,
    Bools(Vec<bool>),
    /// Every integer and enum but those of `uint` and `uint64`.
    Ints(Vec<i64>),
    Uints(Vec<u64>),
    Floats(Vec<f64>),
    Strings(Strings),
    Lists {
        items: Box<Column>,
        ends: Vec<u32>,
    },
    /// Entries are in the order written, and no key repeats within a row.
    Maps {
        keys: Box<Column>,
        values: Box<Column>,
        ends: Vec<u32>,
    },
    /// One column for each declared field.
    Products(Vec<Column>),
    /// One column for each member but `null`. Row `i` is row `offsets[i]` of `members[tags[i]]`.
    Unions {
        members: Vec<Column>,
        tags: Vec<u32>,
        offsets: Vec<u32>,
    },
}

/// A string for each row.
#[derive(Debug, Clone, Default)]
pub struct Strings {
    pub(crate) text: String,
    pub(crate) ends: Vec<u32>,
}

impl Strings {
    #[inline]
    pub fn get(&self, row: usize) -> &str {
        &self.text[parts_of(&self.ends, row)]
    }
}

#[inline]
fn parts_of(ends: &[u32], row: usize) -> Range<usize> {
    (if row == 0 { 0 } else { ends[row - 1] as usize })..ends[row] as usize
}

/// One value, borrowed from its column. An enum is its number, and a union's value is its member's.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Int(i64),
    Uint(u64),
    Float(f64),
    String(&'a str),
    List(Items<'a>),
    Map(Entries<'a>),
    /// Field `i` is `fields[i].get(row)`. [`Program::fields`](crate::ir::Program::fields) has their names.
    Product {
        ty: &'a Type,
        fields: &'a [Column],
        row: usize,
    },
}

impl Column {
    #[inline]
    pub fn is_null(&self, row: usize) -> bool {
        self.nulls.get(row).copied().unwrap_or(false)
    }

    /// The value in a row.
    #[inline]
    pub fn get(&self, row: usize) -> Value<'_> {
        if self.is_null(row) {
            return Value::Null;
        }
        let (column, row) = self.member(row);
        match &column.values {
            Values::Nothing | Values::Unions { .. } => Value::Null,
            Values::Bools(values) => Value::Bool(values[row]),
            Values::Ints(values) => Value::Int(values[row]),
            Values::Uints(values) => Value::Uint(values[row]),
            Values::Floats(values) => Value::Float(values[row]),
            Values::Strings(strings) => Value::String(strings.get(row)),
            Values::Lists { items, ends } => Value::List(Items { column: items, rows: parts_of(ends, row) }),
            Values::Maps { keys, values, ends } => {
                Value::Map(Entries { keys, values, rows: parts_of(ends, row) })
            }
            Values::Products(fields) => {
                Value::Product { ty: column.ty.base().unwrap_or(&column.ty), fields, row }
            }
        }
    }

    /// The column and the row that hold a value that is not null: those of its member, if this is a union.
    #[inline]
    pub fn member(&self, row: usize) -> (&Column, usize) {
        match &self.values {
            Values::Unions { members, tags, offsets } => {
                (&members[tags[row] as usize], offsets[row] as usize)
            }
            _ => (self, row),
        }
    }
}

/// Iterates over the items of one list, which are some rows of a column.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Items<'a> {
    pub column: &'a Column,
    pub rows: Range<usize>,
}

impl<'a> Iterator for Items<'a> {
    type Item = Value<'a>;

    fn next(&mut self) -> Option<Value<'a>> {
        self.rows.next().map(|row| self.column.get(row))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rows.size_hint()
    }
}

impl ExactSizeIterator for Items<'_> {}

/// Iterates over the entries of one map in the order written. They are some rows of two columns.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Entries<'a> {
    pub keys: &'a Column,
    pub values: &'a Column,
    pub rows: Range<usize>,
}

impl<'a> Iterator for Entries<'a> {
    type Item = (Value<'a>, Value<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        self.rows.next().map(|row| (self.keys.get(row), self.values.get(row)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rows.size_hint()
    }
}

impl ExactSizeIterator for Entries<'_> {}
