//! Hands a sheet over row by row, and gives each merged cell's value to the cells that it covers.

use crate::failure::{Budget, Failure, Reading};
use crate::sheet::{Cell, Place, Sheet};
use masterbelt_sdk::import::{CellBatch, Remark, SourceFile};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The host may only want to see whether the header fits.
const FIRST_BATCH_ROWS: usize = 64;

/// A merged cell that reaches into the current row.
struct Merged {
    last: Place,
    /// None when it is empty.
    value: Option<Cell>,
}

pub struct Rows {
    sheet: Rc<Sheet>,
    next_cell: usize,
    next_merge: usize,
    /// By first column.
    open: BTreeMap<u32, Merged>,
    /// The first column of the current row that has not been handed over.
    next_column: u32,
    budget: Budget,
    max_cell_size: usize,
    max_columns: u32,
}

impl Rows {
    pub fn new(sheet: Rc<Sheet>, file: &SourceFile) -> Self {
        Self {
            sheet,
            next_cell: 0,
            next_merge: 0,
            open: BTreeMap::new(),
            next_column: 0,
            budget: Budget::new(file),
            max_cell_size: file.max_cell_size as usize,
            max_columns: file.max_columns,
        }
    }

    /// A row with nothing of its own is blank, even where merged cells reach into it.
    pub fn fill(&mut self, batch: &mut CellBatch) -> Reading {
        let sheet = self.sheet.clone();
        let most_rows = if self.next_cell == 0 { FIRST_BATCH_ROWS } else { usize::MAX };
        let mut rows = sheet.cells[self.next_cell..].chunk_by(|a, b| a.place.row == b.place.row);
        while !batch.is_full() && batch.row_count() < most_rows {
            let Some(cells) = rows.next() else { break };
            self.next_cell += cells.len();
            self.push_row(cells, batch)?;
        }
        match &sheet.failure {
            // Nothing of a short sheet is handed over, so that its last row is not blamed for being cut off.
            Some(failure) if self.next_cell == sheet.cells.len() => Err(failure.clone()),
            _ => Ok(()),
        }
    }

    fn push_row(&mut self, cells: &[Cell], batch: &mut CellBatch) -> Reading {
        let row = cells[0].place.row;
        self.open_merges(row);
        self.next_column = 0;
        for cell in cells {
            if cell.place.column >= self.max_columns {
                return Err(Failure::TooManyColumns(cell.place));
            }
            self.spread(cell.place.column, batch)?;
            // What a merged cell hides is not what the planner sees.
            if cell.place.column >= self.next_column {
                self.push(cell, cell.place.column, batch)?;
                self.next_column = cell.place.column + 1;
            }
        }
        self.spread(u32::MAX, batch)?;
        batch.end_row(row);
        Ok(())
    }

    fn open_merges(&mut self, row: u32) {
        if !self.open.is_empty() {
            self.open.retain(|_, merged| merged.last.row >= row);
        }
        while let Some(merge) = self.sheet.merges.get(self.next_merge).filter(|it| it.first.row <= row) {
            self.next_merge += 1;
            if merge.last.row >= row {
                let value = self.sheet.find(merge.first);
                self.open.insert(merge.first.column, Merged { last: merge.last, value });
            }
        }
    }

    /// Hands over the open merged cells that start at or before a column.
    #[inline]
    fn spread(&mut self, column: u32, batch: &mut CellBatch) -> Reading {
        if self.open.is_empty() || column < self.next_column {
            return Ok(());
        }
        for (&first, merged) in self.open.range(self.next_column..=column) {
            let end = merged.last.column.saturating_add(1).min(self.max_columns);
            if let Some(cell) = &merged.value {
                for covered in first.max(self.next_column)..end {
                    self.budget.spend_on_copies(1, self.sheet.text(cell).len())?;
                    self.push(cell, covered, batch)?;
                    if covered > first {
                        batch.remark(Remark::Merged);
                    }
                }
            }
            self.next_column = self.next_column.max(end);
        }
        Ok(())
    }

    #[inline]
    fn push(&self, cell: &Cell, column: u32, batch: &mut CellBatch) -> Reading {
        let text = self.sheet.text(cell);
        if text.len() > self.max_cell_size {
            return Err(Failure::CellTooLarge(cell.place));
        }
        batch.push_at(column, cell.kind, text);
        if let Some(shown) = self.sheet.shown(cell) {
            batch.remark(Remark::Shown(shown.to_owned()));
        }
        if cell.is_stale {
            batch.remark(Remark::Stale);
        }
        if self.sheet.subtotals.binary_search(&cell.place).is_ok() {
            batch.remark(Remark::Total);
        }
        Ok(())
    }
}
