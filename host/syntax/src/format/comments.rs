//! What goes between two tokens: the spacing that the layout wants, and the comments that were there.
//!
//! A comment stays between the same two tokens, and keeps to the end of its line or to a line of its own.

use super::Formatter;
use super::layout::Piece;
use crate::{SyntaxKind, SyntaxToken};
use std::borrow::Cow;

/// The spacing between two tokens when no comment is there.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    None,
    Space,
    /// A line break if the group is spread, and otherwise nothing.
    Break,
    /// A line break if the group is spread, and otherwise a space.
    SpaceOrBreak,
    Newline,
    BlankLine,
}

/// The comments between two tokens. Each has the number of line breaks before it.
#[derive(Default)]
pub struct Gap<'t> {
    comments: Vec<(usize, &'t SyntaxToken)>,
    /// The line breaks after the last comment.
    last_breaks: usize,
}

impl<'t> Gap<'t> {
    pub fn has_break(&self) -> bool {
        self.last_breaks > 0 || self.comments.iter().any(|(breaks, _)| *breaks > 0)
    }

    pub fn has_comments(&self) -> bool {
        !self.comments.is_empty()
    }

    pub fn starts_with_blank_line(&self) -> bool {
        self.comments.iter().map(|(breaks, _)| *breaks).find(|&breaks| breaks > 0).unwrap_or(self.last_breaks)
            > 1
    }

    /// Splits off the comments that end the line of the token before.
    fn take_trailing(&mut self) -> Vec<(usize, &'t SyntaxToken)> {
        let count = self.comments.iter().take_while(|(breaks, _)| *breaks == 0).count();
        self.comments.drain(..count).collect()
    }
}

fn clings_to_previous(kind: SyntaxKind) -> bool {
    use SyntaxKind::*;
    matches!(kind, Dot | Comma | Colon | LeftParen | RightParen | Less)
}

impl<'t> Formatter<'t> {
    pub(super) fn read_gap(&mut self) -> Gap<'t> {
        self.extend_gap(Gap::default())
    }

    /// Reads on, after a token that was dropped or moved.
    pub(super) fn extend_gap(&mut self, mut gap: Gap<'t>) -> Gap<'t> {
        while let Some((token, rest)) = self.tokens.split_first().filter(|(it, _)| it.kind().is_trivia()) {
            if token.kind().is_comment() {
                gap.comments.push((std::mem::take(&mut gap.last_breaks), token));
            } else {
                gap.last_breaks = gap.last_breaks.max(token.text().matches('\n').count());
            }
            self.tokens = rest;
        }
        gap
    }

    /// Lays out the gap that comes next, inside a construct that goes on after it.
    pub(super) fn space(&mut self, spacing: Spacing) {
        let gap = self.read_gap();
        self.before_token(gap, spacing);
    }

    pub(super) fn before_token(&mut self, mut gap: Gap<'t>, spacing: Spacing) {
        if !gap.has_comments() {
            return self.spacing(spacing);
        }
        let next = self.tokens.first().map(SyntaxToken::kind);
        if !gap.has_break() {
            if spacing == Spacing::None && next.is_some_and(clings_to_previous) {
                return self.trailing_comments(&mut gap);
            }
            self.spacing(spacing);
            return self.leading_comments(&gap, false);
        }
        self.trailing_comments(&mut gap);
        // A line that only a comment has broken goes on further in.
        let is_continued = matches!(spacing, Spacing::None | Spacing::Space)
            && !matches!(next, Some(SyntaxKind::LeftBrace | SyntaxKind::ElseKeyword));
        self.spacing(if spacing == Spacing::BlankLine { spacing } else { Spacing::Newline });
        if is_continued {
            self.layout.push(Piece::Indent);
        }
        self.leading_comments(&gap, false);
        if is_continued {
            // Puts the indentation on the line now, before the level falls again.
            self.layout.push(Piece::Comment("".into()));
            self.layout.push(Piece::Dedent);
        }
    }

    /// Lays out the gap before a closing bracket, or before the end of the file, but for its last spacing.
    /// Returns whether a line break must follow.
    pub(super) fn before_closing(&mut self, mut gap: Gap<'t>, allows_blank_line: bool) -> bool {
        let needs_break = gap.has_comments() && gap.has_break();
        self.trailing_comments(&mut gap);
        for (index, &(breaks, comment)) in gap.comments.iter().enumerate() {
            match breaks {
                0 => self.layout.push(Piece::Comment(" ".into())),
                2.. if index > 0 || allows_blank_line => self.spacing(Spacing::BlankLine),
                _ => self.spacing(Spacing::Newline),
            }
            self.comment(comment);
        }
        needs_break
    }

    /// Lays out the gap before a top-level item or the end of the file. Comments there have their own lines.
    pub(super) fn top_level_gap(&mut self, is_first: bool) {
        let mut gap = self.read_gap();
        let is_last = self.tokens.is_empty();
        if !is_first && (gap.has_break() || is_last) {
            self.trailing_comments(&mut gap);
        }
        if !is_first && (gap.has_comments() || !is_last) {
            self.spacing(Spacing::BlankLine);
        }
        self.leading_comments(&gap, true);
    }

    pub(super) fn trailing_comments(&mut self, gap: &mut Gap<'t>) {
        for (_, comment) in gap.take_trailing() {
            self.layout.push(Piece::Comment(" ".into()));
            self.comment(comment);
        }
    }

    fn leading_comments(&mut self, gap: &Gap<'t>, has_own_lines: bool) {
        for (index, &(_, comment)) in gap.comments.iter().enumerate() {
            self.comment(comment);
            let next = gap.comments.get(index + 1);
            match next.map_or(gap.last_breaks, |(breaks, _)| *breaks) {
                _ if next.is_none() && self.tokens.is_empty() => {}
                0 if !has_own_lines => self.layout.push(Piece::Comment(" ".into())),
                2.. if comment.kind() != SyntaxKind::DocComment => self.spacing(Spacing::BlankLine),
                _ => self.spacing(Spacing::Newline),
            }
        }
    }

    fn comment(&mut self, comment: &'t SyntaxToken) {
        let text = comment.text();
        self.layout.push(Piece::Comment(match comment.kind() {
            SyntaxKind::LineComment => text.trim_end().into(),
            _ if text.contains('\r') => {
                text.split('\n').map(|line| line.trim_end_matches('\r')).collect::<Vec<_>>().join("\n").into()
            }
            _ => Cow::Borrowed(text),
        }));
    }

    pub(super) fn spacing(&mut self, spacing: Spacing) {
        match spacing {
            Spacing::None => {}
            Spacing::Space => self.layout.push(Piece::Text(" ".into())),
            Spacing::Break => self.layout.push(Piece::Break("")),
            Spacing::SpaceOrBreak => self.layout.push(Piece::Break(" ")),
            Spacing::Newline => self.layout.push(Piece::Newline),
            Spacing::BlankLine => {
                self.layout.push(Piece::Newline);
                self.layout.push(Piece::Newline);
            }
        }
    }
}
