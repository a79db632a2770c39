//! `.xlsx` and `.xlsm`, streamed a cell at a time. The shared strings are read once for all sheets.

use super::package::{Package, Sign};
use super::repair::repaired;
use super::{Cell, Workbook};
use crate::failure::{Failure, Reading};
use crate::value::{write_unescaped, write_value};
use calamine::{DataRef, Dimensions, Reader, SheetType, Xlsx, XlsxCellReader};
use masterbelt_sdk::import::{CellKind, Input};
use self_cell::{MutBorrow, self_cell};
use std::collections::BTreeMap;

type Cells<'a> = Option<XlsxCellReader<'a, Input>>;

self_cell! {
    /// The workbook, and the reader of one sheet, which borrows it.
    struct Borrowed {
        owner: MutBorrow<Xlsx<Input>>,
        #[not_covariant]
        dependent: Cells,
    }
}

pub struct StreamedWorkbook {
    /// None only while `begin` takes it apart.
    book: Option<Borrowed>,
    sheet_names: Vec<String>,
    /// By sheet, once asked for: they stand after the cells, so finding them takes a pass of its own. None
    /// when no sheet has any.
    merges: Option<BTreeMap<String, Vec<Dimensions>>>,
    has_1904_epoch: bool,
    has_placeholder_results: bool,
}

impl StreamedWorkbook {
    pub fn open(input: Input, package: Package) -> Reading<Self> {
        let merges = package.shows(Sign::MergedCells).then(BTreeMap::new);
        let has_placeholder_results = package.shows(Sign::PlaceholderResults);
        let book = Xlsx::new(repaired(package)?.unwrap_or(input))?;
        let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        Ok(Self {
            sheet_names: sheets.map(|sheet| sheet.name.clone()).collect(),
            merges,
            has_1904_epoch: book.has_1904_epoch(),
            has_placeholder_results,
            book: Some(Borrowed::new(MutBorrow::new(book), |_| None)),
        })
    }

    fn merges_of(&mut self, book: &mut Xlsx<Input>, sheet: &str) -> Reading<Vec<Dimensions>> {
        let Some(merges) = &mut self.merges else { return Ok(Vec::new()) };
        if !merges.contains_key(sheet) {
            merges.insert(sheet.to_owned(), book.merge_cells_by_sheet_name(sheet)?);
        }
        Ok(merges[sheet].clone())
    }
}

impl Workbook for StreamedWorkbook {
    fn sheet_names(&self) -> Vec<String> {
        self.sheet_names.clone()
    }

    fn begin(&mut self, sheet: &str) -> Reading<Vec<Dimensions>> {
        let mut book = self.book.take().ok_or(Failure::NotAWorkbook)?.into_owner().into_inner();
        let mut merges = self.merges_of(&mut book, sheet);
        self.book = Some(Borrowed::new(MutBorrow::new(book), |book| {
            book.borrow_mut().worksheet_cells_reader(sheet).map_err(|error| merges = Err(error.into())).ok()
        }));
        merges
    }

    fn next_cell(&mut self, text: &mut String) -> Reading<Option<Cell>> {
        let Some(book) = &mut self.book else { return Ok(None) };
        book.with_dependent_mut(|_, cells| {
            let Some(cells) = cells else { return Ok(None) };
            while let Some(cell) = cells.next_cell_with_formula_metadata()? {
                let kind = match (&cell.value, cell.formula.is_some()) {
                    (DataRef::Empty, true) => CellKind::UnsavedFormula,
                    (DataRef::Float(0.0), true) if self.has_placeholder_results => CellKind::UnsavedFormula,
                    (DataRef::DateTime(date), true)
                        if self.has_placeholder_results && date.as_f64() == 0.0 =>
                    {
                        CellKind::UnsavedFormula
                    }
                    (DataRef::String(result), true) => {
                        write_unescaped(result, text);
                        CellKind::Text
                    }
                    (value, _) => write_value(value, self.has_1904_epoch, text),
                };
                if kind != CellKind::Text || !text.is_empty() {
                    return Ok(Some(Cell { row: cell.pos.0, column: cell.pos.1, kind }));
                }
            }
            Ok(None)
        })
    }
}
