//! The lint rules: what is legal, and probably not meant.

#![deny(clippy::disallowed_methods, clippy::disallowed_types)]

pub mod codes;
mod declarations;
mod imports;
mod levels;
mod statements;
mod validators;

pub use levels::{Levels, is_finding, marks_dead_code, rule_names};

use masterbelt_check::Checked;
use masterbelt_diagnostics::{Diagnostic, Severity};
use masterbelt_ir::Program;
use std::collections::HashMap;

/// The findings by module and position, for what [`masterbelt_check::check_with_index`] gave.
///
/// A program with errors has none: a name that failed to resolve would make its declaration look unused.
pub fn lint(checked: &Checked, levels: &Levels) -> Vec<Diagnostic> {
    let Some(program) = &checked.program else { return Vec::new() };
    let mut findings = Vec::new();
    imports::find_unused(checked, program, &mut findings);
    declarations::find_unused(&checked.index, program, &mut findings);
    declarations::find_shared_values(program, &mut findings);
    find_in_rules(checked, program, &mut findings);
    statements::find_in_bodies(checked, program, &mut findings);
    statements::find_outside_bodies(checked, &mut findings);
    settle(findings, checked, levels)
}

/// Those findings of [`lint`] which mean that some data goes unchecked. It needs no index.
///
/// They are warnings at most: a project that has made a lint rule an error has not asked its exports to fail.
pub fn lint_rules(checked: &Checked, levels: &Levels) -> Vec<Diagnostic> {
    let Some(program) = &checked.program else { return Vec::new() };
    let mut findings = Vec::new();
    find_in_rules(checked, program, &mut findings);
    let mut findings = settle(findings, checked, levels);
    for finding in findings.iter_mut().filter(|finding| finding.is_error()) {
        finding.severity = Severity::Warning;
    }
    findings
}

fn find_in_rules(checked: &Checked, program: &Program, findings: &mut Vec<Diagnostic>) {
    validators::find_idle(program, findings);
    validators::find_without_assert(program, findings);
    statements::find_in_rules(checked, program, findings);
}

/// Puts them in order, each once and with its configured severity.
fn settle(mut findings: Vec<Diagnostic>, checked: &Checked, levels: &Levels) -> Vec<Diagnostic> {
    let ranks: HashMap<_, _> =
        checked.sources.iter().enumerate().map(|(rank, file)| (file.path(), rank)).collect();
    findings.sort_by_cached_key(|finding| {
        let place = finding.span.as_ref().map(|span| (ranks.get(&span.file).copied(), span.start.offset));
        (place, finding.code.clone())
    });
    // Lowering copies the methods of a generic type for each use, and a literal in a rule is visited twice.
    findings.dedup();
    findings.into_iter().filter_map(|finding| levels.apply(finding)).collect()
}
