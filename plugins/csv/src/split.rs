//! Splits one row into cells.
//!
//! The csv crates cannot say on which line a cell starts, whether a quote was closed, or skip a space before
//! one, and they look at one byte at a time.

/// How cells are set apart.
#[derive(Clone)]
pub struct Dialect {
    /// One character.
    pub separator: String,
    /// A space after a separator belongs to the separator.
    pub skips_space: bool,
}

/// A row's cells, joined.
#[derive(Default)]
pub struct Row {
    pub text: Vec<u8>,
    pub ends: Vec<usize>,
    /// The line breaks in its cells so far.
    pub breaks: u32,
    /// The line within the row and the column of each cell that goes on after its closing quote.
    pub overrun_cells: Vec<(u32, u32)>,
}

impl Row {
    #[inline]
    fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.overrun_cells.clear();
        self.breaks = 0;
    }
}

/// Why there is no row. The cell at fault is the one after `Row::ends`, and starts after `Row::breaks`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// The text ends inside the row.
    Incomplete {
        in_quotes: bool,
    },
    UnclosedQuote,
    CellTooLarge,
    TooManyColumns,
}

pub struct Splitter {
    pub dialect: Dialect,
    pub max_cell_size: usize,
    pub max_columns: usize,
}

impl Splitter {
    /// Fills `row` from the start of `input`, and gives the bytes that it took, with its line break.
    pub fn split(&self, input: &[u8], is_last: bool, row: &mut Row) -> Result<usize, Stop> {
        row.clear();
        let mut at = 0;
        loop {
            let start = row.text.len();
            let mut breaks = 0;
            at = if input.get(at) == Some(&b'"') {
                self.take_quoted(input, at + 1, is_last, row, &mut breaks)?
            } else {
                self.take_bare(input, at, &mut row.text)
            };
            if row.text.len() - start > self.max_cell_size {
                return Err(Stop::CellTooLarge);
            }
            if row.ends.len() == self.max_columns {
                return Err(Stop::TooManyColumns);
            }
            row.ends.push(row.text.len());
            row.breaks += breaks;
            match input[at..] {
                [b'\n', ..] => return Ok(at + 1),
                [b'\r', b'\n', ..] => return Ok(at + 2),
                [] | [b'\r'] if !is_last => return Err(Stop::Incomplete { in_quotes: false }),
                [b'\r', ..] => return Ok(at + 1),
                [] => return Ok(at),
                _ => at += self.dialect.separator.len(),
            }
            if self.dialect.skips_space {
                // Columns that are lined up have more spaces, which must not hide a quote.
                let spaces = count_spaces(&input[at..]);
                at += if input.get(at + spaces) == Some(&b'"') { spaces } else { spaces.min(1) };
            }
        }
    }

    /// Like [`Self::split`], but takes one line whatever its quotes, and keeps only the first cell.
    pub fn split_first_cell(&self, input: &[u8], is_last: bool, row: &mut Row) -> Result<usize, Stop> {
        row.clear();
        let end = memchr::memchr2(b'\n', b'\r', input).unwrap_or(input.len());
        if !is_last && matches!(input[end..], [] | [b'\r']) {
            return Err(Stop::Incomplete { in_quotes: false });
        }
        self.take_bare(input, 0, &mut row.text);
        row.ends.push(row.text.len());
        Ok(input.len().min(end + if input[end..].starts_with(b"\r\n") { 2 } else { 1 }))
    }

    /// Copies up to the next separator or line break, eight bytes at a time.
    #[inline(always)]
    fn take_bare(&self, input: &[u8], mut at: usize, text: &mut Vec<u8>) -> usize {
        if let [separator] = *self.dialect.separator.as_bytes() {
            while let Some(bytes) = input[at..].first_chunk::<8>() {
                text.extend_from_slice(bytes);
                let word = u64::from_le_bytes(*bytes);
                let stops =
                    first_match(word, separator) | first_match(word, b'\n') | first_match(word, b'\r');
                if stops != 0 {
                    let length = stops.trailing_zeros() as usize / 8;
                    text.truncate(text.len() - 8 + length);
                    return at + length;
                }
                at += 8;
            }
        }
        while !self.ends_cell(&input[at..]) {
            text.push(input[at]);
            at += 1;
        }
        at
    }

    /// `at` is just past the opening quote.
    fn take_quoted(
        &self,
        input: &[u8],
        mut at: usize,
        is_last: bool,
        row: &mut Row,
        breaks: &mut u32,
    ) -> Result<usize, Stop> {
        let start = row.text.len();
        loop {
            let Some(length) = memchr::memchr(b'"', &input[at..]) else {
                row.text.extend_from_slice(if is_last { &[] } else { &input[at..] });
                return Err(if is_last { Stop::UnclosedQuote } else { Stop::Incomplete { in_quotes: true } });
            };
            row.text.extend_from_slice(&input[at..at + length]);
            at += length + 1;
            if input.get(at) != Some(&b'"') {
                break;
            }
            row.text.push(b'"');
            at += 1;
        }
        *breaks = count_line_breaks(&row.text[start..]);
        if !self.ends_cell(&input[at..]) {
            at += count_spaces(&input[at..]);
        }
        if self.ends_cell(&input[at..]) {
            return Ok(at);
        }
        // What looked like the end of a cell of many lines is the start of a later quoted cell.
        if *breaks > 0 {
            return Err(Stop::UnclosedQuote);
        }
        row.overrun_cells.push((row.breaks, row.ends.len() as u32));
        Ok(self.take_bare(input, at, &mut row.text))
    }

    #[inline]
    fn ends_cell(&self, rest: &[u8]) -> bool {
        match (rest, self.dialect.separator.as_bytes()) {
            ([] | [b'\n' | b'\r', ..], _) => true,
            ([next, ..], [separator]) => next == separator,
            (_, separator) => rest.starts_with(separator),
        }
    }
}

/// The lowest bit that is set lies in the first byte of `word` that equals `byte`.
#[inline(always)]
fn first_match(word: u64, byte: u8) -> u64 {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let difference = word ^ (ONES * u64::from(byte));
    difference.wrapping_sub(ONES) & !difference & (ONES << 7)
}

pub fn count_spaces(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| byte == b' ').count()
}

/// LF, CRLF and CR count as one each.
pub fn count_line_breaks(text: &[u8]) -> u32 {
    let starts_crlf = |at: usize| text[at..].starts_with(b"\r\n");
    memchr::memchr2_iter(b'\n', b'\r', text).filter(|&at| !starts_crlf(at)).count() as u32
}
