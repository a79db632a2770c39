//! Turns spans into the editor's paths and ranges.

use crate::analysis::Files;
use crate::documents::Documents;
use crate::lines::Lines;
use lsp_types::{Location, Position, Range};
use masterbelt_diagnostics::Span;
use std::collections::HashMap;
use std::path::PathBuf;

/// Finds each file's real path and lines once.
pub struct Places<'a> {
    documents: &'a Documents,
    files: &'a Files,
    known: HashMap<&'a str, (PathBuf, Option<Lines<'a>>)>,
}

impl<'a> Places<'a> {
    pub fn new(documents: &'a Documents, files: &'a Files) -> Self {
        Self { documents, files, known: HashMap::new() }
    }

    fn file(&mut self, shown: &'a str) -> &(PathBuf, Option<Lines<'a>>) {
        let (documents, files) = (self.documents, self.files);
        self.known.entry(shown).or_insert_with(|| {
            (
                files.real_path(shown),
                files.named(shown).map(|(path, file)| documents.lines(path, file.text())),
            )
        })
    }

    pub fn real_path(&mut self, shown: &'a str) -> PathBuf {
        self.file(shown).0.clone()
    }

    pub fn place(&mut self, span: &'a Span) -> (PathBuf, Range) {
        // A file that could not be decoded has no text to measure.
        let plain = |at: masterbelt_diagnostics::Position| Position::new(at.line, at.column);
        match self.file(&span.file) {
            (path, Some(lines)) => (path.clone(), lines.range(span.range())),
            (path, None) => (path.clone(), Range::new(plain(span.start), plain(span.end))),
        }
    }

    pub fn location(&mut self, span: &'a Span) -> Option<Location> {
        let (path, range) = self.place(span);
        Some(Location::new(self.documents.uri(&path)?, range))
    }
}
