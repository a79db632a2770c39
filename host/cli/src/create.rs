//! Writes new files, all or none, and never over an existing one.

use crate::codes;
use masterbelt_diagnostics::Diagnostic;
use masterbelt_project::output::{Destination, commit};
use masterbelt_project::paths::real_path;
use std::path::Path;

/// Paths are relative to the working directory.
pub fn create_files(files: &[(String, String)]) -> Result<(), Vec<Diagnostic>> {
    refuse_existing(files.iter().map(|(path, _)| path.as_str()))?;
    let root = real_path(Path::new("."));
    let mut staged = Vec::new();
    for (path, content) in files {
        let destination = Destination::new(&root, &root.join(path), None);
        staged.extend(
            destination.stage(content.as_bytes()).map_err(|error| vec![destination.failure(&error)])?,
        );
    }
    commit(staged).map_err(|error| vec![error])
}

pub fn refuse_existing<'a>(paths: impl IntoIterator<Item = &'a str>) -> Result<(), Vec<Diagnostic>> {
    let existing = paths.into_iter().filter(|path| Path::new(path).symlink_metadata().is_ok());
    let errors: Vec<Diagnostic> = existing.map(codes::file_exists).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}
