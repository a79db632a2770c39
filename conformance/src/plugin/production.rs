//! Runs a target or an exporter on a case.

use super::{Candidate, Subject, options};
use crate::case::Files;
use crate::execution::{CREATED_AT, Execution, Manner};
use crate::expect::diagnostics::messages;
use anyhow::{Result, anyhow};
use libtest_mimic::Completion;
use masterbelt_data::Table;
use masterbelt_diagnostics::{Diagnostic, has_errors};
use masterbelt_ir::{Options, Program};
use masterbelt_project::host_catalogs;
use masterbelt_sandbox::{Entry, Job, Plugin, Role, Run, WireProgram};

/// The name of an exporter's output.
const EXPORT: &str = "export";

/// What the SQLite file of the manifest is written with. Targets are told so.
pub const SQLITE_OPTION: (&str, &str) = ("composites", "json");

pub struct Production {
    pub execution: Execution,
    pub options: Options,
    pub files: Files,
    /// The features that the case needs and the plugin lacks. With any, nothing was run.
    pub missing_features: Vec<String>,
}

impl Production {
    pub fn refusal(&self) -> Option<Completion> {
        let features = &self.missing_features;
        (!features.is_empty()).then(|| Completion::ignored_with(format!("needs {}", features.join(", "))))
    }
}

impl Subject {
    /// The first run on a case, which its tests share.
    pub(super) fn production<'a>(&self, candidate: &'a Candidate) -> Result<&'a Production> {
        let production =
            candidate.production.get_or_init(|| self.produce(candidate).map_err(|it| format!("{it:#}")));
        production.as_ref().map_err(|failure| anyhow!("{failure}"))
    }

    pub(super) fn produce(&self, candidate: &Candidate) -> Result<Production> {
        let execution = Execution::of(&self.host, &candidate.case, Manner::default())?;
        let options = options::for_case(self, candidate, &execution)?;
        let (program, tables) = execution.valid()?;
        let missing_features = self.missing_features(&WireProgram::new(program));
        let mut files = Files::new();
        if missing_features.is_empty() {
            files = run(&self.plugin, program, tables, &options)?;
        }
        Ok(Production { execution, options, files, missing_features })
    }

    /// Those for which the host refuses the program, and those that `--features` leaves out.
    fn missing_features(&self, program: &WireProgram) -> Vec<String> {
        let refusals = self.plugin.missing_features(program);
        let mut missing: Vec<&str> = refusals.iter().filter_map(|it| it.argument("feature")).collect();
        let needed = program.features(self.plugin.role());
        for listed in &self.plugin.description().features {
            if !self.features.has(listed) && needed.iter().any(|feature| feature == listed) {
                missing.push(listed);
            }
        }
        missing.into_iter().map(str::to_owned).collect()
    }
}

/// What a plugin writes. An error that it reports, or causes, is the failure.
pub fn run(plugin: &Plugin, program: &Program, tables: &[Table], options: &Options) -> Result<Files> {
    let sqlite = ("sqlite".to_owned(), vec![(SQLITE_OPTION.0.to_owned(), SQLITE_OPTION.1.to_owned())]);
    let program = WireProgram::new(program).with_exports(vec![("json".to_owned(), Vec::new()), sqlite]);
    let job = Job { program: &program, options, entry: &Entry::default() };
    let mut diagnostics = Vec::new();
    let files = if plugin.role() == Role::Target {
        let generated = plugin.generate(job, &mut diagnostics);
        generated.map(|files| files.into_iter().map(|file| (file.path, file.content)).collect())
    } else {
        let run =
            Run { host_version: env!("CARGO_PKG_VERSION").to_owned(), created_at: CREATED_AT.to_owned() };
        let mut content = Vec::new();
        let finished = plugin.export(job, tables, &run, &mut content, &mut diagnostics)?;
        finished.map(|()| Files::from([(EXPORT.to_owned(), content)]))
    };
    files.filter(|_| !has_errors(&diagnostics)).ok_or_else(|| {
        diagnostics.retain(Diagnostic::is_error);
        let registry = host_catalogs().into_iter().chain([plugin.catalog().clone()]).collect();
        anyhow!("`{}` failed\n{}", plugin.description().kind, messages(&diagnostics, &registry))
    })
}
