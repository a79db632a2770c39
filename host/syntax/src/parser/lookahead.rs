//! Tells type arguments from comparisons, and names from mistaken keywords, without taking a token.

use super::{NESTING_LIMIT, Pairing, Parser};
use crate::SyntaxKind::{self, *};

impl Parser<'_> {
    /// Statements have no terminator, so `a and b` and `var x` are valid where `and` and `var` are names. They
    /// count as mistakes only in a file that has no such name.
    pub(super) fn at_declared_name(&self) -> bool {
        let declares = |&position: &usize| {
            let kind = |position: usize| self.lexemes.get(position).map(|lexeme| lexeme.kind);
            let (before, after) = (position.checked_sub(1).and_then(kind), kind(position + 1));
            kind(position) == Some(Identifier)
                && (matches!(before, Some(FnKeyword | MasterKeyword | AsKeyword))
                    || matches!(after, Some(Colon | Equal | Comma | RightParen | RightBrace | InKeyword)))
        };
        let names = || (0..self.lexemes.len()).filter(declares).map(|at| self.text_at(at)).collect();
        self.declared_names.get_or_init(names).contains(self.text())
    }

    /// The position after `A` or `A.B.C`.
    pub(super) fn end_of_path(&self, mut position: usize) -> usize {
        while self.kind_at(position + 1) == Dot && self.kind_at(position + 2) == Identifier {
            position += 2;
        }
        position + 1
    }

    /// At a name: the token that follows it with its type arguments, if it has any.
    pub(super) fn after_generic_type(&mut self) -> Option<SyntaxKind> {
        let less = self.end_of_path(self.position());
        let end = self.end_of_type_arguments(less, 0)?;
        let next = self.kind_at(end);
        (next != LeftParen || !self.reads_as_comparisons(less, end)).then_some(next)
    }

    /// `a < low | a > (high + 1)` and `f(a < b, c > (d))` also have the shape of a cast.
    fn reads_as_comparisons(&self, less: usize, end: usize) -> bool {
        !self.touches_previous(less)
            && !self.touches_previous(less + 1)
            && (less..end).any(|position| matches!(self.kind_at(position), Pipe | Comma))
    }

    /// Answers are kept, so `a < b < c < ...` is scanned once.
    pub(super) fn end_of_type_arguments(&mut self, less: usize, depth: usize) -> Option<usize> {
        if self.kind_at(less) != Less || depth > NESTING_LIMIT {
            return None;
        }
        if let Some(&known) = self.type_argument_ends.get(&less) {
            return known;
        }
        let mut position = less;
        let end = loop {
            let Some(after) = self.end_of_primary_type(position + 1, depth) else { break None };
            position = after;
            match self.kind_at(position) {
                Comma | Pipe => {}
                Greater => break Some(position + 1),
                _ => break None,
            }
        };
        self.type_argument_ends.insert(less, end);
        end
    }

    fn end_of_primary_type(&mut self, mut position: usize, depth: usize) -> Option<usize> {
        loop {
            match self.kind_at(position) {
                NullKeyword => return Some(position + 1),
                LeftBrace => return self.end_of_group(position),
                Identifier => {
                    let end = self.end_of_path(position);
                    let is_generic = self.kind_at(end) == Less;
                    return if is_generic { self.end_of_type_arguments(end, depth + 1) } else { Some(end) };
                }
                FnKeyword if self.kind_at(position + 1) == LeftParen => {
                    position = self.end_of_group(position + 1).filter(|&end| self.kind_at(end) == Colon)? + 1;
                }
                kind if kind.is_effect() => position += 1,
                _ => return None,
            }
        }
    }

    pub(super) fn end_of_group(&self, opening: usize) -> Option<usize> {
        match self.lexeme_at(opening)?.pairing {
            Pairing::ClosedAt(closing) => Some(closing + 1),
            _ => None,
        }
    }
}
