//! Finds and reads a project's configuration.

use crate::codes;
use crate::config::Config;
use crate::paths::{real_path, shown_path};
use masterbelt_diagnostics::{Diagnostic, SourceFile};
use std::path::{Path, PathBuf};

#[derive(Debug, Clone)]
pub struct Project {
    /// The folder of the configuration file, with links resolved.
    pub root: PathBuf,
    pub config: Config,
    pub config_file: SourceFile,
    working_dir: PathBuf,
}

/// Why there is no project, with the file that the diagnostics point into.
#[derive(Debug)]
pub struct Failure {
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Vec<SourceFile>,
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic], sources: Vec::new() }
    }
}

impl Project {
    pub const CONFIG_NAMES: [&str; 2] = ["masterbelt.yml", "masterbelt.yaml"];

    /// The configuration file that [`Self::load`] would read.
    pub fn config_path(working_dir: &Path, explicit: Option<&Path>) -> Option<PathBuf> {
        match explicit {
            Some(path) => Some(working_dir.join(path)),
            None => Self::CONFIG_NAMES.iter().map(|name| working_dir.join(name)).find(|path| path.exists()),
        }
    }

    /// Reads the configuration that was named, or else the one in the working directory.
    pub fn load(working_dir: &Path, explicit: Option<&Path>) -> Result<Self, Failure> {
        let working_dir = real_path(working_dir);
        let path = Self::config_path(&working_dir, explicit).ok_or_else(codes::not_found)?;
        let bytes = std::fs::read(&path)
            .map_err(|error| codes::read_failed(shown_path(&working_dir, &path), error))?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let config_file = masterbelt_syntax::decode(&name, &bytes)?;
        let project = Self::configured_by(config_file, real_path(path.parent().unwrap_or(&working_dir)))?;
        Ok(Self { working_dir, ..project })
    }

    /// The project at a real path, with a configuration that need not be on disk, such as an editor's.
    pub fn configured_by(config_file: SourceFile, root: PathBuf) -> Result<Self, Failure> {
        match Config::parse(&config_file) {
            Ok(config) => Ok(Self { working_dir: root.clone(), root, config, config_file }),
            Err(diagnostics) => Err(Failure { diagnostics, sources: vec![config_file] }),
        }
    }

    /// For commands that also work outside a project.
    pub fn load_if_any(working_dir: &Path, explicit: Option<&Path>) -> Result<Option<Self>, Failure> {
        Self::config_path(working_dir, explicit).map(|_| Self::load(working_dir, explicit)).transpose()
    }

    /// The entry module, relative to the root. It is looked for from the working directory first.
    pub fn entry(&self) -> Option<String> {
        let entry = &self.config.entry.as_ref()?.value;
        let nearby = self.working_dir.join(entry);
        Some(self.shown(&if nearby.exists() { nearby } else { self.root.join(entry) }))
    }

    /// A path as diagnostics show it.
    pub fn shown(&self, path: &Path) -> String {
        shown_path(&self.root, &self.root.join(path))
    }
}
