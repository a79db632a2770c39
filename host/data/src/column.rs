//! A master's rows, stored by column.

use masterbelt_diagnostics::CellPosition;
use std::ops::Range;

/// The values of one field, or of one part of a composite field.
#[derive(Debug, Clone, PartialEq)]
pub struct Column {
    /// Present exactly when the type is `null` or a union with `null`. A null row holds a filler in
    /// `values`: zero, empty, or the first member's filler.
    pub nulls: Option<Vec<bool>>,
    /// Shaped by the type without its `null`.
    pub values: Values,
}

/// `ends[i]` is where row `i` ends among the parts; it starts where the row before it ended.
#[derive(Debug, Clone, PartialEq)]
pub enum Values {
    /// For the type `null`.
    Nothing,
    Bools(Vec<bool>),
    /// Every integer and enum whose type fits, which is all but `uint` and `uint64`.
    Ints(Vec<i64>),
    Uints(Vec<u64>),
    Floats(Vec<f64>),
    Strings {
        text: String,
        ends: Vec<usize>,
    },
    Lists {
        items: Box<Column>,
        ends: Vec<usize>,
    },
    /// Entries are in the order written, and no key repeats within a row.
    Maps {
        keys: Box<Column>,
        values: Box<Column>,
        ends: Vec<usize>,
    },
    /// One column for each declared field.
    Products(Vec<Column>),
    /// One column for each member but `null`. Row `i` is row `offsets[i]` of `members[tags[i]]`.
    Unions {
        members: Vec<Column>,
        tags: Vec<u32>,
        offsets: Vec<usize>,
    },
}

/// Where one row's parts lie, by the `ends` of its column.
#[inline]
pub fn extent(ends: &[usize], row: usize) -> Range<usize> {
    row.checked_sub(1).map_or(0, |before| ends[before])..ends[row]
}

/// The rows of one master, in import order.
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    pub row_count: usize,
    /// One for each field of the record.
    pub columns: Vec<Column>,
    /// Where the rows came from: one entry for each source, in order.
    pub origins: Vec<Origin>,
}

/// Where a run of rows stood in one source.
#[derive(Debug, Clone, PartialEq)]
pub struct Origin {
    /// The file and the sheet.
    pub table: CellPosition,
    /// The line or sheet row of each row, from zero.
    pub rows: Vec<u32>,
    /// The source column of each field, from zero.
    pub columns: Vec<u32>,
}

impl Table {
    /// The place of a row, or of one of its fields.
    pub fn position(&self, mut row: usize, field: Option<u32>) -> Option<CellPosition> {
        for origin in &self.origins {
            if let Some(&line) = origin.rows.get(row) {
                let column = field.and_then(|field| origin.columns.get(field as usize).copied());
                return Some(CellPosition { row: Some(line), column, ..origin.table.clone() });
            }
            row -= origin.rows.len();
        }
        None
    }
}
