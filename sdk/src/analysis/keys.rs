//! The keys of masters, and the refs that lead to them.

use crate::ir::{Field, Master, Program, Reference, Type};

/// The fields of a master's primary key, in its order.
pub fn key_fields<'a>(program: &'a Program, master: &'a Master) -> impl Iterator<Item = &'a Field> + Clone {
    fields_at(program, master, &master.key)
}

/// Some fields of a master's record, such as those of a projection or a ref.
pub fn fields_at<'a>(
    program: &'a Program,
    master: &Master,
    indexes: &'a [usize],
) -> impl Iterator<Item = &'a Field> + Clone + use<'a> {
    let fields = program.record_fields(master.id);
    indexes.iter().map(move |&index| &fields[index])
}

/// Whether the key is one integer or enum, and so can index an array.
pub fn has_integer_key(program: &Program, master: &Master) -> bool {
    master.key.len() == 1
        && key_fields(program, master).all(|field| matches!(field.ty, Type::Int(_) | Type::Enum(_)))
}

/// How to get from a record to the key that one of its refs holds.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReferredKey<'a> {
    /// One for each field of the target's key.
    pub parts: Vec<KeyPart<'a>>,
    pub null_when: NullWhen,
}

/// One of the fields that a ref expands to.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct KeyPart<'a> {
    /// An index into the referring record's fields.
    pub field: usize,
    /// The type of that field.
    pub ty: &'a Type,
    /// The type that the target's key has for it, which may lack the field's `null`.
    pub key_type: &'a Type,
}

/// Which nulls among the referring record's fields mean that it refers to nothing.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum NullWhen {
    /// The ref is not nullable.
    Never,
    /// Any of these, for which the target's key has no null.
    Any(Vec<usize>),
    /// All of these, since each part of the target's key may itself be null.
    All(Vec<usize>),
}

/// The key that a ref of `master` holds.
pub fn referred_key<'a>(program: &'a Program, master: &Master, reference: &Reference) -> ReferredKey<'a> {
    let (own, keys) = (program.record_fields(master.id), key_fields(program, &program[reference.target]));
    let (mut parts, mut never_null) = (Vec::new(), Vec::new());
    for (&field, key) in reference.fields.iter().zip(keys) {
        parts.push(KeyPart { field, ty: &own[field].ty, key_type: &key.ty });
        if !key.ty.is_nullable() {
            never_null.push(field);
        }
    }
    let null_when = match (reference.nullable, never_null.is_empty()) {
        (false, _) => NullWhen::Never,
        (true, false) => NullWhen::Any(never_null),
        (true, true) => NullWhen::All(reference.fields.clone()),
    };
    ReferredKey { parts, null_when }
}
