//! Outputs appear whole or not at all: each is written aside, and all are moved into place together.

mod commit;
mod staged;

pub use commit::commit;
pub use staged::{Destination, Staged};

use crate::codes;
use masterbelt_diagnostics::Diagnostic;
use std::collections::HashSet;
use std::path::PathBuf;

/// The files that a run reads or has set aside for an output, by their real paths.
#[derive(Debug, Default)]
pub struct Claims {
    inputs: HashSet<PathBuf>,
    outputs: HashSet<PathBuf>,
    output_folders: HashSet<PathBuf>,
}

impl Claims {
    pub fn new(inputs: impl IntoIterator<Item = PathBuf>) -> Self {
        Self { inputs: inputs.into_iter().collect(), ..Self::default() }
    }

    /// Refuses a path that is also an input, another output, or a folder of one.
    pub fn claim(&mut self, destination: &Destination) -> Result<(), Diagnostic> {
        let path = &destination.path;
        if self.inputs.contains(path) {
            return Err(destination.locate(codes::overwrites_input(&destination.shown)));
        }
        if self.output_folders.contains(path) || path.ancestors().any(|part| self.outputs.contains(part)) {
            return Err(destination.locate(codes::duplicate_path(&destination.shown)));
        }
        self.output_folders.extend(path.ancestors().skip(1).map(PathBuf::from));
        self.outputs.insert(path.clone());
        Ok(())
    }
}
