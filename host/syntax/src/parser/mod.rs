//! The recursive-descent parser: its place in the tokens, and what the grammar rules ask of it.
//!
//! Line breaks never change what a correct program means. They only guide the recovery from a mistake.

mod attribute;
mod brackets;
mod declaration;
mod expression;
mod groups;
mod lookahead;
mod master;
mod pattern;
mod recovery;
mod statement;
mod tree;
mod types;

use crate::ast::{AstNode, BinaryOperator, Root, UnaryOperator};
use crate::lexer::{self, Faults, Token};
use crate::{SyntaxKind, SyntaxNode};
use brackets::Pairing;
use masterbelt_diagnostics::{Diagnostic, SourceFile, has_errors};
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use winnow::stream::TokenSlice;

/// How deeply brackets, type arguments and functions can nest.
pub const NESTING_LIMIT: usize = 256;
/// How many operators, member accesses and calls, or `else if` branches, one chain can have.
pub const CHAIN_LIMIT: usize = 1000;
/// No tree is higher, so later phases may recurse.
pub const HEIGHT_LIMIT: usize = 2000;

/// A tree that holds every byte of a file, and what is wrong with the file.
#[derive(Debug, Clone)]
pub struct Parse {
    pub tree: rowan::GreenNode,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl Parse {
    /// Each call makes new nodes. Those of two calls are equal if they are at the same place.
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.tree.clone())
    }

    pub fn root(&self) -> Root {
        Root::cast(self.syntax()).expect("the parser always wraps the file in a root")
    }

    pub fn has_errors(&self) -> bool {
        has_errors(&self.diagnostics)
    }
}

/// Never fails, whatever the text.
pub fn parse(source: &SourceFile) -> Parse {
    let (tokens, faults) = lexer::lex(source);
    let lexemes = lexemes(source, &tokens);
    let mut parser = Parser {
        source,
        tokens: &tokens,
        lexemes: &lexemes,
        input: TokenSlice::new(&lexemes),
        end: lexemes.len(),
        strays: (0..lexemes.len()).filter(|&at| lexemes[at].pairing == Pairing::Stray).collect(),
        tree: tree::Builder::default(),
        faults,
        last_mistake: None,
        depth: 0,
        place: Place::Statement,
        has_given_up: false,
        type_argument_ends: HashMap::new(),
        declared_names: OnceCell::new(),
    };
    parser.root();
    let tree = parser.finish_root();
    let mut diagnostics = parser.faults.diagnostics;
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.as_ref().map(|span| span.start.offset));
    Parse { tree, diagnostics }
}

/// A token that the grammar sees.
#[derive(Debug, Clone)]
struct Lexeme {
    kind: SyntaxKind,
    /// Its index among all tokens.
    token: usize,
    line: u32,
    starts_line: bool,
    /// The column of the first lexeme on its line. A line that starts with an operator has the one above.
    indent: u32,
    pairing: Pairing,
}

fn lexemes(source: &SourceFile, tokens: &[Token]) -> Vec<Lexeme> {
    let mut lexemes: Vec<Lexeme> = Vec::new();
    let mut line = 0;
    for (index, token) in tokens.iter().enumerate() {
        if token.kind.is_trivia() {
            line += source.text()[token.range.clone()].matches('\n').count() as u32;
            continue;
        }
        let starts_line = lexemes.last().is_none_or(|previous| previous.line < line);
        let neighbour = lexemes.last().filter(|_| !starts_line || is_only_infix(token.kind));
        lexemes.push(Lexeme {
            kind: token.kind,
            token: index,
            line,
            starts_line,
            indent: neighbour.map_or_else(|| source.position(token.range.start).column, |it| it.indent),
            pairing: Pairing::None,
        });
    }
    brackets::pair(&mut lexemes);
    lexemes
}

/// Whether a token is an operator that nothing can start with.
fn is_only_infix(kind: SyntaxKind) -> bool {
    BinaryOperator::from_kind(kind).is_some() && UnaryOperator::from_kind(kind).is_none()
}

/// What surrounds an expression.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Place {
    /// Another statement can follow it.
    Statement,
    /// It is in brackets.
    Enclosed,
    /// A block follows it, so `name {` is no product literal.
    Header,
}

struct Parser<'s> {
    source: &'s SourceFile,
    tokens: &'s [Token],
    lexemes: &'s [Lexeme],
    /// The lexemes that are left.
    input: TokenSlice<'s, Lexeme>,
    /// Where the innermost pair of brackets ends. The rules see nothing from there on.
    end: usize,
    /// The positions of the closing brackets that have no partner.
    strays: Vec<usize>,
    tree: tree::Builder,
    faults: Faults,
    /// The position at which the grammar last failed.
    last_mistake: Option<usize>,
    depth: usize,
    place: Place,
    /// Set past a limit. The rest of the file then stays unparsed.
    has_given_up: bool,
    /// For each `<` that was looked at, where its type arguments end, if it opens any.
    type_argument_ends: HashMap<usize, Option<usize>>,
    /// The names that the file may declare or import, once [`Parser::at_declared_name`] has needed them.
    declared_names: OnceCell<HashSet<&'s str>>,
}

impl<'s> Parser<'s> {
    fn position(&self) -> usize {
        self.lexemes.len() - self.input.len()
    }

    fn lexeme_at(&self, position: usize) -> Option<&'s Lexeme> {
        self.lexemes.get(position).filter(|_| position < self.end && !self.has_given_up)
    }

    fn kind_at(&self, position: usize) -> SyntaxKind {
        self.lexeme_at(position).map_or(SyntaxKind::EndOfFile, |lexeme| lexeme.kind)
    }

    fn range_at(&self, position: usize) -> Range<usize> {
        let end = self.source.text().len();
        self.lexemes.get(position).map_or(end..end, |lexeme| self.tokens[lexeme.token].range.clone())
    }

    fn text_at(&self, position: usize) -> &'s str {
        &self.source.text()[self.range_at(position)]
    }

    fn ahead(&self, distance: usize) -> SyntaxKind {
        self.kind_at(self.position() + distance)
    }

    fn current(&self) -> SyntaxKind {
        self.ahead(0)
    }

    fn text(&self) -> &'s str {
        self.text_at(self.position())
    }

    fn at(&self, kind: SyntaxKind) -> bool {
        self.current() == kind
    }

    fn at_end(&self) -> bool {
        self.at(SyntaxKind::EndOfFile)
    }

    /// Whether a coming token is on the line of the one before it.
    fn continues_line(&self, distance: usize) -> bool {
        self.lexeme_at(self.position() + distance).is_some_and(|lexeme| !lexeme.starts_line)
    }

    /// Whether nothing stands between a token and the one before it.
    fn touches_previous(&self, position: usize) -> bool {
        position > 0 && self.range_at(position - 1).end == self.range_at(position).start
    }

    /// The bytes from an earlier position to the last token that was taken.
    fn range_since(&self, position: usize) -> Range<usize> {
        self.range_at(position).start..self.range_at(self.position().saturating_sub(1).max(position)).end
    }

    fn bump(&mut self) {
        self.bump_as(self.current(), 1);
    }

    fn eat(&mut self, kind: SyntaxKind) -> bool {
        let is_there = self.at(kind);
        if is_there {
            self.bump();
        }
        is_there
    }
}
