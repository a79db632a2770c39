//! Takes a case's project through the host.

use crate::case::{Case, Files, Origin, files_under, write_files};
use crate::expect::diagnostics::messages;
use anyhow::{Result, bail};
use masterbelt_data::Table;
use masterbelt_diagnostics::{Diagnostic, Registry, has_errors};
use masterbelt_ir::Program;
use masterbelt_project::config::{Located, OutputConfig, Setting};
use masterbelt_project::{Failure, Host, Outcome, Project, Request, Run, host_catalogs};
use masterbelt_sandbox::Plugin;
use std::path::Path;

/// The time that exports record.
pub const CREATED_AT: &str = "2000-01-01T00:00:00Z";

#[derive(Clone, Copy, Default)]
pub struct Manner<'a> {
    /// Run the exports and targets of the configuration.
    pub outputs: bool,
    /// Stands in for the plugin of its kind.
    pub plugin: Option<&'a Plugin>,
}

#[derive(Default)]
pub struct Execution {
    pub diagnostics: Vec<Diagnostic>,
    pub registry: Registry,
    pub program: Option<Program>,
    pub tables: Option<Vec<Table>>,
    /// The exports and targets of the configuration.
    pub configured: Vec<OutputConfig>,
    /// The configuration's default source options, by kind.
    pub importers: Vec<(Located<String>, Vec<Setting>)>,
    pub files: Files,
    pub written: Files,
}

impl Execution {
    /// Runs a case in a folder of its own, which is then removed.
    pub fn of(host: &Host, case: &Case, manner: Manner) -> Result<Self> {
        if let Origin::Project { configuration } = &case.origin {
            let folder = configuration.parent().unwrap_or(Path::new("."));
            return Ok(Self::in_folder(
                host,
                folder,
                Some(configuration),
                Manner { outputs: false, ..manner },
            ));
        }
        if case.folder() == "lint" {
            return Self::of_linting(host, case.files()?);
        }
        Self::of_files(host, case.files()?, manner)
    }

    /// Runs the linter in place of the pipelines.
    fn of_linting(host: &Host, files: Files) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        write_files(folder.path(), &files)?;
        let execution = match Project::load(folder.path(), None) {
            Ok(project) => Run::new(host, &project).lint().into(),
            Err(failure) => failure.into(),
        };
        Ok(Self { files, ..execution })
    }

    pub fn of_files(host: &Host, files: Files, manner: Manner) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        write_files(folder.path(), &files)?;
        let mut execution = Self::in_folder(host, folder.path(), None, manner);
        for (name, path) in files_under(folder.path())? {
            let content = std::fs::read(path)?;
            if files.get(&name) != Some(&content) {
                execution.written.insert(name, content);
            }
        }
        Ok(Self { files, ..execution })
    }

    fn in_folder(host: &Host, folder: &Path, configuration: Option<&Path>, manner: Manner) -> Self {
        let mut project = match Project::load(folder, configuration) {
            Ok(project) => project,
            Err(failure) => return failure.into(),
        };
        let configured = project.config.exports.iter().chain(&project.config.targets).cloned().collect();
        if !manner.outputs {
            project.config.exports.clear();
        }
        let mut run = Run::new(host, &project);
        if let Some(plugin) = manner.plugin {
            run.plugins.prefer(&plugin.description().kind, plugin.clone());
        }
        let outcome = run.execute(Request {
            export: true,
            codegen: manner.outputs,
            write: manner.outputs,
            created_at: CREATED_AT,
            ..Request::default()
        });
        Self { configured, importers: project.config.importers.clone(), ..outcome.into() }
    }

    /// The program and its final rows, for what only a valid project has.
    pub fn valid(&self) -> Result<(&Program, &[Table])> {
        match (&self.program, &self.tables) {
            (Some(program), Some(tables)) => Ok((program, tables)),
            _ if has_errors(&self.diagnostics) => bail!("the project has errors:\n{}", self.messages()),
            _ => bail!("the host gave neither rows nor an error"),
        }
    }

    pub fn messages(&self) -> String {
        messages(&self.diagnostics, &self.registry)
    }
}

impl From<Outcome> for Execution {
    fn from(Outcome { diagnostics, registry, program, tables, .. }: Outcome) -> Self {
        Self { diagnostics, registry, program, tables, ..Self::default() }
    }
}

impl From<Failure> for Execution {
    fn from(Failure { diagnostics, .. }: Failure) -> Self {
        Self { diagnostics, registry: host_catalogs().into_iter().collect(), ..Self::default() }
    }
}
