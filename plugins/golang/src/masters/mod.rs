//! Masters: their records and relations, and the dataset that holds them.

mod dataset;
mod derived;
mod handles;
mod json;
mod relations;
mod sql;

use crate::codes;
use crate::settings::Storage;
use masterbelt_sdk::analysis::{StorageProblem, StorageProblemKind as Kind, storage_problems, stored_types};
use masterbelt_sdk::ir::{Program, Type};
use masterbelt_sdk::{Diagnostic, sqlite};
use std::collections::BTreeSet;

/// What the loader of a storage could not read.
pub fn check_storage(program: &Program, storage: Storage) -> Vec<Diagnostic> {
    let mut problems = storage_problems(program, storage == Storage::Sql);
    problems.sort_by_key(|problem| (problem.master.id, problem.field));
    let describe = |StorageProblem { master, span, kind, .. }| {
        let diagnostic = match kind {
            Kind::AmbiguousUnion { is_omitted: true, .. } => return None,
            Kind::AmbiguousUnion { name, first, second, .. } => {
                codes::union_ambiguous(&master.path, name, first, second)
            }
            Kind::NoRowOrder => codes::row_order_unavailable(&master.path),
            Kind::CompositeOmitted { name } => codes::composite_omitted(&master.path, name),
        };
        Some(diagnostic.at(span))
    };
    problems.into_iter().filter_map(describe).collect()
}

/// Every type whose values a storage reads from JSON.
pub fn json_types(program: &Program, storage: Storage) -> BTreeSet<Type> {
    let records = program.masters.iter().map(|master| &master.record_type);
    match storage {
        Storage::Memory => stored_types(records),
        Storage::Sql => {
            let fields = program.masters.iter().flat_map(|master| program.record_fields(master.id));
            stored_types(
                fields.map(|field| &field.ty).filter(|ty| sqlite::Storage::of(ty) == sqlite::Storage::Json),
            )
        }
    }
}
