//! Writes diagnostics for people and for tools.

mod json;
mod pretty;
mod text;

use crate::{Diagnostic, Locale, Registry, codes};
use std::collections::HashMap;

/// How many of one code, for one rule or column, are shown before the rest are counted.
const SHOWN_PER_GROUP: usize = 100;

/// Renders diagnostics in one of the three formats.
#[derive(Debug, Clone, Copy)]
pub struct Reporter<'a> {
    pub registry: &'a Registry,
    pub locale: Locale,
    /// Lifts the cut of long groups.
    pub show_all: bool,
}

impl Reporter<'_> {
    /// The diagnostics to show, and then one summary for each group that was cut.
    fn cut<'d>(&self, diagnostics: &'d [Diagnostic]) -> (Vec<&'d Diagnostic>, Vec<Diagnostic>) {
        let mut counts: HashMap<_, usize> = HashMap::new();
        let mut shown = Vec::new();
        let mut first_hidden = Vec::new();
        for diagnostic in diagnostics {
            let count = counts.entry((&diagnostic.code, &diagnostic.group)).or_default();
            *count += 1;
            if self.show_all || diagnostic.group.is_none() || *count <= SHOWN_PER_GROUP {
                shown.push(diagnostic);
            } else if *count == SHOWN_PER_GROUP + 1 {
                first_hidden.push(diagnostic);
            }
        }
        let summaries = first_hidden.into_iter().map(|first| {
            let hidden = counts[&(&first.code, &first.group)] - SHOWN_PER_GROUP;
            Diagnostic { notes: Vec::new(), ..first.clone() }.with_note(codes::more_like_this(hidden))
        });
        (shown, summaries.collect())
    }
}
