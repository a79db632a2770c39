//! Names, keywords, numbers and strings.

use super::{Input, Lexed};
use crate::ast::{closing_quotes, float_value, integer_value, unescape};
use crate::{SyntaxKind, codes};
use masterbelt_diagnostics::excerpt;
use winnow::Parser;
use winnow::combinator::opt;
use winnow::stream::Location;
use winnow::token::{none_of, one_of, take_while};

/// Wider than what a name may hold, so that a name in another script is one mistake.
fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '＿')
}

pub fn word(input: &mut Input<'_>) -> Lexed {
    let (text, range) = take_while(1.., is_in_word).with_span().parse_next(input)?;
    if text.is_ascii() {
        return Ok(SyntaxKind::from_reserved_word(text).unwrap_or(SyntaxKind::Identifier));
    }
    if text.starts_with(|character| matches!(character, '０'..='９')) {
        let replacement: String = text.chars().map(super::marks::half_width).collect();
        input.state.report(codes::full_width_punctuation(excerpt(text), excerpt(&replacement)), range);
        return Ok(SyntaxKind::Integer);
    }
    input.state.report(codes::non_ascii_identifier(excerpt(text)), range);
    Ok(SyntaxKind::Identifier)
}

fn digit_led_word<'s>(input: &mut Input<'s>) -> Lexed<&'s str> {
    (one_of('0'..='9'), take_while(0.., is_in_word)).take().parse_next(input)
}

fn number_shape(input: &mut Input<'_>) -> Lexed {
    let whole = digit_led_word(input)?;
    let after_digits = whole.trim_start_matches(|character| matches!(character, '0'..='9' | '_'));
    if !after_digits.is_empty() && !after_digits.starts_with(['e', 'E']) {
        return Ok(SyntaxKind::Integer);
    }
    let fraction = opt(('.', digit_led_word).take()).parse_next(input)?;
    if fraction.unwrap_or(whole).ends_with(['e', 'E']) {
        opt((one_of(['+', '-']), digit_led_word)).parse_next(input)?;
    }
    Ok(if fraction.is_none() && after_digits.is_empty() { SyntaxKind::Integer } else { SyntaxKind::Float })
}

pub fn number(input: &mut Input<'_>) -> Lexed {
    let ((kind, text), range) = number_shape.with_taken().with_span().parse_next(input)?;
    let is_finite = match kind {
        SyntaxKind::Float => float_value(text).map(f64::is_finite),
        _ => integer_value(text).map(|_| true),
    };
    match is_finite {
        Some(true) => {}
        Some(false) => input.state.report(codes::float_out_of_range(excerpt(text)), range),
        None => {
            input.state.garble(range.clone());
            input.state.report(codes::invalid_number(excerpt(text)), range);
        }
    }
    Ok(kind)
}

pub fn string(input: &mut Input<'_>) -> Lexed {
    let start = input.current_token_start();
    let opening = one_of(|character| !closing_quotes(character).is_empty()).parse_next(input)?;
    let mut first_bad_escape = None;
    let mut is_closed = false;
    while !is_closed
        && let Some((character, at)) = opt(none_of(['\n', '\r']).with_span()).parse_next(input)?
    {
        is_closed = closing_quotes(opening).contains(&character);
        if character == '\\'
            && let Some((letter, after)) = opt(none_of(['\n', '\r']).with_span()).parse_next(input)?
            && unescape(letter).is_none()
        {
            first_bad_escape.get_or_insert((letter, at.start..after.end));
        }
    }
    let range = start..input.current_token_start();
    if !is_closed {
        input.state.garble(range.clone());
    }
    // One error for a string: the backslashes of a Windows path are all the same mistake.
    if opening != '"' {
        input.state.report(codes::wrong_quotes(opening), range);
    } else if !is_closed {
        input.state.report(codes::unterminated_string(), range);
    } else if let Some((letter, escape)) = first_bad_escape {
        input.state.report(codes::invalid_escape(format_args!("\\{letter}")), escape);
    }
    Ok(SyntaxKind::String)
}
