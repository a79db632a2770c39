//! Numbers as people write them. An integer never passes through a float.

use super::scalar::Fault;
use super::with_collected;
use crate::CellKind;
use crate::rows::{Cell, trim};
use std::borrow::Cow;

/// What is known of the decimal mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mark {
    PointLikely,
    CommaLikely,
    /// By option `decimal`.
    Stated(u8),
}

/// How the numbers of a cell are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Notation {
    pub mark: Mark,
    /// Whether digits may stand in groups of three.
    pub has_groups: bool,
}

impl Notation {
    /// That of JSON, and of a cell that was stored as a number.
    pub const BARE: Self = Self { mark: Mark::Stated(b'.'), has_groups: false };

    pub fn prefers_comma(self) -> bool {
        matches!(self.mark, Mark::CommaLikely | Mark::Stated(b','))
    }
}

/// From this many digits on, spreadsheets show an integer with an exponent, and save what they show.
const SHORTENED_FROM_DIGITS: i64 = 12;

/// Reads `-?[0-9]{1,18}`, which cannot overflow.
#[inline]
pub(super) fn plain_integer(text: &str) -> Option<i64> {
    let (sign, digits) = match text.as_bytes() {
        [b'-', digits @ ..] => (-1, digits),
        digits => (1, digits),
    };
    if digits.is_empty() || digits.len() > 18 {
        return None;
    }
    let mut value = 0;
    for digit in digits {
        let digit = digit.wrapping_sub(b'0');
        if digit > 9 {
            return None;
        }
        value = value * 10 + i64::from(digit);
    }
    Some(sign * value)
}

pub(crate) fn parse_integer(cell: Cell<'_>, notation: Notation) -> Result<i128, Fault> {
    if cell.kind == CellKind::InexactNumber {
        return Err(Fault::Inexact);
    }
    if let Some(value) = plain_integer(cell.text) {
        return Ok(value.into());
    }
    let text = to_ascii(cell.text)?;
    let (negative, unsigned) = split_sign(&text);
    let magnitude = match parse_radix(unsigned) {
        Some(magnitude) => magnitude?,
        None => Decimal::parse(unsigned, notation_of(cell, notation), true)?.to_integer()?,
    };
    Ok(if negative { -magnitude } else { magnitude })
}

pub(crate) fn parse_float(cell: Cell<'_>, notation: Notation) -> Result<f64, Fault> {
    let notation = notation_of(cell, notation);
    let is_plain =
        !notation.prefers_comma() && cell.text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-'));
    let value = match is_plain.then(|| cell.text.parse::<f64>()) {
        Some(Ok(value)) => value,
        _ => {
            let text = to_ascii(cell.text)?;
            let (negative, unsigned) = split_sign(&text);
            let magnitude = match (parse_radix(unsigned), unsigned.strip_suffix('%')) {
                (Some(magnitude), _) => magnitude? as f64,
                (None, Some(percent)) => Decimal::parse(percent.trim_end(), notation, false)?.to_float(-2)?,
                (None, None) => Decimal::parse(unsigned, notation, false)?.to_float(0)?,
            };
            if negative { -magnitude } else { magnitude }
        }
    };
    if value.is_finite() { Ok(value) } else { Err(Fault::OutOfRange) }
}

/// The integer that a stored number misses only by rounding, as `(1.07-1)*100` gives 7.00000000000001.
pub(super) fn almost_integer(cell: Cell<'_>) -> Option<String> {
    /// Nobody types a fraction with so many digits, and noise has them all.
    const NOISY_FROM_DIGITS: usize = 13;
    let digits = cell.text.bytes().filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0').count();
    let value: f64 = cell.text.parse().ok().filter(|_| cell.kind == CellKind::Number)?;
    // In a large number, the last of the 15 digits is worth more.
    let tolerance = (value.abs() * 2e-14).clamp(1e-9, 1e-6);
    (digits >= NOISY_FROM_DIGITS && (value - value.round()).abs() < tolerance)
        .then(|| (value.round() as i64).to_string())
}

fn notation_of(cell: Cell<'_>, notation: Notation) -> Notation {
    if cell.kind == CellKind::Text { notation } else { Notation::BARE }
}

/// Trims, and replaces full-width and typographic characters.
fn to_ascii(text: &str) -> Result<Cow<'_, str>, Fault> {
    let text = trim(text);
    if text.is_ascii() {
        return Ok(Cow::Borrowed(text));
    }
    let replace = |character| match character {
        '\0'..='\x7f' => Ok(character),
        '！'..='～' => Ok(char::from((u32::from(character) - 0xFEE0) as u8)),
        '\u{2212}' => Ok('-'),
        '\u{a0}' | '\u{2009}' | '\u{202f}' => Ok(' '),
        '\u{2019}' => Ok('\''),
        _ => Err(Fault::Invalid),
    };
    text.chars().map(replace).collect()
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// None when the text has no prefix of a radix.
fn parse_radix(text: &str) -> Option<Result<i128, Fault>> {
    let radix = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => return None,
    };
    let digits = &text[2..];
    let is_valid = digits.ends_with(|last: char| last.is_digit(radix))
        && digits.chars().all(|digit| digit == '_' || digit.is_digit(radix));
    Some(if is_valid {
        accumulate(digits.chars().filter_map(|digit| digit.to_digit(radix)), radix)
    } else {
        Err(Fault::Invalid)
    })
}

fn accumulate(mut digits: impl Iterator<Item = u32>, radix: u32) -> Result<i128, Fault> {
    let step = |value: i128, digit| value.checked_mul(radix.into())?.checked_add(i128::from(digit));
    digits.try_fold(0, step).ok_or(Fault::OutOfRange)
}

/// An unsigned decimal number. Its parts still hold their marks between digits.
struct Decimal<'a> {
    whole: &'a str,
    fraction: &'a str,
    exponent: Option<i64>,
}

impl<'a> Decimal<'a> {
    fn parse(text: &'a str, notation: Notation, for_integer: bool) -> Result<Self, Fault> {
        let (mantissa, exponent) = match text.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => {
                (mantissa, Some(exponent.parse::<i32>().map_err(|_| Fault::Invalid)?.into()))
            }
            None => (text, None),
        };
        let mark = decimal_mark(mantissa, notation, for_integer, exponent.is_some())?;
        let (whole, fraction) = mantissa.split_once(char::from(mark)).unwrap_or((mantissa, ""));
        let is_valid = (is_digits(whole) || whole.is_empty() || (notation.has_groups && is_grouped(whole)))
            && (is_digits(fraction) || fraction.is_empty())
            && whole.len() + fraction.len() > 0;
        if is_valid { Ok(Self { whole, fraction, exponent }) } else { Err(Fault::Invalid) }
    }

    fn digits(&self) -> impl Iterator<Item = u32> + Clone {
        self.whole.chars().chain(self.fraction.chars()).filter_map(|digit| digit.to_digit(10))
    }

    /// The power of ten by which the digits, read as an integer, are multiplied.
    fn scale(&self) -> i64 {
        self.exponent.unwrap_or(0) - self.fraction.bytes().filter(u8::is_ascii_digit).count() as i64
    }

    fn to_integer(&self) -> Result<i128, Fault> {
        let significant = self.digits().skip_while(|&digit| digit == 0);
        let (count, scale) = (significant.clone().count() as i64, self.scale());
        let whole_count = (count + scale).max(0) as usize;
        if count == 0 {
            Ok(0)
        } else if scale > 0 && count + scale >= SHORTENED_FROM_DIGITS {
            Err(Fault::DigitsLost)
        } else if significant.clone().skip(whole_count).any(|digit| digit != 0) {
            Err(Fault::Fraction)
        } else {
            accumulate(significant.chain(std::iter::repeat(0)).take(whole_count), 10)
        }
    }

    /// Shifts the exponent instead of dividing, so that `7%` is the float nearest to 0.07.
    fn to_float(&self, shift: i64) -> Result<f64, Fault> {
        let mut exponent = itoa::Buffer::new();
        let digits = self.digits().map(|digit| b'0' + digit as u8);
        let bytes = digits.chain([b'e']).chain(exponent.format(self.scale() + shift).bytes());
        with_collected(bytes, |text| std::str::from_utf8(text).ok()?.parse().ok()).ok_or(Fault::Invalid)
    }
}

/// Which of `.` and `,` starts the fraction. The other may group thousands.
fn decimal_mark(
    mantissa: &str,
    notation: Notation,
    for_integer: bool,
    has_exponent: bool,
) -> Result<u8, Fault> {
    let comma_likely = match notation.mark {
        _ if !notation.has_groups && mantissa.contains(',') => return Err(Fault::Invalid),
        Mark::Stated(mark) => return Ok(mark),
        likely => likely == Mark::CommaLikely,
    };
    let Some(at) = mantissa.rfind(['.', ',']) else { return Ok(b'.') };
    let (before, last, after) = (&mantissa[..at], mantissa.as_bytes()[at], &mantissa[at + 1..]);
    let other = if last == b'.' { b',' } else { b'.' };
    if before.as_bytes().contains(&last) {
        return Ok(other);
    }
    if !is_digits(before) || !is_digits(after) || has_exponent {
        // `1,` is more likely a list cut short than a number.
        return if last == b',' && after.is_empty() { Err(Fault::Invalid) } else { Ok(last) };
    }
    match (last, is_grouped(mantissa), for_integer) {
        (b',', true, true) if !comma_likely => Ok(other),
        (b'.', true, false) if !comma_likely => Ok(last),
        (_, true, _) => Err(Fault::Ambiguous),
        // `1,0000` is ten thousand to those who group by four, and `10,00` may be a slip.
        (b',', false, true)
            if !comma_likely && after.len() > 1 && after.bytes().all(|digit| digit == b'0') =>
        {
            Err(Fault::Ambiguous)
        }
        _ => Ok(last),
    }
}

/// Digits, with `_` only between them.
fn is_digits(text: &str) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    text.starts_with(is_digit) && text.ends_with(is_digit) && text.chars().all(|c| is_digit(c) || c == '_')
}

/// Groups of three, with one kind of mark between them.
pub(crate) fn is_grouped(text: &str) -> bool {
    let Some(mark) = text.chars().find(|character| !character.is_ascii_digit()) else { return false };
    let mut groups = text.split(mark);
    matches!(mark, ',' | '.' | ' ' | '\'')
        && groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3 && group.bytes().all(|digit| digit.is_ascii_digit()))
}
