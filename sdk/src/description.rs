//! What a plugin says of itself.

use crate::options::DeclaredOption;
use crate::{Catalog, OptionSpec};

/// A plugin's kind, options, features and messages.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Description {
    pub(crate) kind: String,
    pub(crate) version: String,
    pub(crate) summary: String,
    pub(crate) options: Vec<DeclaredOption>,
    pub(crate) features: Vec<String>,
    pub(crate) file_extensions: Vec<String>,
    pub(crate) companion_suffixes: Vec<String>,
    pub(crate) catalog: Catalog,
}

impl Description {
    /// `kind` is the name that configurations and `source` sections use. The summary is one line of English.
    pub fn new(kind: &str, version: &str, summary: &str) -> Self {
        Self { kind: kind.into(), version: version.into(), summary: summary.into(), ..Self::default() }
    }

    /// Declares an option.
    pub fn option<T>(mut self, option: OptionSpec<T>) -> Self {
        self.options.push(option.declared);
        self
    }

    /// Lists what a target or an exporter understands, from [`feature`](crate::feature). The host refuses a
    /// program that needs more, and names what is missing.
    pub fn features(mut self, features: &[&str]) -> Self {
        self.features.extend(features.iter().map(|&feature| feature.to_owned()));
        self
    }

    /// Lists the file name endings that an importer reads, without the dot.
    pub fn file_extensions(mut self, endings: &[&str]) -> Self {
        self.file_extensions.extend(endings.iter().map(|&ending| ending.to_owned()));
        self
    }

    /// Lists what the readers of an exporter's file add to its name for files of their own, such as `-wal`. The
    /// host removes those when it writes the export. Each is a `-` and then letters or digits.
    pub fn companion_suffixes(mut self, suffixes: &[&str]) -> Self {
        self.companion_suffixes.extend(suffixes.iter().map(|&suffix| suffix.to_owned()));
        self
    }

    /// Sets the codes that the plugin reports: pass the `catalog()` that [`codes!`](crate::codes) declares.
    pub fn catalog(self, catalog: Catalog) -> Self {
        Self { catalog, ..self }
    }
}
