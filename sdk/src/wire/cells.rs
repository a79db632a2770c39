//! Converts what an importer is asked and what it answers. `spec/plugins.md` has the extensions' payloads.

use super::bindings::reading::exports::masterbelt::plugin::reader;
use super::common::Extension;
use super::{convert, messages};
use crate::import::{Candidates, CellBatch, Remark, Request};

pub fn request(request: reader::Request) -> Request {
    let comment = request.extensions.into_iter().find(|extension| extension.name == "comment");
    Request {
        master: request.master,
        options: messages::options(request.options),
        comment: comment.and_then(|extension| String::from_utf8(extension.payload).ok()),
    }
}

pub fn candidates(candidates: Candidates) -> reader::CandidateList {
    reader::CandidateList {
        tables: convert(candidates.tables, |table| reader::Candidate {
            sheet: table.sheet,
            decimal_comma_likely: table.decimal_comma_likely,
            rejects_long_rows: table.rejects_long_rows,
            extensions: table.keys.as_deref().map(keys).into_iter().collect(),
        }),
        must_be_unique: candidates.must_be_unique,
        extensions: convert(candidates.visible_rivals, |sheet| Extension {
            name: "visible-rival".into(),
            payload: sheet.into_bytes(),
        }),
    }
}

fn keys(keys: &[String]) -> Extension {
    let mut payload = Vec::new();
    for key in keys {
        payload.extend((key.len() as u32).to_le_bytes());
        payload.extend_from_slice(key.as_bytes());
    }
    Extension { name: "keys".into(), payload }
}

/// Moves the lists without copying them.
pub fn batch(batch: CellBatch) -> reader::CellBatch {
    reader::CellBatch {
        row_lines: if batch.row_lines == batch.row_numbers { Vec::new() } else { batch.row_lines },
        text: batch.text,
        cell_ends: batch.cell_ends,
        cell_columns: batch.cell_columns,
        cell_kinds: batch.cell_kinds.into_iter().map(|kind| kind as u8).collect(),
        row_ends: batch.row_ends,
        row_numbers: batch.row_numbers,
        extensions: if batch.remarks.is_empty() { Vec::new() } else { vec![remarks(&batch.remarks)] },
    }
}

fn remarks(remarks: &[(u32, Remark)]) -> Extension {
    let mut payload = Vec::new();
    for (cell, remark) in remarks {
        let (kind, text) = match remark {
            Remark::Shown(text) => (0, text.as_str()),
            Remark::Merged => (1, ""),
            Remark::Stale => (2, ""),
            Remark::Total => (3, ""),
        };
        payload.extend(cell.to_le_bytes());
        payload.push(kind);
        payload.extend((text.len() as u32).to_le_bytes());
        payload.extend_from_slice(text.as_bytes());
    }
    Extension { name: "cell-remarks".into(), payload }
}
