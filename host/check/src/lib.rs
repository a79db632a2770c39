//! Modules, names, types and lowering.
//!
//! `modules` loads the import graph. `declare` and `body` check it into the tables of `model` and the typed
//! `tree`, `effects` settles what each body asks of its callers, and `lower` writes the IR.

#![deny(clippy::disallowed_methods, clippy::disallowed_types)]

mod body;
mod checker;
pub mod codes;
mod declare;
mod effects;
mod environment;
mod generated;
pub mod index;
mod limits;
mod lower;
mod model;
mod modules;
mod tree;
mod types;
mod verify;

pub use environment::{Environment, MemoryEnvironment};
pub use index::Index;
pub use verify::verify;

use checker::Checker;
use masterbelt_diagnostics::{Diagnostic, SourceFile, has_errors};
use masterbelt_ir::Program;
use std::collections::{HashMap, HashSet};

/// What checking a project found.
#[derive(Debug)]
pub struct Checked {
    /// None exactly when a diagnostic is an error.
    pub program: Option<Program>,
    /// By module, then by phase, then by position.
    pub diagnostics: Vec<Diagnostic>,
    /// Every file that was read, each after those that it imports.
    pub sources: Vec<SourceFile>,
    /// Empty, except from [`check_with_index`].
    pub index: Index,
}

/// Checks the module at `entry` and all that it imports.
pub fn check(entry: &str, environment: &mut dyn Environment) -> Checked {
    run(entry, environment, false)
}

/// Like [`check`], and fills [`Checked::index`], whether or not there are errors.
pub fn check_with_index(entry: &str, environment: &mut dyn Environment) -> Checked {
    run(entry, environment, true)
}

fn run(entry: &str, environment: &mut dyn Environment, indexed: bool) -> Checked {
    let (modules, mut diagnostics) = modules::load(entry, environment);
    let importers = declare::Importers::ask(&modules, environment);
    let mut checker = Checker::settle(&modules, &importers, indexed);
    diagnostics.append(&mut checker.diagnostics);
    let index = if indexed { index::build(&checker) } else { Index::default() };
    let mut program = None;
    if !has_errors(&diagnostics) {
        program = lower::lower(checker).map_err(|error| diagnostics.push(error)).ok();
        diagnostics.extend(program.iter().flat_map(generated::refuse_host_only_calls));
        program = program.filter(|_| !has_errors(&diagnostics));
    }
    let sources: Vec<_> = modules.into_iter().map(|module| module.source).collect();
    put_in_order(&mut diagnostics, &sources);
    Checked { program, diagnostics, sources, index }
}

fn put_in_order(diagnostics: &mut Vec<Diagnostic>, sources: &[SourceFile]) {
    const LATER_PHASES: [&str; 4] = ["module", "resolver", "checker", "lowering"];
    let ranks: HashMap<_, _> = sources.iter().enumerate().map(|(rank, file)| (file.path(), rank)).collect();
    diagnostics.sort_by_cached_key(|diagnostic| {
        let phase = LATER_PHASES.iter().position(|&phase| diagnostic.code.split('.').nth(1) == Some(phase));
        diagnostic.span.as_ref().map(|span| (ranks.get(&span.file).copied(), phase, span.start.offset))
    });
    // Choosing an overload can read an annotation more than once.
    let mut seen = HashSet::new();
    diagnostics
        .retain(|found| seen.insert((found.code.clone(), found.span.clone(), found.arguments.clone())));
}
