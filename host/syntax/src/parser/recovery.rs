//! Reports each mistake once, and finds the place from which to go on.

use super::{CHAIN_LIMIT, NESTING_LIMIT, Pairing, Parser, is_only_infix};
use crate::SyntaxKind::{self, *};
use crate::codes;
use masterbelt_diagnostics::{Diagnostic, excerpt};
use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

/// The names that a list has had so far, each with its position.
pub type Seen<'s> = HashMap<&'s str, usize>;

impl<'s> Parser<'s> {
    /// Reports a fault that leaves the structure clear.
    pub(super) fn report(&mut self, diagnostic: Diagnostic, range: Range<usize>) {
        if !self.has_given_up {
            self.faults.diagnostics.push(diagnostic.at(self.source.span(range)));
        }
    }

    pub(super) fn report_here(&mut self, diagnostic: Diagnostic) {
        self.report(diagnostic, self.range_at(self.position()));
    }

    /// Reports that the grammar fails at a token, unless it has just failed, or has failed on that line.
    pub(super) fn mistake(&mut self, diagnostic: Diagnostic, position: usize) {
        let line = self.lexemes.get(position).map_or(u32::MAX, |lexeme| lexeme.line);
        let is_new_place = self.last_mistake.replace(self.position()) != Some(self.position());
        if self.faults.garbled_lines.insert(line) && is_new_place {
            self.report(diagnostic, self.range_at(position));
        }
    }

    /// Reports that something should follow the last token. The code is given that token's text.
    pub(super) fn missing(&mut self, code: impl FnOnce(Cow<'s, str>) -> Diagnostic) {
        let position = self.position();
        let previous = position.saturating_sub(1);
        let diagnostic = code(excerpt(self.text_at(previous)));
        if self.lexemes.get(position).is_some_and(|lexeme| !lexeme.starts_line) {
            self.mistake(diagnostic.with_note(codes::found_instead(excerpt(self.text()))), position);
        } else if self.is_garbled(previous..position) {
            self.last_mistake = Some(position);
        } else {
            self.mistake(diagnostic, previous);
        }
    }

    /// Whether a mistake is known on the lines from one position up to and with another.
    pub(super) fn is_garbled(&self, positions: Range<usize>) -> bool {
        let line = |position: usize| self.lexemes.get(position).map_or(u32::MAX, |lexeme| lexeme.line);
        self.faults.garbled_lines.range(line(positions.start)..=line(positions.end)).next().is_some()
    }

    pub(super) fn expect(&mut self, kind: SyntaxKind) -> bool {
        let is_there = self.eat(kind);
        if !is_there {
            self.missing(|after| codes::expected_token(kind.spelling().unwrap_or_default(), after));
        }
        is_there
    }

    /// Like `expect`, but takes a mark that people write in its place as if it were the right one.
    /// Returns whether what should come next is worth parsing.
    pub(super) fn expect_instead_of(&mut self, kind: SyntaxKind, mistaken: SyntaxKind) -> bool {
        if self.expect(kind) {
            return true;
        }
        if self.at(mistaken) {
            self.bump_as(kind, 1);
        }
        self.continues_line(0)
    }

    pub(super) fn expect_string(&mut self) {
        if !self.eat(String) {
            self.missing(codes::expected_string);
            let marker = self.start();
            while self.continues_line(0) && !self.at(LeftBrace) {
                self.skip_one();
            }
            self.finish(marker, Error);
        }
    }

    pub(super) fn at_word(&self) -> bool {
        self.at(Identifier) || self.current().is_keyword()
    }

    /// Takes the current word as a name, reserved or not, and returns its position.
    pub(super) fn word_as_name(&mut self) -> usize {
        if !self.at(Identifier) && !self.is_garbled(self.position()..self.position()) {
            self.report_here(codes::reserved_identifier(self.text()));
        }
        self.bump_as(Identifier, 1);
        self.position() - 1
    }

    /// A keyword on a new line starts something else, unless what follows shows it to be a name.
    pub(super) fn at_name(&self) -> bool {
        self.at(Identifier)
            || (self.at_word() && (self.continues_line(0) || matches!(self.ahead(1), Colon | Equal | Comma)))
    }

    pub(super) fn name(&mut self) -> Option<usize> {
        if self.at_name() {
            return Some(self.word_as_name());
        }
        self.missing(codes::expected_name);
        if self.continues_line(0) && self.current().is_literal() {
            self.leaf(Error);
        }
        None
    }

    pub(super) fn check_unique(
        &mut self,
        seen: &mut Seen<'s>,
        position: usize,
        code: impl FnOnce(&'s str) -> Diagnostic,
    ) {
        let name = self.text_at(position);
        let first = *seen.entry(name).or_insert(position);
        if first != position && !self.is_garbled(position..position) {
            let note = masterbelt_diagnostics::codes::first_declared_here();
            let note = note.at(self.source.span(self.range_at(first)));
            self.report(code(name).with_note(note), self.range_at(position));
        }
    }

    /// Skips a token, or a pair of brackets with all that it holds.
    pub(super) fn skip_one(&mut self) {
        let end = match self.lexeme_at(self.position()).map(|lexeme| lexeme.pairing) {
            Some(Pairing::ClosedAt(closing)) => closing + 1,
            Some(Pairing::MissingAt(end)) => end,
            _ => self.position() + 1,
        };
        while self.position() < end && !self.at_end() {
            self.last_mistake = Some(self.position());
            self.bump();
        }
    }

    /// Reports the current token, and skips the rest of its construct, or up to a token that `resumes`.
    pub(super) fn reject(&mut self, diagnostic: Diagnostic, resumes: impl Fn(&Self) -> bool) {
        let position = self.position();
        if self.lexeme_at(position).is_some_and(|lexeme| lexeme.pairing == Pairing::Stray) {
            // A bracket often loses its partner to an earlier mistake, which has been reported.
            if !self.is_garbled(self.start_of_indented(position)..position) {
                self.mistake(codes::unmatched_delimiter(self.text()), position);
            }
        } else if !(self.at_continuation() && self.is_garbled(position.saturating_sub(1)..position)) {
            self.mistake(diagnostic, position);
        }
        let marker = self.start_documented();
        self.skip_one();
        while self.continues_line_of(position) && !resumes(self) {
            self.skip_one();
        }
        self.finish(marker, Error);
    }

    fn at_continuation(&self) -> bool {
        matches!(self.current(), Dot | ElseKeyword) || is_only_infix(self.current())
    }

    /// Whether the current token seems to go on with what the line of an earlier one began.
    pub(super) fn continues_line_of(&self, earlier: usize) -> bool {
        self.lexeme_at(self.position()).is_some_and(|lexeme| {
            !lexeme.starts_line || lexeme.indent > self.lexemes[earlier].indent || self.at_continuation()
        })
    }

    /// The nearby line that a closing bracket lines up with.
    fn start_of_indented(&self, closing: usize) -> usize {
        const FARTHEST: usize = 1000;
        let lexeme = &self.lexemes[closing];
        let mut earlier = (closing.saturating_sub(FARTHEST)..closing).rev();
        earlier.find(|&at| self.lexemes[at].indent <= lexeme.indent).unwrap_or(closing)
    }

    pub(super) fn found(&self) -> Cow<'s, str> {
        excerpt(self.text())
    }

    pub(super) fn give_up(&mut self, diagnostic: Diagnostic) {
        self.report(diagnostic, self.range_at(self.position().min(self.lexemes.len().saturating_sub(1))));
        self.has_given_up = true;
    }

    /// Every rule through which the grammar recurses goes through here.
    pub(super) fn nested(&mut self, rule: impl FnOnce(&mut Self)) {
        if self.depth == NESTING_LIMIT {
            return self.give_up(codes::nesting_too_deep(NESTING_LIMIT));
        }
        self.depth += 1;
        rule(self);
        self.depth -= 1;
    }

    /// Counts one more link of a chain, and returns whether it is allowed.
    pub(super) fn add_link(&mut self, links: &mut usize) -> bool {
        *links += 1;
        if *links > CHAIN_LIMIT {
            self.give_up(codes::chain_too_long(CHAIN_LIMIT));
        }
        !self.has_given_up
    }
}
