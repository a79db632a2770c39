//! One pass over a file: feeds the splitter, and counts rows and lines.

use crate::codes;
use crate::encoding::{State, Text};
use crate::split::{Row, Splitter, Stop, count_line_breaks, count_spaces};
use masterbelt_sdk::import::CellBatch;
use masterbelt_sdk::{Diagnostic, Location, Result};

/// The host may only want to see whether the header fits.
const FIRST_BATCH_ROWS: usize = 64;

/// Under the wrong separator every row can have a stray quote, and that reading should end soon.
const MOST_STRAY_QUOTES: u32 = 200;

/// The text that has been decoded and not yet split.
pub struct Window {
    text: Text,
    bytes: Vec<u8>,
    start: usize,
}

impl Window {
    pub fn new(text: Text) -> Self {
        let mut window = Self { text, bytes: Vec::new(), start: 0 };
        window.extend();
        window
    }

    /// Takes a first line such as `sep=;`, which tells Excel the separator.
    pub fn take_separator_line(&mut self) -> Option<char> {
        let end = memchr::memchr2(b'\n', b'\r', &self.bytes)?;
        let line = std::str::from_utf8(&self.bytes[..end]).ok()?;
        let line = line.strip_prefix('"').and_then(|line| line.strip_suffix('"')).unwrap_or(line);
        let (_, rest) = line.split_at_checked(4).filter(|(word, _)| word.eq_ignore_ascii_case("sep="))?;
        let separator = rest.parse().ok().filter(|&separator| separator != '"')?;
        self.start = end + if self.bytes[end..].starts_with(b"\r\n") { 2 } else { 1 };
        Some(separator)
    }

    /// At least doubles what is left, because a row that does not fit is split again from its start.
    fn extend(&mut self) {
        self.bytes.drain(..self.start);
        self.start = 0;
        let enough = self.bytes.len() * 2;
        while self.text.state == State::More && self.bytes.len() <= enough {
            self.text.read(&mut self.bytes);
        }
    }

    fn rest(&self) -> &[u8] {
        &self.bytes[self.start..]
    }
}

pub struct Table {
    window: Window,
    splitter: Splitter,
    /// What the rows start with that the host will skip.
    comment: Option<String>,
    row: Row,
    number: u32,
    line: u32,
    stray_quotes: u32,
    /// Held back until the rows before it have been handed over.
    failure: Option<Diagnostic>,
}

impl Table {
    pub fn new(text: Text, splitter: Splitter, comment: Option<String>) -> Self {
        let mut window = Window::new(text);
        // A spreadsheet does not show that line, so it is not a row.
        let line = u32::from(window.take_separator_line().is_some());
        Self {
            window,
            splitter,
            comment,
            row: Row::default(),
            number: 0,
            line,
            stray_quotes: 0,
            failure: None,
        }
    }

    pub fn fill(&mut self, batch: &mut CellBatch) -> Result {
        let most_rows = if self.number == 0 { FIRST_BATCH_ROWS } else { usize::MAX };
        while self.failure.is_none() && !batch.is_full() && batch.row_count() < most_rows {
            let is_last = self.window.text.state == State::Ended;
            if is_last && self.window.rest().is_empty() {
                break;
            }
            let mut outcome = self.splitter.split(self.window.rest(), is_last, &mut self.row);
            if self.comment.is_some() && self.is_comment_with_stray_quote(outcome) {
                outcome = self.splitter.split_first_cell(self.window.rest(), is_last, &mut self.row);
            }
            match outcome {
                Ok(length) => self.accept(length, batch),
                Err(stop) => self.failure = self.resume(stop).err(),
            }
        }
        match &self.failure {
            Some(failure) if batch.row_count() == 0 => Err(failure.clone().into()),
            _ => Ok(()),
        }
    }

    /// A comment that a spreadsheet saved is sound CSV, and may have many lines. One that was typed need not be.
    fn is_comment_with_stray_quote(&self, outcome: Result<usize, Stop>) -> bool {
        let has_stray_quote = match outcome {
            Ok(_) => !self.row.overrun_cells.is_empty(),
            Err(Stop::Incomplete { in_quotes }) => {
                in_quotes && self.row.text.len() > self.splitter.max_cell_size
            }
            Err(stop) => stop == Stop::UnclosedQuote,
        };
        has_stray_quote && self.is_at_comment()
    }

    fn is_at_comment(&self) -> bool {
        let rest = self.window.rest();
        self.comment
            .as_ref()
            .is_some_and(|comment| rest[count_spaces(rest)..].starts_with(comment.as_bytes()))
    }

    /// Two stray quotes pair up, and then the lines between them look like one cell of the comment.
    fn doubt_long_comment(&self) {
        let later_lines =
            self.row.text.splitn(2, |byte| matches!(byte, b'\n' | b'\r')).nth(1).unwrap_or_default();
        if self.is_at_comment()
            && memchr::memmem::find(later_lines, self.splitter.dialect.separator.as_bytes()).is_some()
        {
            codes::comment_spans_lines(self.row.breaks).at(place(self.line, None)).report();
        }
    }

    #[inline]
    fn accept(&mut self, length: usize, batch: &mut CellBatch) {
        if let Some(&(breaks, column)) = self.row.overrun_cells.first() {
            // One error for a row is enough, since its other quotes may be out of step.
            let error = codes::text_after_quote().at(place(self.line + breaks, Some(column)));
            self.stray_quotes += 1;
            if self.stray_quotes < MOST_STRAY_QUOTES { error.report() } else { self.failure = Some(error) }
        } else if !self.row.text.is_empty() {
            if self.row.breaks > 0 && self.comment.is_some() {
                self.doubt_long_comment();
            }
            batch.push_joined(&self.row.text, &self.row.ends);
            batch.end_row_on_line(self.number, self.line);
        }
        self.window.start += length;
        self.number += 1;
        self.line += 1 + self.row.breaks;
    }

    /// Reads more text if that is what the splitter lacks.
    fn resume(&mut self, stop: Stop) -> Result<(), Diagnostic> {
        let cell = place(self.line + self.row.breaks, Some(self.row.ends.len() as u32));
        let open_size = self.row.text.len() - self.row.ends.last().copied().unwrap_or(0);
        Err(match stop {
            Stop::Incomplete { .. } if self.window.text.state == State::Malformed => {
                self.window.text.explain().at(place(self.line + count_line_breaks(self.window.rest()), None))
            }
            Stop::Incomplete { in_quotes: true } if open_size > self.splitter.max_cell_size => {
                let is_closed = self.window.text.any_later_piece(|piece| piece.contains(&b'"'));
                return self.resume(if is_closed { Stop::CellTooLarge } else { Stop::UnclosedQuote });
            }
            Stop::Incomplete { .. } => {
                self.window.extend();
                return Ok(());
            }
            Stop::UnclosedQuote => codes::unclosed_quote().at(cell),
            Stop::CellTooLarge => codes::cell_too_large(self.splitter.max_cell_size).at(cell),
            Stop::TooManyColumns => {
                codes::too_many_columns(self.splitter.max_columns).at(place(self.line, None))
            }
        })
    }
}

fn place(line: u32, column: Option<u32>) -> Location {
    Location::Cell { sheet: None, row: Some(line), column }
}
