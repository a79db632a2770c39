//! `.xls`. An encrypted `.xlsx` comes in the same container.

use super::Cell;
use super::stored::{StoredSheet, StoredWorkbook};
use crate::failure::{Failure, Reading};
use crate::value::{write_number, write_value};
use calamine::{Data, DataRef, Reader, SheetType, Xls, XlsError, Xlsx, XlsxError};
use masterbelt_sdk::import::{CellKind, Input};

const SECTOR_SIZE: u64 = 512;

pub fn read(input: Input) -> Reading<StoredWorkbook> {
    if is_cut_short(&input) {
        return Err(Failure::Truncated);
    }
    if let Err(XlsxError::Password) = Xlsx::new(input.clone()) {
        return Err(Failure::Encrypted);
    }
    let mut book = Xls::new(input).map_err(|error| match error {
        XlsError::Password => Failure::Encrypted,
        other => other.into(),
    })?;
    let mut stored = StoredWorkbook::default();
    for name in book
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .map(|sheet| sheet.name.clone())
        .collect::<Vec<_>>()
    {
        let range = book.worksheet_range(&name)?;
        let mut sheet =
            StoredSheet { merges: book.merge_cells_by_sheet_name(&name)?, name, ..StoredSheet::default() };
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let start = sheet.text.len();
            let kind = write_data(value, book.has_1904_epoch(), &mut sheet.text);
            if sheet.text.len() > start {
                sheet.cells.push((
                    Cell { row: top + row as u32, column: left + column as u32, kind },
                    start..sheet.text.len(),
                ));
            }
        }
        stored.sheets.push(sheet);
    }
    Ok(stored)
}

/// Whether the header puts the directory, or a sector of the allocation table, past the end of the file.
fn is_cut_short(input: &Input) -> bool {
    let header = input.read_at(0, SECTOR_SIZE as u32);
    let (numbers, _) = header.as_chunks::<4>();
    let sectors =
        numbers.get(12).into_iter().chain(numbers.iter().skip(19)).map(|bytes| i32::from_le_bytes(*bytes));
    let last = sectors.filter_map(|sector| u64::try_from(sector).ok()).max().unwrap_or(0);
    (last + 1) * SECTOR_SIZE >= input.size()
}

fn write_data(value: &Data, has_1904_epoch: bool, text: &mut String) -> CellKind {
    let value = match value {
        Data::Int(value) => return write_number(*value as f64, text),
        Data::Float(value) => return write_number(*value, text),
        Data::String(string) | Data::DateTimeIso(string) | Data::DurationIso(string) => {
            DataRef::SharedString(string)
        }
        Data::Bool(value) => DataRef::Bool(*value),
        Data::DateTime(date) => DataRef::DateTime(*date),
        Data::Error(error) => DataRef::Error(error.clone()),
        Data::Empty => DataRef::Empty,
    };
    write_value(&value, has_1904_epoch, text)
}
