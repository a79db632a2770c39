//! Writes indented lines.

use std::fmt::{Display, Write};

/// Builds a file line by line. It never indents an empty line, and ends every line with `\n`.
#[derive(Debug, Clone)]
pub struct CodeWriter {
    text: String,
    unit: &'static str,
    depth: usize,
    /// Whether nothing has been written since the file's or a block's start.
    at_start: bool,
    wants_blank: bool,
    scratch: String,
}

/// Writes one formatted line: `emit!(writer, "const {name} = {value};")`.
#[macro_export]
macro_rules! emit {
    ($writer:expr, $($format:tt)*) => {{
        let line = ::std::format!($($format)*);
        $writer.text(&line)
    }};
}

impl CodeWriter {
    /// `unit` is one level of indentation, such as `"\t"`.
    pub fn new(unit: &'static str) -> Self {
        Self {
            text: String::new(),
            unit,
            depth: 0,
            at_start: true,
            wants_blank: false,
            scratch: String::new(),
        }
    }

    /// Writes a line. When it holds line breaks, each of its lines is indented.
    pub fn line(&mut self, line: impl Display) {
        let mut scratch = std::mem::take(&mut self.scratch);
        scratch.clear();
        // Writing to a string cannot fail.
        let _ = write!(scratch, "{line}");
        self.text(&scratch);
        self.scratch = scratch;
    }

    /// Writes some lines, such as an included file or another writer's text. A final `\n` is optional.
    pub fn text(&mut self, text: &str) {
        if std::mem::take(&mut self.wants_blank) {
            self.text.push('\n');
        }
        self.at_start = false;
        for line in text.strip_suffix('\n').unwrap_or(text).split('\n') {
            if !line.is_empty() {
                self.text.extend(std::iter::repeat_n(self.unit, self.depth));
                self.text.push_str(line);
            }
            self.text.push('\n');
        }
    }

    /// Writes all of another writer's lines here.
    pub fn append(&mut self, other: &CodeWriter) {
        if !other.is_empty() {
            self.text(&other.text);
        }
    }

    /// Separates what follows from what came before by one empty line. It has no effect at the start or the
    /// end of a file or a block, or a second time.
    pub fn blank(&mut self) {
        self.wants_blank = !self.at_start;
    }

    fn indent(&mut self) {
        self.depth += 1;
        self.at_start = !self.wants_blank;
    }

    fn dedent(&mut self) {
        self.depth = self.depth.saturating_sub(1);
        self.wants_blank = false;
        self.at_start = self.text.is_empty();
    }

    /// Writes a line such as `if x {`, and indents.
    pub fn open(&mut self, line: impl Display) {
        self.line(line);
        self.indent();
    }

    /// Dedents, and writes a line such as `}`.
    pub fn close(&mut self, line: impl Display) {
        self.dedent();
        self.line(line);
    }

    /// Writes a line such as `} else {` one level out.
    pub fn reopen(&mut self, line: impl Display) {
        self.close(line);
        self.indent();
    }

    /// Indents what `body` writes.
    pub fn indented<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        self.indent();
        let result = body(self);
        self.dedent();
        result
    }

    /// Indents what `body` writes, between two lines.
    pub fn block<T>(
        &mut self,
        open: impl Display,
        close: impl Display,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.open(open);
        let result = body(self);
        self.close(close);
        result
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// What has been written so far.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// Splits doc text at everything that ends a line in some language, so that none of it can leave a line
/// comment. Other control characters but the tab, and a byte-order mark, become spaces. Each line loses its
/// trailing white space, and the one space that usually follows `///`.
pub fn doc_lines(docs: &[String]) -> Vec<String> {
    let ends_line = |c| matches!(c, '\n' | '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}');
    let unprintable = |c: char| (c.is_control() && c != '\t') || c == '\u{feff}';
    docs.iter()
        .flat_map(|text| text.strip_prefix(' ').unwrap_or(text).split("\r\n"))
        .flat_map(|text| text.split(ends_line))
        .map(|line| line.replace(unprintable, " ").trim_end().to_owned())
        .collect()
}
