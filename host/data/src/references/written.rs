//! One ref in one row.

use super::Site;
use crate::keys::{KeyColumns, Scalar, describe_value};
use masterbelt_ir::{Program, Type, TypeId};

/// A ref as a table holds it.
pub(crate) struct Written<'a> {
    pub(super) site: &'a Site<'a>,
    /// The columns of its fields.
    pub key: KeyColumns<'a>,
    /// Where it is in those columns, which inside a collection is not the row.
    pub position: usize,
    /// One for each list and map on the way to it.
    pub(super) turns: &'a [Turn<'a>],
}

/// Which part of a collection leads to a ref.
pub(super) enum Turn<'a> {
    /// A list's item, from zero.
    Item(usize),
    /// A map's key, with its type.
    Key(TypeId, (u32, Scalar<'a>)),
}

impl<'a> Written<'a> {
    /// Whether it is a nullable ref that points nowhere.
    pub fn is_null(&self) -> bool {
        self.site.reference.nullable && self.key.values(self.position).all(|(_, value)| value == Scalar::Null)
    }

    /// The position and name of each field that is null although others are set. A part of the target's key
    /// that may be null itself is never missing.
    pub fn missing_fields(&self) -> Vec<(u32, &'a str)> {
        let Site { program, owner, reference, .. } = *self.site;
        let mut missing = Vec::new();
        if self.is_null() {
            return missing;
        }
        for (&field, &part) in reference.fields.iter().zip(&program.masters[reference.target].key) {
            if self.key.columns[field as usize].is_null(self.position)
                && !holds_null(program, program.record_fields(reference.target)[part as usize].ty)
            {
                missing.push((field, program.products[owner.product].fields[field as usize].name.as_str()));
            }
        }
        missing
    }

    /// Such as `extra[0].item` or `drops["cave"].item`.
    pub fn path(&self) -> String {
        self.path_to(&self.site.reference.name)
    }

    /// The path to a field of the product that has the ref.
    pub fn path_to(&self, name: &str) -> String {
        let subscripts = self.turns.iter().map(|turn| match *turn {
            Turn::Item(index) => index.to_string(),
            Turn::Key(ty, value) => describe_value(self.site.program, ty, value),
        });
        self.site.spell(name, subscripts)
    }
}

fn holds_null(program: &Program, ty: TypeId) -> bool {
    match &program.types[ty] {
        Type::Union(members) => members.iter().any(|&member| holds_null(program, member)),
        other => *other == Type::Null,
    }
}
