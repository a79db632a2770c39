//! Builds the tree from the bottom up, and gives comments their place in it.

use super::{HEIGHT_LIMIT, Parser};
use crate::{SyntaxKind, codes};
use rowan::{GreenNode, GreenToken, NodeOrToken};
use std::ops::Range;
use winnow::stream::Stream;

#[derive(Default)]
pub struct Builder {
    /// The tokens and nodes that have no parent yet, each with its height.
    orphans: Vec<(NodeOrToken<GreenNode, GreenToken>, usize)>,
    /// The first token that is not yet in the tree.
    next_token: usize,
}

/// Where a node starts. It can be finished again, to wrap that node in another.
#[derive(Debug, Clone, Copy)]
pub struct Marker(usize);

impl Builder {
    /// Returns the height of the new node.
    fn wrap(&mut self, start: usize, kind: SyntaxKind) -> usize {
        let height = self.orphans[start..].iter().map(|(_, height)| height + 1).max().unwrap_or(0);
        if height > 0 {
            let node = GreenNode::new(kind.into(), self.orphans.drain(start..).map(|(child, _)| child));
            self.orphans.push((node.into(), height));
        }
        height
    }
}

impl Parser<'_> {
    pub(super) fn start(&mut self) -> Marker {
        if !self.at_end() {
            self.take_trivia(self.current_token(), false);
        }
        Marker(self.tree.orphans.len())
    }

    /// Starts a node that takes in the documentation comments before it.
    pub(super) fn start_documented(&mut self) -> Marker {
        let current = self.current_token();
        let first_doc = (self.tree.next_token..current)
            .find(|&index| self.tokens[index].kind == SyntaxKind::DocComment && !self.follows_code(index));
        self.take_trivia(first_doc.unwrap_or(current), false);
        let marker = Marker(self.tree.orphans.len());
        self.take_trivia(current, true);
        marker
    }

    /// The place right after the last token or node.
    pub(super) fn here(&self) -> Marker {
        Marker(self.tree.orphans.len())
    }

    pub(super) fn finish(&mut self, marker: Marker, kind: SyntaxKind) {
        // Two levels are kept for the root and for the error node that follows giving up.
        if !self.has_given_up && self.tree.wrap(marker.0, kind) + 2 >= HEIGHT_LIMIT {
            self.give_up(codes::chain_too_long(HEIGHT_LIMIT));
        }
    }

    /// Makes a node of each of several stretches that lie behind, given in source order.
    pub(super) fn finish_each(&mut self, stretches: &[Range<Marker>], kind: SyntaxKind) {
        let Some(first) = stretches.first().map(|stretch| stretch.start.0) else { return };
        let mut rest = self.tree.orphans.split_off(first).into_iter();
        let mut taken = first;
        for stretch in stretches {
            self.tree.orphans.extend(rest.by_ref().take(stretch.start.0 - taken));
            let marker = self.here();
            self.tree.orphans.extend(rest.by_ref().take(stretch.end.0 - stretch.start.0));
            self.finish(marker, kind);
            taken = stretch.end.0;
        }
        self.tree.orphans.extend(rest);
    }

    /// Makes a node of the current token alone.
    pub(super) fn leaf(&mut self, kind: SyntaxKind) {
        let marker = self.start();
        self.bump();
        self.finish(marker, kind);
    }

    /// Takes adjacent tokens as one token of the given kind.
    pub(super) fn bump_as(&mut self, kind: SyntaxKind, count: usize) {
        if self.at_end() {
            return;
        }
        let position = self.position();
        self.take_trivia(self.current_token(), false);
        self.input.next_slice(count);
        self.push_token(kind, self.range_since(position));
        self.tree.next_token += count;
    }

    /// After giving up, puts the unfinished declaration and all that follows it in one error node.
    pub(super) fn abandon(&mut self, marker: Marker) {
        for token in &self.tokens[self.tree.next_token..] {
            self.push_token(token.kind, token.range.clone());
        }
        self.tree.next_token = self.tokens.len();
        self.tree.wrap(marker.0, SyntaxKind::Error);
    }

    pub(super) fn finish_root(&mut self) -> GreenNode {
        self.take_trivia(self.tokens.len(), false);
        GreenNode::new(SyntaxKind::Root.into(), self.tree.orphans.drain(..).map(|(child, _)| child))
    }

    fn current_token(&self) -> usize {
        self.input.first().map_or(self.tokens.len(), |lexeme| lexeme.token)
    }

    fn push_token(&mut self, kind: SyntaxKind, range: Range<usize>) {
        self.tree.orphans.push((GreenToken::new(kind.into(), &self.source.text()[range]).into(), 0));
    }

    fn follows_code(&self, token: usize) -> bool {
        let line = self.source.position(self.tokens[token].range.start).line;
        self.position().checked_sub(1).is_some_and(|previous| self.lexemes[previous].line == line)
    }

    fn take_trivia(&mut self, end: usize, mut allows_docs: bool) {
        for index in self.tree.next_token..end {
            let token = &self.tokens[index];
            if token.kind == SyntaxKind::DocComment && !allows_docs {
                if self.follows_code(index) {
                    self.report(codes::doc_comment_after_code(), token.range.clone());
                } else if self.last_mistake != Some(self.position()) {
                    self.report(codes::doc_comment_misplaced(), token.range.clone());
                    // Its further lines are the same mistake.
                    allows_docs = true;
                }
            }
            self.push_token(token.kind, token.range.clone());
            self.tree.next_token = index + 1;
        }
    }
}
