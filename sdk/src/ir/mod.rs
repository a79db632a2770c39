//! The checked program, as a tree.
//!
//! Types and bodies are values that can be matched on and are cheap to clone. Declarations name each other
//! by typed ids, with which a [`Program`] is indexed: `program[master.record].fields`.
//!
//! Every expression has its type, overloads are resolved, refs are expanded, effects are the effective
//! ones, and a value changes type only through a node that says so. The enums will gain cases, but a plugin
//! receives only those of the features that it lists, so end a `match` with [`unlisted_feature`].
//!
//! What is not marked `non_exhaustive`, such as [`Statement`] or [`IntKind`], is closed in the plugin contract
//! too. It stays as it is, and anything new comes as a case of one of the open enums.

mod declaration;
mod expression;
mod extension;
mod master;
mod program;
mod query;
mod spelling;
mod statement;
mod types;

pub use declaration::*;
pub use expression::*;
pub use extension::*;
pub use master::*;
pub use program::*;
pub use query::*;
pub use statement::*;
pub use types::*;

/// For the last arm of a `match` on the IR: the host sends no case whose feature the plugin does not list.
#[track_caller]
pub fn unlisted_feature(case: impl std::fmt::Debug) -> ! {
    panic!("the plugin does not handle {case:?}")
}
