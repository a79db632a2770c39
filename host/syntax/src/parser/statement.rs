//! Blocks and statements.

use super::{Parser, Place};
use crate::SyntaxKind::{self, *};
use crate::codes;
use masterbelt_diagnostics::nearest;

/// The keywords that a name can follow, and so can be told from a variable when they are misspelled.
const LEADING_KEYWORDS: [&str; 10] =
    ["master", "const", "enum", "type", "return", "assert", "match", "let", "pub", "fail"];

/// What other languages call ours.
const FOREIGN_KEYWORDS: [(&str, &str); 15] = [
    ("class", "type"),
    ("def", "fn"),
    ("elif", "else if"),
    ("elseif", "else if"),
    ("export", "pub"),
    ("foreach", "for"),
    ("func", "fn"),
    ("function", "fn"),
    ("import", "use"),
    ("public", "pub"),
    ("struct", "type"),
    ("switch", "match"),
    ("throw", "fail"),
    ("var", "let"),
    ("while", "for"),
];

pub fn starts_statement(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        ReturnKeyword
            | IfKeyword
            | MatchKeyword
            | ForKeyword
            | BreakKeyword
            | ContinueKeyword
            | FailKeyword
            | AssertKeyword
            | LetKeyword
            | ConstKeyword
    )
}

impl Parser<'_> {
    pub(super) fn block(&mut self) {
        let marker = if self.at(LeftBrace) { self.start() } else { self.here() };
        self.braced(Self::statement);
        self.finish(marker, Block);
    }

    /// The keyword that the current name stands for, where another word follows it on its line.
    fn intended_keyword(&self) -> Option<&'static str> {
        let next = self.ahead(1);
        let is_operand = matches!(next, Identifier | SelfKeyword) || next.is_literal();
        let is_declaration = matches!(next, MasterKeyword | EnumKeyword | FnKeyword | TypeKeyword);
        if !self.at(Identifier) || !self.continues_line(1) || !(is_operand || is_declaration) {
            return None;
        }
        let foreign = FOREIGN_KEYWORDS.iter().find(|(word, _)| *word == self.text());
        let keyword = foreign.map(|(_, keyword)| *keyword).or_else(|| nearest(self.text(), LEADING_KEYWORDS));
        keyword.filter(|_| !self.at_declared_name())
    }

    pub(super) fn at_unknown_keyword(&self) -> bool {
        self.intended_keyword().is_some()
    }

    pub(super) fn at_assignment(&self) -> bool {
        self.at_word() && self.ahead(1) == Equal && !matches!(self.current(), LetKeyword | ConstKeyword)
    }

    /// Takes at least one token.
    pub(super) fn statement(&mut self) {
        if let Some(keyword) = self.intended_keyword() {
            let note = masterbelt_diagnostics::codes::did_you_mean(keyword);
            return self.reject(codes::unknown_keyword(self.found()).with_note(note), |_| false);
        }
        if self.at(At) {
            let marker = self.here();
            self.mistake(codes::attribute_in_block(), self.position());
            self.attributes();
            return self.finish(marker, Error);
        }
        if self.at_declaration() && !self.at(ConstKeyword) {
            let marker = self.here();
            self.mistake(codes::declaration_in_block(self.text()), self.position());
            self.declaration();
            return self.finish(marker, Error);
        }
        let is_reserved_name = self.at_word() && matches!(self.ahead(1), LeftParen | Dot | Equal);
        if !starts_statement(self.current()) && !self.at_expression() && !is_reserved_name {
            return self.reject(codes::unexpected_token(self.found()), |it| starts_statement(it.current()));
        }
        let marker = self.start_documented();
        let kind = match self.current() {
            _ if self.at_assignment() => self.assignment(),
            Identifier if self.at_compound_assignment() => self.assignment(),
            IfKeyword => self.if_statement(),
            MatchKeyword => self.match_statement(),
            ForKeyword => self.for_statement(),
            keyword if starts_statement(keyword) => self.simple_statement(keyword),
            _ => self.expression_statement(),
        };
        self.finish(marker, kind);
    }

    fn simple_statement(&mut self, keyword: SyntaxKind) -> SyntaxKind {
        self.bump();
        match keyword {
            BreakKeyword => BreakStatement,
            ContinueKeyword => ContinueStatement,
            ReturnKeyword => {
                if self.at_operand() && !self.at_assignment() {
                    self.expression();
                }
                ReturnStatement
            }
            FailKeyword => {
                self.expression();
                FailStatement
            }
            AssertKeyword => {
                if self.at_operand() {
                    self.expression();
                } else {
                    self.mistake(codes::assert_missing_condition(), self.position() - 1);
                }
                AssertStatement
            }
            _ => {
                self.name();
                self.type_and_value();
                LocalStatement
            }
        }
    }

    fn at_compound_assignment(&self) -> bool {
        matches!(self.ahead(1), Plus | Minus | Star | Slash | Percent | Ampersand | Pipe | Caret)
            && self.ahead(2) == Equal
    }

    fn assignment(&mut self) -> SyntaxKind {
        let name = self.word_as_name();
        if !self.at(Equal) {
            let range = self.range_at(name + 1).start..self.range_at(name + 2).end;
            self.report(codes::compound_assignment(self.text_at(name), self.text()), range);
            self.leaf(Error);
        }
        self.bump();
        self.expression();
        AssignStatement
    }

    fn expression_statement(&mut self) -> SyntaxKind {
        let (marker, start) = (self.start(), self.position());
        self.unary_expression();
        if self.at(Equal) && self.continues_line(0) {
            self.report(codes::invalid_assignment_target(), self.range_since(start));
            let rest = self.start();
            self.bump();
            self.expression();
            self.finish(rest, Error);
        } else {
            self.binary_operators(marker, 0);
        }
        ExprStatement
    }

    /// An expression that a block follows.
    pub(super) fn header(&mut self) {
        let outer = std::mem::replace(&mut self.place, Place::Header);
        self.expression();
        self.place = outer;
    }

    /// Passes over what is left of a faulty header, up to its brace.
    fn find_brace(&mut self) {
        if self.at(LeftBrace) {
            return;
        }
        self.expect(LeftBrace);
        let (marker, header) = (self.here(), self.position() - 1);
        while self.continues_line_of(header) && !self.at(LeftBrace) && !starts_statement(self.current()) {
            self.skip_one();
        }
        self.finish(marker, Error);
        self.last_mistake = Some(self.position());
    }

    /// A loop, so that a long `else if` chain takes no stack.
    fn if_statement(&mut self) -> SyntaxKind {
        let (mut branches, mut links) = (Vec::new(), 0);
        loop {
            self.bump();
            self.header();
            self.find_brace();
            self.block();
            if !self.eat(ElseKeyword) {
                break;
            }
            if !self.at(IfKeyword) {
                self.find_brace();
                self.block();
                break;
            }
            if !self.add_link(&mut links) {
                break;
            }
            branches.push(self.start());
        }
        for branch in branches.into_iter().rev() {
            self.finish(branch, IfStatement);
        }
        IfStatement
    }

    fn for_statement(&mut self) -> SyntaxKind {
        self.bump();
        self.for_binding();
        if self.eat(Comma) {
            self.for_binding();
        }
        if self.expect(InKeyword) {
            self.header();
        }
        self.find_brace();
        self.block();
        ForStatement
    }

    fn for_binding(&mut self) {
        if self.at(InKeyword) && self.ahead(1) != InKeyword {
            self.missing(codes::expected_name);
        } else if !self.eat(Underscore) {
            self.name();
        }
    }

    fn match_statement(&mut self) -> SyntaxKind {
        let keyword = self.position();
        self.bump();
        self.header();
        self.find_brace();
        if self.at(LeftBrace) && self.ahead(1) == RightBrace {
            self.mistake(codes::match_empty(), keyword);
        }
        self.braced(Self::match_arm);
        MatchStatement
    }
}
