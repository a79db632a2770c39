//! Write a Masterbelt plugin in Rust: implement one trait, and export it with one macro.
//!
//! | role | trait | macro | helpers |
//! | --- | --- | --- | --- |
//! | generates code | [`Target`] | [`export_target!`] | [`ir`], [`code`], [`analysis`], [`sqlite`] |
//! | splits a file into cells | [`Importer`] | [`export_importer!`] | [`import`] |
//! | writes the checked rows | [`Exporter`] | [`export_exporter!`] | [`export`], [`document`] |
//!
//! Build the crate as a `cdylib` for `wasm32-wasip2` or `wasm32-unknown-unknown`. On other architectures the
//! macro does nothing, and [`testing`] runs the plugin natively. A plugin has no files, network, clock or
//! randomness. It reports findings through [`codes!`], and the user sees the message of a panic.
//!
//! ```
//! use masterbelt_sdk::code::CodeWriter;
//! use masterbelt_sdk::ir::{Program, Type};
//! use masterbelt_sdk::{Description, File, OptionSpec, Options, Result, Target, emit, feature, testing};
//!
//! const TITLE: OptionSpec<String> = OptionSpec::string("title", "The heading of the page.");
//!
//! pub struct Overview;
//!
//! impl Target for Overview {
//!     fn describe() -> Description {
//!         Description::new("overview", "1.0.0", "Lists the masters").option(TITLE).features(&[feature::MASTERS])
//!     }
//!
//!     fn generate(program: &Program, options: &Options) -> Result<Vec<File>> {
//!         let mut page = CodeWriter::new("  ");
//!         emit!(page, "# {}", options.get(TITLE).unwrap_or("Masters".into()));
//!         for master in &program.masters {
//!             emit!(page, "- {}", master.path);
//!             page.indented(|page| {
//!                 for field in program.record_fields(master.id) {
//!                     emit!(page, "- {}: {}", field.name, program.type_name(&field.ty));
//!                 }
//!             });
//!         }
//!         Ok(vec![File::new("overview.md", page.finish())])
//!     }
//! }
//!
//! masterbelt_sdk::export_target!(Overview);
//!
//! let mut builder = testing::ProgramBuilder::default();
//! builder.master("Items", &[("id", Type::INT)], &["id"]);
//! let files = testing::generate::<Overview>(&builder.build(), &Options::default().with(TITLE, "Shop")).unwrap();
//! assert_eq!(files[0].content, b"# Shop\n- Items\n  - id: int\n");
//! ```

pub mod analysis;
mod catalog;
pub mod code;
mod description;
mod diagnostic;
pub mod document;
pub mod export;
pub mod feature;
pub mod import;
pub mod ir;
mod options;
pub mod sqlite;
mod target;
pub mod testing;
mod wire;

pub use catalog::Catalog;
pub use description::Description;
pub use diagnostic::{Diagnostic, Error, Location, Result, Severity};
pub use export::Exporter;
pub use import::Importer;
pub use options::{OptionSpec, Options};
pub use target::{File, Target};

/// What the export macros expand to. It is no part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::wire::bindings::{describing, generating, reading, writing};
    pub use crate::wire::roles::{AsExporter, AsImporter, AsTarget};
}
