//! The `lint` map, from a rule's name to its severity.

use super::Setting;
use super::shape::Shapes;
use super::yaml::Node;
use crate::codes;
use masterbelt_diagnostics::Severity;
use masterbelt_lint::{Levels, rule_names};

const SEVERITIES: [Option<Severity>; 5] =
    [None, Some(Severity::Hint), Some(Severity::Info), Some(Severity::Warning), Some(Severity::Error)];

impl Shapes<'_> {
    pub(super) fn lint_levels(&mut self, node: &Node) -> Levels {
        let (rules, words) = (rule_names(), SEVERITIES.map(|level| level.map_or("off", Severity::name)));
        let mut levels = Levels::default();
        for Setting { name, value_span, node } in self.entries("lint", node) {
            let written = node.value.text();
            if !rules.contains(&name.value) {
                let unknown = codes::unknown_key(&name.value, rules.join(", "));
                self.diagnostics.push(unknown.at(name.span).suggesting(&name.value, &rules));
            } else if let Some(index) = words.iter().position(|word| *word == written) {
                levels.set(&name.value, SEVERITIES[index]);
            } else {
                let expected = words.map(|word| format!("\"{word}\"")).join(" | ");
                let invalid = codes::invalid_value(&name.value, expected, node.value.shown());
                self.diagnostics.push(invalid.at(value_span).suggesting(&written, words));
            }
        }
        levels
    }
}
