//! Writes a stored value as the text that the host expects.

mod code;
mod digits;
mod time;

pub use code::Formats;
pub use digits::{Digits, Notation};
pub use time::Epoch;

use masterbelt_sdk::import::CellKind;
use std::fmt::{Arguments, Write};

/// What a cell holds, whatever the file format.
#[derive(Debug, Clone, Copy)]
pub enum Value<'a> {
    Text(&'a str),
    /// Its format says whether it is a date.
    Number(f64),
    Bool(bool),
    /// A date, a time or a duration that the file holds in ISO 8601, or claims to.
    Iso(&'a str),
    /// Such as `#REF!`.
    Error(&'a str),
    /// A formula whose result was not saved.
    Uncomputed,
}

/// What a cell's number format says of its value.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Plain,
    Digits(Digits),
    /// With or without a time of day.
    Date,
    /// Such as `h:mm`.
    Time,
    /// Such as `[h]:mm`, which goes past 24 hours.
    Elapsed,
}

impl Value<'_> {
    pub fn write(self, format: Format, epoch: Epoch, text: &mut String) -> CellKind {
        let (kind, written) = match self {
            Self::Number(number) if matches!(format, Format::Plain | Format::Digits(_)) => {
                return write_number(number, text);
            }
            Self::Number(serial) => {
                let written = time::write_serial(serial, format, epoch, text);
                return written.map_or_else(|| write_number(serial, text), |()| CellKind::Date);
            }
            Self::Iso(written) => return time::write_iso(written, format, epoch, text),
            Self::Text(written) => (CellKind::Text, written),
            Self::Bool(value) => (CellKind::Bool, if value { "true" } else { "false" }),
            Self::Error(name) => (CellKind::Error, name),
            Self::Uncomputed => (CellKind::UnsavedFormula, ""),
        };
        text.push_str(written);
        kind
    }
}

fn append(text: &mut String, formatted: Arguments<'_>) {
    // Writing to a string cannot fail.
    let _ = text.write_fmt(formatted);
}

/// Rounds to the 15 digits that a spreadsheet shows, which drops the noise of its arithmetic.
fn write_number(value: f64, text: &mut String) -> CellKind {
    const FIRST_OF_16_DIGITS: f64 = 1e15;
    if !value.is_finite() {
        text.push_str("#NUM!");
        return CellKind::Error;
    }
    if value.abs() < FIRST_OF_16_DIGITS && value.fract() == 0.0 {
        text.push_str(itoa::Buffer::new().format(value as i64));
        return CellKind::Number;
    }
    let start = text.len();
    append(text, format_args!("{value}"));
    if text.len() - start > 15 {
        text.truncate(start);
        append(text, format_args!("{value:.14e}"));
        let rounded = text[start..].parse().ok().filter(|rounded: &f64| rounded.is_finite()).unwrap_or(value);
        text.truncate(start);
        append(text, format_args!("{rounded}"));
    }
    if value.abs() < FIRST_OF_16_DIGITS { CellKind::Number } else { CellKind::ImpreciseNumber }
}
