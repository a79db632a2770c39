//! Typed columns, cell conversion and keys.

mod column;
mod raw;

pub use column::*;
pub use raw::*;
