//! A row taken as the header, and what is wrong with it.

use super::listed;
use super::wanted::{Naming, Wanted, folded};
use crate::codes;
use crate::rows::{Row, trim};
use masterbelt_diagnostics::{CellPosition, Diagnostic, excerpt, nearest};

pub(crate) struct Header {
    pub naming: Naming,
    pub number: u32,
    line: u32,
    /// With the empty cells at its end.
    pub width: u32,
    /// Each cell that has text, with its column.
    pub names: Vec<(u32, String)>,
    pub is_padded: bool,
    /// The further columns of each used name that is merged over several, with that name.
    pub spanned: Vec<(u32, String)>,
}

impl Header {
    pub fn new(row: Row<'_>, naming: Option<Naming>, wanted: &Wanted) -> Self {
        let naming = naming.unwrap_or_else(|| Naming { missing: wanted.fields.clone(), ..Naming::default() });
        let further = |&first: &u32| (first + 1..).take_while(move |&column| row.is_merged_copy(column));
        let name = |column| (column, trim(row.cell(column).text).to_owned());
        Self {
            spanned: naming.used.iter().flat_map(further).map(name).collect(),
            naming,
            number: row.number(),
            line: row.line(),
            width: row.width(),
            names: row.filled_cells().map(|(column, cell)| (column, trim(cell.text).to_owned())).collect(),
            is_padded: super::is_padded(row),
        }
    }

    pub fn fits(&self) -> bool {
        self.naming.missing.is_empty()
    }

    /// Of rows that do not fit, the one with the highest score was most likely meant as the header.
    pub fn score(&self) -> (usize, bool) {
        (self.naming.used.len(), self.names.len() > 1)
    }

    pub fn errors(&self, master: &str, wanted: &Wanted, table: &CellPosition) -> Vec<Diagnostic> {
        let at = |column| CellPosition { row: Some(self.line), column, ..table.clone() };
        let mut used = self.naming.used.clone();
        used.extend(self.spanned.iter().map(|(column, _)| column));
        used.sort_unstable();
        let unused: Vec<_> =
            self.names.iter().filter(|(column, _)| used.binary_search(column).is_err()).collect();
        let unused_names = || listed(unused.iter().map(|(_, name)| name));
        let mut errors = Vec::new();
        let mut has_suggestion = false;
        for slot in self.naming.missing.iter().map(|&slot| &wanted.slots[slot]) {
            let error = codes::column_missing(master, excerpt(&slot.header)).in_group(master);
            // A header that no field can be named like is the likeliest one to need the option.
            let example = unused.iter().find(|(_, name)| !is_identifier(name)).or(unused.first());
            errors.push(match (nearest_name(&slot.header, &unused), example) {
                (Some((column, name)), _) => {
                    has_suggestion = true;
                    let error = error
                        .at_cell(at(Some(*column)))
                        .with_note(masterbelt_diagnostics::codes::did_you_mean(name));
                    if is_identifier(name) {
                        error
                    } else {
                        error.with_note(codes::map_the_column(&slot.path, name, unused_names()))
                    }
                }
                (None, Some((_, name))) => error.at_cell(at(None)).with_note(codes::map_the_column(
                    &slot.path,
                    excerpt(name),
                    unused_names(),
                )),
                (None, None) => error.at_cell(at(None)),
            });
        }
        if used.is_empty() && !has_suggestion && errors.len() > 1 {
            return vec![
                codes::header_not_found(master, listed(wanted.headers()), unused_names()).at_cell(at(None)),
            ];
        }
        for &(slot, first, second) in &self.naming.duplicates {
            let error = codes::column_duplicate(
                &wanted.slots[slot].path,
                u64::from(first) + 1,
                u64::from(second) + 1,
            );
            errors.push(error.at_cell(at(Some(second))));
        }
        errors
    }
}

fn nearest_name<'a>(header: &str, names: &[&'a (u32, String)]) -> Option<&'a (u32, String)> {
    let plain = |name: &str| folded(name).filter(|character| !character.is_whitespace()).collect::<String>();
    let (header, plain_names) =
        (plain(header), names.iter().map(|(_, name)| plain(name)).collect::<Vec<_>>());
    let near = if plain_names.contains(&header) { &header } else { nearest(&header, &plain_names)? };
    plain_names.iter().position(|name| name == near).map(|index| names[index])
}

fn is_identifier(name: &str) -> bool {
    name.chars().all(|character| character.is_ascii_alphanumeric() || matches!(character, '_' | '.'))
}
