//! Pairs the brackets before parsing, so that a mistake inside a pair cannot spill out of it.
//!
//! Where one kind of bracket does not add up, indentation tells which one lacks its partner. A file whose
//! brackets add up is never judged by its indentation.

use super::{Lexeme, is_only_infix};
use crate::SyntaxKind;

const PAIRS: [(SyntaxKind, SyntaxKind); 3] = [
    (SyntaxKind::LeftParen, SyntaxKind::RightParen),
    (SyntaxKind::LeftBracket, SyntaxKind::RightBracket),
    (SyntaxKind::LeftBrace, SyntaxKind::RightBrace),
];

/// What a token is among the brackets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pairing {
    /// No bracket, or the closing one of a pair.
    None,
    /// An opening bracket, with the position of its partner.
    ClosedAt(usize),
    /// An opening bracket without a partner, with the position before which that seems to be missing.
    MissingAt(usize),
    /// A closing bracket without a partner.
    Stray,
}

pub fn closing_of(opening: SyntaxKind) -> Option<SyntaxKind> {
    PAIRS.iter().find(|pair| pair.0 == opening).map(|pair| pair.1)
}

fn opens(lexeme: &Lexeme) -> Option<usize> {
    PAIRS.iter().position(|pair| pair.0 == lexeme.kind)
}

fn closes(lexeme: &Lexeme) -> Option<usize> {
    PAIRS.iter().position(|pair| pair.1 == lexeme.kind)
}

pub fn pair(lexemes: &mut [Lexeme]) {
    // For each kind of bracket, how many more open than close and are not yet accounted for.
    let mut surplus = [0isize; PAIRS.len()];
    for lexeme in lexemes.iter() {
        opens(lexeme).into_iter().for_each(|kind| surplus[kind] += 1);
        closes(lexeme).into_iter().for_each(|kind| surplus[kind] -= 1);
    }
    let mut open: Vec<(usize, usize)> = Vec::new();
    for position in 0..lexemes.len() {
        let closing = closes(&lexemes[position]);
        while let Some(&(opening, kind)) = open.last() {
            let is_outer_closing = closing.is_some_and(|other| other != kind && surplus[other] >= 0);
            let has_ended = surplus[kind] > 0 && is_outdented(lexemes, opening, position);
            if !is_outer_closing && !has_ended {
                break;
            }
            lexemes[opening].pairing = Pairing::MissingAt(position);
            surplus[kind] -= 1;
            open.pop();
        }
        if let Some(kind) = opens(&lexemes[position]) {
            open.push((position, kind));
        } else if let Some(kind) = closing {
            let lexeme = &lexemes[position];
            let is_extra = |opening: usize| surplus[kind] < 0 && is_indented(lexemes, opening, lexeme);
            match open.pop_if(|(opening, other)| *other == kind && !is_extra(*opening)) {
                Some((opening, _)) => lexemes[opening].pairing = Pairing::ClosedAt(position),
                None => {
                    lexemes[position].pairing = Pairing::Stray;
                    surplus[kind] += 1;
                }
            }
        }
    }
    for (opening, _) in open {
        lexemes[opening].pairing = Pairing::MissingAt(lexemes.len());
    }
}

/// Whether a token starts a line too far left to be inside a bracket.
fn is_outdented(lexemes: &[Lexeme], opening: usize, position: usize) -> bool {
    let (outer, first, lexeme) = (&lexemes[opening], &lexemes[opening + 1], &lexemes[position]);
    let has_layout = !first.starts_line || first.indent > outer.indent || position == opening + 1;
    let is_left = lexeme.indent < outer.indent || (lexeme.indent == outer.indent && closes(lexeme).is_none());
    lexeme.starts_line && !is_only_infix(lexeme.kind) && has_layout && is_left
}

/// Whether a closing bracket is on a line too far right to close a bracket.
fn is_indented(lexemes: &[Lexeme], opening: usize, closing: &Lexeme) -> bool {
    lexemes[opening + 1].starts_line && closing.indent > lexemes[opening].indent
}
