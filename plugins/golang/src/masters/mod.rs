//! Masters: their records and relations, and the dataset that holds them.

mod dataset;
mod derived;
mod handles;
mod json;
mod relations;
mod sql;

use crate::codes;
use crate::settings::Storage;
use masterbelt_sdk::document::{Numbers, ambiguous_union};
use masterbelt_sdk::ir::{Program, Type};
use masterbelt_sdk::{Diagnostic, sqlite};
use std::collections::BTreeSet;

/// What the loader of a storage could not read.
pub fn check_storage(program: &Program, storage: Storage) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let omits_composites = storage == Storage::Sql && !sqlite::exports_composites(program);
    for master in &program.masters {
        if storage == Storage::Sql && sqlite::row_order_name(program, master.id).is_none() {
            diagnostics.push(codes::row_order_unavailable(&master.path).at(master.header.span));
        }
        for (field, column) in
            program.record_fields(master.id).iter().zip(sqlite::columns(program, master.id))
        {
            if omits_composites && column.needs_composites {
                diagnostics.push(codes::composite_omitted(&master.path, &field.name).at(field.span));
            } else if let Some(union) = ambiguous_union(program, &field.ty, Numbers::Untyped) {
                let (first, second) =
                    (program.written_type(&union.first), program.written_type(&union.second));
                diagnostics
                    .push(codes::union_ambiguous(&master.path, &field.name, first, second).at(field.span));
            }
        }
    }
    diagnostics
}

/// Every type whose values a storage reads from JSON.
pub fn json_types(program: &Program, storage: Storage) -> BTreeSet<Type> {
    let records = program.masters.iter().map(|master| &master.record_type);
    match storage {
        Storage::Memory => stored_parts(records),
        Storage::Sql => {
            let fields = program.masters.iter().flat_map(|master| program.record_fields(master.id));
            stored_parts(
                fields.map(|field| &field.ty).filter(|ty| sqlite::Storage::of(ty) == sqlite::Storage::Json),
            )
        }
    }
}

/// Every type whose values masters hold.
pub fn stored_types(program: &Program) -> BTreeSet<Type> {
    stored_parts(program.masters.iter().map(|master| &master.record_type))
}

fn stored_parts<'a>(roots: impl Iterator<Item = &'a Type>) -> BTreeSet<Type> {
    let mut found = BTreeSet::new();
    let mut pending: Vec<&Type> = roots.collect();
    while let Some(ty) = pending.pop() {
        if found.insert(ty.clone()) {
            match ty {
                Type::Product(product) => pending.extend(&product.fields),
                Type::Function(_) => {}
                _ => pending.extend(ty.parts()),
            }
        }
    }
    found
}
