//! Runs the conformance cases against the host and against plugins. `spec/conformance.md` is its manual.
//!
//! A [`Corpus`] gives [`Case`]s. A [`HostSuite`] or [`plugin_tests`] makes [`Test`]s of them, and a
//! [`Harness`] runs those, and can say what a [`Suite`] left unchecked.

mod case;
mod execution;
mod expect;
mod features;
mod harness;
mod host;
mod known;
mod plugin;
mod query;
mod random;
mod schema;

pub use anyhow::Result;
pub use case::{Case, Corpus, Files, files_under};
pub use expect::diff;
pub use harness::{Harness, Suite, Test};
pub use host::HostSuite;
pub use plugin::{PluginSettings, plugin_tests};
