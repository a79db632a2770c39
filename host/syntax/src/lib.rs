//! The lexer, the lossless parser and the formatter.
//!
//! [`parse`] never fails: it gives a tree that keeps every byte, and diagnostics. [`ast`] is the typed view
//! of that tree.

#![deny(clippy::disallowed_methods, clippy::disallowed_types)]

pub mod ast;
pub mod codes;
mod decode;
mod format;
mod kind;
mod lexer;
mod parser;

pub use decode::decode;
pub use format::format;
pub use kind::{RESERVED_WORDS, SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};
pub use parser::{CHAIN_LIMIT, HEIGHT_LIMIT, NESTING_LIMIT, Parse, parse};
pub use rowan::TextSize;
