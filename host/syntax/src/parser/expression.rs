//! Expressions.

use super::statement::starts_statement;
use super::tree::Marker;
use super::{Parser, Place};
use crate::SyntaxKind::{self, *};
use crate::ast::{BinaryOperator, UnaryOperator};
use crate::codes;
use masterbelt_diagnostics::Severity;

impl Parser<'_> {
    pub(super) fn at_expression(&self) -> bool {
        let kind = self.current();
        matches!(kind, Identifier | SelfKeyword | LeftParen | LeftBracket | LeftBrace)
            || kind.is_literal()
            || UnaryOperator::from_kind(kind).is_some()
            || self.at_function()
    }

    /// Whether an expression starts here, and not the next statement after a half-typed one.
    pub(super) fn at_operand(&self) -> bool {
        if !self.continues_line(0) {
            return self.at_expression() && !self.at_assignment() && !self.at_declaration();
        }
        let is_reserved_name = self.at_word() && !starts_statement(self.current()) && !self.at(ElseKeyword);
        self.at_expression() || is_reserved_name
    }

    pub(super) fn expression(&mut self) {
        self.binary_expression(0);
    }

    fn binary_expression(&mut self, weaker: u8) {
        // In `if {`, the brace opens the block.
        let is_block = self.place == Place::Header
            && self.at(LeftBrace)
            && self.ahead(2) != Colon
            && (self.ahead(1) != RightBrace || !self.continues_line(2));
        if !self.at_operand() || is_block {
            return self.missing_expression();
        }
        let marker = self.start();
        self.unary_expression();
        self.binary_operators(marker, weaker);
    }

    fn missing_expression(&mut self) {
        let keyword = self.text();
        let is_choice = matches!(self.current(), IfKeyword | MatchKeyword) && self.continues_line(0);
        self.missing(|after| {
            let diagnostic = codes::expected_expression(after);
            if is_choice { diagnostic.with_note(codes::statement_as_value(keyword)) } else { diagnostic }
        });
    }

    /// The binary operator at a position, and how many tokens it takes.
    pub(super) fn operator_at(&self, position: usize) -> Option<(SyntaxKind, usize)> {
        match (self.kind_at(position), self.kind_at(position + 1)) {
            (Greater, Greater) if self.touches_previous(position + 1) => Some((ShiftRight, 2)),
            (Greater, Equal) if self.touches_previous(position + 1) => Some((GreaterEqual, 2)),
            (kind, _) => BinaryOperator::from_kind(kind).map(|_| (kind, 1)),
        }
    }

    /// Whether the current name is followed, on its line, by what could only be its operand.
    fn at_word_operator(&self, word: &str) -> bool {
        let next = self.ahead(1);
        let is_operand = matches!(next, Identifier | SelfKeyword | Bang) || next.is_literal();
        let has_the_shape =
            self.at(Identifier) && self.text() == word && is_operand && self.continues_line(1);
        has_the_shape && !self.at_declared_name()
    }

    /// The operator that is meant by `=`, `and` or `or`.
    fn mistaken_operator(&self) -> Option<SyntaxKind> {
        match self.current() {
            _ if !self.continues_line(0) => None,
            Equal => Some(EqualEqual),
            _ if self.at_word_operator("and") => Some(Ampersand),
            _ => self.at_word_operator("or").then_some(Pipe),
        }
    }

    /// Takes the operators that bind more tightly than `weaker`. The left operand starts at the marker.
    pub(super) fn binary_operators(&mut self, marker: Marker, weaker: u8) {
        let mut links = 0;
        while let Some((kind, length)) =
            self.operator_at(self.position()).or_else(|| self.mistaken_operator().map(|kind| (kind, 1)))
            && let Some(precedence) = BinaryOperator::from_kind(kind).map(BinaryOperator::precedence)
            && precedence > weaker
            && self.add_link(&mut links)
        {
            match self.current() {
                Equal => self.mistake(codes::assignment_in_expression(), self.position()),
                Identifier => self.report_word_operator(kind),
                _ => {}
            }
            self.bump_as(kind, length);
            self.binary_expression(precedence);
            self.finish(marker, BinaryExpr);
        }
    }

    fn report_word_operator(&mut self, kind: SyntaxKind) {
        self.report_here(codes::unsupported_operator(self.text(), kind.spelling().unwrap_or_default()));
    }

    pub(super) fn unary_expression(&mut self) {
        let (mut operators, mut links) = (Vec::new(), 0);
        while (UnaryOperator::from_kind(self.current()).is_some() || self.at_word_operator("not"))
            && self.add_link(&mut links)
        {
            operators.push(self.start());
            if self.at(Identifier) {
                self.report_word_operator(Bang);
                self.bump_as(Bang, 1);
            } else {
                self.bump();
            }
        }
        if operators.is_empty() || self.at_operand() {
            self.postfix_expression();
        } else {
            self.missing_expression();
        }
        for operator in operators.into_iter().rev() {
            self.finish(operator, UnaryExpr);
        }
    }

    fn postfix_expression(&mut self) {
        let marker = self.start();
        self.primary_expression(marker);
        let mut links = 0;
        loop {
            match self.current() {
                Dot if self.add_link(&mut links) => {
                    self.bump();
                    self.member_name();
                    self.finish(marker, MemberExpr);
                }
                LeftParen if self.add_link(&mut links) => {
                    let list = self.start();
                    self.list(LeftParen, Self::at_operand, Self::expression);
                    self.finish(list, ArgumentList);
                    self.finish(marker, CallExpr);
                }
                LeftBracket if self.touches_previous(self.position()) => {
                    // Between statements, `a[0]` is grammatical: it is `a` and then the list `[0]`.
                    if self.place == Place::Statement {
                        return self.report_here(codes::index_unsupported().with_severity(Severity::Warning));
                    }
                    self.mistake(codes::index_unsupported(), self.position());
                    let index = self.start();
                    self.skip_one();
                    self.finish(index, Error);
                }
                _ => return,
            }
        }
    }

    fn member_name(&mut self) {
        if self.at(InKeyword) {
            self.bump_as(Identifier, 1);
        } else if !self.continues_line(0) && self.at_assignment() {
            self.missing(codes::expected_name);
        } else {
            self.name();
        }
    }

    fn primary_expression(&mut self, marker: Marker) {
        let kind = match self.current() {
            kind if kind.is_literal() => return self.leaf(Literal),
            SelfKeyword => return self.leaf(SelfExpr),
            LeftParen => self.in_parentheses(ParenExpr),
            LeftBracket => self.collection(),
            LeftBrace => self.product_fields(),
            Identifier => self.name_or_typed_expression(),
            EndOfFile => return,
            _ if self.at_function() => {
                self.effects_and_fn();
                self.signature_and_body();
                FunctionExpr
            }
            _ => {
                self.word_as_name();
                NameExpr
            }
        };
        self.finish(marker, kind);
    }

    fn in_parentheses(&mut self, kind: SyntaxKind) -> SyntaxKind {
        self.group(LeftParen, Place::Enclosed, Self::expression);
        kind
    }

    fn name_or_typed_expression(&mut self) -> SyntaxKind {
        let is_product =
            self.place != Place::Header && self.kind_at(self.end_of_path(self.position())) == LeftBrace;
        match if is_product { Some(LeftBrace) } else { self.after_generic_type() } {
            Some(LeftBrace) => {
                self.named_type();
                self.product_fields()
            }
            Some(LeftParen) => {
                self.named_type();
                self.in_parentheses(CastExpr)
            }
            _ => {
                self.bump();
                NameExpr
            }
        }
    }

    fn collection(&mut self) -> SyntaxKind {
        let (mut is_map, mut is_mixed) = (None, false);
        self.list(LeftBracket, Self::at_operand, |parser| {
            let (item, start) = (parser.start(), parser.position());
            parser.expression();
            let is_entry = parser.eat(Colon);
            if is_entry {
                parser.expression();
            }
            if *is_map.get_or_insert(is_entry) != is_entry && !is_mixed && !parser.is_garbled(start..start) {
                is_mixed = true;
                parser.report(codes::collection_mixed_items(), parser.range_since(start));
            }
            parser.finish(item, CollectionItem);
        });
        CollectionExpr
    }

    fn product_fields(&mut self) -> SyntaxKind {
        self.list(LeftBrace, Self::at_word, |parser| {
            parser.named_value(FieldValue);
        });
        ProductExpr
    }

    /// `name: value`. Returns the name's position.
    pub(super) fn named_value(&mut self, kind: SyntaxKind) -> usize {
        let marker = self.start();
        let name = self.position();
        if self.at(Identifier) || self.ahead(1) == Colon {
            self.word_as_name();
        } else {
            // A statement, as in `=> { return 1 }`.
            self.reject(codes::unexpected_token(self.found()), |parser| parser.at(Comma));
            return name;
        }
        if self.expect_instead_of(Colon, Equal) {
            self.expression();
        }
        self.finish(marker, kind);
        name
    }

    /// A literal where no expression can be, so that a minus sign is a part of it.
    pub(super) fn signed_literal(&mut self) {
        let marker = self.start();
        self.eat(Minus);
        self.bump();
        self.finish(marker, Literal);
    }
}
