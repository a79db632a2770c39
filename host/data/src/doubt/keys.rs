//! Keys that are not what they seem, so that nobody could look their rows up.

use crate::keys::Scalar;
use crate::{Table, Values, codes};
use masterbelt_diagnostics::{Diagnostic, excerpt, invisible_characters};
use masterbelt_ir::{MasterId, Program};

/// Warns of each key that is empty or has a character that cannot be seen. A ref with such a character either
/// names one of these rows or dangles.
pub fn check_key_texts(
    program: &Program,
    master: MasterId,
    table: &Table,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let declaration = &program.masters[master];
    let column = |field: &u32| &table.columns[*field as usize];
    let may_hold_text =
        |field: &&u32| matches!(column(field).values, Values::Strings { .. } | Values::Unions { .. });
    for field in declaration.key.iter().filter(may_hold_text) {
        let name = &program.record_fields(master)[*field as usize].name;
        for row in 0..table.row_count {
            let (_, Scalar::String(text)) = column(field).comparable(row) else { continue };
            // One part of a longer key may well be empty, as for the plain form of a monster.
            let is_empty = |part: &u32| column(part).comparable(row).1 == Scalar::String("");
            let warning =
                if text.is_empty() && *field == declaration.key[0] && declaration.key.iter().all(is_empty) {
                    Some(codes::key_empty(&declaration.path))
                } else {
                    doubt_key(name, text)
                };
            if let Some(mut warning) = warning {
                warning.cell = table.position(row, Some(*field)).map(Box::new);
                diagnostics.push(warning.in_group(declaration.path.as_str()));
            }
        }
    }
}

pub(super) fn doubt_key(name: &str, key: &str) -> Option<Diagnostic> {
    if key.bytes().all(|byte| byte.is_ascii_graphic()) {
        return None;
    }
    let at_an_end =
        key.chars().next().into_iter().chain(key.chars().next_back()).find(|it| it.is_whitespace());
    let character = at_an_end
        .or_else(|| key.chars().find(|&it| it.is_control() || matches!(it, '\u{2028}' | '\u{2029}')))
        .or_else(|| invisible_characters(key).next().map(|(_, character)| character))?;
    Some(codes::key_invisible(name, excerpt(key), format!("U+{:04X}", u32::from(character))))
}
