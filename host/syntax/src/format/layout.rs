//! Text with possible line breaks, and the choice among them.

use std::borrow::Cow;

const LINE_WIDTH: usize = 110;
const TAB_WIDTH: usize = 4;

pub enum Piece<'t> {
    Text(Cow<'t, str>),
    /// Counts as no width, so that a comment never makes code move.
    Comment(Cow<'t, str>),
    /// A line break if its group is spread, and otherwise this text.
    Break(&'static str),
    Newline,
    /// A comma if its group is spread.
    TrailingComma,
    Indent,
    Dedent,
    Open {
        must_spread: bool,
    },
    Close,
}

#[derive(Default)]
pub struct Layout<'t> {
    pieces: Vec<Piece<'t>>,
    /// The indexes of the groups that are open.
    open: Vec<usize>,
}

impl<'t> Layout<'t> {
    pub fn push(&mut self, piece: Piece<'t>) {
        match piece {
            Piece::Open { .. } => self.open.push(self.pieces.len()),
            Piece::Newline => self.spread_group(),
            Piece::Close => {
                let closed = self.open.pop().map(|index| &self.pieces[index]);
                if matches!(closed, Some(Piece::Open { must_spread: true })) {
                    self.spread_group();
                }
            }
            _ => {}
        }
        self.pieces.push(piece);
    }

    fn spread_group(&mut self) {
        if let Some(&index) = self.open.last() {
            self.pieces[index] = Piece::Open { must_spread: true };
        }
    }

    pub fn print(&self, indent: &str) -> String {
        let mut out = String::new();
        let (mut level, mut column, mut is_line_empty) = (0, 0, true);
        let mut spread_groups = Vec::new();
        for (index, piece) in self.pieces.iter().enumerate() {
            let is_spread = spread_groups.last().copied().unwrap_or(true);
            let (text, counts): (&str, bool) = match piece {
                Piece::Text(text) => (text, true),
                Piece::Comment(text) => (text, false),
                Piece::TrailingComma if is_spread => (",", true),
                Piece::Break(flat) if !is_spread => (flat, true),
                Piece::Break(_) | Piece::Newline => {
                    out.push('\n');
                    (column, is_line_empty) = (0, true);
                    continue;
                }
                Piece::Open { must_spread } => {
                    let column = if is_line_empty { level * width(indent) } else { column };
                    spread_groups.push(*must_spread || (is_spread && !fits(&self.pieces[index..], column)));
                    continue;
                }
                other => {
                    match other {
                        Piece::Indent => level += 1,
                        Piece::Dedent => level -= 1,
                        Piece::Close => spread_groups.truncate(spread_groups.len() - 1),
                        _ => {}
                    }
                    continue;
                }
            };
            if std::mem::take(&mut is_line_empty) {
                out.extend(std::iter::repeat_n(indent, level));
                column = level * width(indent);
            }
            out.push_str(text);
            column += if counts { width(text) } else { 0 };
        }
        out.push('\n');
        out
    }
}

/// Whether a group fits on the line, along with what follows it up to the next possible break.
///
/// What later groups will do has no say, which is why formatting a second time decides the same.
fn fits(pieces: &[Piece<'_>], mut column: usize) -> bool {
    let (mut depth, mut is_inside) = (0, true);
    for piece in pieces {
        match piece {
            Piece::Text(text) => column += width(text),
            Piece::Break(flat) if is_inside => column += flat.len(),
            Piece::TrailingComma if !is_inside => column += 1,
            Piece::Break(_) | Piece::Newline => break,
            Piece::Open { .. } => depth += 1,
            Piece::Close => {
                depth -= 1;
                is_inside &= depth > 0;
            }
            _ => {}
        }
        if column > LINE_WIDTH {
            return false;
        }
    }
    true
}

fn width(text: &str) -> usize {
    text.chars().map(|character| if character == '\t' { TAB_WIDTH } else { 1 }).sum()
}
