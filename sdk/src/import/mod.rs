//! The role of a plugin that splits a source file into cells.
//!
//! An importer hands over raw cells with their positions. The host finds the header and turns cells into
//! values, so that every format has the same cell syntax and the same errors. For a format without a header,
//! such as JSON lines, see [`RecordReader`].
//!
//! ```
//! use masterbelt_sdk::import::{Candidate, Candidates, CellBatch, Importer, Input, Request, SourceFile};
//! use masterbelt_sdk::{Description, Options, Result, testing};
//! use std::io::{BufRead, Seek};
//!
//! /// Lines of cells between bars.
//! pub struct Bars {
//!     input: Input,
//!     next_row: u32,
//! }
//!
//! impl Importer for Bars {
//!     fn describe() -> Description {
//!         Description::new("bars", "1.0.0", "Reads cells between bars").file_extensions(&["bars"])
//!     }
//!
//!     fn open(_: &SourceFile, input: Input) -> Result<Self> {
//!         Ok(Self { input, next_row: 0 })
//!     }
//!
//!     fn candidates(&mut self, _: &Request) -> Result<Candidates> {
//!         Ok(Candidates::first_of([Candidate::default()]))
//!     }
//!
//!     fn begin(&mut self, _: usize) -> Result {
//!         self.next_row = 0;
//!         Ok(self.input.rewind()?)
//!     }
//!
//!     fn next_batch(&mut self, batch: &mut CellBatch) -> Result {
//!         let mut line = Vec::new();
//!         while !batch.is_full() && self.input.read_until(b'\n', &mut line)? > 0 {
//!             for cell in line.trim_ascii_end().split(|&byte| byte == b'|') {
//!                 batch.push_joined(cell, &[cell.len()]);
//!             }
//!             batch.end_row(self.next_row);
//!             self.next_row += 1;
//!             line.clear();
//!         }
//!         Ok(())
//!     }
//! }
//!
//! masterbelt_sdk::export_importer!(Bars);
//!
//! let tables = testing::import::<Bars>("items.bars", b"id|name\n1|axe\n", &Options::default()).unwrap();
//! assert_eq!(tables[0].texts(), [["id", "name"], ["1", "axe"]]);
//! ```

mod batch;
mod input;
mod keyed;

pub use batch::{CellBatch, CellKind, Remark};
pub use input::Input;
pub use keyed::{Keyed, Record, RecordReader};

use crate::{Description, Options, Result};

/// Reads one file. Export it with [`export_importer!`](crate::export_importer).
///
/// The host calls `open` once for each file, `candidates` once for each source entry that names the file, and
/// then `begin` and `next_batch` on as many candidates as it needs. It may leave a table unfinished.
pub trait Importer: Sized + 'static {
    fn describe() -> Description;

    fn open(file: &SourceFile, input: Input) -> Result<Self>;

    /// Lists the ways in which the file could hold the requested table.
    fn candidates(&mut self, request: &Request) -> Result<Candidates>;

    /// Starts at the top of one of the latest candidates, by index.
    fn begin(&mut self, candidate: usize) -> Result;

    /// Adds rows to an empty batch until it [is full](CellBatch::is_full). Adding none ends the table.
    fn next_batch(&mut self, batch: &mut CellBatch) -> Result;
}

/// The file to read, and the limits on it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SourceFile {
    /// As the source entry spells it.
    pub name: String,
    pub size: u64,
    /// The most bytes that a packed file may unpack to.
    pub max_unpacked_size: u64,
    /// The most bytes of one cell.
    pub max_cell_size: u32,
    /// The most columns of one row.
    pub max_columns: u32,
}

/// One source entry's wish for a table.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Request {
    /// The master's dotted path, such as `User.Friends`.
    pub master: String,
    pub options: Options,
    /// The host skips rows that start with this text, so a fault of syntax in one need not be an error.
    pub comment: Option<String>,
}

/// One way in which the file could hold the table: a sheet, say, or a separator.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    pub sheet: Option<String>,
    pub decimal_comma_likely: bool,
    pub rejects_long_rows: bool,
    /// The name of each column, if the table has no header.
    pub keys: Option<Vec<String>>,
}

impl Candidate {
    /// A named sheet. A file without sheets uses `Candidate::default()`.
    pub fn sheet(name: impl Into<String>) -> Self {
        Self { sheet: Some(name.into()), ..Self::default() }
    }

    /// The file looks saved where the comma is the decimal mark, so `1,000` and `1.234` are in doubt.
    pub fn decimal_comma_likely(self, decimal_comma_likely: bool) -> Self {
        Self { decimal_comma_likely, ..self }
    }

    /// Text past the header's last column is an error, as it means that a cell was split by mistake.
    pub fn rejects_long_rows(self, rejects_long_rows: bool) -> Self {
        Self { rejects_long_rows, ..self }
    }

    /// Every row is a record, and these keys name its columns. A field that none of them names is empty.
    /// [`Keyed`] collects the keys for you.
    pub fn with_keys(self, keys: impl IntoIterator<Item = String>) -> Self {
        Self { keys: Some(keys.into_iter().collect()), ..self }
    }
}

/// The host reads the candidate whose header names the master's fields.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidates {
    pub tables: Vec<Candidate>,
    pub must_be_unique: bool,
    pub visible_rivals: Vec<String>,
}

impl Candidates {
    /// When several fit, the first one wins.
    pub fn first_of(tables: impl IntoIterator<Item = Candidate>) -> Self {
        Self { tables: tables.into_iter().collect(), must_be_unique: false, visible_rivals: Vec::new() }
    }

    /// When several fit, that is an error.
    pub fn exactly_one_of(tables: impl IntoIterator<Item = Candidate>) -> Self {
        Self { must_be_unique: true, ..Self::first_of(tables) }
    }

    /// When all the tables are hidden sheets, names the visible ones. The host never imports from these, but warns
    /// if one fits too. For `begin`, their indexes follow those of the tables.
    pub fn with_visible_rivals(self, sheets: impl IntoIterator<Item = String>) -> Self {
        Self { visible_rivals: sheets.into_iter().collect(), ..self }
    }
}
