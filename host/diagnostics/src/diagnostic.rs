//! What a diagnostic holds.

use crate::{Span, codes, nearest};
use std::borrow::Cow;
use std::sync::Arc;

/// From the most severe to the least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
    Info,
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
            Self::Hint => "hint",
        }
    }
}

/// A place in a data file. Rows and columns count from zero.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct CellPosition {
    /// Relative to the project root, with forward slashes.
    pub file: Arc<str>,
    pub sheet: Option<Arc<str>>,
    /// The line of a text file, or the row of a sheet. None stands for the whole table.
    pub row: Option<u32>,
    /// None stands for the whole row.
    pub column: Option<u32>,
}

impl CellPosition {
    /// The position that stands for a whole file.
    pub fn file(file: impl Into<Arc<str>>) -> Self {
        Self { file: file.into(), sheet: None, row: None, column: None }
    }

    /// The address as a spreadsheet shows it, such as `AB12`.
    pub fn address(&self) -> Option<String> {
        let mut rest = u64::from(self.column?) + 1;
        let mut letters = String::new();
        while rest > 0 {
            letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        Some(format!("{letters}{}", u64::from(self.row?) + 1))
    }
}

/// `items.csv:12` in a text file, and `items.xlsx[Weapons]!B12` in a workbook.
impl std::fmt::Display for CellPosition {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}", self.file)?;
        if let Some(sheet) = &self.sheet {
            write!(out, "[{sheet}]")?;
            if let Some(address) = self.address() {
                return write!(out, "!{address}");
            }
        }
        self.row.map_or(Ok(()), |row| write!(out, ":{}", u64::from(row) + 1))
    }
}

/// The values of a message's placeholders, by name.
pub type Arguments = Vec<(Cow<'static, str>, String)>;

/// A remark that follows a diagnostic's message.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Note {
    pub code: Cow<'static, str>,
    pub arguments: Arguments,
    pub span: Option<Span>,
}

/// One finding. Its text comes from a catalog.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Cow<'static, str>,
    pub severity: Severity,
    pub arguments: Arguments,
    /// Where in a source or configuration file. Boxed, as is the cell, to keep a `Result` small.
    pub span: Option<Box<Span>>,
    /// Where in the data. A failed rule has both a span and a cell.
    pub cell: Option<Box<CellPosition>>,
    pub notes: Vec<Note>,
    /// The rule or column that this repeats for. The text reporter cuts a long group short.
    pub group: Option<Arc<str>>,
}

impl Diagnostic {
    pub fn new(code: impl Into<Cow<'static, str>>, severity: Severity, arguments: Arguments) -> Self {
        Self {
            code: code.into(),
            severity,
            arguments,
            span: None,
            cell: None,
            notes: Vec::new(),
            group: None,
        }
    }

    pub fn at(mut self, span: Span) -> Self {
        self.span = Some(Box::new(span));
        self
    }

    pub fn at_cell(mut self, cell: CellPosition) -> Self {
        self.cell = Some(Box::new(cell));
        self
    }

    pub fn with_severity(mut self, severity: Severity) -> Self {
        self.severity = severity;
        self
    }

    pub fn in_group(mut self, group: impl Into<Arc<str>>) -> Self {
        self.group = Some(group.into());
        self
    }

    /// Attaches a code that was declared as a `Note`, with its span if it has one.
    pub fn with_note(mut self, note: Diagnostic) -> Self {
        self.notes.push(Note {
            code: note.code,
            arguments: note.arguments,
            span: note.span.map(|span| *span),
        });
        self
    }

    /// Adds "did you mean" when one of the candidates is close to what was written.
    pub fn suggesting<S: AsRef<str>>(self, written: &str, candidates: impl IntoIterator<Item = S>) -> Self {
        match nearest(written, candidates) {
            Some(name) => self.with_note(codes::did_you_mean(name.as_ref())),
            None => self,
        }
    }

    pub fn argument(&self, name: &str) -> Option<&str> {
        self.arguments.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}

/// Cuts a user's text down to what a message can show.
pub fn excerpt(text: &str) -> Cow<'_, str> {
    const MOST_CHARACTERS: usize = 120;
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => Cow::Owned(format!("{}…", &text[..end])),
        None => Cow::Borrowed(text),
    }
}
