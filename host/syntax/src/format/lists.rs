//! What brackets hold: lists with commas, and bodies with one item to a line.

use super::Formatter;
use super::comments::{Gap, Spacing};
use super::layout::Piece;
use super::nodes::has_own_comments;
use crate::SyntaxKind::*;
use crate::{SyntaxElement, SyntaxNode};

/// How a pair of brackets is laid out.
#[derive(Clone, Copy)]
struct Style {
    /// Just inside the brackets.
    edge: Spacing,
    between: Spacing,
    has_commas: bool,
}

const TIGHT: Style = Style { edge: Spacing::None, between: Spacing::Space, has_commas: true };
const LIST: Style = Style { edge: Spacing::Break, between: Spacing::SpaceOrBreak, has_commas: true };
const FIELDS: Style = Style { edge: Spacing::SpaceOrBreak, ..LIST };
const LINES: Style = Style { edge: Spacing::Newline, between: Spacing::Newline, has_commas: false };
const PARAGRAPHS: Style = Style { between: Spacing::BlankLine, ..LINES };
const LINE_OR_INLINE: Style = Style { edge: Spacing::SpaceOrBreak, ..LINES };

fn style(node: &SyntaxNode, items: &[&SyntaxElement], is_spread: bool) -> Style {
    let is_arm = || node.parent().is_some_and(|parent| parent.kind() == MatchArm);
    match node.kind() {
        TypeArgumentList | TypeParameterList => TIGHT,
        ArgumentList if !is_spread && hugs_last_argument(node, items) => TIGHT,
        ArgumentList | ParameterList | CollectionExpr => LIST,
        SourceSection => LINE_OR_INLINE,
        Block if is_arm() => LINE_OR_INLINE,
        Block | ConstDeclaration | MatchStatement | StaticSection => LINES,
        MasterDeclaration | FilterSection | ValidationSection | ValidationGroup => PARAGRAPHS,
        ProductType if items.iter().any(|item| item.kind() == FunctionDeclaration) => {
            Style { has_commas: true, ..LINES }
        }
        _ => FIELDS,
    }
}

/// Whether the last argument spreads by itself, as in `where(fn(row) {`, and the list does not.
fn hugs_last_argument(list: &SyntaxNode, arguments: &[&SyntaxElement]) -> bool {
    let Some(last) = arguments.last().and_then(|last| last.as_node()) else { return false };
    let has_block = last.kind() == FunctionExpr && last.last_child().is_some_and(|body| body.kind() == Block);
    let is_lone = arguments.len() == 1 && matches!(last.kind(), FunctionExpr | CollectionExpr | ProductExpr);
    (has_block || is_lone) && !has_own_comments(list)
}

/// Whether `const (A = b)` can lose its parentheses. What follows must not become a part of the value.
fn is_needless_group(node: &SyntaxNode, items: &[&SyntaxElement]) -> bool {
    let next = node.next_sibling().and_then(|next| {
        next.descendants_with_tokens().find(|it| it.as_token().is_some() && !it.kind().is_trivia())
    });
    let has_preface = |item: &SyntaxNode| {
        item.first_token().is_some_and(|first| first.kind().is_trivia() || first.kind() == At)
    };
    items.len() == 1
        && !has_own_comments(node)
        && !node.children().any(|item| has_preface(&item))
        && !next.is_some_and(|next| matches!(next.kind(), LeftParen | LeftBrace | Plus | Minus))
}

impl<'t> Formatter<'t> {
    /// Lays out a pair of brackets, given the parts between them.
    pub(super) fn list(&mut self, node: &SyntaxNode, inside: &[SyntaxElement]) {
        let items: Vec<_> = inside.iter().filter(|part| part.kind() != Comma).collect();
        if node.kind() == ConstDeclaration && is_needless_group(node, &items) {
            self.skip_token();
            self.read_gap();
            self.part(items[0]);
            self.read_gap();
            self.skip_token();
            return;
        }
        self.token();
        let mut gap = self.read_gap();
        let is_spread = gap.has_break() && !items.is_empty();
        let style = if items.is_empty() { TIGHT } else { style(node, &items, is_spread) };
        let is_group = style.edge != Spacing::None;
        let is_indented = is_group || items.is_empty();
        if is_group {
            self.layout.push(Piece::Open { must_spread: is_spread });
        }
        if is_indented {
            self.layout.push(Piece::Indent);
        }
        for (index, item) in items.iter().enumerate() {
            let spacing = match index {
                0 => style.edge,
                _ if is_group
                    && gap.starts_with_blank_line()
                    && (is_spread || style.edge == Spacing::Newline) =>
                {
                    Spacing::BlankLine
                }
                _ => style.between,
            };
            self.before_token(gap, spacing);
            self.part(item);
            let comma = match index + 1 == items.len() {
                _ if !style.has_commas => None,
                false => Some(Piece::Text(",".into())),
                true => is_group.then_some(Piece::TrailingComma),
            };
            gap = self.after_item(comma);
        }
        let is_padded = items.is_empty() && gap.has_comments() && !gap.has_break();
        let needs_break = self.before_closing(gap, !items.is_empty());
        if is_indented {
            self.layout.push(Piece::Dedent);
        }
        if is_padded {
            self.layout.push(Piece::Comment(" ".into()));
        }
        self.spacing(if needs_break { Spacing::Newline } else { style.edge });
        self.token();
        if is_group {
            self.layout.push(Piece::Close);
        }
    }

    /// Puts our comma in the place of the source's, and returns the gap up to the next item.
    fn after_item(&mut self, comma: Option<Piece<'t>>) -> Gap<'t> {
        let mut gap = self.read_gap();
        if self.tokens.first().is_some_and(|token| token.kind() == Comma) {
            if !gap.has_break() {
                self.trailing_comments(&mut gap);
            }
            self.skip_token();
            gap = self.extend_gap(gap);
        }
        if let Some(comma) = comma {
            self.layout.push(comma);
        }
        gap
    }
}
