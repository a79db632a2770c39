//! Opens a workbook by what it is, whatever its name says.

mod ods;
mod package;
mod repair;
mod stored;
mod xls;
mod xlsx;

use crate::failure::{Budget, Failure, Reading};
use calamine::Dimensions;
use masterbelt_sdk::import::{CellKind, Input, SourceFile};
use package::Package;

/// Where a cell stands, from zero, and how it was stored.
#[derive(Clone, Copy)]
pub struct Cell {
    pub row: u32,
    pub column: u32,
    pub kind: CellKind,
}

pub trait Workbook {
    /// Without charts.
    fn sheet_names(&self) -> Vec<String>;

    /// Starts at the top of a sheet, and gives its merged cells.
    fn begin(&mut self, sheet: &str) -> Reading<Vec<Dimensions>>;

    /// The next cell that is not empty, row by row. Its text goes into `text`, which is empty.
    fn next_cell(&mut self, text: &mut String) -> Reading<Option<Cell>>;
}

pub fn open(file: &SourceFile, input: Input) -> Reading<Box<dyn Workbook>> {
    let head = input.read_at(0, 8);
    if head == b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1" {
        return Ok(Box::new(xls::read(input)?));
    }
    if !head.starts_with(b"PK\x03\x04") {
        return Err(Failure::NotAWorkbook);
    }
    let mut budget = Budget(file.max_unpacked_size);
    let mut package = Package::open(input.clone(), &mut budget)?;
    if package.has(ods::CONTENT) {
        Ok(Box::new(ods::read(package.reader(ods::CONTENT)?, budget, file)?))
    } else if package.has("workbook.xml") {
        Ok(Box::new(xlsx::StreamedWorkbook::open(input, package)?))
    } else {
        Err(Failure::NotAWorkbook)
    }
}
