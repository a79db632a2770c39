//! Strings that a spreadsheet wrote in place of what was typed.

use super::Reading;
use crate::rows::Cell;
use crate::{CellKind, codes};
use masterbelt_diagnostics::{Diagnostic, excerpt};

/// As Excel, Google Sheets and LibreOffice save them in a text file, in English and in the languages that
/// translate them.
const ERROR_NAMES: &str = "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #ERROR! #SPILL! #CALC! #FIELD! \
    #BLOCKED! #CONNECT! #BUSY! #UNKNOWN! #GETTING_DATA #PYTHON! #NV #BEZUG! #WERT! #ZAHL! #VALEUR! #NOM? \
    #NOMBRE! #NUL! #N/D #¡REF! #¡VALOR! #¡DIV/0! #¿NOMBRE? #¡NUM! #¡NULO! #VALOR! #NOME? #NÚM! #NULO! #RIF! \
    #VALORE! #N/B #VERW! #WAARDE! #DEEL/0! #NAAM? #GETAL! #ADR! #ARG! #DZIEL/0! #NAZWA? #LICZBA! #Н/Д \
    #ССЫЛКА! #ЗНАЧ! #ДЕЛ/0! #ИМЯ? #ЧИСЛО! #ПУСТО!";

pub(crate) fn is_error_name(text: &str) -> bool {
    match text.as_bytes() {
        [b'#', b'N', b'V'] | [b'#', _, .., b'!' | b'?'] => ERROR_NAMES.split(' ').any(|name| name == text),
        [b'#', ..] => text.contains(['/', '_']) && ERROR_NAMES.split(' ').any(|name| name == text),
        [b'E', b'r', b'r', b':', b'5', b'0'..=b'9', b'0'..=b'9'] => true,
        _ => false,
    }
}

/// Like `1.23457E+15`, which is how a spreadsheet saves a number of twelve digits or more.
fn is_shortened(text: &str) -> bool {
    let [b'1'..=b'9', b'.' | b',', digits @ .., b'E', b'+', tens, units] = text.as_bytes() else {
        return false;
    };
    !digits.is_empty()
        && digits.iter().chain([tens, units]).all(u8::is_ascii_digit)
        && [*tens, *units] >= *b"11"
}

/// A quick test that nearly every string passes, and no doubtful one.
#[inline]
pub(crate) fn may_be_doubtful(cell: Cell<'_>) -> bool {
    cell.kind != CellKind::Text
        || matches!(cell.text.as_bytes(), [b'#' | b' ', ..] | [b'E', _, _, b':', ..] | [.., b'E', b'+', _, _])
}

impl Reading<'_> {
    /// `text` is the cell, or an item of it.
    pub(super) fn doubt_text(self, text: &str) -> Option<Diagnostic> {
        if let Some(shown) = self.shown {
            Some(codes::text_became_number(self.column(), excerpt(shown), excerpt(text)))
        } else if is_error_name(text) {
            Some(codes::error_as_text(self.column(), text))
        } else {
            is_shortened(text).then(|| codes::text_shortened(self.column(), excerpt(text)))
        }
    }
}
