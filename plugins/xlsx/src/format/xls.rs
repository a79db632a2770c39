//! `.xls`. An encrypted `.xlsx` comes in the same container.

use super::Cell;
use super::stored::{StoredSheet, StoredWorkbook};
use crate::failure::{Failure, Reading};
use crate::value::{write_number, write_value};
use calamine::{Data, DataRef, Reader, SheetType, Xls, XlsError, Xlsx, XlsxError};
use masterbelt_sdk::import::{CellKind, Input};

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

/// Whether a sector that the allocation table has in use ends past the file. calamine would panic there.
fn is_cut_short(input: &Input) -> bool {
    const HEADER_SIZE: u32 = 512;
    const FREE: u32 = u32::MAX;
    let numbers = |offset, size| -> Option<Vec<u32>> {
        let bytes = Some(input.read_at(offset, size)).filter(|bytes| bytes.len() == size as usize)?;
        Some(bytes.as_chunks().0.iter().map(|&number| u32::from_le_bytes(number)).collect())
    };
    let Some(header) = numbers(0, HEADER_SIZE) else { return true };
    let sector_size = if header[7] >> 16 == 12 { 4096 } else { 512 };
    let start = |sector: u64| (sector + 1) * u64::from(sector_size);
    // The header ends with the places of the table's first sectors, which cover 7 MB or more.
    header[19..].iter().take(header[11] as usize).zip(0..).any(|(&place, index)| {
        let Some(table) = numbers(start(place.into()), sector_size) else { return true };
        let last_used = table.iter().rposition(|&next| next != FREE);
        last_used.is_some_and(|last| start(index * table.len() as u64 + last as u64 + 1) > input.size())
    })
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
