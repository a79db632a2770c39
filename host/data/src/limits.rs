//! How much a source may hold.

use crate::{RawBatch, codes};
use masterbelt_diagnostics::{CellPosition, Diagnostic};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Limits {
    /// The bytes of a source file, and of all that it unpacks to. Whoever opens the file checks it.
    pub file_size: u64,
    /// The bytes of one cell.
    pub cell_size: u32,
    pub columns: u32,
    /// The nesting of JSON in a cell.
    pub json_depth: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self { file_size: 2 << 30, cell_size: 16 << 20, columns: 16_384, json_depth: 64 }
    }
}

impl Limits {
    /// Refuses the first cell that is too large or too far to the right.
    pub(crate) fn check(&self, batch: &RawBatch, table: &CellPosition) -> Result<(), Diagnostic> {
        let may_have_large_cell = batch.text.len() > self.cell_size as usize;
        for row in batch.rows() {
            if row.width() > self.columns {
                return Err(codes::too_many_columns(self.columns).at_cell(row.position(table, None)));
            }
            if may_have_large_cell
                && let Some((column, _)) =
                    row.cells().find(|(_, cell)| cell.text.len() > self.cell_size as usize)
            {
                return Err(codes::cell_too_large(self.cell_size).at_cell(row.position(table, Some(column))));
            }
        }
        Ok(())
    }
}
