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
use masterbelt_sdk::Diagnostic;
use masterbelt_sdk::analysis::{StorageProblem, StorageProblemKind as Kind, storage_problems};
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::ir::{Master, Program};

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
    let describe = |StorageProblem { master, span, kind, .. }| {
        let diagnostic = match kind {
            Kind::AmbiguousUnion { name, first, second, .. } => {
                codes::union_ambiguous(&master.path, name, first, second)
            }
            Kind::NoRowOrder => codes::row_order_unavailable(&master.path),
            Kind::CompositeOmitted { name } => codes::composite_omitted(&master.path, name),
        };
        diagnostic.at(span)
    };
    storage_problems(program, settings.sql).into_iter().map(describe).collect()
}

/// A key as the index has it: its one part, or a tuple.
fn key_of(parts: Vec<String>) -> String {
    if parts.len() == 1 { parts.concat() } else { format!("({})", parts.join(", ")) }
}

/// The properties of a master's record class.
fn properties<'a>(place: Place<'a>, master: &Master) -> &'a [String] {
    &place.project.names.products[master.record.index()].fields
}
