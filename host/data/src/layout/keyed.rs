//! Gives a table of keyed records, such as JSON lines, the header that its file does not have.

use super::{Header, Wanted};
use crate::{Limits, RawBatch, codes};
use masterbelt_diagnostics::{CellPosition, Diagnostic, excerpt};

/// The keys as a header, in which each field that no key names has a column past them, and so is empty.
pub(super) fn header(keys: &[String], wanted: &Wanted) -> Option<Header> {
    let mut names: Vec<&str> = keys.iter().map(String::as_str).collect();
    for slot in header_of(&names, wanted)?.naming.missing {
        let name = wanted.slots[slot].header.as_str();
        if !names[keys.len()..].contains(&name) {
            names.push(name);
        }
    }
    let mut header = header_of(&names, wanted)?;
    // A cell past the keys then makes its row too long, and is not taken for one of those fields.
    header.width = keys.len() as u32;
    header.names.retain(|(column, _)| (*column as usize) < keys.len());
    Some(header)
}

fn header_of(names: &[&str], wanted: &Wanted) -> Option<Header> {
    let mut batch =
        RawBatch { row_ends: vec![names.len() as u32], row_numbers: vec![0], ..RawBatch::default() };
    for name in names {
        batch.text.push_str(name);
        batch.cell_ends.push(batch.text.len() as u32);
    }
    let row = batch.rows().next()?;
    Some(Header::new(row, wanted.naming(row), wanted))
}

/// Refuses more keys than a row may have columns.
pub(super) fn check_count(keys: &[String], limits: &Limits, table: &CellPosition) -> Result<(), Diagnostic> {
    if keys.len() > limits.columns as usize {
        return Err(codes::too_many_keys(limits.columns).at_cell(table.clone()));
    }
    Ok(())
}

/// An error for each field that two keys stand for.
pub(super) fn errors(
    keys: &[String],
    header: &Header,
    wanted: &Wanted,
    table: &CellPosition,
) -> Vec<Diagnostic> {
    let key = |column: u32| excerpt(keys.get(column as usize).map_or("", String::as_str));
    let mut errors = Vec::new();
    for &(slot, first, second) in &header.naming.duplicates {
        errors.push(
            codes::keys_clash(&wanted.slots[slot].path, key(first), key(second)).at_cell(table.clone()),
        );
    }
    errors
}

/// Puts every record below the header, which is row zero, and leaves it on its line.
pub(crate) fn put_below_header(batch: &mut RawBatch) {
    if batch.row_lines.is_empty() {
        batch.row_lines = batch.row_numbers.clone();
    }
    for number in &mut batch.row_numbers {
        *number = number.saturating_add(1);
    }
}
