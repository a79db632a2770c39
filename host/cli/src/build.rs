//! `check`, `export`, `codegen` and `build`.

use crate::arguments::Global;
use crate::terminal::Terminal;
use crate::{clock, codes, progress};
use masterbelt_project::{Failure, Host, Outcome, Project, Request, Run};
use std::path::Path;
use std::process::ExitCode;

pub struct Build<'a> {
    pub global: &'a Global,
    pub terminal: &'a Terminal,
    pub export: bool,
    pub codegen: bool,
    pub write: bool,
    pub targets: &'a [String],
    pub deny_warnings: bool,
}

impl Build<'_> {
    pub fn once(&self) -> ExitCode {
        let host = Host::from_environment();
        let result = self.execute(&host);
        let code = self.report(&result);
        // The process is about to end, and freeing millions of rows would only delay that.
        std::mem::forget((host, result));
        code
    }

    pub fn execute(&self, host: &Host) -> Result<Outcome, Failure> {
        let project = Project::load(Path::new("."), self.global.config.as_deref())?;
        let configured: Vec<&String> =
            project.config.targets.iter().map(|target| &target.kind.value).collect();
        if let Some(kind) = self.targets.iter().find(|kind| !configured.contains(kind)) {
            return Err(codes::target_not_configured(kind).suggesting(kind, configured).into());
        }
        let created_at = if self.export { clock::created_at()? } else { String::new() };
        let outcome = progress::showing(|progress| {
            let mut run = Run::new(host, &project);
            run.deny_warnings = self.deny_warnings;
            run.execute(Request {
                export: self.export,
                codegen: self.codegen,
                target_kinds: self.targets,
                write: self.write,
                created_at: &created_at,
                progress,
            })
        });
        if let Some(notice) = host.take_cache_notice() {
            self.terminal.say(&notice);
        }
        Ok(outcome)
    }

    pub fn report(&self, result: &Result<Outcome, Failure>) -> ExitCode {
        match result {
            Ok(outcome) => {
                self.terminal.finish_with(outcome.registry.clone(), &outcome.diagnostics, &outcome.sources)
            }
            Err(failure) => self.terminal.finish(&failure.diagnostics, &failure.sources),
        }
    }
}
