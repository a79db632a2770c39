//! Questions about a program that most targets ask.

mod arms;
mod callables;
mod constants;
mod effects;
mod flow;
mod folding;
mod generics;
mod handles;
mod keys;
mod locals;
mod patterns;
mod queries;
mod scopes;
mod storage;
mod types;
mod walk;

pub use arms::{FlatArm, flatten_arms};
pub use callables::Threading;
pub use constants::{Named, constants_in_dependency_order};
pub use effects::{calls_built_ins, effects_of, is_constant, own_effects};
pub use flow::{breaks_out, completes_normally};
pub use folding::{Scalar, fold_floats, fold_integers};
pub use generics::endlessly_instantiated;
pub use handles::{FieldHandle, HandleKind, field_handle};
pub use keys::{KeyPart, NullWhen, ReferredKey, fields_at, has_integer_key, key_fields, referred_key};
pub use locals::{is_steady_local, volatile_locals};
pub use patterns::{Binding, Check, FlatPattern, Step, Test, flatten_pattern};
pub use queries::{QueryTerm, stage_call};
pub use scopes::scopes_called_from_outside;
pub use storage::{StorageProblem, StorageProblemKind, storage_problems, stored_types};
pub use types::{
    clashing_members, declaration_span, have_same_field_names, union_name, used_types, used_unions,
};
pub use walk::{Node, Walk, walk, walk_block, walk_reachable};
