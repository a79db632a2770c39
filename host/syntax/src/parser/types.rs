//! Type expressions.

use super::Parser;
use super::recovery::Seen;
use crate::SyntaxKind::*;
use crate::codes;

impl<'s> Parser<'s> {
    pub(super) fn at_type(&self) -> bool {
        // A name with a colon is the next field.
        let is_name = self.at(Identifier) && (self.ahead(1) != Colon || self.continues_line(0));
        is_name || self.at(NullKeyword) || self.at(LeftBrace) || self.at_function()
    }

    pub(super) fn type_expression(&mut self) {
        let marker = if self.at_type() { self.start() } else { self.here() };
        self.primary_type();
        if self.at(Pipe) {
            while self.eat(Pipe) {
                self.primary_type();
            }
            self.finish(marker, UnionType);
        }
    }

    pub(super) fn primary_type(&mut self) {
        match self.current() {
            _ if !self.at_type() => {
                let ends_type = matches!(self.ahead(1), Comma | Greater | Pipe | Equal | EndOfFile);
                if self.at_word() && self.continues_line(0) && ends_type {
                    self.named_type();
                } else {
                    self.missing(codes::expected_type);
                }
            }
            Identifier => self.named_type(),
            NullKeyword => self.leaf(NullType),
            LeftBrace => self.product_type(false),
            _ => self.function_type(),
        }
    }

    pub(super) fn named_type(&mut self) {
        let marker = self.start();
        self.word_as_name();
        while self.eat(Dot) && self.name().is_some() {}
        if self.at(Less) {
            let list = self.start();
            self.nested(|parser| {
                parser.bump();
                parser.type_expression();
                // In `list<int, next: int`, the comma belongs to the list of fields.
                while parser.at(Comma) && parser.ahead(2) != Colon {
                    parser.bump();
                    parser.type_expression();
                }
                parser.expect(Greater);
            });
            self.finish(list, TypeArgumentList);
        }
        self.finish(marker, NamedType);
    }

    fn function_type(&mut self) {
        let marker = self.start();
        self.effects_and_fn();
        self.parameter_list(true);
        if self.expect_instead_of(Colon, Arrow) {
            self.nested(Self::type_expression);
        }
        self.finish(marker, FunctionType);
    }

    pub(super) fn product_type(&mut self, is_record: bool) {
        let marker = if self.at(LeftBrace) { self.start() } else { self.here() };
        let mut seen = Seen::new();
        self.list(LeftBrace, Self::at_word_or_attribute, |parser| {
            let member = parser.start_documented();
            if !parser.attributes_before_name() {
                parser.finish(member, Error);
            } else if parser.at_function() && parser.ahead(1) != Colon {
                parser.function_declaration(member);
            } else {
                parser.field(&mut seen, is_record);
                parser.finish(member, Field);
            }
        });
        self.finish(marker, ProductType);
    }

    fn field(&mut self, seen: &mut Seen<'s>, is_record: bool) {
        let first = self.position();
        while self.current().is_field_modifier() && self.ahead(1) != Colon {
            if self.position() > first {
                self.report_here(codes::field_modifier_conflict(self.text_at(first), self.text()));
            }
            self.bump();
        }
        let name = if self.current().is_keyword() && self.ahead(1) == Colon && is_record {
            let word = self.text();
            self.report_here(codes::reserved_identifier(word).with_note(codes::map_column(word)));
            self.bump_as(Identifier, 1);
            Some(self.position() - 1)
        } else if self.position() == first {
            Some(self.word_as_name())
        } else {
            self.name()
        };
        let has_colon = self.at(Colon);
        if self.expect_instead_of(Colon, Equal) {
            self.type_expression();
        }
        if let Some(name) = name.filter(|_| has_colon) {
            self.check_unique(seen, name, codes::product_field_duplicate);
        }
    }
}
