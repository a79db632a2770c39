//! What the language brings along: built-in methods and attributes, each in one table.
//!
//! The checker, the evaluator, the language server and the pages in `spec/` all read these tables.

#![deny(clippy::disallowed_methods, clippy::disallowed_types)]

mod attributes;
mod built_in;
mod methods;
#[cfg(test)]
mod pages;
mod pattern;

pub use attributes::{ATTRIBUTES, AttributeSpec, Holder, LABEL};
pub use built_in::{Answer, Argument, Arguments, BuiltIn, Sort};
pub use methods::BUILT_INS;
pub use pattern::Pattern;
