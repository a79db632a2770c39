//! Configuration, files and the pipelines.
//!
//! A [`Host`] lives as long as the process and holds the compiled plugins. A [`Project`] is one reading of
//! a configuration. A [`Run`] takes a project through the phases once, and gathers what they report.

pub mod codes;
pub mod config;
mod editorconfig;
mod host;
pub mod output;
pub mod paths;
mod plugins;
mod project;
mod run;
mod warnings;

pub use editorconfig::indentation;
pub use host::{Host, STACK_SIZE, host_catalogs, use_deep_stacks};
pub use plugins::{Plugins, source_options};
pub use project::{Failure, Project};
pub use run::{Outcome, Progress, Request, Run, open_source};
pub use warnings::is_raised_warning;
