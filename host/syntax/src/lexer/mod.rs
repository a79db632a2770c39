//! Splits a text into tokens that cover every byte.
//!
//! A mistake becomes the token that was probably meant, so that the parser goes on undisturbed.

mod marks;
mod words;

use crate::{SyntaxKind, codes};
use masterbelt_diagnostics::{Diagnostic, SourceFile, excerpt};
use std::collections::BTreeSet;
use std::ops::Range;
use winnow::combinator::{alt, opt, preceded};
use winnow::error::EmptyError;
use winnow::stream::{LocatingSlice, Location, Stream};
use winnow::token::{any, one_of, rest, take_till, take_until, take_while};
use winnow::{Parser, Stateful};

#[derive(Debug, Clone)]
pub struct Token {
    pub kind: SyntaxKind,
    pub range: Range<usize>,
}

#[derive(Debug, Default)]
pub struct Faults {
    pub diagnostics: Vec<Diagnostic>,
    /// Lines on which text was lost to a mistake. Further errors there would only be its echo.
    pub garbled_lines: BTreeSet<u32>,
}

#[derive(Debug)]
struct State<'s> {
    source: &'s SourceFile,
    faults: Faults,
}

impl State<'_> {
    fn report(&mut self, diagnostic: Diagnostic, range: Range<usize>) {
        self.faults.diagnostics.push(diagnostic.at(self.source.span(range)));
    }

    fn garble(&mut self, range: Range<usize>) {
        let span = self.source.span(range);
        self.faults.garbled_lines.extend(span.start.line..=span.end.line);
    }
}

type Input<'s> = Stateful<LocatingSlice<&'s str>, State<'s>>;
type Lexed<T = SyntaxKind> = Result<T, EmptyError>;

pub fn lex(source: &SourceFile) -> (Vec<Token>, Faults) {
    let state = State { source, faults: Faults::default() };
    let mut input = Input { input: LocatingSlice::new(source.text()), state };
    let mut tokens = Vec::new();
    // Only the end of the text fails: `unknown` takes any character.
    while let Ok((kind, range)) = token.with_span().parse_next(&mut input) {
        tokens.push(Token { kind, range });
    }
    (tokens, input.state.faults)
}

fn token(input: &mut Input<'_>) -> Lexed {
    if input.current_token_start() == 0 && opt('\u{feff}').parse_next(input)?.is_some() {
        return Ok(SyntaxKind::Whitespace);
    }
    alt((
        take_while(1.., is_whitespace).value(SyntaxKind::Whitespace),
        words::number,
        words::word,
        alt((line_comment, block_comment, hash_comment)),
        marks::punctuation,
        words::string,
        irregular_space,
        unknown,
    ))
    .parse_next(input)
}

fn is_whitespace(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r' | '\u{c}')
}

/// Leaves the line ending, of either kind.
fn rest_of_line<'s>(input: &mut Input<'s>) -> Lexed<&'s str> {
    let line = winnow::combinator::peek(take_till(0.., '\n')).parse_next(input)?;
    Ok(input.next_slice(line.trim_end_matches('\r').len()))
}

fn line_comment(input: &mut Input<'_>) -> Lexed {
    let text = preceded("//", rest_of_line).parse_next(input)?;
    Ok(if text.starts_with('/') { SyntaxKind::DocComment } else { SyntaxKind::LineComment })
}

fn block_comment(input: &mut Input<'_>) -> Lexed {
    let opening = "/*".span().parse_next(input)?;
    if opt((take_until(0.., "*/"), "*/")).parse_next(input)?.is_none() {
        let lost = rest.span().parse_next(input)?;
        input.state.garble(lost);
        input.state.report(codes::unterminated_block_comment(), opening);
    }
    Ok(SyntaxKind::BlockComment)
}

fn hash_comment(input: &mut Input<'_>) -> Lexed {
    let (hash, _) = (one_of(['#', '＃']).span(), rest_of_line).parse_next(input)?;
    input.state.garble(hash.clone());
    input.state.report(codes::hash_comment(), hash);
    Ok(SyntaxKind::LineComment)
}

fn irregular_space(input: &mut Input<'_>) -> Lexed {
    let is_invisible = |character: char| {
        let has_no_width = matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{2069}' | '\u{feff}');
        !is_whitespace(character) && (has_no_width || character.is_whitespace() || character.is_control())
    };
    let ((first, _), range) =
        (one_of(is_invisible), take_while(0.., is_invisible)).with_span().parse_next(input)?;
    input.state.report(codes::unexpected_space(format_args!("U+{:04X}", u32::from(first))), range);
    Ok(SyntaxKind::Whitespace)
}

fn unknown(input: &mut Input<'_>) -> Lexed {
    let start = input.current_token_start();
    let first = any.parse_next(input)?;
    take_while(0.., first).parse_next(input)?;
    let range = start..input.current_token_start();
    let unexpected = codes::unexpected_character(excerpt(&input.state.source.text()[range.clone()]));
    let diagnostic = match marks::half_width(first) {
        ';' => codes::unexpected_semicolon(),
        '?' => unexpected.with_note(codes::nullable_type()),
        _ => unexpected,
    };
    input.state.garble(range.clone());
    input.state.report(diagnostic, range);
    Ok(SyntaxKind::Unknown)
}
