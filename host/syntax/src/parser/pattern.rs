//! The arms of a `match`, and their patterns.

use super::Parser;
use crate::SyntaxKind::*;
use crate::codes;

impl Parser<'_> {
    pub(super) fn match_arm(&mut self) {
        if !self.at_pattern() {
            let mut diagnostic = codes::unexpected_token(self.found());
            if self.at(ElseKeyword) {
                diagnostic = diagnostic.with_note(masterbelt_diagnostics::codes::did_you_mean("_"));
            }
            return self.reject(diagnostic, |_| false);
        }
        let marker = self.start();
        self.pattern(true);
        while self.eat(Pipe) {
            self.pattern(true);
        }
        if self.eat(IfKeyword) {
            self.header();
        }
        if self.expect_instead_of(Arrow, Colon) || self.at(LeftBrace) {
            self.block();
        }
        if self.last_mistake == Some(self.position()) {
            let rest = self.here();
            while self.continues_line(0) {
                self.skip_one();
            }
            self.finish(rest, Error);
        }
        self.finish(marker, MatchArm);
    }

    fn at_pattern(&self) -> bool {
        self.at(Underscore) || self.at_signed_literal() || self.at_type()
    }

    fn at_signed_literal(&self) -> bool {
        self.current().is_literal() || (self.at(Minus) && matches!(self.ahead(1), Integer | Float))
    }

    /// Whether a coming token starts a type that is no enum pattern and no product pattern.
    fn at_type_pattern(&mut self, distance: usize) -> bool {
        let position = self.position() + distance;
        match self.kind_at(position) {
            Identifier => {
                let path_end = self.end_of_path(position);
                let end = self.end_of_type_arguments(path_end, 0).unwrap_or(path_end);
                let is_dotted = self.kind_at(position + 1) == Dot;
                self.kind_at(end) != LeftBrace
                    && (!is_dotted || end > path_end || self.kind_at(end) == AsKeyword)
            }
            kind => matches!(kind, NullKeyword | FnKeyword) || kind.is_effect(),
        }
    }

    fn pattern(&mut self, has_alternatives: bool) {
        if !self.at_pattern() || self.at(LeftBrace) {
            self.missing(codes::expected_pattern);
            if self.at(LeftBrace) {
                let marker = self.start();
                self.skip_one();
                self.finish(marker, Error);
            }
            return;
        }
        let marker = self.start();
        let is_null_type = self.at(NullKeyword)
            && (self.ahead(1) == AsKeyword
                || (self.ahead(1) == Pipe && self.ahead(2) != NullKeyword && self.at_type_pattern(2)));
        if self.at(Underscore) {
            self.leaf(WildcardPattern);
        } else if self.at_signed_literal() && !is_null_type {
            self.signed_literal();
            self.finish(marker, LiteralPattern);
        } else if self.at_type_pattern(0) {
            self.type_patterns(has_alternatives);
        } else {
            self.named_type();
            if !self.at(LeftBrace) {
                return self.finish(marker, EnumPattern);
            }
            self.list(LeftBrace, Self::at_word, Self::field_pattern);
            self.pattern_binding();
            self.finish(marker, ProductPattern);
        }
    }

    /// `A | B` can be two patterns or one union. It is a union only where two patterns would be an error.
    fn type_patterns(&mut self, has_alternatives: bool) {
        let first = self.start();
        let mut members = Vec::new();
        let mut has_null = false;
        loop {
            let start = self.start();
            has_null |= self.at(NullKeyword);
            self.primary_type();
            members.push(start..self.here());
            if !self.at(Pipe) || !self.at_type_pattern(1) {
                break;
            }
            self.bump();
        }
        if has_alternatives && !has_null && !self.at(AsKeyword) {
            return self.finish_each(&members, TypePattern);
        }
        if members.len() > 1 {
            self.finish(first, UnionType);
        }
        self.pattern_binding();
        self.finish(first, TypePattern);
    }

    fn pattern_binding(&mut self) {
        if self.eat(AsKeyword) {
            self.name();
        }
    }

    fn field_pattern(&mut self) {
        let marker = self.start();
        self.word_as_name();
        if self.eat(Colon) {
            self.pattern(false);
        }
        self.finish(marker, FieldPattern);
    }
}
