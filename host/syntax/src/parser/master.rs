//! Masters and their sections.

use super::Parser;
use super::recovery::Seen;
use super::tree::Marker;
use crate::SyntaxKind::{self, *};
use crate::codes;

const SECTION_WORDS: [&str; 9] =
    ["record", "source", "filter", "validation", "static", "select", "scope", "indexed", "master"];

impl<'s> Parser<'s> {
    pub(super) fn master_declaration(&mut self, marker: Marker) {
        let keyword = self.position();
        self.bump();
        let name = self.name();
        let mut seen = Seen::new();
        self.braced(|parser| parser.section(&mut seen));
        // After another mistake, the record is more likely misspelled or misplaced than missing.
        if let Some(name) = name
            && !seen.contains_key("record")
            && !self.is_garbled(keyword..self.position() - 1)
        {
            self.report(codes::master_record_missing(self.text_at(name)), self.range_at(name));
        }
        self.finish(marker, MasterDeclaration);
    }

    fn at_contextual(&self, distance: usize, word: &str) -> bool {
        self.ahead(distance) == Identifier && self.text_at(self.position() + distance) == word
    }

    fn at_section(&self) -> bool {
        let start = self.attributes_length();
        let distance = start + usize::from(self.ahead(start) == PubKeyword);
        self.at_contextual(distance, "scope")
            || self.at_contextual(distance, "indexed")
            || self.ahead(distance) == MasterKeyword
            || matches!(
                self.ahead(start),
                RecordKeyword
                    | SourceKeyword
                    | FilterKeyword
                    | ValidationKeyword
                    | StaticKeyword
                    | SelectKeyword
            )
    }

    fn section(&mut self, seen: &mut Seen<'s>) {
        if !self.at_section() {
            let diagnostic =
                codes::unexpected_master_node(self.found()).suggesting(self.text(), SECTION_WORDS);
            return self.reject(diagnostic, Self::at_section);
        }
        let marker = self.start_documented();
        self.attributes();
        self.eat(PubKeyword);
        let keyword = self.current();
        match keyword {
            MasterKeyword => return self.master_declaration(marker),
            Identifier => return self.scope_declaration(marker),
            SelectKeyword => {}
            _ => self.check_unique(seen, self.position(), codes::master_section_duplicate),
        }
        self.bump();
        let kind = self.section_body(keyword);
        self.finish(marker, kind);
    }

    fn section_body(&mut self, keyword: SyntaxKind) -> SyntaxKind {
        let (kind, item): (_, fn(&mut Self)) = match keyword {
            RecordKeyword => {
                self.product_type(true);
                return RecordSection;
            }
            SelectKeyword => {
                self.name();
                self.list(LeftBrace, Self::at_word, Self::select_field);
                return SelectSection;
            }
            SourceKeyword => (SourceSection, Self::source_entry),
            FilterKeyword => (FilterSection, Self::filter_rule),
            ValidationKeyword => (ValidationSection, Self::validation_group),
            _ => (StaticSection, Self::static_member),
        };
        self.braced(item);
        kind
    }

    fn source_entry(&mut self) {
        if !self.at_word() {
            return self.reject(codes::unexpected_master_source_node(self.found()), Self::at_word);
        }
        let marker = self.start_documented();
        self.word_as_name();
        self.expect_string();
        if self.at(LeftBrace) {
            let mut seen = Seen::new();
            self.list(LeftBrace, Self::at_word, |parser| {
                let name = parser.named_value(SourceOption);
                parser.check_unique(&mut seen, name, codes::master_source_option_duplicate);
            });
        }
        self.finish(marker, SourceEntry);
    }

    fn filter_rule(&mut self) {
        let at_rule = |parser: &Self| matches!(parser.current(), IncludeKeyword | ExcludeKeyword);
        if !at_rule(self) {
            let diagnostic = codes::unexpected_master_filter_node(self.found());
            return self.reject(diagnostic.suggesting(self.text(), ["include", "exclude"]), at_rule);
        }
        let marker = self.start_documented();
        self.bump();
        self.expect_string();
        self.block();
        self.finish(marker, FilterRule);
    }

    fn validation_group(&mut self) {
        let at_group = |parser: &Self| matches!(parser.current(), EachKeyword | AllKeyword);
        if !at_group(self) && !self.at(LeftBrace) && !self.at(ValidateKeyword) {
            let diagnostic = codes::unexpected_master_validation_node(self.found());
            return self.reject(diagnostic.suggesting(self.text(), ["each", "all"]), at_group);
        }
        let marker = self.start_documented();
        if at_group(self) {
            self.bump();
            self.braced(Self::validation_rule);
        } else {
            self.mistake(codes::master_validation_group_missing_scope(), self.position());
            if self.at(LeftBrace) {
                self.braced(Self::validation_rule);
            }
            while self.at(ValidateKeyword) {
                self.validation_rule();
            }
        }
        self.finish(marker, ValidationGroup);
    }

    fn validation_rule(&mut self) {
        if !self.at(ValidateKeyword) {
            let diagnostic = codes::unexpected_master_validation_node(self.found());
            return self
                .reject(diagnostic.suggesting(self.text(), ["validate"]), |it| it.at(ValidateKeyword));
        }
        let (marker, keyword) = (self.start_documented(), self.position());
        self.bump();
        if self.at_name() {
            self.word_as_name();
        } else {
            self.mistake(codes::master_validation_rule_missing_name(), keyword);
            if self.at(String) {
                self.leaf(Error);
            }
        }
        if !self.at(LeftBrace) {
            self.mistake(codes::master_validation_rule_missing_body(), self.position() - 1);
        }
        self.block();
        self.finish(marker, ValidationRule);
    }

    fn static_member(&mut self) {
        let at_member = |parser: &Self| {
            let start = parser.attributes_length();
            let kind = parser.ahead(start + usize::from(parser.ahead(start) == PubKeyword));
            matches!(kind, ConstKeyword | FnKeyword) || kind.is_effect()
        };
        if at_member(self) {
            self.declaration();
        } else {
            self.reject(codes::unexpected_master_static_node(self.found()), at_member);
        }
    }

    fn select_field(&mut self) {
        let marker = self.start_documented();
        self.word_as_name();
        if self.expect(Colon) {
            self.name();
        }
        self.finish(marker, SelectField);
    }

    fn scope_declaration(&mut self, marker: Marker) {
        if self.at_contextual(0, "indexed") {
            self.bump_as(IndexedKeyword, 1);
        }
        if self.at(PubKeyword) {
            self.report_here(codes::master_scope_modifier_order());
            self.bump();
        }
        if self.at_contextual(0, "scope") {
            self.bump_as(ScopeKeyword, 1);
        } else {
            self.expect(ScopeKeyword);
        }
        if self.at_contextual(0, "indexed") && self.ahead(1) == Identifier {
            self.report_here(codes::master_scope_modifier_order());
            self.bump_as(IndexedKeyword, 1);
        }
        let name = self.position();
        if self.at_name() {
            self.word_as_name();
        } else {
            self.mistake(codes::master_scope_missing_name(), name - 1);
        }
        self.parameter_list(false);
        if self.at(Colon) {
            let (annotation, start) = (self.start(), self.position());
            self.bump();
            self.type_expression();
            self.report(codes::master_scope_return_type(), self.range_since(start));
            self.finish(annotation, Error);
        }
        if !self.at_body() {
            self.mistake(codes::master_scope_missing_body(), name.min(self.position() - 1));
        }
        self.body();
        self.finish(marker, ScopeDeclaration);
    }
}
