//! Writes the classes of a master.

mod dataset;
mod derived;
mod handles;
mod readers;
mod relations;

pub use dataset::write as write_dataset;
pub use handles::handle_name;

use crate::codes;
use crate::declarations::write_product;
use crate::file::Place;
use crate::settings::Settings;
use masterbelt_sdk::analysis::{Walk, walk, walk_block};
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::document::{Numbers, ambiguous_unions};
use masterbelt_sdk::ir::{ExpressionKind, FunctionOwner, Master, MasterId, Program, ScopeId};
use masterbelt_sdk::{Diagnostic, sqlite};
use std::collections::HashSet;

pub fn write(place: Place, master: &Master, out: &mut CodeWriter) {
    let names = &place.project.names.masters[master.id.index()];
    write_product(place, &place.program[master.record], out);
    handles::write_own(place, master, out);
    relations::write(place.inside(&names.members), master, out);
    for (projection, names) in master.projections.iter().zip(&names.projections) {
        derived::write_projection(place, master, projection, names, out);
    }
    for (reference, names) in master.references.iter().zip(&names.joins) {
        derived::write_join(place, master, reference, names, out);
    }
}

/// What keeps the masters from being read back from their export.
pub fn check_storage(program: &Program, settings: &Settings) -> Vec<Diagnostic> {
    let ambiguous = ambiguous_unions(program, Numbers::Untyped).into_iter().map(|(master, field, union)| {
        let (first, second) = (program.written_type(&union.first), program.written_type(&union.second));
        codes::union_ambiguous(&master.path, &field.name, first, second).at(field.span)
    });
    let mut diagnostics: Vec<Diagnostic> = ambiguous.collect();
    let has_composites = sqlite::exports_composites(program);
    for master in program.masters.iter().filter(|_| settings.sql) {
        if sqlite::row_order_name(program, master.id).is_none() {
            diagnostics.push(codes::row_order_unavailable(&master.path).at(master.header.span));
        }
        for column in
            sqlite::columns(program, master.id).iter().filter(|it| it.needs_composites && !has_composites)
        {
            let span = program.record_fields(master.id)[column.field].span;
            diagnostics.push(codes::composite_omitted(&master.path, &column.name).at(span));
        }
    }
    diagnostics
}

/// The scopes that code outside their relation's class calls. The others can be `private`.
pub fn scopes_called_from_outside(program: &Program) -> HashSet<ScopeId> {
    let mut called = HashSet::new();
    let mut visit = |owner: Option<MasterId>, body: Walk| {
        called.extend(body.expressions().filter_map(|part| match part.kind {
            ExpressionKind::ScopeCall { scope, .. } if owner != Some(program[scope].master) => Some(scope),
            _ => None,
        }));
    };
    for constant in program.constants.iter().filter(|it| it.header.reachable) {
        visit(constant.owner, walk(&constant.value));
    }
    for function in program.functions.iter().filter(|it| it.header.reachable) {
        let owner = if let FunctionOwner::Master(master) = function.owner { Some(master) } else { None };
        visit(owner, walk_block(&function.callable.body));
    }
    for scope in program.scopes.iter().filter(|it| it.header.reachable) {
        visit(Some(scope.master), walk_block(&scope.body));
    }
    called
}

/// A key as the index has it: its one part, or a tuple.
fn key_of(parts: Vec<String>) -> String {
    if parts.len() == 1 { parts.concat() } else { format!("({})", parts.join(", ")) }
}

/// The properties of a master's record class.
fn properties<'a>(place: Place<'a>, master: &Master) -> &'a [String] {
    &place.project.names.products[master.record.index()].fields
}
