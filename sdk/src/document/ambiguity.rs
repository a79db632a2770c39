//! Finds what a reader of the document would take for something else.

use super::Numbers;
use super::json::FIRST_QUOTED;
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
    let look_alike = |first: &Type, second: &Type| match (first, second) {
        (Type::Float, other) | (other, Type::Float) => is_integer(other) && numbers == Numbers::Untyped,
        (Type::Product(_), Type::Product(_)) => have_same_field_names(program, first, second),
        (Type::Map(..) | Type::Product(_), Type::Map(..) | Type::Product(_)) => true,
        (Type::List(_), Type::List(_)) => true,
        _ => is_integer(first) && is_integer(second),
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

fn is_integer(ty: &Type) -> bool {
    matches!(ty, Type::Int(_) | Type::Enum(_))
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
    let mixes_strings = |ty: &Type| ty.members().contains(&Type::String) && *ty != Type::String;
    ty.with_all_parts().iter().any(|part| match part {
        Type::Map(key, _) => mixes_strings(key),
        _ => mixes_strings(part) && part.members().iter().any(is_integer),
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
        _ => None,
    }
}

fn spells_a_member(key: &str, ty: &Type) -> bool {
    let digits = key.strip_prefix('-').unwrap_or(key);
    ty.members().iter().any(|member| match member {
        Type::Null => key == "null",
        Type::Bool => key == "true" || key == "false",
        _ => is_integer(member) && !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()),
    })
}
