//! Turns an importer's raw cells into typed columns, and checks keys and refs.

#![deny(clippy::disallowed_methods, clippy::disallowed_types)]

mod cell;
pub mod codes;
mod column;
mod doubt;
mod import;
mod keys;
mod layout;
mod limits;
mod raw;
mod records;
mod references;
mod rows;
mod storage;
mod text_table;

pub use column::*;
pub use doubt::check_key_texts;
pub use import::{Import, import};
pub use keys::KeyIndex;
pub use layout::layout_options;
pub use limits::Limits;
pub use raw::*;
pub use references::check_references;
pub use text_table::{ScalarType, TextCell, TextTable, read_text};
