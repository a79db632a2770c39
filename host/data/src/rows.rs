//! Shows a flat batch as rows of cells.

use crate::{CellKind, RawBatch, Remark};
use masterbelt_diagnostics::CellPosition;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Cell<'a> {
    pub text: &'a str,
    pub kind: CellKind,
}

impl<'a> Cell<'a> {
    pub const fn text(text: &'a str) -> Self {
        Self { text, kind: CellKind::Text }
    }

    #[inline]
    pub fn is_blank(self) -> bool {
        !self.text.as_bytes().first().is_some_and(u8::is_ascii_graphic)
            && self.kind != CellKind::Uncomputed
            && trim(self.text).is_empty()
    }
}

/// Also drops the invisible characters that come along when text is pasted or files are joined.
pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(|character: char| {
        character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
    })
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    batch: &'a RawBatch,
    index: usize,
    /// Where its cells start and end among the batch's.
    start: usize,
    end: usize,
}

impl RawBatch {
    pub(crate) fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        let mut start = 0;
        self.row_ends.iter().enumerate().map(move |(index, &end)| {
            let end = end as usize;
            Row { batch: self, index, start: std::mem::replace(&mut start, end), end }
        })
    }

    #[inline]
    fn cell(&self, index: usize) -> Cell<'_> {
        let start = if index == 0 { 0 } else { self.cell_ends[index - 1] as usize };
        Cell {
            text: &self.text[start..self.cell_ends[index] as usize],
            kind: self.cell_kinds.get(index).copied().unwrap_or(CellKind::Text),
        }
    }
}

impl<'a> Row<'a> {
    /// As a spreadsheet counts rows, but from zero.
    pub fn number(self) -> u32 {
        self.batch.row_numbers[self.index]
    }

    pub fn line(self) -> u32 {
        self.batch.row_lines.get(self.index).copied().unwrap_or_else(|| self.number())
    }

    pub fn position(self, table: &CellPosition, column: Option<u32>) -> CellPosition {
        CellPosition { row: Some(self.line()), column, ..table.clone() }
    }

    /// One more than the column of the last cell.
    pub fn width(self) -> u32 {
        if self.start == self.end { 0 } else { self.column_of(self.end - 1).saturating_add(1) }
    }

    /// A cell that the row lacks is empty.
    #[inline]
    pub fn cell(self, column: u32) -> Cell<'a> {
        self.index_of(column).map_or(Cell::text(""), |index| self.batch.cell(index))
    }

    /// Those of all its cells, each with its column.
    #[inline]
    pub fn remarks(self) -> impl Iterator<Item = (u32, &'a Remark)> {
        self.remarks_among(self.start..self.end)
            .iter()
            .map(move |(cell, it)| (self.column_of(*cell as usize), it))
    }

    /// How a spreadsheet shows a number, where its format adds to it.
    pub fn shown(self, column: u32) -> Option<&'a str> {
        self.remarks_on(column)
            .find_map(|it| if let Remark::Shown(text) = it { Some(text.as_str()) } else { None })
    }

    /// Whether the cell only repeats a merged cell to its left.
    pub fn is_merged_copy(self, column: u32) -> bool {
        self.remarks_on(column).any(|remark| *remark == Remark::Merged)
    }

    fn remarks_on(self, column: u32) -> impl Iterator<Item = &'a Remark> {
        let cells = self.index_of(column).map_or(0..0, |index| index..index + 1);
        self.remarks_among(cells).iter().map(|(_, remark)| remark)
    }

    #[inline]
    fn remarks_among(self, cells: std::ops::Range<usize>) -> &'a [(u32, Remark)] {
        let all = &self.batch.remarks;
        let from = |index| all.partition_point(|(cell, _)| (*cell as usize) < index);
        &all[from(cells.start)..from(cells.end)]
    }

    #[inline]
    fn index_of(self, column: u32) -> Option<usize> {
        if self.batch.cell_columns.is_empty() {
            Some(self.start + column as usize).filter(|&index| index < self.end)
        } else {
            let found = self.batch.cell_columns[self.start..self.end].binary_search(&column);
            found.ok().map(|at| self.start + at)
        }
    }

    /// Each cell with its column.
    pub fn cells(self) -> impl Iterator<Item = (u32, Cell<'a>)> {
        (self.start..self.end).map(move |index| (self.column_of(index), self.batch.cell(index)))
    }

    pub fn filled_cells(self) -> impl Iterator<Item = (u32, Cell<'a>)> {
        self.cells().filter(|(_, cell)| !cell.is_blank())
    }

    fn column_of(self, index: usize) -> u32 {
        self.batch.cell_columns.get(index).copied().unwrap_or((index - self.start) as u32)
    }
}
