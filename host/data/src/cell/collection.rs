//! Lists and maps written as `1,2` and `a:1,b:2`.

use super::{CellType, Converted, Converter, Mark, Notation, Shape, parse_float};
use crate::rows::{Cell, trim};
use crate::{CellKind, Column, Values, codes};
use hashbrown::HashSet;
use masterbelt_diagnostics::excerpt;
use std::ops::Range;

impl Converter<'_> {
    /// Adds a list, a map or a product that is not null.
    pub(super) fn push_collection(&self, ty: &CellType, column: &mut Column, cell: Cell<'_>) -> Converted {
        let text = trim(cell.text);
        let opener = if matches!(ty.shape, Shape::List(_)) { '[' } else { '{' };
        if text.starts_with(opener) {
            return self.push_json_text(ty, column, text);
        }
        let splits = |part: &CellType| text.is_empty() || part.members().iter().any(CellType::is_scalar);
        // A separator may end the last item too, unless that could also be read as one more item.
        let body = match &ty.shape {
            Shape::List(item) if item.takes_empty_text() => text,
            _ => text.strip_suffix(self.separator()).unwrap_or(text),
        };
        let pieces = body.split(self.separator()).map(trim).filter(|_| !text.is_empty());
        let splitter = self.for_pieces();
        match (&ty.shape, &mut column.values) {
            (Shape::List(item), Values::Lists { items, ends }) if splits(item) => {
                if self.could_be_one_float(item, cell) {
                    return Err(codes::list_ambiguous(self.column_name, excerpt(text)).into());
                }
                let mut end = ends.last().copied().unwrap_or(0);
                for piece in pieces {
                    splitter.push_text(item, items, Cell { text: piece, kind: cell.kind })?;
                    end += 1;
                }
                ends.push(end);
            }
            (Shape::Map(key, value), Values::Maps { keys, values, ends }) if splits(value) => {
                let start = ends.last().copied().unwrap_or(0);
                let mut end = start;
                for piece in pieces.clone() {
                    // A spreadsheet takes `1:2` for a time of day, and what it saves is no longer that entry.
                    let Some((left, right)) =
                        piece.split_once(':').filter(|_| cell.kind != CellKind::DateTime)
                    else {
                        return Err(codes::invalid_map_entry(self.column_name, excerpt(piece)).into());
                    };
                    splitter.push_text(key, keys, Cell::text(trim(left)))?;
                    splitter.push_text(value, values, Cell::text(trim(right)))?;
                    end += 1;
                }
                let written = pieces.map(|piece| trim(piece.split(':').next().unwrap_or(piece)));
                self.refuse_repeated_keys(keys, start..end, written)?;
                ends.push(end);
            }
            _ if text.is_empty() => return Err(codes::cell_empty(self.column_name, self.name(ty)).into()),
            _ => return Err(codes::json_expected(self.column_name, excerpt(text), self.name(ty)).into()),
        }
        column.mark(false);
        Ok(())
    }

    /// Between commas, `100 200` is more likely a list with the wrong separator than a grouped number.
    fn for_pieces(&self) -> Self {
        match self.list_separator {
            None | Some(",") => Self { notation: Notation { has_groups: false, ..self.notation }, ..*self },
            Some(_) => *self,
        }
    }

    /// Where the comma is the decimal mark, `1,5` is one float as much as it is two.
    fn could_be_one_float(&self, item: &CellType, cell: Cell<'_>) -> bool {
        self.list_separator.is_none()
            && self.notation.prefers_comma()
            && item.members().iter().any(|member| matches!(member.shape, Shape::Float))
            && cell.text.contains(',')
            && parse_float(cell, Notation { mark: Mark::Stated(b','), ..self.notation }).is_ok()
    }

    /// Compares values, not spellings: `1` and `01` are one key.
    pub(super) fn refuse_repeated_keys<'a>(
        &self,
        keys: &Column,
        entries: Range<usize>,
        written: impl Iterator<Item = &'a str>,
    ) -> Converted {
        const FEW: usize = 16;
        let mut seen = HashSet::new();
        let repeated = entries.clone().zip(written).find(|&(entry, _)| {
            let key = keys.comparable(entry);
            if entries.len() <= FEW {
                (entries.start..entry).any(|earlier| keys.comparable(earlier) == key)
            } else {
                !seen.insert(key)
            }
        });
        repeated
            .map_or(Ok(()), |(_, key)| Err(codes::map_key_duplicate(self.column_name, excerpt(key)).into()))
    }
}
