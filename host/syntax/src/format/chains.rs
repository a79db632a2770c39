//! Chains of operators, calls and `else if`. They are walked in a loop, as they can be long.

use super::Formatter;
use super::comments::Spacing;
use super::layout::Piece;
use super::nodes::parts;
use crate::SyntaxKind::*;
use crate::ast::{self, AstNode, BinaryOperator};
use crate::{SyntaxElement, SyntaxNode};

/// The parts of a left-deep chain of nodes, in source order.
fn flatten(node: &SyntaxNode, is_link: impl Fn(&SyntaxNode) -> bool) -> Vec<SyntaxElement> {
    let mut reversed: Vec<SyntaxElement> = vec![node.clone().into()];
    while let Some(link) = reversed.last().and_then(|last| last.as_node()).filter(|it| is_link(it)).cloned() {
        reversed.pop();
        reversed.extend(parts(&link).into_iter().rev());
    }
    reversed.reverse();
    reversed
}

fn precedence(node: &SyntaxNode) -> Option<u8> {
    ast::BinaryExpr::cast(node.clone())?.operator().map(BinaryOperator::precedence)
}

impl Formatter<'_> {
    fn has_break_between(&self, previous: &SyntaxElement, next: &SyntaxElement) -> bool {
        self.text[previous.text_range().end().into()..next.text_range().start().into()].contains('\n')
    }

    /// Operators of one precedence, or the members of a union. A spread one starts its lines with them.
    pub(super) fn operator_chain(&mut self, node: &SyntaxNode) {
        let level = precedence(node);
        let parts = flatten(node, |link| link.kind() == node.kind() && precedence(link) == level);
        // A comparison reads best on one line, and what is on its sides can spread.
        if level.is_some_and(is_comparison) {
            return self.joined(&parts, Spacing::Space);
        }
        let must_spread = parts.windows(2).any(|pair| self.has_break_between(&pair[0], &pair[1]));
        let links = parts.iter().enumerate().skip(1);
        let links = links
            .map(|(index, part)| (if index % 2 == 1 { Spacing::SpaceOrBreak } else { Spacing::Space }, part));
        self.chain(node, &parts[0], links, must_spread);
    }

    /// A spread one starts a line at each call, and after each.
    pub(super) fn call_chain(&mut self, node: &SyntaxNode) {
        let parts = flatten(node, |link| matches!(link.kind(), MemberExpr | CallExpr));
        let is_call = |index: usize| parts.get(index).is_some_and(|part| part.kind() == ArgumentList);
        let can_break =
            |index: usize| parts[index].kind() == Dot && (is_call(index + 2) || is_call(index - 1));
        let breaks = || (1..parts.len()).filter(|&index| can_break(index));
        let must_spread = breaks().any(|index| self.has_break_between(&parts[index - 1], &parts[index]));
        if must_spread || breaks().filter(|&index| is_call(index + 2)).count() > 1 {
            let spacing = |index| if can_break(index) { Spacing::Break } else { Spacing::None };
            let links = (1..parts.len()).map(|index| (spacing(index), &parts[index]));
            return self.chain(node, &parts[0], links, must_spread);
        }
        self.joined(&parts, Spacing::None);
    }

    fn joined(&mut self, parts: &[SyntaxElement], spacing: Spacing) {
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                self.space(spacing);
            }
            self.part(part);
        }
    }

    fn chain<'p>(
        &mut self,
        node: &SyntaxNode,
        head: &SyntaxElement,
        links: impl Iterator<Item = (Spacing, &'p SyntaxElement)>,
        must_spread: bool,
    ) {
        // A header goes further in than the block that follows it.
        let is_header = node.parent().is_some_and(|parent| {
            matches!(parent.kind(), IfStatement | ForStatement | MatchStatement | MatchArm)
        });
        let levels = if is_header { 2 } else { 1 };
        self.layout.push(Piece::Open { must_spread });
        self.part(head);
        (0..levels).for_each(|_| self.layout.push(Piece::Indent));
        for (spacing, part) in links {
            self.space(spacing);
            self.part(part);
        }
        (0..levels).for_each(|_| self.layout.push(Piece::Dedent));
        self.layout.push(Piece::Close);
    }

    pub(super) fn prefix_chain(&mut self, node: &SyntaxNode) {
        self.joined(&flatten_right(node), Spacing::None);
    }

    pub(super) fn if_chain(&mut self, node: &SyntaxNode) {
        self.sequence(node, &flatten_right(node));
    }
}

/// The parts of a right-deep chain of nodes of one kind.
fn flatten_right(node: &SyntaxNode) -> Vec<SyntaxElement> {
    let mut flat = parts(node);
    while let Some(link) = flat.pop_if(|last| last.kind() == node.kind()).and_then(SyntaxElement::into_node) {
        flat.extend(parts(&link));
    }
    flat
}

fn is_comparison(level: u8) -> bool {
    level == BinaryOperator::Equal.precedence() || level == BinaryOperator::Less.precedence()
}
