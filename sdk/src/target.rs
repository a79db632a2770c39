//! The role of a plugin that generates code.

use crate::ir::Program;
use crate::{Description, Options, Result};

/// Generates code from a program. Export it with [`export_target!`](crate::export_target).
pub trait Target {
    fn describe() -> Description;

    /// Returns every file that the generated code needs. Equal inputs must give equal bytes.
    fn generate(program: &Program, options: &Options) -> Result<Vec<File>>;
}

/// A generated file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// Relative to the target's `out`, with forward slashes and no `.` or `..` segment.
    pub path: String,
    pub content: Vec<u8>,
}

impl File {
    pub fn new(path: impl Into<String>, content: impl Into<Vec<u8>>) -> Self {
        Self { path: path.into(), content: content.into() }
    }
}
