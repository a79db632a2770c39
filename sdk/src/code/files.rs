//! Finds modules whose generated files would overwrite each other.

use crate::ir::{Module, Program, Span};
use std::collections::HashMap;

/// A module whose file name is taken.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FileCollision<'a> {
    pub module: &'a Module,
    pub file: &'a str,
    /// The path of the latest module before it with that name. Nothing when the generator itself has it.
    pub other: Option<&'a str>,
    /// The start of the module.
    pub span: Span,
}

/// `files` has a name for each module, and `own` those of the generator's own files. Names that differ only
/// in case collide too, as they do on common file systems.
pub fn file_collisions<'a>(
    program: &'a Program,
    files: &'a [String],
    own: &[&str],
) -> Vec<FileCollision<'a>> {
    let mut owners: HashMap<String, Option<&str>> =
        own.iter().map(|file| (file.to_lowercase(), None)).collect();
    let mut collisions = Vec::new();
    for (module, file) in program.modules.iter().zip(files) {
        if let Some(other) = owners.insert(file.to_lowercase(), Some(&module.path)) {
            let span = Span { module: module.id, ..Span::default() };
            collisions.push(FileCollision { module, file, other, span });
        }
    }
    collisions
}
