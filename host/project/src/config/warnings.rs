//! The `warnings` map, from a warning's code to what becomes of it.

use super::shape::Shapes;
use super::yaml::Node;
use super::{Located, Setting};
use crate::codes;

const LEVELS: [(&str, Level); 3] =
    [("off", Level::Off), ("warning", Level::Warning), ("error", Level::Error)];

/// What becomes of a warning.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Off,
    /// As if it were not listed.
    Warning,
    Error,
}

/// One entry of `warnings`.
#[derive(Debug, Clone)]
pub struct WarningSetting {
    /// As written. Whether there is such a code is checked later, when the plugins are known.
    pub code: Located<String>,
    pub level: Level,
}

impl WarningSetting {
    /// Whether this is about a code, with or without the prefix of either.
    pub fn names(&self, code: &str) -> bool {
        short_code(&self.code.value) == short_code(code)
    }
}

/// A code without the prefix that the configuration may leave out.
pub fn short_code(code: &str) -> &str {
    code.strip_prefix("masterbelt.").unwrap_or(code)
}

impl Shapes<'_> {
    pub(super) fn warnings(&mut self, node: &Node) -> Vec<WarningSetting> {
        let mut settings: Vec<WarningSetting> = Vec::new();
        let words = LEVELS.map(|(word, _)| word);
        for Setting { name, value_span, node } in self.entries("warnings", node) {
            let written = node.value.text();
            if settings.iter().any(|earlier| earlier.names(&name.value)) {
                self.diagnostics.push(codes::duplicate_key(&name.value).at(name.span));
            } else if let Some(&(_, level)) = LEVELS.iter().find(|(word, _)| *word == written) {
                settings.push(WarningSetting { code: name, level });
            } else {
                let expected = words.map(|word| format!("\"{word}\"")).join(" | ");
                let invalid = codes::invalid_value(&name.value, expected, node.value.shown());
                self.diagnostics.push(invalid.at(value_span).suggesting(&written, words));
            }
        }
        settings
    }
}
