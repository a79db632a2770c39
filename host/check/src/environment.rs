//! What the checker asks of the world around it.

use masterbelt_ir::OptionSpec;
use std::collections::BTreeMap;
use std::io;

/// The files and importers of a project. Paths are relative to its root, with forward slashes.
pub trait Environment {
    /// A file's bytes. A file that does not exist gives [`io::ErrorKind::NotFound`].
    fn read(&mut self, path: &str) -> io::Result<Vec<u8>>;

    /// A text that is equal for any two paths to one file, such as a link and its target.
    fn identity(&mut self, path: &str) -> String {
        path.to_owned()
    }

    /// Every source kind. Only asked for to word an error.
    fn source_kinds(&mut self) -> Vec<String>;

    /// All the options of a source kind, or None if there is no such kind. Asked once for each kind in use.
    fn source_options(&mut self, kind: &str) -> Option<Vec<OptionSpec>>;
}

/// A project that is held in memory.
#[derive(Debug, Clone, Default)]
pub struct MemoryEnvironment {
    pub files: BTreeMap<String, Vec<u8>>,
    pub source_kinds: BTreeMap<String, Vec<OptionSpec>>,
}

impl MemoryEnvironment {
    pub fn with_file(mut self, path: &str, text: impl Into<Vec<u8>>) -> Self {
        self.files.insert(path.to_owned(), text.into());
        self
    }

    pub fn with_source_kind(mut self, kind: &str, options: Vec<OptionSpec>) -> Self {
        self.source_kinds.insert(kind.to_owned(), options);
        self
    }
}

impl Environment for MemoryEnvironment {
    fn read(&mut self, path: &str) -> io::Result<Vec<u8>> {
        self.files.get(path).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn source_kinds(&mut self) -> Vec<String> {
        self.source_kinds.keys().cloned().collect()
    }

    fn source_options(&mut self, kind: &str) -> Option<Vec<OptionSpec>> {
        self.source_kinds.get(kind).cloned()
    }
}
