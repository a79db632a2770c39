//! Regular expressions, which take time in proportion to the text.

use regex_automata::meta::Regex;
use regex_syntax::hir::{Hir, Look};

pub struct Pattern(Regex);

impl Pattern {
    /// The error is in the words of the library that noticed.
    pub fn new(written: &str) -> Result<Self, String> {
        let parsed = regex_syntax::parse(written).map_err(|error| match error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            other => other.to_string(),
        })?;
        let whole = Hir::concat(vec![Hir::look(Look::Start), parsed, Hir::look(Look::End)]);
        let built = Regex::builder().build_from_hir(&whole);
        built.map(Self).map_err(|error| std::error::Error::source(&error).unwrap_or(&error).to_string())
    }

    pub(crate) fn fits(&self, text: &str) -> bool {
        self.0.is_match(text)
    }
}
