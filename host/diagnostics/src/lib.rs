//! Diagnostics, message catalogs and reporters.
//!
//! A diagnostic is a code with arguments. Each crate declares its codes with [`codes!`] and keeps their
//! text in `messages/<locale>.tsv`; plugins bring catalogs of the same shape. A [`Registry`] joins them.

mod catalog;
pub mod codes;
mod diagnostic;
mod invisible;
mod registry;
pub mod report;
mod source;
mod suggest;

pub use catalog::{Catalog, CatalogFault, CodeInfo};
pub use diagnostic::{Arguments, CellPosition, Diagnostic, Note, Severity, excerpt, has_errors};
pub use invisible::invisible_characters;
pub use registry::{Locale, Registry};
pub use source::{Position, SourceFile, Span};
pub use suggest::nearest;
