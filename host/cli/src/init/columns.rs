//! Guesses each column's type, and a table's key, from its cells.

use masterbelt_data::{CellKind, ScalarType, TextCell, TextTable};
use masterbelt_ir::IntKind;
use std::collections::HashSet;

/// A guess that needs more columns than this is more likely a coincidence than a key.
const WIDEST_KEY: usize = 4;

pub struct Column {
    /// Its place in the table.
    pub index: usize,
    /// None for a string.
    scalar: Option<ScalarType>,
    nullable: bool,
}

impl Column {
    pub fn guess(table: &TextTable, index: usize) -> Self {
        let filled: Vec<&TextCell> =
            table.rows.iter().map(|row| &row[index]).filter(|cell| !cell.is_blank()).collect();
        let name = table.header[index].to_lowercase();
        let is_flag = ["is", "has", "can"].iter().any(|verb| {
            name.starts_with(verb)
                && table.header[index]
                    .get(verb.len()..)
                    .is_some_and(|rest| rest.starts_with(|next: char| !next.is_lowercase()))
        });
        let all_fit = |ty: &ScalarType| !filled.is_empty() && filled.iter().all(|cell| table.fits(cell, *ty));
        // Zeros and ones are numbers unless the name says otherwise.
        let flag = is_flag.then_some(ScalarType::Bool);
        let numbers = [ScalarType::Int(IntKind::Int), ScalarType::Int(IntKind::Uint64), ScalarType::Float];
        let numbers = numbers.into_iter().filter(|ty| !filled.iter().any(|cell| would_lose_text(cell, *ty)));
        let scalar = flag.into_iter().chain(numbers).chain([ScalarType::Bool]).find(all_fit);
        Self { index, scalar, nullable: filled.len() < table.rows.len() }
    }

    pub fn type_name(&self) -> String {
        let base = match self.scalar {
            Some(ScalarType::Bool) => "bool",
            Some(ScalarType::Int(kind)) => kind.name(),
            Some(ScalarType::Float) => "float",
            None => "string",
        };
        if self.nullable { format!("{base} | null") } else { base.to_owned() }
    }

    pub fn can_be_key(&self) -> bool {
        !self.nullable && self.scalar != Some(ScalarType::Float)
    }

    /// Makes it a string, which any cell is.
    pub fn force_key(&mut self) {
        if !self.can_be_key() {
            (self.scalar, self.nullable) = (None, false);
        }
    }
}

/// Codes such as `007`, `1_2` or twenty digits parse as numbers, but do not survive it.
fn would_lose_text(cell: &TextCell, ty: ScalarType) -> bool {
    let text = cell.text.trim().as_bytes();
    let is_padded = matches!(text, [b'0', b'0'..=b'9', ..]);
    let is_too_long =
        ty == ScalarType::Float && text.iter().take_while(|byte| byte.is_ascii_digit()).count() > 15;
    cell.kind == CellKind::Text && (is_padded || is_too_long || text.contains(&b'_'))
}

pub fn is_named_id(table: &TextTable, index: usize) -> bool {
    table.header[index].eq_ignore_ascii_case("id")
}

/// The table's columns that tell its rows apart: one named `id`, or else the fewest from the left.
pub fn guess_key(table: &TextTable, columns: &[Column]) -> Option<Vec<usize>> {
    let eligible: Vec<usize> =
        columns.iter().filter(|column| column.can_be_key()).map(|column| column.index).collect();
    let is_unique = |key: &[usize]| {
        let mut seen = HashSet::new();
        table
            .rows
            .iter()
            .all(|row| seen.insert(key.iter().map(|&index| row[index].text.trim()).collect::<Vec<_>>()))
    };
    let named_id = eligible.iter().filter(|&&index| is_named_id(table, index)).map(|&index| vec![index]);
    let leading = (1..=eligible.len().min(WIDEST_KEY)).map(|width| eligible[..width].to_vec());
    let single = eligible.iter().map(|&index| vec![index]);
    let mut key = named_id.chain(leading).chain(single).find(|key| is_unique(key))?;
    for position in (1..key.len().saturating_sub(1)).rev() {
        let shorter = [&key[..position], &key[position + 1..]].concat();
        if is_unique(&shorter) {
            key = shorter;
        }
    }
    Some(key)
}
