//! Opens a data file for an importer.

use crate::codes;
use masterbelt_data::Limits;
use masterbelt_diagnostics::{Diagnostic, nearest};
use masterbelt_sandbox::SourceInput;
use std::fs::File;
use std::io;
use std::path::Path;

/// `shown` is the path for diagnostics.
pub fn open_source(path: &Path, shown: &str, limits: &Limits) -> Result<SourceInput, Diagnostic> {
    let failure = |error: io::Error| match error.kind() {
        io::ErrorKind::NotFound => not_found(path, shown),
        _ => codes::source_read_failed(shown, error),
    };
    // Looked at before opening, which would wait for ever on a pipe.
    let metadata = path.metadata().map_err(failure)?;
    if !metadata.is_file() {
        let kind = if metadata.is_dir() { io::ErrorKind::IsADirectory } else { io::ErrorKind::NotSeekable };
        return Err(failure(kind.into()));
    }
    if metadata.len() > limits.file_size {
        return Err(codes::source_too_large(shown, metadata.len(), limits.file_size));
    }
    Ok(SourceInput {
        name: shown.to_owned(),
        path: shown.into(),
        size: metadata.len(),
        content: Box::new(File::open(path).map_err(failure)?),
        max_unpacked_size: limits.file_size,
        max_cell_size: limits.cell_size,
        max_columns: limits.columns,
    })
}

fn not_found(path: &Path, shown: &str) -> Diagnostic {
    let siblings = path.parent().into_iter().flat_map(std::fs::read_dir).flatten().flatten();
    let names = siblings.filter_map(|sibling| sibling.file_name().into_string().ok());
    match nearest(&path.file_name().unwrap_or_default().to_string_lossy(), names) {
        Some(name) => {
            codes::source_not_found(shown).with_note(masterbelt_diagnostics::codes::did_you_mean(name))
        }
        None => codes::source_not_found(shown),
    }
}
