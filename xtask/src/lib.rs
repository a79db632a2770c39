//! The parts of `cargo xtask` that tests use too: running programs, building components, and playing an editor.

pub mod editor;
pub mod shell;
pub mod tree_sitter;
pub mod wasm;
