//! Literals, and the values that they spell.

use super::{AstNode, tokens};
use crate::{SyntaxKind, SyntaxNode, SyntaxToken};
use std::ops::Range;

node! { Literal {} }

/// What a literal stands for. Numbers come without their sign.
#[derive(Debug, Clone, PartialEq)]
pub enum LiteralValue {
    Null,
    Bool(bool),
    /// None if it does not fit 128 bits, which is for the checker to report.
    Integer(Option<u128>),
    /// Always finite: the parser reports one that is too large.
    Float(f64),
    String(String),
}

impl Literal {
    /// True for `-1` as a variant's value or a pattern. In an expression, a minus sign is an operator.
    pub fn is_negative(&self) -> bool {
        self.token(SyntaxKind::Minus).is_some()
    }

    /// None for a malformed number, which the parser has reported.
    pub fn value(&self) -> Option<LiteralValue> {
        let token = tokens(&self.0).find(|token| token.kind().is_literal())?;
        match token.kind() {
            SyntaxKind::NullKeyword => Some(LiteralValue::Null),
            SyntaxKind::Integer => integer_value(token.text()),
            SyntaxKind::Float => {
                float_value(token.text()).filter(|value| value.is_finite()).map(LiteralValue::Float)
            }
            SyntaxKind::String => Some(LiteralValue::String(string_value(token.text()))),
            kind => Some(LiteralValue::Bool(kind == SyntaxKind::TrueKeyword)),
        }
    }
}

/// A string that is no expression: a path, or a filter's reason.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct StringLiteral(SyntaxToken);

impl StringLiteral {
    pub(super) fn within(node: &SyntaxNode) -> Option<Self> {
        tokens(node).find(|token| token.kind() == SyntaxKind::String).map(Self)
    }

    pub fn value(&self) -> String {
        string_value(self.0.text())
    }

    /// With the quotes.
    pub fn range(&self) -> Range<usize> {
        self.0.text_range().into()
    }
}

/// Underscores may only stand between digits.
fn are_digits(text: &str, radix: u32) -> bool {
    let is_digit = |character: char| character.is_digit(radix);
    text.starts_with(is_digit) && text.ends_with(is_digit) && text.chars().all(|c| c == '_' || is_digit(c))
}

pub(crate) fn integer_value(text: &str) -> Option<LiteralValue> {
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0b" | "0B", digits)) => (2, digits),
        Some(("0o" | "0O", digits)) => (8, digits),
        Some(("0x" | "0X", digits)) => (16, digits),
        _ => (10, text),
    };
    are_digits(digits, radix).then(|| {
        let mut values = digits.chars().filter_map(|character| character.to_digit(radix));
        LiteralValue::Integer(
            values.try_fold(0u128, |total, digit| total.checked_mul(radix.into())?.checked_add(digit.into())),
        )
    })
}

/// Infinite when the number is too large.
pub(crate) fn float_value(text: &str) -> Option<f64> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    let exponent = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    let is_valid = [whole, fraction, exponent].iter().all(|part| are_digits(part, 10));
    text.replace('_', "").parse().ok().filter(|_| is_valid)
}

/// The letter after a backslash, and the character that the two stand for.
pub(crate) const ESCAPES: [(char, char); 6] =
    [('"', '"'), ('\\', '\\'), ('n', '\n'), ('r', '\r'), ('t', '\t'), ('0', '\0')];

pub(crate) fn unescape(letter: char) -> Option<char> {
    ESCAPES.iter().find(|(known, _)| *known == letter).map(|(_, meaning)| *meaning)
}

/// The marks that can end a string which opens with this one. Only `"` is correct.
pub(crate) fn closing_quotes(opening: char) -> &'static [char] {
    match opening {
        '"' => &['"'],
        '\'' | '‘' | '’' => &['\'', '‘', '’'],
        '`' => &['`'],
        '「' => &['」'],
        '“' | '”' | '＂' => &['"', '“', '”', '＂'],
        _ => &[],
    }
}

/// Reads a faulty string as it was probably meant, so that it causes no second error.
pub(crate) fn string_value(text: &str) -> String {
    let mut characters = text.chars();
    let closing = characters.next().map_or(&[][..], closing_quotes);
    let mut value = String::with_capacity(text.len());
    while let Some(character) = characters.next().filter(|character| !closing.contains(character)) {
        match (character == '\\').then(|| characters.next()).flatten() {
            Some(letter) => match unescape(letter) {
                Some(meaning) => value.push(meaning),
                None => value.extend([character, letter]),
            },
            None => value.push(character),
        }
    }
    value
}
