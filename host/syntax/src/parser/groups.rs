//! Pairs of brackets, and the lists in them.

use super::brackets::closing_of;
use super::{Pairing, Parser, Place};
use crate::SyntaxKind::{self, *};
use crate::codes;
use masterbelt_diagnostics::excerpt;

impl Parser<'_> {
    /// Parses what a pair of brackets holds. The rule sees the closing bracket as the end of the file.
    pub(super) fn group(&mut self, opening: SyntaxKind, place: Place, rule: impl FnOnce(&mut Self)) {
        let start = self.position();
        let closing = closing_of(opening).unwrap_or(EndOfFile);
        let (end, is_closed) =
            match self.lexeme_at(start).filter(|it| it.kind == opening).map(|it| it.pairing) {
                Some(Pairing::ClosedAt(end)) => (end, true),
                Some(Pairing::MissingAt(end)) => (end, false),
                _ => match self.stray_ahead(closing) {
                    Some(end) => (end, true),
                    None => {
                        self.expect(opening);
                        return;
                    }
                },
            };
        self.nested(|parser| {
            parser.expect(opening);
            let outer = (parser.end, parser.place);
            parser.end = end.min(parser.end);
            // The brace in `if f(a {` still opens the block.
            if is_closed || opening == LeftBrace || parser.place != Place::Header {
                parser.place = place;
            }
            rule(parser);
            while is_closed && !parser.at_end() {
                parser.reject(codes::unexpected_token(parser.found()), |_| false);
            }
            (parser.end, parser.place) = outer;
            if is_closed {
                parser.eat(closing);
            } else {
                parser.report_unclosed(start, closing);
            }
        });
    }

    /// The closing bracket, on the current line or lined up with it, whose opening one is missing here.
    fn stray_ahead(&self, closing: SyntaxKind) -> Option<usize> {
        let position = self.position();
        let stray = *self.strays.get(self.strays.partition_point(|&stray| stray < position))?;
        let (header, lexeme) = (self.lexemes.get(position.checked_sub(1)?)?, self.lexeme_at(stray)?);
        let is_near = lexeme.line == header.line || (lexeme.starts_line && lexeme.indent == header.indent);
        (lexeme.kind == closing && is_near).then_some(stray)
    }

    fn report_unclosed(&mut self, opening: usize, closing: SyntaxKind) {
        let last = self.position().saturating_sub(1).max(opening);
        // A comment that never ends takes the closing bracket with it.
        let is_cut_off = self.position() == self.lexemes.len() && self.is_garbled(last..last + 1);
        if !is_cut_off && !self.is_garbled(opening..last) {
            let closing = closing.spelling().unwrap_or_default();
            self.mistake(codes::unclosed_delimiter(self.text_at(opening), closing), opening);
        }
        self.last_mistake = Some(self.position());
    }

    /// Items without separators, in braces. The rule must take at least one token.
    pub(super) fn braced(&mut self, mut item: impl FnMut(&mut Self)) {
        self.group(LeftBrace, Place::Statement, |parser| {
            while !parser.at_end() {
                item(parser);
            }
        });
    }

    /// Items with commas between them, and perhaps after the last. `item` must take the token that `starts` it.
    pub(super) fn list(
        &mut self,
        opening: SyntaxKind,
        starts: impl Fn(&Self) -> bool,
        mut item: impl FnMut(&mut Self),
    ) {
        let pairing = self.lexeme_at(self.position()).map(|lexeme| lexeme.pairing);
        let is_unclosed = opening != LeftBrace && matches!(pairing, Some(Pairing::MissingAt(_)));
        self.group(opening, Place::Enclosed, |parser| {
            while !parser.at_end() {
                if starts(parser) {
                    item(parser);
                    if parser.at_end() || parser.eat(Comma) {
                        continue;
                    }
                }
                let previous = parser.position().saturating_sub(1);
                if is_unclosed && (parser.at(LeftBrace) || !starts(parser)) {
                    break;
                }
                let is_debris = parser.continues_line(0) && parser.is_garbled(previous..previous);
                if starts(parser) && !is_debris {
                    parser.mistake(codes::missing_comma(excerpt(parser.text_at(previous))), previous);
                } else {
                    parser.reject(codes::unexpected_token(parser.found()), |parser| parser.at(Comma));
                    parser.eat(Comma);
                }
            }
        });
    }
}
