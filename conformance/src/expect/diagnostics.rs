//! The `diagnostics` section.

use crate::case::Files;
use masterbelt_diagnostics::{CellPosition, Diagnostic, Locale, Registry, Span, excerpt};

/// The section as it should be. It keeps the lines of `expected` that hold, with their message texts.
pub fn section(expected: &str, found: &[Diagnostic], files: &Files, registry: &Registry) -> String {
    let mut written = entries(expected);
    let mut text = String::new();
    for diagnostic in found {
        let heading = line(diagnostic, files);
        let matching = written.iter().position(|(line, _)| line.trim_end_matches(" ``") == heading);
        let (heading, fragments) = matching.map_or((heading.as_str(), Vec::new()), |at| written.remove(at));
        text += &format!("{heading}\n");
        let message = registry.message_with_notes(diagnostic, Locale::English);
        if fragments.iter().all(|fragment| message.contains(fragment.trim())) {
            text.extend(fragments.iter().map(|fragment| format!("{fragment}\n")));
        } else {
            text += &format!("  {}\n", message.lines().next().unwrap_or_default());
        }
    }
    text
}

/// The diagnostics as a user would read them, for a failure's report.
pub fn messages(diagnostics: &[Diagnostic], registry: &Registry) -> String {
    const MOST: usize = 20;
    let lines = diagnostics.iter().take(MOST).map(|diagnostic| {
        let span = diagnostic.span.as_deref().map(|span| format!("{}: ", start(span))).unwrap_or_default();
        let cell = diagnostic.cell.as_ref().map(|cell| format!("{cell}: ")).unwrap_or_default();
        let message = registry.message_with_notes(diagnostic, Locale::English);
        format!("{span}{cell}{}: {message} [{}]\n", diagnostic.severity.name(), diagnostic.code)
    });
    lines.collect()
}

pub fn short_code(code: &str) -> &str {
    code.strip_prefix("masterbelt.").unwrap_or(code)
}

/// Each line, with the indented ones below it.
fn entries(section: &str) -> Vec<(&str, Vec<&str>)> {
    let mut entries: Vec<(&str, Vec<&str>)> = Vec::new();
    for line in section.lines().filter(|line| !line.trim().is_empty()) {
        match entries.last_mut() {
            Some((_, fragments)) if line.starts_with(' ') => fragments.push(line),
            _ => entries.push((line, Vec::new())),
        }
    }
    entries
}

fn line(diagnostic: &Diagnostic, files: &Files) -> String {
    let mut line = format!("{} {}", diagnostic.severity.name(), short_code(&diagnostic.code));
    if let Some(span) = &diagnostic.span {
        line += &format!(" {}", start(span));
        let text = spanned_text(span, files);
        if !text.is_empty() {
            line += &format!(" `{text}`");
        }
    }
    if let Some(cell) = &diagnostic.cell {
        line += &format!(" @{}", cell_place(cell));
    }
    line
}

fn start(span: &Span) -> String {
    format!("{}:{}:{}", span.file, span.start.line + 1, span.start.column + 1)
}

fn spanned_text(span: &Span, files: &Files) -> String {
    let bytes = files.get(&*span.file).and_then(|content| content.get(span.range())).unwrap_or_default();
    let text = String::from_utf8_lossy(bytes);
    let first_line = excerpt(text.lines().next().unwrap_or_default());
    first_line
        .chars()
        .map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() })
        .collect()
}

fn cell_place(cell: &CellPosition) -> String {
    let sheet = cell.sheet.as_ref().map(|sheet| format!("[{sheet}]")).unwrap_or_default();
    let numbers = [cell.row, cell.column].into_iter().map_while(|number| number);
    numbers
        .fold(format!("{}{sheet}", cell.file), |place, number| format!("{place}:{}", u64::from(number) + 1))
}
