//! Gathers a sheet's cells into rows, and gives each merged cell's value to the cells that it covers.

use crate::failure::{Budget, Failure, Reading};
use crate::format::{Cell, Workbook};
use calamine::Dimensions;
use masterbelt_sdk::import::{CellBatch, CellKind, SourceFile};
use std::collections::BTreeMap;

/// The host may only want to see whether the header fits.
const FIRST_BATCH_ROWS: usize = 64;

/// A merged cell whose value has been seen.
struct Merged {
    last_row: u32,
    last_column: u32,
    kind: CellKind,
    text: String,
}

pub struct Rows {
    /// The last row and column of each merged cell, by its first.
    merges: BTreeMap<(u32, u32), (u32, u32)>,
    /// The merged cells that reach into the current row, by first column.
    open: BTreeMap<u32, Merged>,
    /// The first column of the current row that has not been handed over.
    next_column: u32,
    /// A cell that has been read but not handed over. Its text is in `text`.
    pending: Option<Cell>,
    text: String,
    is_at_top: bool,
    is_over: bool,
    budget: Budget,
    max_cell_size: usize,
    max_columns: u32,
}

impl Rows {
    pub fn new(merges: &[Dimensions], file: &SourceFile) -> Self {
        Self {
            merges: merges.iter().map(|merge| (merge.start, merge.end)).collect(),
            open: BTreeMap::new(),
            next_column: 0,
            pending: None,
            text: String::new(),
            is_at_top: true,
            is_over: false,
            budget: Budget(file.max_unpacked_size),
            max_cell_size: file.max_cell_size as usize,
            max_columns: file.max_columns,
        }
    }

    /// A row with nothing of its own is blank, even where merged cells reach into it.
    pub fn fill(&mut self, workbook: &mut dyn Workbook, batch: &mut CellBatch) -> Reading {
        let most_rows = if std::mem::take(&mut self.is_at_top) { FIRST_BATCH_ROWS } else { usize::MAX };
        if self.pending.is_none() {
            self.advance(workbook)?;
        }
        while let Some(Cell { row, .. }) =
            self.pending.filter(|_| !batch.is_full() && batch.row_count() < most_rows)
        {
            self.open.retain(|_, merged| merged.last_row >= row);
            self.next_column = 0;
            while let Some(cell) = self.pending.filter(|cell| cell.row == row) {
                self.push(cell, batch)?;
                self.advance(workbook)?;
            }
            self.spread(u32::MAX, batch)?;
            batch.end_row(row);
        }
        Ok(())
    }

    fn advance(&mut self, workbook: &mut dyn Workbook) -> Reading {
        self.text.clear();
        let next = if self.is_over { None } else { workbook.next_cell(&mut self.text)? };
        let previous = std::mem::replace(&mut self.pending, next);
        let Some(Cell { row, column, .. }) = next else {
            self.is_over = true;
            return Ok(());
        };
        if previous.is_some_and(|previous| (previous.row, previous.column) >= (row, column)) {
            Err(Failure::Damaged(format!("R{}C{}", u64::from(row) + 1, u64::from(column) + 1)))
        } else if column >= self.max_columns {
            Err(Failure::TooManyColumns { row, column })
        } else if self.text.len() > self.max_cell_size {
            Err(Failure::CellTooLarge { row, column })
        } else {
            Ok(())
        }
    }

    fn push(&mut self, cell: Cell, batch: &mut CellBatch) -> Reading {
        self.spread(cell.column, batch)?;
        // What a merged cell hides is not what the planner sees.
        if cell.column < self.next_column {
            return Ok(());
        }
        if let Some(&(last_row, last_column)) = self.merges.get(&(cell.row, cell.column)) {
            let last_column = last_column.clamp(cell.column, self.max_columns - 1);
            self.open.insert(
                cell.column,
                Merged { last_row, last_column, kind: cell.kind, text: self.text.clone() },
            );
        } else {
            batch.push_at(cell.column, cell.kind, &self.text);
            self.next_column = cell.column + 1;
        }
        Ok(())
    }

    /// Hands over the open merged cells that start at or before a column.
    fn spread(&mut self, column: u32, batch: &mut CellBatch) -> Reading {
        if self.open.is_empty() || column < self.next_column {
            return Ok(());
        }
        for (&first, merged) in self.open.range(self.next_column..=column) {
            for covered in first.max(self.next_column)..=merged.last_column {
                self.budget.spend_on_copies(1, merged.text.len())?;
                batch.push_at(covered, merged.kind, &merged.text);
                self.next_column = covered + 1;
            }
        }
        Ok(())
    }
}
