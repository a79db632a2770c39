//! Operators and punctuation, and what input methods and other languages put in their place.

use super::{Input, Lexed};
use crate::{SyntaxKind, codes};
use winnow::Parser;
use winnow::combinator::{dispatch, empty, fail, opt, peek};
use winnow::token::{any, one_of};

pub fn half_width(character: char) -> char {
    match character {
        '！'..='～' => char::from_u32(u32::from(character) - 0xFEE0).unwrap_or(character),
        '、' => ',',
        '。' => '.',
        '−' | '–' | '—' => '-',
        '×' => '*',
        '÷' => '/',
        _ => character,
    }
}

fn then<'s>(mark: char) -> impl Parser<Input<'s>, bool, winnow::error::EmptyError> {
    opt(one_of(move |character: char| half_width(character) == mark)).map(|found| found.is_some())
}

/// `>` is always a token of its own. The parser joins `>>` and `>=` where it wants an operator.
fn mark(input: &mut Input<'_>) -> Lexed {
    use SyntaxKind::*;
    dispatch! { any.map(half_width);
        '(' => empty.value(LeftParen),
        ')' => empty.value(RightParen),
        '[' => empty.value(LeftBracket),
        ']' => empty.value(RightBracket),
        '{' => empty.value(LeftBrace),
        '}' => empty.value(RightBrace),
        ',' => empty.value(Comma),
        ':' => empty.value(Colon),
        '.' => empty.value(Dot),
        '+' => empty.value(Plus),
        '-' => empty.value(Minus),
        '*' => empty.value(Star),
        '/' => empty.value(Slash),
        '%' => empty.value(Percent),
        '^' => empty.value(Caret),
        '@' => peek(one_of(|next: char| next.is_alphabetic() || next == '_')).value(At),
        '>' => empty.value(Greater),
        '≥' | '≧' => empty.value(GreaterEqual),
        '≤' | '≦' => empty.value(LessEqual),
        '≠' => empty.value(BangEqual),
        '&' => then('&').value(Ampersand),
        '|' => then('|').value(Pipe),
        '!' => equality(BangEqual, &[], Bang),
        '=' => equality(EqualEqual, &[('>', Arrow)], Equal),
        '<' => equality(LessEqual, &[('<', ShiftLeft)], Less),
        _ => fail,
    }
    .parse_next(input)
}

/// Reads on from a mark that `=` can follow. A further `=`, as in `===`, is taken along.
fn equality<'s>(
    with_equal: SyntaxKind,
    others: &'static [(char, SyntaxKind)],
    alone: SyntaxKind,
) -> impl FnMut(&mut Input<'s>) -> Lexed {
    move |input| {
        if then('=').parse_next(input)? {
            return then('=').value(with_equal).parse_next(input);
        }
        for &(second, kind) in others {
            if then(second).parse_next(input)? {
                return Ok(kind);
            }
        }
        Ok(alone)
    }
}

pub fn punctuation(input: &mut Input<'_>) -> Lexed {
    let ((kind, text), range) = mark.with_taken().with_span().parse_next(input)?;
    if let Some(spelling) = kind.spelling().filter(|spelling| *spelling != text) {
        let diagnostic = if text.is_ascii() {
            codes::unsupported_operator(text, spelling)
        } else {
            codes::full_width_punctuation(text, spelling)
        };
        input.state.report(diagnostic, range);
    }
    Ok(kind)
}
