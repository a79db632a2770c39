//! One line for each diagnostic.

use super::Reporter;
use crate::{Diagnostic, codes};
use std::io::{self, Write};

impl Reporter<'_> {
    /// Writes `path:line:column: severity: message [code]`, counting from one.
    pub fn text(&self, diagnostics: &[Diagnostic], out: &mut dyn Write) -> io::Result<()> {
        let (shown, summaries) = self.cut(diagnostics);
        for diagnostic in shown {
            let mut message = self.registry.message_with_notes(diagnostic, self.locale);
            if let Some(position) = self.data_position(diagnostic) {
                message += &format!("; {position}");
            }
            write_line(diagnostic, &message, out)?;
        }
        self.summaries(&summaries, out)
    }

    pub(super) fn summaries(&self, summaries: &[Diagnostic], out: &mut dyn Write) -> io::Result<()> {
        for summary in summaries {
            for note in &summary.notes {
                write_line(summary, &self.registry.note(note, self.locale), out)?;
            }
        }
        Ok(())
    }

    /// Names the cell when the start of the line cannot: that holds a span, or has no room for a sheet.
    pub(super) fn data_position(&self, diagnostic: &Diagnostic) -> Option<String> {
        let cell =
            diagnostic.cell.as_ref().filter(|cell| diagnostic.span.is_some() || cell.sheet.is_some())?;
        Some(self.registry.message(&codes::data_position(cell), self.locale))
    }
}

/// `path:line:column`, or as much of it as is known.
pub(super) fn place(diagnostic: &Diagnostic) -> Option<String> {
    if let Some(span) = &diagnostic.span {
        return Some(format!("{}:{}:{}", span.file, span.start.line + 1, span.start.column + 1));
    }
    let cell = diagnostic.cell.as_ref()?;
    Some(match cell.row {
        Some(row) => {
            format!("{}:{}:{}", cell.file, u64::from(row) + 1, u64::from(cell.column.unwrap_or(0)) + 1)
        }
        None => cell.file.to_string(),
    })
}

fn write_line(diagnostic: &Diagnostic, message: &str, out: &mut dyn Write) -> io::Result<()> {
    let place = place(diagnostic).map(|place| place + ": ").unwrap_or_default();
    let line = format!("{place}{}: {message} [{}]", diagnostic.severity.name(), diagnostic.code);
    writeln!(out, "{}", printable(&line))
}

/// Keeps a cell's or a plugin's text from breaking the line or steering the terminal.
pub(super) fn printable(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') {
            escaped.extend(character.escape_default());
        } else {
            escaped.push(character);
        }
    }
    escaped
}
