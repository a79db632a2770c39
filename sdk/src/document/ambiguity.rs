//! Finds what a reader of the document would take for something else.

use super::json::FIRST_QUOTED;
use super::{Numbers, Shape};
use crate::analysis::{clashing_members, have_same_field_names};
use crate::export::{Column, RowBatch, Value};
use crate::ir::{Field, Master, Program, Type};
use crate::{Diagnostic, Error, Result};

/// Two members of one union that are written alike.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct AmbiguousUnion {
    pub first: Type,
    pub second: Type,
}

/// The first union within a field's type whose members cannot be told apart: two kinds of number, two lists,
/// a map and another object, or two products with the same field names.
pub fn ambiguous_union(program: &Program, ty: &Type, numbers: Numbers) -> Option<AmbiguousUnion> {
    let look_alike = |first: &Type, second: &Type| {
        let (Some(own), Some(other)) = (Shape::of(first), Shape::of(second)) else { return false };
        match (own, other) {
            (Shape::Float, Shape::Integer) | (Shape::Integer, Shape::Float) => numbers == Numbers::Untyped,
            (Shape::Product, Shape::Product) => have_same_field_names(program, first, second),
            (Shape::Map, Shape::Product) | (Shape::Product, Shape::Map) => true,
            _ => own == other,
        }
    };
    ty.with_all_parts().iter().find_map(|part| {
        let (first, second) = clashing_members(part, look_alike)?;
        Some(AmbiguousUnion { first: first.clone(), second: second.clone() })
    })
}

/// Each field of a master that has an [`ambiguous_union`].
pub fn ambiguous_unions(program: &Program, numbers: Numbers) -> Vec<(&Master, &Field, AmbiguousUnion)> {
    let fields = program
        .masters
        .iter()
        .flat_map(|master| program.record_fields(master.id).iter().map(move |field| (master, field)));
    fields
        .filter_map(|(master, field)| Some((master, field, ambiguous_union(program, &field.ty, numbers)?)))
        .collect()
}

/// One value that would be read back as another member of its union.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum AmbiguousValue {
    /// An integer that needs quotes, where a string could stand.
    Integer(i128),
    /// A map's string key that spells `null`, a bool or an integer, where that could be the key.
    Key(String),
}

/// Fails if some fields of a batch hold such values, after reporting the first hundred of each at their cells.
/// `describe` makes the diagnostic from the field's index and the value.
pub fn refuse_ambiguous_values(
    batch: &RowBatch,
    fields: impl IntoIterator<Item = usize>,
    numbers: Numbers,
    describe: impl Fn(usize, AmbiguousValue) -> Diagnostic,
) -> Result {
    let mut result = Ok(());
    for field in fields.into_iter().filter(|&field| is_at_risk(&batch.fields()[field].ty)) {
        let column = &batch.fields()[field];
        let found = (0..batch.row_count).filter_map(|row| Some((row, find(column, row, numbers)?)));
        for (row, value) in found.take(100) {
            describe(field, value).at(batch.location(row, field)).report();
            result = Err(Error::reported());
        }
    }
    result
}

fn is_at_risk(ty: &Type) -> bool {
    let has = |ty: &Type, shape| ty.members().iter().any(|member| Shape::of(member) == Some(shape));
    ty.with_all_parts().iter().any(|part| match part {
        Type::Map(key, _) => has(key, Shape::String) && key.members().len() > 1,
        _ => has(part, Shape::String) && has(part, Shape::Integer),
    })
}

fn find(column: &Column, row: usize, numbers: Numbers) -> Option<AmbiguousValue> {
    let integer = |value: i128| {
        let is_quoted = numbers == Numbers::Untyped && value.unsigned_abs() >= FIRST_QUOTED.into();
        (is_quoted && column.ty.members().contains(&Type::String)).then_some(AmbiguousValue::Integer(value))
    };
    match column.get(row) {
        Value::Int(value) => integer(value.into()),
        Value::Uint(value) => integer(value.into()),
        Value::List(mut items) => items.rows.find_map(|item| find(items.column, item, numbers)),
        Value::Map(mut entries) => entries.rows.find_map(|entry| match entries.keys.get(entry) {
            Value::String(key) if spells_a_member(key, &entries.keys.ty) => {
                Some(AmbiguousValue::Key(key.into()))
            }
            _ => find(entries.values, entry, numbers),
        }),
        Value::Product { fields, row, .. } => fields.iter().find_map(|field| find(field, row, numbers)),
        Value::Null | Value::Bool(_) | Value::Float(_) | Value::String(_) => None,
    }
}

fn spells_a_member(key: &str, ty: &Type) -> bool {
    let digits = key.strip_prefix('-').unwrap_or(key);
    ty.members().iter().filter_map(Shape::of).any(|shape| match shape {
        Shape::Null => key == "null",
        Shape::Bool => key == "true" || key == "false",
        Shape::Integer => !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()),
        Shape::Float | Shape::String | Shape::Array | Shape::Map | Shape::Product => false,
    })
}
