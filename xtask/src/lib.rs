//! The parts of `cargo xtask` that tests use too: running programs, and building components.

pub mod editor;
pub mod shell;
pub mod tree_sitter;
pub mod wasm;
