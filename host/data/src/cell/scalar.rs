//! Bools, numbers, enums and strings.

use super::{Notation, Shape, parse_float, parse_integer};
use crate::rows::{Cell, trim};
use crate::{CellKind, Values};

/// Why a text is not a value. It is cheap to make, because a union tries one member after another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fault {
    Invalid,
    Fraction,
    OutOfRange,
    /// A mark could start the fraction or group thousands.
    Ambiguous,
    /// A long integer was saved with an exponent in place of its last digits.
    DigitsLost,
    /// The format keeps fewer digits than the number has.
    Inexact,
}

pub(crate) fn parse_bool(text: &str) -> Option<bool> {
    let text = trim(text);
    let is = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    if is(["true", "1", "yes", "１"]) {
        Some(true)
    } else {
        is(["false", "0", "no", "０"]).then_some(false)
    }
}

/// Adds nothing when it fails.
pub(super) fn push_scalar(
    shape: &Shape,
    values: &mut Values,
    cell: Cell<'_>,
    notation: Notation,
) -> Result<(), Fault> {
    match (shape, values) {
        (Shape::Bool, Values::Bools(values)) => values.push(parse_bool(cell.text).ok_or(Fault::Invalid)?),
        (Shape::Float, Values::Floats(values)) => values.push(parse_float(cell, notation)?),
        (Shape::String, Values::Strings { text, ends }) => {
            if cell.kind == CellKind::InexactNumber {
                return Err(Fault::Inexact);
            }
            text.push_str(cell.text);
            ends.push(text.len());
        }
        (Shape::Int(kind), values) => {
            let value = Some(parse_integer(cell, notation)?).filter(|&value| kind.holds(value));
            push_integer(values, value.ok_or(Fault::OutOfRange)?);
        }
        (Shape::Enum(variants), values) => {
            let by_number = || parse_integer(cell, notation).ok().filter(|&value| variants.has_value(value));
            let written = trim(cell.text);
            match (variants.by_name(written).or_else(by_number), variants.by_label(written)) {
                // The checker refuses most such labels, but does not know every way to write a number.
                (Some(value), Some(labelled)) if value != labelled => return Err(Fault::Invalid),
                (value, labelled) => push_integer(values, value.or(labelled).ok_or(Fault::Invalid)?),
            }
        }
        _ => return Err(Fault::Invalid),
    }
    Ok(())
}

/// The value is known to be in its type's range.
fn push_integer(values: &mut Values, value: i128) {
    match values {
        Values::Ints(values) => values.push(value as i64),
        Values::Uints(values) => values.push(value as u64),
        _ => {}
    }
}
