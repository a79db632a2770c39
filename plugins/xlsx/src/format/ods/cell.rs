//! A cell's value. Its attributes hold what is stored, and its paragraphs what is shown.

use crate::failure::{Failure, Reading};
use crate::sheet::{Origin, Place, Sheet};
use crate::value::{Digits, Format, Notation, Value};
use crate::xml::Tag;

/// What a cell's tag says of it.
pub struct Cell {
    kind: Kind,
    /// None when the attribute for its kind is missing.
    stored: Option<String>,
    origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Unstated,
    Text,
    Number,
    Percent,
    Bool,
    Date,
    Time,
    Error,
}

impl Cell {
    pub fn of(tag: Tag<'_>) -> Reading<Self> {
        let formula = tag.raw(b"table:formula");
        let kind = match tag.raw(b"office:value-type") {
            _ if tag.raw(b"calcext:value-type") == Some(b"error") => Kind::Error,
            Some(b"float" | b"currency") => Kind::Number,
            Some(b"percentage") => Kind::Percent,
            Some(b"boolean") => Kind::Bool,
            Some(b"date") => Kind::Date,
            Some(b"time") => Kind::Time,
            Some(_) => Kind::Text,
            None => Kind::Unstated,
        };
        let origin = match formula {
            Some(formula) if formula.starts_with(b"of:=SUBTOTAL(") => Origin::Subtotal,
            Some(_) => Origin::Formula,
            None => Origin::Typed,
        };
        Ok(Self { kind, stored: tag.text(kind.attribute())?, origin })
    }

    /// `shown` is None for a cell without a paragraph.
    pub fn push(&self, shown: Option<&str>, place: Place, sheet: &mut Sheet) -> Reading {
        let is_uncomputed = self.origin != Origin::Typed && shown.is_none();
        let (shown, mut format) = (shown.unwrap_or_default(), Format::Plain);
        let value = match (self.kind, self.stored.as_deref()) {
            (Kind::Error, _) => Value::Error(shown),
            (Kind::Unstated, None) if is_uncomputed => Value::Uncomputed,
            (Kind::Unstated | Kind::Text, stored) => {
                Value::Text(stored.filter(|it| !it.is_empty()).unwrap_or(shown))
            }
            (_, None) if self.origin != Origin::Typed => Value::Uncomputed,
            (kind, None) => return Err(Failure::damaged(kind.attribute())),
            (Kind::Bool, Some(stored)) => Value::Bool(stored == "1" || stored.eq_ignore_ascii_case("true")),
            (Kind::Date, Some(stored)) => Value::Iso(stored),
            (Kind::Time, Some(stored)) => {
                format = time_format(stored, shown);
                Value::Iso(stored)
            }
            (Kind::Number | Kind::Percent, Some(stored)) => {
                let number = stored.trim().parse().map_err(|_| Failure::damaged(stored))?;
                format = number_format(number, shown, self.kind == Kind::Percent);
                Value::Number(number)
            }
        };
        sheet.push(place, value, format, self.origin);
        Ok(())
    }
}

impl Kind {
    fn attribute(self) -> &'static [u8] {
        match self {
            Self::Number | Self::Percent => b"office:value",
            Self::Bool => b"office:boolean-value",
            Self::Date => b"office:date-value",
            Self::Time => b"office:time-value",
            Self::Unstated | Self::Text | Self::Error => b"office:string-value",
        }
    }
}

/// An elapsed time shows all the hours that are stored, as in `PT36H00M00S`.
fn time_format(stored: &str, shown: &str) -> Format {
    let hours = stored.strip_prefix("PT").and_then(|rest| rest.split_once('H'));
    if hours.is_some_and(|(hours, _)| shown.starts_with(hours)) { Format::Elapsed } else { Format::Time }
}

/// Works the format out from what it shows, whose marks may be those of any language.
fn number_format(number: f64, shown: &str, is_percent: bool) -> Format {
    if matches!(shown, "TRUE" | "FALSE") {
        return Digits { notation: Notation::Truth, ..Digits::default() }.into();
    }
    let shown = shown.trim().trim_start_matches('-');
    let (mantissa, notation) = match shown.split_once("E+").or_else(|| shown.split_once("E-")) {
        _ if is_percent => (shown.trim_end_matches('%').trim_end(), Notation::Percent),
        Some((mantissa, _)) => (mantissa, Notation::Exponent),
        None if shown.contains('/') => ("", Notation::Fraction),
        None => (shown, Notation::Decimal),
    };
    let is_bare = mantissa.chars().all(|it| it.is_ascii_digit() || it.is_whitespace() || ".,'’".contains(it));
    let runs = || mantissa.split(|it: char| !it.is_ascii_digit()).filter(|run| !run.is_empty());
    let (first, last) = (runs().next().unwrap_or_default(), runs().next_back().unwrap_or_default());
    let whole_digits = number.abs().max(1.0).log10() as usize + 1;
    let has_groups =
        notation == Notation::Decimal && whole_digits > 3 && first.len() <= 3 && runs().count() > 1;
    let whole_runs = if has_groups { whole_digits.div_ceil(3) } else { 1 };
    let length = |run: &str| run.len().try_into().unwrap_or(u8::MAX);
    Digits {
        least_whole: if first.starts_with('0') { length(first) } else { 0 },
        least_fraction: if is_bare && runs().count() > whole_runs && last.ends_with('0') {
            length(last)
        } else {
            0
        },
        has_groups: has_groups && is_bare,
        notation,
    }
    .into()
}
