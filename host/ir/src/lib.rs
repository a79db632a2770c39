//! The checked program.
//!
//! Everything that a consumer would otherwise work out is explicit: each expression has its type,
//! overloads are resolved, refs are expanded, effects are the effective ones, and a value changes type
//! only through a node that says so. Nodes live in arenas and name each other by index.

#![deny(clippy::disallowed_methods, clippy::disallowed_types)]

mod analysis;
mod arena;
mod attribute;
mod declaration;
mod expression;
mod master;
mod options;
mod program;
mod query;
mod spelling;
mod statement;
mod types;
pub mod walk;

pub use analysis::analyse;
pub use arena::{Arena, Id};
pub use attribute::*;
pub use declaration::*;
pub use expression::*;
pub use master::*;
pub use options::*;
pub use program::*;
pub use query::*;
pub use statement::*;
pub use types::*;

pub use masterbelt_diagnostics::Span;
