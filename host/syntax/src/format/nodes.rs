//! The walk over the tree, and the spacing between the parts of a node.

use super::Formatter;
use super::comments::Spacing;
use super::layout::Piece;
use crate::SyntaxKind::{self, *};
use crate::{SyntaxElement, SyntaxNode, SyntaxToken};
use rowan::NodeOrToken;

/// A node's children without whitespace and comments.
pub fn parts(node: &SyntaxNode) -> Vec<SyntaxElement> {
    node.children_with_tokens().filter(|child| !child.kind().is_trivia()).collect()
}

pub fn has_own_comments(node: &SyntaxNode) -> bool {
    let inside = node.children_with_tokens().skip_while(|child| child.kind().is_trivia());
    inside.map(|child| child.kind()).any(SyntaxKind::is_comment)
}

fn spacing_between(parent: SyntaxKind, previous: SyntaxKind, next: SyntaxKind) -> Spacing {
    let is_tight = match (parent, previous, next) {
        (ParenExpr | Literal | CastExpr | Attribute, _, _) | (Parameter, Star, _) => true,
        (_, Dot, _) | (_, _, Dot | Comma | Colon) => true,
        (_, _, next) => matches!(next, ParameterList | TypeParameterList | TypeArgumentList),
    };
    if is_tight { Spacing::None } else { Spacing::Space }
}

impl<'t> Formatter<'t> {
    pub(super) fn root(&mut self, root: &SyntaxNode) {
        self.top_level_gap(true);
        for item in root.children() {
            self.node(&item);
            self.top_level_gap(false);
        }
    }

    /// Lays out a part whose leading gap has been read.
    pub(super) fn part(&mut self, part: &SyntaxElement) {
        match part {
            NodeOrToken::Node(node) => self.node(node),
            NodeOrToken::Token(_) => self.token(),
        }
    }

    pub(super) fn skip_token(&mut self) -> Option<&'t SyntaxToken> {
        self.tokens.split_off_first()
    }

    pub(super) fn token(&mut self) {
        let Some(token) = self.skip_token() else { return };
        let text = token.text();
        // The only characters of a string that have two spellings.
        self.layout.push(Piece::Text(if text.contains(['\t', '\0']) {
            text.replace('\t', "\\t").replace('\0', "\\0").into()
        } else {
            text.into()
        }));
    }

    pub(super) fn node(&mut self, node: &SyntaxNode) {
        match node.kind() {
            BinaryExpr | UnionType => self.operator_chain(node),
            MemberExpr | CallExpr => self.call_chain(node),
            IfStatement => self.if_chain(node),
            UnaryExpr => self.prefix_chain(node),
            _ => self.sequence(node, &parts(node)),
        }
    }

    pub(super) fn sequence(&mut self, node: &SyntaxNode, mut parts: &[SyntaxElement]) {
        let kind = node.kind();
        while let Some(part) = parts.first() {
            let is_opening = matches!(part.kind(), LeftBrace | LeftBracket | LeftParen | Less);
            if is_opening && !matches!(kind, ParenExpr | CastExpr) {
                let is_closing = |part: &SyntaxElement| {
                    matches!(part.kind(), RightBrace | RightBracket | RightParen | Greater)
                };
                let closing = parts.iter().position(is_closing).unwrap_or(parts.len() - 1);
                self.list(node, parts.get(1..closing).unwrap_or_default());
                parts = &parts[closing..];
            } else {
                self.part(part);
            }
            match parts {
                [previous, _, ..] if previous.kind() == Attribute => self.after_attribute(kind),
                [previous, next, ..] => self.space(spacing_between(kind, previous.kind(), next.kind())),
                _ => {}
            }
            parts = &parts[1..];
        }
    }

    /// An attribute has a line of its own. That of a field or the like may share one, as its author chose.
    fn after_attribute(&mut self, holder: SyntaxKind) {
        let gap = self.read_gap();
        let shares_line = matches!(holder, Field | Variant | ConstItem) && !gap.has_break();
        self.before_token(gap, if shares_line { Spacing::Space } else { Spacing::Newline });
    }
}
