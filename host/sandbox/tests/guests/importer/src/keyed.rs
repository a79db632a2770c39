//! The order `keyed`: each line is a record, as in `id=1 name=axe`.

use crate::exports::masterbelt::plugin::reader::CellBatch;
use crate::masterbelt::plugin::common::Extension;

fn pairs(line: &str) -> impl Iterator<Item = (&str, &str)> {
    line.split(' ').filter_map(|pair| pair.split_once('='))
}

fn keys(lines: &[String]) -> Vec<&str> {
    let mut keys = Vec::new();
    for (key, _) in lines.iter().flat_map(|line| pairs(line)) {
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    keys
}

/// The fault `cut` drops the last byte, and `unlisted` the last key.
pub fn extension(lines: &[String], fault: &str) -> Extension {
    let mut keys = keys(lines);
    if fault == "unlisted" {
        keys.pop();
    }
    let mut payload = Vec::new();
    for key in keys {
        payload.extend((key.len() as u32).to_le_bytes());
        payload.extend(key.bytes());
    }
    if fault == "cut" {
        payload.pop();
    }
    Extension { name: "keys".into(), payload }
}

/// The record on one line, or no rows past the last.
pub fn batch(lines: &[String], row: u32) -> CellBatch {
    let mut batch = crate::batch(row, None);
    let Some(line) = lines.get(row as usize) else { return batch };
    for (column, key) in keys(lines).into_iter().enumerate() {
        if let Some((_, text)) = pairs(line).find(|(other, _)| *other == key) {
            batch.text.extend(text.bytes());
            batch.cell_ends.push(batch.text.len() as u32);
            batch.cell_columns.push(column as u32);
        }
    }
    batch.row_ends.push(batch.cell_ends.len() as u32);
    batch.row_numbers.push(row);
    batch
}
