//! The features that a generated case may use.

use std::collections::BTreeSet;

/// By the names that plugins list.
#[derive(Debug, Clone, Default)]
pub struct Features(BTreeSet<String>);

impl Features {
    pub fn new(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self(names.into_iter().map(Into::into).collect())
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    pub fn has_all(&self, names: &[&str]) -> bool {
        names.iter().all(|name| self.has(name))
    }
}
