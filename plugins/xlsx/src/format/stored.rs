//! A workbook that has been read whole, for the formats that keep all sheets in one stream.

use super::{Cell, Workbook};
use crate::failure::Reading;
use calamine::Dimensions;
use std::ops::Range;

#[derive(Default)]
pub struct StoredWorkbook {
    pub sheets: Vec<StoredSheet>,
    sheet: usize,
    next_cell: usize,
}

#[derive(Default)]
pub struct StoredSheet {
    pub name: String,
    pub text: String,
    /// Only those that are not empty, each with its place in `text`.
    pub cells: Vec<(Cell, Range<usize>)>,
    pub merges: Vec<Dimensions>,
}

impl Workbook for StoredWorkbook {
    fn sheet_names(&self) -> Vec<String> {
        self.sheets.iter().map(|sheet| sheet.name.clone()).collect()
    }

    fn begin(&mut self, name: &str) -> Reading<Vec<Dimensions>> {
        self.sheet = self.sheets.iter().position(|sheet| sheet.name == name).unwrap_or(self.sheets.len());
        self.next_cell = 0;
        Ok(self.sheets.get(self.sheet).map(|sheet| sheet.merges.clone()).unwrap_or_default())
    }

    fn next_cell(&mut self, text: &mut String) -> Reading<Option<Cell>> {
        let Some(sheet) = self.sheets.get(self.sheet) else { return Ok(None) };
        let Some((cell, range)) = sheet.cells.get(self.next_cell) else { return Ok(None) };
        self.next_cell += 1;
        text.push_str(&sheet.text[range.clone()]);
        Ok(Some(*cell))
    }
}
