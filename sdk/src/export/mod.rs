//! The role of a plugin that writes the checked rows to one file.
//!
//! ```
//! use masterbelt_sdk::export::{Exporter, Output, RowBatch, Run, Value};
//! use masterbelt_sdk::ir::{Program, Type};
//! use masterbelt_sdk::{Description, Options, Result, testing};
//! use std::{io::Write, rc::Rc};
//!
//! /// Every text in the data, for translators.
//! pub struct Texts;
//!
//! impl Exporter for Texts {
//!     fn describe() -> Description {
//!         Description::new("texts", "1.0.0", "Lists every text")
//!     }
//!
//!     fn start(_: Rc<Program>, _: &Options, _: &Run, _: &mut Output) -> Result<Self> {
//!         Ok(Self)
//!     }
//!
//!     fn write_batch(&mut self, batch: &RowBatch, output: &mut Output) -> Result {
//!         for row in 0..batch.row_count {
//!             for column in batch.fields() {
//!                 if let Value::String(text) = column.get(row) {
//!                     writeln!(output, "{text:?}")?;
//!                 }
//!             }
//!         }
//!         Ok(())
//!     }
//! }
//!
//! masterbelt_sdk::export_exporter!(Texts);
//!
//! let mut builder = testing::ProgramBuilder::default();
//! builder.master("Items", &[("id", Type::INT), ("name", Type::String)], &["id"]);
//! let items = vec![vec![1.into(), "axe".into()], vec![2.into(), "bow".into()]];
//! let file = testing::export::<Texts>(&builder.build(), &Options::default(), &[items]).unwrap();
//! assert_eq!(file, b"\"axe\"\n\"bow\"\n");
//! ```

mod column;
mod output;

pub use column::{Column, Entries, Items, RowBatch, Strings, Value, Values};
pub use output::Output;

use crate::ir::{MasterId, Program};
use crate::{Description, Options, Result};
use std::rc::Rc;

/// Writes one file. Export it with [`export_exporter!`](crate::export_exporter).
///
/// The host calls `start`; then for each master in order `begin_table`, `write_batch` as often as there are
/// rows, and `end_table`; then `finish`. The file appears only if the whole run succeeds.
pub trait Exporter: Sized + 'static {
    fn describe() -> Description;

    fn start(program: Rc<Program>, options: &Options, run: &Run, output: &mut Output) -> Result<Self>;

    fn begin_table(&mut self, _table: &Table, _output: &mut Output) -> Result {
        Ok(())
    }

    fn write_batch(&mut self, batch: &RowBatch, output: &mut Output) -> Result;

    fn end_table(&mut self, _output: &mut Output) -> Result {
        Ok(())
    }

    fn finish(self, _output: &mut Output) -> Result {
        Ok(())
    }
}

/// Facts about the run, which a plugin has no other way to learn.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Run {
    /// The version of Masterbelt.
    pub host_version: String,
    /// RFC 3339, in UTC.
    pub created_at: String,
}

/// The table whose rows follow.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Table {
    pub master: MasterId,
    pub row_count: u64,
    /// Whether the key is one integer field whose values rise from row to row.
    pub in_key_order: bool,
}
