//! One JSON object for a whole run.

use super::Reporter;
use crate::{Arguments, CellPosition, Diagnostic, Position, Span};
use serde_json::{Map, Value, json};
use std::io::{self, Write};

impl Reporter<'_> {
    /// Writes `{"diagnostics": […]}`. Positions count from zero, and nothing is cut.
    pub fn json(&self, diagnostics: &[Diagnostic], out: &mut dyn Write) -> io::Result<()> {
        out.write_all(b"{\"diagnostics\":[")?;
        for (index, diagnostic) in diagnostics.iter().enumerate() {
            if index > 0 {
                out.write_all(b",")?;
            }
            serde_json::to_writer(&mut *out, &self.entry(diagnostic))?;
        }
        out.write_all(b"]}\n")
    }

    fn entry(&self, diagnostic: &Diagnostic) -> Value {
        let message = self.registry.message(diagnostic, self.locale);
        let mut entry = remark(&diagnostic.code, message, &diagnostic.arguments, diagnostic.span.as_deref());
        entry["severity"] = diagnostic.severity.name().into();
        if let Some(position) = &diagnostic.cell {
            entry["cell"] = cell(position);
        }
        if !diagnostic.notes.is_empty() {
            let notes = diagnostic.notes.iter().map(|note| {
                remark(&note.code, self.registry.note(note, self.locale), &note.arguments, note.span.as_ref())
            });
            entry["notes"] = notes.collect();
        }
        entry
    }
}

fn remark(code: &str, message: String, arguments: &Arguments, span: Option<&Span>) -> Value {
    let mut remark = json!({ "code": code, "message": message });
    if let Some(span) = span {
        remark["span"] =
            json!({ "file": *span.file, "start": position(span.start), "end": position(span.end) });
    }
    if !arguments.is_empty() {
        let pairs = arguments.iter().map(|(name, value)| (name.to_string(), value.as_str().into()));
        remark["args"] = pairs.collect::<Map<_, _>>().into();
    }
    remark
}

fn position(position: Position) -> Value {
    json!({ "offset": position.offset, "line": position.line, "column": position.column })
}

fn cell(cell: &CellPosition) -> Value {
    let parts = [
        ("file", Some(Value::from(&*cell.file))),
        ("sheet", cell.sheet.as_deref().map(Value::from)),
        ("row", cell.row.map(Value::from)),
        ("column", cell.column.map(Value::from)),
        ("address", cell.sheet.as_ref().and(cell.address()).map(Value::from)),
    ];
    parts
        .into_iter()
        .filter_map(|(name, value)| Some((name.to_owned(), value?)))
        .collect::<Map<_, _>>()
        .into()
}
