//! Collects cells into flat lists, without an allocation for each.

const FULL_TEXT_SIZE: usize = 512 * 1024;
const FULL_CELL_COUNT: usize = 64 * 1024;

/// How a cell was stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum CellKind {
    Text,
    /// Plain decimal digits, with an optional sign and `.`.
    Number,
    /// The same, with more whole digits than the format keeps exactly.
    ImpreciseNumber,
    /// `true` or `false`.
    Bool,
    /// An ISO 8601 date or time.
    Date,
    /// An error such as `#REF!`.
    Error,
    /// A formula whose result was not saved.
    UnsavedFormula,
}

/// What else a format knows of a cell. The host decides whether it matters to the field that reads the cell.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remark {
    /// A number is shown as this text, such as `007`, `1,200` or `50%`, and so may have been typed so.
    Shown(String),
    /// It repeats the cell to its left, with which it is merged.
    Merged,
    /// It is the result of a formula, and may be out of date.
    Stale,
    /// It adds up other rows.
    Total,
}

/// Some rows of cells. Push a row's cells from left to right, then end the row.
#[derive(Debug, Clone, Default)]
pub struct CellBatch {
    pub(crate) text: Vec<u8>,
    pub(crate) cell_ends: Vec<u32>,
    /// Empty until a row skips a column.
    pub(crate) cell_columns: Vec<u32>,
    /// Empty until a cell is not text.
    pub(crate) cell_kinds: Vec<CellKind>,
    pub(crate) row_ends: Vec<u32>,
    pub(crate) row_numbers: Vec<u32>,
    pub(crate) row_lines: Vec<u32>,
    /// Each with the index of its cell.
    pub(crate) remarks: Vec<(u32, Remark)>,
    next_column: u32,
}

impl CellBatch {
    /// Adds a cell of text in the next column.
    #[inline]
    pub fn push(&mut self, text: &str) {
        self.push_at(self.next_column, CellKind::Text, text);
    }

    /// Adds a cell in a column, counted from zero, to the right of the row's other cells.
    #[inline]
    pub fn push_at(&mut self, column: u32, kind: CellKind, text: &str) {
        self.text.extend_from_slice(text.as_bytes());
        self.end_cell(column, kind, self.text.len());
    }

    /// Adds cells of text in the next columns: their UTF-8 joined, and where each one ends in it. This is
    /// what a CSV splitter gives. The host refuses text that is not UTF-8.
    #[inline]
    pub fn push_joined(&mut self, text: &[u8], ends: &[usize]) {
        let start = self.text.len();
        self.text.extend_from_slice(&text[..ends.last().copied().unwrap_or(0)]);
        if self.cell_columns.is_empty() && self.cell_kinds.is_empty() {
            self.cell_ends.extend(ends.iter().map(|end| (start + end) as u32));
            self.next_column += ends.len() as u32;
        } else {
            ends.iter().for_each(|end| self.end_cell(self.next_column, CellKind::Text, start + end));
        }
    }

    /// Says more of the cell that was added last.
    pub fn remark(&mut self, remark: Remark) {
        if let Some(cell) = self.cell_ends.len().checked_sub(1) {
            self.remarks.push((cell as u32, remark));
        }
    }

    /// Ends a row. `number` is as a spreadsheet would count it, but from zero, and rises through the table.
    /// Blank rows may be left out.
    #[inline]
    pub fn end_row(&mut self, number: u32) {
        self.end_row_on_line(number, number);
    }

    /// Ends a row of a text file, where line breaks in cells can make the line that a row starts on differ
    /// from its number.
    #[inline]
    pub fn end_row_on_line(&mut self, number: u32, line: u32) {
        self.row_ends.push(self.cell_ends.len() as u32);
        self.row_numbers.push(number);
        self.row_lines.push(line);
        self.next_column = 0;
    }

    pub fn row_count(&self) -> usize {
        self.row_ends.len()
    }

    /// Whether it is time to hand the batch over. Ask between rows.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.text.len() >= FULL_TEXT_SIZE || self.cell_ends.len().max(self.row_ends.len()) >= FULL_CELL_COUNT
    }

    #[inline]
    fn end_cell(&mut self, column: u32, kind: CellKind, end: usize) {
        if !self.cell_columns.is_empty() {
            self.cell_columns.push(column);
        } else if column != self.next_column {
            self.spell_out_columns();
            self.cell_columns.push(column);
        }
        if kind != CellKind::Text || !self.cell_kinds.is_empty() {
            self.cell_kinds.resize(self.cell_ends.len(), CellKind::Text);
            self.cell_kinds.push(kind);
        }
        self.cell_ends.push(end as u32);
        self.next_column = column.saturating_add(1);
    }

    #[cold]
    fn spell_out_columns(&mut self) {
        let mut start = 0;
        for end in self.row_ends.iter().copied().chain([self.cell_ends.len() as u32]) {
            self.cell_columns.extend(0..end - start);
            start = end;
        }
    }
}
