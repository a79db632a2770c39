//! Reads each kind of expectation, and compares it with what happened.

pub mod diagnostics;
pub mod document;
pub mod output;
pub mod results;
pub mod value;

/// The lines that differ, with some around them.
pub fn diff(expected: &str, found: &str) -> String {
    similar::TextDiff::from_lines(expected, found).unified_diff().header("expected", "found").to_string()
}
