//! How the `sqlite` exporter stores a master, for code that reads its database.

use crate::ir::{MasterId, Program, Type};

/// How a field's values are stored. A null is `NULL` in every case.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Storage {
    /// `INTEGER`, 0 or 1.
    Bool,
    /// `INTEGER`, for integers and enums. An unsigned value of 2^63 or more is `NULL`.
    Integer,
    /// `REAL`.
    Real,
    /// `TEXT`.
    Text,
    /// `TEXT` that holds the value as the JSON export writes it.
    Json,
}

impl Storage {
    pub fn of(ty: &Type) -> Self {
        match ty.base() {
            Some(Type::Bool) => Self::Bool,
            Some(Type::Int(_) | Type::Enum(_)) => Self::Integer,
            Some(Type::Float) => Self::Real,
            Some(Type::String) => Self::Text,
            None | Some(Type::List(_) | Type::Map(..) | Type::Product(_) | Type::Union(_)) => Self::Json,
            // No cell holds one of these.
            Some(
                Type::Void | Type::Null | Type::Parameter { .. } | Type::Function(_) | Type::Relation(_),
            ) => Self::Json,
        }
    }
}

/// A column of a master's table.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Column {
    /// An index into the record's fields.
    pub field: usize,
    pub name: String,
    pub ty: Type,
    pub storage: Storage,
    /// Whether the column exists only under the export option `composites: json`. So it is with every JSON
    /// column that is not part of the key.
    pub needs_composites: bool,
}

/// One column for each field of the record, in order.
pub fn columns(program: &Program, master: MasterId) -> Vec<Column> {
    let columns = program.record_fields(master).iter().enumerate().map(|(index, field)| {
        let storage = Storage::of(&field.ty);
        let needs_composites = storage == Storage::Json && !program[master].key.contains(&index);
        Column { field: index, name: field.name.clone(), ty: field.ty.clone(), storage, needs_composites }
    });
    columns.collect()
}

/// Whether the project has a `sqlite` export with `composites: json`.
pub fn exports_composites(program: &Program) -> bool {
    let mut options = program.exports.iter().filter(|it| it.kind == "sqlite").flat_map(|it| &it.options);
    options.any(|(name, value)| name == "composites" && value == "json")
}

/// What to end an `ORDER BY` with, to get import order: `_rowid_`, or another of its names when a field has
/// that one. Nothing when fields have all three, which the exporter refuses.
pub fn row_order_name(program: &Program, master: MasterId) -> Option<&'static str> {
    let fields = program.record_fields(master);
    let is_free = |name: &&str| !fields.iter().any(|field| field.name.eq_ignore_ascii_case(name));
    ["_rowid_", "rowid", "oid"].into_iter().find(is_free)
}

/// A name as an SQL identifier.
pub fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}
