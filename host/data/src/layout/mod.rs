//! Finds a master's table in a source: the candidate, its header row, and each field's column.

mod header;
mod keyed;
mod options;
mod search;
mod wanted;

pub(crate) use header::Header;
pub(crate) use keyed::put_below_header;
pub(crate) use options::Layout;
pub use options::layout_options;
pub(crate) use search::{Found, Search, Source, is_padded};
pub(crate) use wanted::{Binding, Wanted};

use masterbelt_diagnostics::excerpt;

/// Some names for a message, each in backticks.
pub(crate) fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    const MOST_NAMES: usize = 40;
    let mut names = names.into_iter();
    let mut shown: Vec<_> =
        names.by_ref().take(MOST_NAMES).map(|name| format!("`{}`", excerpt(name.as_ref()))).collect();
    shown.extend(names.next().map(|_| "…".to_owned()));
    shown.join(", ")
}
