//! Runs a target.

use crate::session::{Places, Session};
use crate::{Job, Plugin, Role, paths, wire};
use masterbelt_diagnostics::Diagnostic;

/// What a file takes of the output limit beside its content, as it does of a disk.
const FILE_OVERHEAD_BYTES: usize = 4096;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct GeneratedFile {
    /// Relative, with forward slashes. It stays within its folder unless a symbolic link leads out.
    pub path: String,
    pub content: Vec<u8>,
}

impl Plugin {
    pub fn generate(&self, job: Job, diagnostics: &mut Vec<Diagnostic>) -> Option<Vec<GeneratedFile>> {
        self.accept(Role::Target, job, diagnostics)?;
        let places = Places { program: Some(job.program), ..Places::of_entry(job.entry) };
        let program = job.program.view(&self.description().features);
        let generate = |session: &mut Session, diagnostics: &mut Vec<Diagnostic>| {
            let options = wire::options(job.options);
            let files = session.call(places, diagnostics, |guest| guest.generate(&program, &options))?;
            let bytes = files.iter().map(|file| FILE_OVERHEAD_BYTES + file.content.len()).sum();
            session.on_host(places, diagnostics, |host| host.count_output(bytes))?;
            Some(files)
        };
        let files = self.in_session(diagnostics, generate, || ())?;
        if let Err(refusal) = paths::check(self.name(), files.iter().map(|file| file.path.as_str())) {
            diagnostics.push(places.here(refusal));
            return None;
        }
        Some(files.into_iter().map(|file| GeneratedFile { path: file.path, content: file.content }).collect())
    }
}
