//! The file, and all declarations but masters.

use super::recovery::Seen;
use super::tree::Marker;
use super::{Parser, Place};
use crate::SyntaxKind::*;
use crate::codes;

impl Parser<'_> {
    pub(super) fn root(&mut self) {
        while !self.at_end() {
            let marker = self.here();
            // In a block, `type = 1` is an assignment to a reserved word. Here it lacks its name.
            if self.at_declaration() || self.at(TypeKeyword) {
                self.declaration();
            } else {
                self.statement();
            }
            if self.has_given_up {
                self.abandon(marker);
            }
        }
    }

    pub(super) fn at_declaration(&self) -> bool {
        match self.current() {
            ConstKeyword | At => true,
            PubKeyword => self.ahead(1) != Equal,
            UseKeyword | TypeKeyword | EnumKeyword | MasterKeyword => {
                !matches!(self.ahead(1), LeftParen | Dot | Equal)
            }
            _ => self.at_function() && self.ahead(self.count_effects() + 1) != LeftParen,
        }
    }

    fn count_effects(&self) -> usize {
        (0..).take_while(|&distance| self.ahead(distance).is_effect()).count()
    }

    pub(super) fn at_function(&self) -> bool {
        self.at(FnKeyword) || self.current().is_effect()
    }

    pub(super) fn declaration(&mut self) {
        let marker = self.start_documented();
        self.attributes();
        let is_public = self.eat(PubKeyword);
        match self.current() {
            LeftBrace | Star if is_public => self.use_declaration(marker),
            UseKeyword => {
                if is_public {
                    self.missing(codes::expected_declaration);
                }
                self.bump();
                self.use_declaration(marker);
            }
            ConstKeyword => self.const_declaration(marker),
            TypeKeyword => self.type_declaration(marker),
            EnumKeyword => self.enum_declaration(marker),
            MasterKeyword => self.master_declaration(marker),
            _ if self.at_function() => self.function_declaration(marker),
            _ => {
                if !self.at_unknown_keyword() {
                    self.missing(codes::expected_declaration);
                }
                self.finish(marker, Error);
            }
        }
    }

    fn use_declaration(&mut self, marker: Marker) {
        if !self.eat(Star) {
            self.list(LeftBrace, Self::at_word, |parser| {
                let import = parser.start();
                parser.word_as_name();
                if parser.eat(AsKeyword) {
                    parser.name();
                }
                parser.finish(import, Import);
            });
        }
        if self.expect(FromKeyword) || self.continues_line(0) {
            self.expect_string();
        }
        self.finish(marker, UseDeclaration);
    }

    pub(super) fn const_declaration(&mut self, marker: Marker) {
        let keyword = self.position();
        self.bump();
        if self.at(LeftParen) {
            if self.ahead(1) == RightParen {
                self.report(codes::const_group_empty(), self.range_at(keyword));
            }
            self.group(LeftParen, Place::Enclosed, |parser| {
                while !parser.at_end() {
                    if parser.at_word_or_attribute() {
                        let item = parser.start_documented();
                        if parser.attributes_before_name() {
                            parser.word_as_name();
                            parser.type_and_value();
                        }
                        parser.finish(item, ConstItem);
                    } else {
                        parser.reject(codes::unexpected_token(parser.found()), |_| false);
                    }
                }
            });
        } else {
            let item = if self.at_name() { self.start() } else { self.here() };
            self.name();
            self.type_and_value();
            self.finish(item, ConstItem);
        }
        self.finish(marker, ConstDeclaration);
    }

    /// What follows the name of a constant or a local.
    pub(super) fn type_and_value(&mut self) {
        if self.eat(Colon) {
            self.type_expression();
        }
        if self.expect_instead_of(Equal, EqualEqual) {
            self.expression();
        }
    }

    fn type_declaration(&mut self, marker: Marker) {
        self.bump();
        self.name();
        if self.at(Less) {
            let list = self.start();
            self.bump();
            while self.name().is_some() && self.eat(Comma) && !self.at(Greater) {}
            self.expect(Greater);
            self.finish(list, TypeParameterList);
        }
        if self.expect_instead_of(Equal, Colon) {
            self.type_expression();
        }
        self.finish(marker, TypeDeclaration);
    }

    fn enum_declaration(&mut self, marker: Marker) {
        self.bump();
        self.name();
        if self.eat(Colon) {
            self.type_expression();
        }
        let mut seen = Seen::new();
        self.list(LeftBrace, Self::at_word_or_attribute, |parser| {
            let variant = parser.start_documented();
            if !parser.attributes_before_name() {
                return parser.finish(variant, Error);
            }
            let name = parser.word_as_name();
            parser.check_unique(&mut seen, name, codes::enum_variant_duplicate);
            if parser.at(Equal) || parser.at(Colon) {
                parser.expect_instead_of(Equal, Colon);
                parser.variant_value();
            }
            parser.finish(variant, Variant);
        });
        self.finish(marker, EnumDeclaration);
    }

    fn variant_value(&mut self) {
        let sign = usize::from(self.at(Minus));
        if self.ahead(sign) == Integer && self.operator_at(self.position() + sign + 1).is_none() {
            return self.signed_literal();
        }
        let (marker, start) = (self.start(), self.position());
        self.expression();
        if self.position() > start {
            self.report(codes::enum_variant_value_not_integer(), self.range_since(start));
        }
        self.finish(marker, Error);
    }

    pub(super) fn function_declaration(&mut self, marker: Marker) {
        self.effects_and_fn();
        self.name();
        self.signature_and_body();
        self.finish(marker, FunctionDeclaration);
    }

    pub(super) fn effects_and_fn(&mut self) {
        while self.current().is_effect() {
            self.bump();
        }
        self.expect(FnKeyword);
    }

    pub(super) fn signature_and_body(&mut self) {
        self.parameter_list(false);
        if self.eat(Colon) {
            // Braces that no body follows are the body, and not a product type.
            let after_braces = self.end_of_group(self.position()).map(|end| self.kind_at(end));
            if self.at(LeftBrace) && !matches!(after_braces, Some(LeftBrace | Arrow | Pipe)) {
                self.missing(codes::expected_type);
            } else {
                self.nested(Self::type_expression);
            }
        }
        if !self.at_body() {
            self.missing(codes::expected_function_body);
            // Such as the `-> int` of other languages.
            let marker = self.here();
            while self.continues_line(0) && !self.at_body() && !self.at(Comma) {
                self.skip_one();
            }
            self.finish(marker, Error);
        }
        self.body();
    }

    pub(super) fn at_body(&self) -> bool {
        self.at(LeftBrace) || self.at(Arrow)
    }

    pub(super) fn body(&mut self) {
        if self.eat(Arrow) {
            self.nested(Self::expression);
        } else {
            self.block();
        }
    }

    pub(super) fn parameter_list(&mut self, needs_types: bool) {
        let marker = if self.at(LeftParen) { self.start() } else { self.here() };
        self.list(
            LeftParen,
            |parser| parser.at_word() || parser.at(Star),
            |parser| {
                let parameter = parser.start();
                if parser.eat(Star) {
                    parser.name();
                } else {
                    parser.word_as_name();
                }
                let has_type = needs_types || parser.at(Colon) || parser.at(Identifier);
                if has_type && (parser.expect(Colon) || parser.at(Identifier)) {
                    parser.type_expression();
                }
                parser.finish(parameter, Parameter);
            },
        );
        self.finish(marker, ParameterList);
    }
}
