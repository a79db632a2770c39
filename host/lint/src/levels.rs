//! The names of the rules, and the severity that a project gives each.

use crate::codes;
use masterbelt_diagnostics::{Diagnostic, Severity};
use std::collections::HashMap;

const PREFIX: &str = "masterbelt.lint.";

/// The rules whose severity was configured. None switches a rule off.
#[derive(Debug, Clone, Default)]
pub struct Levels(HashMap<String, Option<Severity>>);

impl Levels {
    pub fn set(&mut self, rule: &str, severity: Option<Severity>) {
        self.0.insert(format!("{PREFIX}{rule}"), severity);
    }

    /// For a module that is checked apart from its program, where it is not known what the entry exports.
    pub fn without_entry(mut self) -> Self {
        self.set("validator_never_runs", None);
        self
    }

    pub(crate) fn apply(&self, finding: Diagnostic) -> Option<Diagnostic> {
        let severity = self.0.get(&*finding.code).copied().unwrap_or(Some(finding.severity))?;
        Some(finding.with_severity(severity))
    }
}

/// As the configuration spells them.
pub fn rule_names() -> Vec<String> {
    let rules = codes::catalog().codes.into_iter().filter(|info| info.severity.is_some());
    rules.map(|info| info.code.replace(PREFIX, "")).collect()
}

/// Whether a diagnostic comes from a lint rule.
pub fn is_finding(diagnostic: &Diagnostic) -> bool {
    diagnostic.code.starts_with(PREFIX)
}

/// Whether the span of a diagnostic is code that has no effect, which editors fade.
pub fn marks_dead_code(diagnostic: &Diagnostic) -> bool {
    matches!(
        diagnostic.code.strip_prefix(PREFIX),
        Some("unused_import" | "unused_declaration" | "unreachable_code")
    )
}
