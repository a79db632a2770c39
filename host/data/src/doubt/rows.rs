//! Rows that pass as records, but may be captions, totals, or results that are out of date.

use crate::rows::{Row, trim};
use crate::{Remark, codes};
use masterbelt_diagnostics::{Diagnostic, excerpt};

pub(crate) struct RowDoubts<'a> {
    /// Each column that is used, with its header.
    cells: &'a [(u32, &'a str)],
    /// The columns whose stale results have been reported. Once is enough, since the remedy is the same.
    stale: Vec<u32>,
}

impl<'a> RowDoubts<'a> {
    pub fn new(cells: &'a [(u32, &'a str)]) -> Self {
        Self { cells, stale: Vec::new() }
    }

    #[inline]
    pub fn repeats_header(&self, row: Row<'_>) -> bool {
        let repeats = |&(column, header): &(u32, &str)| {
            let text = row.cell(column).text;
            text.len() >= header.len()
                && text.starts_with(|first: char| !first.is_ascii_digit())
                && trim(text) == header
        };
        self.cells.len() > 1 && self.cells.iter().all(repeats)
    }

    /// Each warning with its column and that column's header.
    pub fn of_remarks(&mut self, row: Row<'_>) -> Vec<(Diagnostic, u32, &'a str)> {
        let (mut warnings, mut has_merge, mut has_total) = (Vec::new(), false, false);
        for (column, remark) in row.remarks().filter(|(_, remark)| !matches!(remark, Remark::Shown(_))) {
            let Some(&(_, header)) = self.cells.iter().find(|(used, _)| *used == column) else { continue };
            match remark {
                Remark::Merged => has_merge = true,
                Remark::Total if !has_total => {
                    has_total = true;
                    warnings.push((codes::totals_row(header), column, header));
                }
                Remark::Stale if !self.stale.contains(&column) => {
                    self.stale.push(column);
                    warnings.push((codes::formula_stale(header), column, header));
                }
                _ => {}
            }
        }
        if has_merge && let Some(column) = self.caption(row) {
            warnings.push((codes::merged_row(excerpt(row.cell(column).text)), column, ""));
        }
        warnings
    }

    /// The column of a merged cell that fills several fields, and is all that the record has.
    fn caption(&self, row: Row<'_>) -> Option<u32> {
        let filled =
            self.cells.iter().map(|(column, _)| *column).filter(|&column| !row.cell(column).is_blank());
        let (first, last) = (filled.clone().min()?, filled.max()?);
        (first < last && (first + 1..=last).all(|column| row.is_merged_copy(column))).then_some(first)
    }
}
