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
    /// Where each field of the record stood.
    pub columns: Vec<Placement>,
}

/// Where a field stood in the rows of one source.
#[derive(Debug, Clone, PartialEq)]
pub enum Placement {
    /// All of it in this column, from zero.
    Column(u32),
    /// A product that is spread over columns, with one entry for each of its fields.
    Parts(Vec<Placement>),
}

impl Placement {
    /// The column of the part that these fields lead to, or the first if that part has several.
    fn column(&self, path: &[u32]) -> Option<u32> {
        match self {
            Self::Column(column) => Some(*column),
            Self::Parts(parts) => {
                let (&field, rest) = path.split_first().unwrap_or((&0, &[]));
                parts.get(field as usize)?.column(rest)
            }
        }
    }
}

impl Table {
    /// The place of a row, or of one of its fields.
    pub fn position(&self, row: usize, field: Option<u32>) -> Option<CellPosition> {
        self.position_of_part(row, field.as_slice())
    }

    /// The cell that holds a part of a row. The path is a field of the record, a field of that, and so on.
    pub(crate) fn position_of_part(&self, mut row: usize, path: &[u32]) -> Option<CellPosition> {
        for origin in &self.origins {
            if let Some(&line) = origin.rows.get(row) {
                let column = path
                    .split_first()
                    .and_then(|(&field, rest)| origin.columns.get(field as usize)?.column(rest));
                return Some(CellPosition { row: Some(line), column, ..origin.table.clone() });
            }
            row -= origin.rows.len();
        }
        None
    }
}
