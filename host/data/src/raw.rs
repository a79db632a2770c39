//! What an importer hands over: cells as text, with their positions.

use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::Options;

/// An opened source file. A method that returns None has failed, and has pushed an error.
pub trait SourceReader {
    /// The ways in which the file could hold a master's table: its sheets, say, or its separators. Rows that start
    /// with `comment` will be skipped.
    fn candidates(
        &mut self,
        master: &str,
        options: &Options,
        comment: Option<&str>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Candidates>;

    /// Starts, or starts again, at the top of one of the last call's candidates.
    fn begin(&mut self, candidate: u32, diagnostics: &mut Vec<Diagnostic>) -> Option<()>;

    /// The next rows. A batch without rows ends the table.
    fn next_batch(&mut self, diagnostics: &mut Vec<Diagnostic>) -> Option<RawBatch>;
}

#[derive(Debug, Clone, PartialEq)]
pub struct Candidates {
    pub tables: Vec<Candidate>,
    /// When several have a fitting header: whether that is an error, or the first one wins.
    pub must_be_unique: bool,
    /// The visible sheets, when all the tables are hidden ones. Their indexes follow those of the tables.
    pub visible_rivals: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Candidate {
    pub sheet: Option<String>,
    /// The file looks saved where the comma is the decimal mark, so `1,000` and `1.234` are in doubt.
    pub decimal_comma_likely: bool,
    /// Text past the header's last column is an error, as it means that a cell was split by mistake.
    pub rejects_long_rows: bool,
    /// The name of each column, if every row is a record and none is a header.
    pub keys: Option<Vec<String>>,
}

/// Some rows of cells. The sandbox has checked every offset, length and order stated here.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct RawBatch {
    /// The text of all cells, joined.
    pub text: String,
    /// Where each cell ends in `text`, on a character boundary.
    pub cell_ends: Vec<u32>,
    /// Each cell's column, rising within a row. Empty when every row's cells run from column zero.
    pub cell_columns: Vec<u32>,
    /// Empty when all cells are text.
    pub cell_kinds: Vec<CellKind>,
    /// Where each row ends among the cells. Blank rows may be left out.
    pub row_ends: Vec<u32>,
    /// Each row's number as a spreadsheet would count it, but from zero.
    pub row_numbers: Vec<u32>,
    /// The line on which each row starts, from zero. Empty when that is its number.
    pub row_lines: Vec<u32>,
    /// Each with the index of its cell, in the cells' order.
    pub remarks: Vec<(u32, Remark)>,
}

/// What else a format knows of a cell.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Remark {
    /// A number is shown as this text, such as `007`, and so may have been typed so.
    Shown(String),
    /// It repeats the cell to its left, with which it is merged.
    Merged,
    /// It is the result of a formula, and may be out of date.
    Stale,
    /// It adds up other rows.
    Total,
}

/// How a cell was stored, where the format knows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CellKind {
    Text,
    /// Plain decimal digits with an optional sign and `.`, whatever the locale.
    Number,
    /// Like `Number`, but with more whole digits than the format keeps exactly.
    InexactNumber,
    /// `true` or `false`.
    Bool,
    /// ISO 8601.
    DateTime,
    /// The text is the error's name, such as `#REF!`.
    Error,
    /// A formula whose result was not saved.
    Uncomputed,
}
