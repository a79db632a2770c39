//! The tests that must fail, each for its own cause.

use anyhow::{Result, bail};
use std::collections::BTreeMap;

/// For each listed test, the texts that its failure must contain. With none, any failure will do.
#[derive(Default)]
pub struct KnownFailures(BTreeMap<String, Vec<String>>);

impl KnownFailures {
    /// Takes lines of `NAME` or `NAME => CAUSE`.
    pub fn add(&mut self, text: &str) -> Result<()> {
        for (line, number) in text.lines().zip(1..) {
            let entry = line.split('#').next().unwrap_or_default().trim();
            match entry.split_once("=>") {
                None if entry.is_empty() => {}
                None => drop(self.0.entry(entry.to_owned()).or_default()),
                Some((name, cause)) if name.is_empty() || cause.is_empty() => {
                    bail!("line {number} is neither `NAME` nor `NAME => CAUSE`")
                }
                Some((name, cause)) => {
                    self.0.entry(name.trim().to_owned()).or_default().push(one_line(cause))
                }
            }
        }
        Ok(())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// None for a test that is not listed.
    pub fn causes(&self, name: &str) -> Option<&[String]> {
        self.0.get(name).map(Vec::as_slice)
    }
}

/// The first of the causes that a failure does not show.
pub fn missing_cause<'a>(causes: &'a [String], failure: &str) -> Option<&'a String> {
    let failure = one_line(failure);
    causes.iter().find(|cause| !failure.contains(*cause))
}

/// So that a cause can quote several lines of a failure.
fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
