//! Questions about a program that most targets ask.

mod constants;
mod effects;
mod flow;
mod handles;
mod patterns;
mod types;
mod walk;

pub use constants::constants_in_dependency_order;
pub use effects::{effects_of, is_constant, own_effects};
pub use flow::{breaks_out, completes_normally};
pub use handles::{FieldHandle, HandleKind, field_handle};
pub use patterns::{Binding, Check, FlatPattern, Step, Test, flatten_pattern};
pub use types::{clashing_members, have_same_field_names, union_name, used_types, used_unions};
pub use walk::{Node, Walk, walk, walk_block, walk_reachable};
