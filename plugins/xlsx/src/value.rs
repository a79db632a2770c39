//! Writes a stored value as the text that the host expects.

use calamine::{DataRef, ExcelDateTime, ExcelDateTimeType};
use masterbelt_sdk::import::CellKind;
use std::fmt::{Arguments, Write};

const MILLISECONDS_PER_DAY: u64 = 86_400_000;
/// The serial number after 9999-12-31. A spreadsheet shows no date from there on.
const END_OF_DATES: f64 = 2_958_466.0;

fn append(text: &mut String, formatted: Arguments<'_>) {
    // Writing to a string cannot fail.
    let _ = text.write_fmt(formatted);
}

pub fn write_value(value: &DataRef<'_>, has_1904_epoch: bool, text: &mut String) -> CellKind {
    let (kind, written) = match value {
        DataRef::Empty => (CellKind::Text, ""),
        DataRef::SharedString(string) => (CellKind::Text, *string),
        DataRef::String(string) => (CellKind::Text, string.as_str()),
        DataRef::Bool(value) => (CellKind::Bool, if *value { "true" } else { "false" }),
        DataRef::DateTimeIso(date) | DataRef::DurationIso(date) => return write_iso(date, text),
        DataRef::Int(value) => return write_number(*value as f64, text),
        DataRef::Float(value) => return write_number(*value, text),
        DataRef::DateTime(date) => return write_date(date, has_1904_epoch, text),
        DataRef::Error(error) => {
            append(text, format_args!("{error}"));
            return CellKind::Error;
        }
    };
    text.push_str(written);
    kind
}

/// Rounds to the 15 digits that a spreadsheet shows, which drops the noise of its arithmetic.
pub fn write_number(value: f64, text: &mut String) -> CellKind {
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

fn write_date(date: &ExcelDateTime, has_1904_epoch: bool, text: &mut String) -> CellKind {
    let serial = date.as_f64();
    if !(0.0..END_OF_DATES).contains(&serial) {
        return write_number(serial, text);
    }
    // Rounded first, so that a hair before midnight becomes the next day and not 24:00.
    let milliseconds = (serial * MILLISECONDS_PER_DAY as f64).round() as u64;
    let (days, time) = (milliseconds / MILLISECONDS_PER_DAY, milliseconds % MILLISECONDS_PER_DAY);
    if date.is_duration() || days == 0 {
        return write_time(milliseconds, text);
    }
    let (year, month, day, ..) =
        ExcelDateTime::new(days as f64, ExcelDateTimeType::DateTime, has_1904_epoch).to_ymd_hms_milli();
    append(text, format_args!("{year:04}-{month:02}-{day:02}"));
    if time > 0 {
        text.push('T');
        write_time(time, text);
    }
    CellKind::Date
}

/// A time of day, or a duration once it is a day or longer.
pub fn write_time(milliseconds: u64, text: &mut String) -> CellKind {
    let (seconds, fraction) = (milliseconds / 1000, milliseconds % 1000);
    let (hours, minutes, seconds) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
    if hours < 24 {
        append(text, format_args!("{hours:02}:{minutes:02}:{seconds:02}"));
    } else {
        append(text, format_args!("PT{hours}H{minutes}M{seconds}"));
    }
    if fraction > 0 {
        append(text, format_args!(".{fraction:03}"));
    }
    if hours >= 24 {
        text.push('S');
    }
    CellKind::Date
}

/// For a date that the file already holds in ISO 8601, or claims to.
pub fn write_iso(date: &str, text: &mut String) -> CellKind {
    const MIDNIGHTS: [&str; 4] = ["T00:00:00", "T00:00:00Z", "T00:00:00.000", "T00:00:00.000Z"];
    let date = MIDNIGHTS.iter().find_map(|time| date.strip_suffix(time)).unwrap_or(date);
    text.push_str(date);
    let is_iso = !date.is_empty() && date.bytes().all(|byte| b"0123456789+-.:DHMPSTYZ".contains(&byte));
    if is_iso { CellKind::Date } else { CellKind::Text }
}

/// Decodes `_x000D_` and its kin, which calamine does for all strings but a formula's.
pub fn write_unescaped(mut escaped: &str, text: &mut String) {
    while let Some((before, after)) = escaped.split_once("_x") {
        text.push_str(before);
        let digits = after.get(..5).and_then(|digits| digits.strip_suffix('_'));
        let digits = digits.filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
        let character = digits.and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?));
        match character {
            Some(character) => text.push(character),
            None => text.push_str("_x"),
        }
        escaped = if character.is_some() { &after[5..] } else { after };
    }
    text.push_str(escaped);
}
