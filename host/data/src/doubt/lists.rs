//! Lists and maps that a spreadsheet has rewritten, or whose items are set apart by something else.

use super::{Reading, keys};
use crate::cell::{CellType, Mark, Shape, is_grouped, parse_float, parse_integer};
use crate::rows::{Cell, trim};
use crate::{CellKind, codes};
use masterbelt_diagnostics::{Diagnostic, excerpt};

/// What stands between the groups of a number as well as between the items of a list.
const GROUP_MARKS: [char; 4] = [',', '，', ' ', '\u{a0}'];

/// Whether a character is what another script, or its keyboard, has for the separator.
pub(super) fn looks_like(character: char, separator: &str) -> bool {
    match (separator, character) {
        (",", '、' | '､' | '﹐' | '﹑' | '،') | (";", '﹔' | '؛' | '\u{37e}') | ("|", '￨' | '│') => {
            true
        }
        (" ", '\u{3000}' | '\u{a0}') => true,
        (_, '！'..='～') => separator.as_bytes() == [(u32::from(character) - 0xFEE0) as u8],
        _ => false,
    }
}

impl<'a> Reading<'a> {
    pub(super) fn doubt_list(self, item: &CellType) -> Option<Diagnostic> {
        let doubt = match self.kind {
            CellKind::Text => self.doubt_separators(item).or_else(|| self.doubt_saved_text(item)),
            // `1.10` is stored as 1.1.
            CellKind::Number if self.separator() == "." && self.text.contains('.') => {
                Some(self.rewritten(item))
            }
            CellKind::Number => self.doubt_stored_number(&listed([self.text])),
            CellKind::DateTime if matches!(self.separator(), "-" | "/" | ":" | "." | " ") => {
                Some(self.rewritten(item))
            }
            _ => None,
        };
        if doubt.is_none() && item.takes_any_text() {
            self.pieces().find_map(|it| self.doubt_text(it))
        } else {
            doubt
        }
    }

    pub(super) fn doubt_map(self, key: &CellType, value: &CellType) -> Option<Diagnostic> {
        if !key.takes_any_text() && !value.takes_any_text() {
            return self.doubt_numbers_in_map(value);
        }
        for (left, right) in self.pieces().filter_map(|entry| entry.split_once(':')) {
            // Without a second colon, what follows the look-alike could not be an entry.
            let hides_entry =
                right.contains([':', '：']) && right.contains(|it| looks_like(it, self.separator()));
            let doubt = hides_entry
                .then(|| self.with_look_alikes())
                .or_else(|| self.doubt_text(trim(left)).or_else(|| self.doubt_text(trim(right))))
                .or_else(|| keys::doubt_key(self.column(), trim(left)));
            if doubt.is_some() {
                return doubt;
            }
        }
        self.doubt_numbers_in_map(value)
    }

    /// `1:101,102` may be one value, or entries that were cut short. `gold:1,500` is a price.
    fn doubt_numbers_in_map(self, value: &CellType) -> Option<Diagnostic> {
        if self.separator() == "," || !self.text.contains(GROUP_MARKS) {
            return None;
        }
        let mut values = self.pieces().filter_map(|entry| Some(trim(entry.split_once(':')?.1)));
        let (text, items) = values
            .find_map(|text| Some((text, self.items_in_number(text, value).filter(|it| is_even(it))?)))?;
        Some(self.separator_doubtful(self.number(text, value), listed(items)))
    }

    /// For a union, whose number took a cell that its list could have taken.
    pub(super) fn doubt_number_for_list(self, number: &CellType) -> Option<Diagnostic> {
        if self.kind == CellKind::Number {
            return self.doubt_stored_number(self.text);
        }
        let meant = listed(self.items_in_number(self.text, number)?);
        Some(self.separator_doubtful(self.number(self.text, number), meant))
    }

    fn doubt_separators(self, item: &CellType) -> Option<Diagnostic> {
        if !self.text.is_ascii() && self.text.contains(|it| looks_like(it, self.separator())) {
            return Some(self.with_look_alikes());
        }
        if item.takes_empty_text() && self.pieces().last() == Some("") {
            return Some(codes::list_trailing_separator(self.column(), excerpt(self.text), self.separator()));
        }
        // Between commas, no number has groups.
        if self.separator() == "," || !self.text.contains(GROUP_MARKS) {
            return None;
        }
        // Who has used the separator knows it, so `1,500|2,500` is two numbers. `101,102|103` is still suspect.
        let is_alone = self.pieces().filter(|piece| !piece.is_empty()).count() == 1;
        let hidden = |piece| self.items_in_number(piece, item).filter(|items| is_alone || is_even(items));
        self.pieces().find_map(hidden)?;
        let read = listed(self.pieces().map(|piece| self.number(piece, item)));
        let meant = listed(self.pieces().flat_map(|piece| hidden(piece).unwrap_or_else(|| vec![piece])));
        Some(self.separator_doubtful(read, meant))
    }

    /// The items that a text which was read as one number could also be: `101,102`, but not `1,000`.
    fn items_in_number(self, text: &'a str, ty: &CellType) -> Option<Vec<&'a str>> {
        let is_number =
            ty.members().iter().any(|member| matches!(member.shape, Shape::Int(_) | Shape::Float));
        let has_decimal_comma = self.converter.notation.prefers_comma() && text.contains([',', '，']);
        let items: Vec<_> = text.split(GROUP_MARKS).collect();
        let is_item = |item: &&str| {
            let digits = item.strip_prefix('-').unwrap_or(item);
            digits.chars().all(char::is_numeric)
                && (digits.chars().count() == 1 || !digits.starts_with(['0', '０']))
        };
        let was_number =
            || parse_float(Cell::text(text), self.converter.notation).is_ok() || !ty.takes_any_text();
        (is_number && !has_decimal_comma && items.len() > 1 && items.iter().all(is_item) && was_number())
            .then_some(items)
    }

    /// What a text was read as, for a message.
    fn number(self, text: &str, ty: &CellType) -> String {
        let has = |is_it: fn(&Shape) -> bool| ty.members().iter().any(|member| is_it(&member.shape));
        let (cell, notation) = (Cell::text(text), self.converter.notation);
        match (parse_integer(cell, notation), parse_float(cell, notation)) {
            (Ok(integer), _) if has(|shape| matches!(shape, Shape::Int(_))) => integer.to_string(),
            (_, Ok(float)) if has(|shape| matches!(shape, Shape::Float)) => float.to_string(),
            _ => text.to_owned(),
        }
    }

    /// A workbook's cell that holds a number. `read` is what the field makes of it.
    fn doubt_stored_number(self, read: &str) -> Option<Diagnostic> {
        let became_number = |shown: &str| {
            codes::list_became_number(self.column(), excerpt(shown), read, listed(shown.split(',')))
        };
        if self.text.contains('.')
            && self.separator() == ","
            && self.converter.notation.mark == Mark::Stated(b',')
        {
            return Some(became_number(&self.text.replace('.', ",")));
        }
        // A spreadsheet takes commas for groups when three digits or more follow each, and then groups them anew.
        let whole = self.text.trim_start_matches('-').split('.').next()?.as_bytes();
        let could_be_split = whole.get(1..whole.len().checked_sub(2)?)?.iter().any(|&digit| digit != b'0');
        self.shown.filter(|shown| could_be_split && shown.contains(',')).map(became_number)
    }

    /// A text file has what the spreadsheet showed: a regrouped number, a time with its seconds, or a date.
    fn doubt_saved_text(self, item: &CellType) -> Option<Diagnostic> {
        let is_rewritten = match self.separator() {
            "," | "." | " " | "'" if is_grouped(self.text.trim_start_matches('-')) => {
                self.pieces().skip(1).any(|group| group.starts_with('0'))
            }
            ":" => matches!(self.three_numbers()?, [_, ..60, 0]) && self.text.ends_with(":00"),
            "-" | "/" | "." => matches!(
                self.three_numbers()?,
                [1900..2100, 1..=12, 1..=31] | [1..=12, 1..=31, 1900..2100] | [1..=31, 1..=12, 1900..2100]
            ),
            _ => false,
        };
        is_rewritten.then(|| self.rewritten(item))
    }

    fn three_numbers(self) -> Option<[u32; 3]> {
        let mut pieces = self.text.split(self.separator());
        let mut next = || pieces.next()?.parse().ok();
        Some([next()?, next()?, next()?]).filter(|_| pieces.next().is_none())
    }

    fn rewritten(self, item: &CellType) -> Diagnostic {
        codes::list_rewritten(
            self.column(),
            excerpt(self.text),
            listed(self.pieces().map(|piece| self.number(piece, item))),
        )
    }

    fn with_look_alikes(self) -> Diagnostic {
        let meant =
            self.pieces().flat_map(|piece| piece.split(|it| looks_like(it, self.separator()))).map(trim);
        let quoted = |piece: &str| format!("\"{piece}\"");
        self.separator_doubtful(listed(self.pieces().map(quoted)), listed(meant.map(quoted)))
    }

    fn separator_doubtful(self, read: String, meant: String) -> Diagnostic {
        codes::list_separator_doubtful(self.column(), excerpt(self.text), read, meant, self.separator())
    }

    fn separator(self) -> &'a str {
        self.converter.separator()
    }

    fn pieces(self) -> impl Iterator<Item = &'a str> {
        self.text.split(self.separator()).map(trim)
    }
}

fn is_even(items: &[&str]) -> bool {
    items.iter().all(|item| item.len() == items[0].len())
}

/// Items as a message shows them: `[1, 2]`.
fn listed<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    format!("[{}]", excerpt(&items.join(", ")))
}
