//! Writes a module's file.

mod constants;
mod data_types;
mod functions;

pub use constants::{Initializers, literal_value, write_static_constructor};
pub use data_types::{Property, write_product, write_properties};
pub use functions::{check_overloads, write_computed_constant, write_function, write_scope};

use crate::file::{Place, SourceFile};
use crate::masters;
use crate::names::words::hiding_field;
use crate::syntax::{braced, write_docs};
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::{MasterId, Module, Symbol, unlisted_feature};

pub fn write_module(file: &SourceFile, module: &Module, out: &mut CodeWriter) {
    let (project, program) = (file.project, file.project.program);
    braced(out, format_args!("public static partial class {}", project.settings.class), |out| {
        for symbol in program.reachable_symbols(module.id) {
            out.blank();
            match symbol {
                Symbol::Constant(id) => constants::write(file.shared(), &program[id], out),
                Symbol::Function(id) => write_function(file.shared(), &program[id], out),
                Symbol::Master(id) => {
                    write_docs(out, &program[id].header.docs);
                    write_entry(file.shared(), id, &project.names.masters[id.index()].entry, out);
                }
                Symbol::Alias(_) | Symbol::Enum(_) | Symbol::Product(_) => {}
                other => unlisted_feature(other),
            }
        }
        for (index, name) in &project.names.reexports[module.id.index()] {
            let reexport = &module.reexports[*index];
            out.blank();
            write_docs(out, &reexport.docs);
            match reexport.symbol {
                Symbol::Master(id) => write_entry(file.shared(), id, name, out),
                Symbol::Constant(id) if !program[id].is_computed_at_each_use() => {
                    constants::write_forwarding(file.shared(), &program[id], name, out);
                }
                symbol => functions::write_forwarding(file.shared(), symbol, name, out),
            }
        }
    });
    for symbol in program.reachable_symbols(module.id) {
        out.blank();
        match symbol {
            Symbol::Alias(id) => data_types::write_alias(file.top(), &program[id], out),
            Symbol::Enum(id) => data_types::write_enum(file.top(), &program[id], out),
            Symbol::Product(id) => write_product(file.top(), &program[id], out),
            Symbol::Master(id) => masters::write(file.top(), &program[id], out),
            Symbol::Constant(_) | Symbol::Function(_) => {}
            other => unlisted_feature(other),
        }
    }
}

fn write_entry(place: Place, master: MasterId, name: &str, out: &mut CodeWriter) {
    let relation = place.project.names.masters[master.index()].own.relation();
    emit!(out, "public static {}readonly {relation} {name} = new();", hiding_field(name));
}

fn visibility(public: bool) -> &'static str {
    if public { "public" } else { "internal" }
}
