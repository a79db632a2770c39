//! Source files, and positions in them.

use std::ops::Range;
use std::sync::Arc;

/// A place in a text. All three count from zero.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// Bytes from the start of the file.
    pub offset: u32,
    pub line: u32,
    /// Code points from the start of the line.
    pub column: u32,
}

/// A stretch of a file. The end is exclusive.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// Relative to the project root, with forward slashes.
    pub file: Arc<str>,
    pub start: Position,
    pub end: Position,
}

impl Span {
    pub fn range(&self) -> Range<usize> {
        self.start.offset as usize..self.end.offset as usize
    }
}

/// Code points are counted once per block, so that a column on a very long line is still cheap.
const BLOCK: usize = 256;

/// A text with its path, which turns byte offsets into lines and columns.
#[derive(Debug, Clone)]
pub struct SourceFile {
    path: Arc<str>,
    text: Arc<str>,
    line_starts: Vec<usize>,
    code_points_before_block: Vec<usize>,
}

impl SourceFile {
    pub fn new(path: impl Into<Arc<str>>, text: impl Into<Arc<str>>) -> Self {
        let text: Arc<str> = text.into();
        // Editors do not show a byte-order mark, so it takes no column.
        let first_line = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        let line_starts =
            std::iter::once(first_line).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let mut code_points_before_block = vec![0];
        let mut total = 0;
        for block in text.as_bytes().chunks(BLOCK) {
            total += count_code_points(block);
            code_points_before_block.push(total);
        }
        Self { path: path.into(), text, line_starts, code_points_before_block }
    }

    pub fn path(&self) -> &Arc<str> {
        &self.path
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The byte at which a line starts, if the file has that line.
    pub fn line_start(&self, line: u32) -> Option<usize> {
        self.line_starts.get(line as usize).copied()
    }

    /// An offset past the end stands for the end.
    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        let line = self.line_starts.partition_point(|&start| start <= offset).saturating_sub(1);
        let column =
            self.code_points_before(offset).saturating_sub(self.code_points_before(self.line_starts[line]));
        Position { offset: offset as u32, line: line as u32, column: column as u32 }
    }

    pub fn span(&self, bytes: Range<usize>) -> Span {
        Span { file: self.path.clone(), start: self.position(bytes.start), end: self.position(bytes.end) }
    }

    fn code_points_before(&self, offset: usize) -> usize {
        if self.code_points_before_block.last() == Some(&self.text.len()) {
            // All ASCII.
            return offset;
        }
        let block = offset / BLOCK;
        self.code_points_before_block[block] + count_code_points(&self.text.as_bytes()[block * BLOCK..offset])
    }
}

fn count_code_points(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}
