//! The parts of a file that syntax errors have spoiled, where the checker keeps quiet.

use masterbelt_diagnostics::Diagnostic;
use masterbelt_syntax::ast::{self, AstNode};
use masterbelt_syntax::{SyntaxKind, SyntaxNode};
use std::collections::HashSet;
use std::ops::Range;

#[derive(Default)]
pub struct Damage {
    /// In order, and without overlaps.
    regions: Vec<Range<usize>>,
    /// The words in them. Any of these may be a name whose declaration was lost.
    words: HashSet<String>,
}

impl Damage {
    pub fn find(root: &ast::Root, diagnostics: &[Diagnostic]) -> Self {
        let spans =
            diagnostics.iter().filter(|found| found.is_error()).filter_map(|found| found.span.as_ref());
        let mut errors: Vec<_> = spans.map(|span| span.range()).collect();
        let mut damage = Self::default();
        if !errors.is_empty() {
            errors.sort_by_key(|error| error.start);
            damage.visit(root.syntax(), &errors);
        }
        damage
    }

    /// Marks each declaration, section or rule in which an error starts, or at whose end.
    fn visit(&mut self, parent: &SyntaxNode, errors: &[Range<usize>]) {
        for node in parent.children() {
            let range: Range<usize> = node.text_range().into();
            let next = errors.partition_point(|error| error.start < range.start);
            let is_touched = errors.get(next).is_some_and(|error| error.start <= range.end);
            if is_container(node.kind()) {
                if is_touched {
                    self.visit(&node, errors);
                }
            } else if is_touched || node.kind() == SyntaxKind::Error {
                let tokens = node.descendants_with_tokens().filter_map(|element| element.into_token());
                let words = tokens.filter(|token| token.kind() == SyntaxKind::Identifier);
                self.words.extend(words.map(|token| token.text().to_owned()));
                self.regions.push(range);
            }
        }
    }

    pub fn overlaps(&self, range: Range<usize>) -> bool {
        let next = self.regions.partition_point(|region| region.end <= range.start);
        self.regions.get(next).is_some_and(|region| region.start < range.end.max(range.start + 1))
    }

    pub fn has_word(&self, word: &str) -> bool {
        self.words.contains(word)
    }
}

/// Whether a node's children stand or fall independently.
fn is_container(kind: SyntaxKind) -> bool {
    use SyntaxKind::*;
    matches!(kind, MasterDeclaration | StaticSection | FilterSection | ValidationSection | ValidationGroup)
}
