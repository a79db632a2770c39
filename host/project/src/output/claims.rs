//! Keeps outputs off the inputs and off each other.
//!
//! Letter case is ignored on every system, since a project is checked out on Windows and macOS too.

use super::Destination;
use crate::codes;
use masterbelt_diagnostics::{Diagnostic, Span};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// The files that a run reads or has set aside for an output. Each map is by the real path in lower case.
#[derive(Debug, Default)]
pub struct Claims {
    inputs: HashMap<String, Claim>,
    files: HashMap<String, Claim>,
    folders: HashMap<String, Claim>,
}

/// The first use of a path.
#[derive(Debug)]
struct Claim {
    real: PathBuf,
    /// The input or output that it was made for.
    shown: String,
    /// The setting that asked for that output.
    setting: Option<Span>,
}

impl Claims {
    pub fn new(inputs: impl IntoIterator<Item = Destination>) -> Self {
        let inputs = inputs.into_iter().map(|input| (folded(&input.path), Claim::new(&input.path, &input)));
        Self { inputs: inputs.collect(), ..Self::default() }
    }

    /// Refuses a file that is also an input, another output, or a folder of one. Its companions count as well.
    pub fn claim(&mut self, destination: &Destination) -> Result<(), Diagnostic> {
        self.claim_file(destination)?;
        destination.companions().try_for_each(|companion| self.claim_file(&companion))
    }

    /// Sets a target's folder aside, for a run that does not generate its files.
    pub fn reserve_folder(&mut self, destination: &Destination) {
        self.add_folders(&destination.path, destination);
    }

    fn claim_file(&mut self, destination: &Destination) -> Result<(), Diagnostic> {
        if let Some(clash) = self.clash(destination) {
            return Err(destination.locate(clash));
        }
        let path = &destination.path;
        self.add_folders(path.parent().unwrap_or(path), destination);
        self.files.insert(folded(path), Claim::new(path, destination));
        Ok(())
    }

    fn add_folders(&mut self, innermost: &Path, destination: &Destination) {
        for folder in innermost.ancestors() {
            self.folders.entry(folded(folder)).or_insert_with(|| Claim::new(folder, destination));
        }
    }

    fn clash(&self, destination: &Destination) -> Option<Diagnostic> {
        let Destination { path, shown, span, .. } = destination;
        let unless_by_case = |claim: &Claim, part: &Path, exact: Diagnostic| {
            Some(if claim.real == part { exact } else { codes::case_clash(shown, &claim.shown) })
        };
        if let Some(input) = self.inputs.get(&folded(path)) {
            return unless_by_case(input, path, codes::overwrites_input(shown));
        }
        for part in path.ancestors() {
            let key = folded(part);
            let folder = self.folders.get(&key);
            if let Some(claim) = self.files.get(&key).or(folder.filter(|_| part == path)) {
                return unless_by_case(claim, part, codes::duplicate_path(shown));
            }
            // The plugin contract lets one target's own folders differ in case.
            if let Some(claim) = folder.filter(|claim| claim.real != part && claim.setting != *span) {
                return Some(codes::case_clash(shown, &claim.shown));
            }
        }
        None
    }
}

impl Claim {
    fn new(real: &Path, user: &Destination) -> Self {
        Self { real: real.to_owned(), shown: user.shown.clone(), setting: user.span.clone() }
    }
}

fn folded(path: &Path) -> String {
    path.to_string_lossy().to_lowercase()
}
