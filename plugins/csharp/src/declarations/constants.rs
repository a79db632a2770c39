//! Constants, and the order in which they get their values.

use super::{visibility, write_computed_constant};
use crate::body::{Body, Context};
use crate::file::Place;
use crate::names::words::hiding_field;
use crate::syntax::{Known, braced, write_docs, writer};
use masterbelt_sdk::analysis::{Named, constants_in_dependency_order, walk};
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::{Constant, ConstantId, ExpressionKind, IntKind, Program, Symbol, Type};
use std::collections::HashSet;

/// C# runs the field initializers of one file from top to bottom, but takes the files of a partial class in
/// any order. So a constant that needs another file, or calls code, is set in the static constructor.
pub struct Initializers {
    /// In the order of assignment.
    deferred: Vec<ConstantId>,
    inline: HashSet<ConstantId>,
}

impl Initializers {
    pub fn plan(program: &Program) -> Self {
        let mut plan = Self { deferred: Vec::new(), inline: HashSet::new() };
        let constants = constants_in_dependency_order(program).into_iter().map(|id| &program[id]);
        for constant in constants.filter(|it| it.is_stored()) {
            let stands_alone = walk(&constant.value).expressions().filter_map(Named::by).all(|named| {
                let Named::Constant(id) = named else { return false };
                let (needed, own) = (program[id].header.span, constant.header.span);
                literal_value(&program[id]).is_some()
                    || plan.inline.contains(&id) && needed.module == own.module && needed < own
            });
            if stands_alone {
                plan.inline.insert(constant.id);
            } else {
                plan.deferred.push(constant.id);
            }
        }
        plan
    }
}

/// The value of a constant that is a `const` in C#.
pub fn literal_value(constant: &Constant) -> Option<Known> {
    match constant.value.kind {
        _ if constant.owner.is_some() || matches!(constant.ty, Type::Int(IntKind::Int | IntKind::Uint)) => {
            None
        }
        ExpressionKind::Int(value) => Some(Known::Integer(value)),
        ExpressionKind::Float(value) => Some(Known::Float(value)),
        ExpressionKind::Bool(_) | ExpressionKind::String(_) => Some(Known::Other),
        _ => None,
    }
}

fn value(place: Place, constant: &Constant) -> String {
    Body::new(place, Context::default()).converted(&constant.value).text
}

pub fn write(place: Place, constant: &Constant, out: &mut CodeWriter) {
    if constant.is_computed_at_each_use() {
        return write_computed_constant(place, constant, out);
    }
    let name = &place.project.names.constants[constant.id.index()];
    let (hiding, ty) = (hiding_field(name), place.ty(&constant.ty));
    let modifiers = if literal_value(constant).is_some() {
        format!("{hiding}const")
    } else {
        format!("static {hiding}readonly")
    };
    let head = format!("{} {modifiers} {ty} {name}", visibility(constant.header.public));
    write_docs(out, &constant.header.docs);
    if place.project.initializers.inline.contains(&constant.id) {
        emit!(out, "{head} = {};", value(place, constant));
    } else {
        emit!(out, "{head}; // The static constructor sets it.");
    }
}

/// The field for a constant that is re-exported under another name.
pub fn write_forwarding(place: Place, constant: &Constant, name: &str, out: &mut CodeWriter) {
    let head = format!("public static {}readonly {} {name}", hiding_field(name), place.ty(&constant.ty));
    match literal_value(constant) {
        Some(_) => emit!(out, "{head} = {};", place.project.names.constants[constant.id.index()]),
        None => emit!(out, "{head}; // The static constructor sets it."),
    }
}

/// Writes nothing when no field needs it.
pub fn write_static_constructor(place: Place, out: &mut CodeWriter) {
    let (program, names) = (place.program, &place.project.names);
    let mut assignments = writer();
    for id in &place.project.initializers.deferred {
        emit!(assignments, "{} = {};", names.constants[id.index()], value(place, &program[id]));
    }
    for module in &program.modules {
        for (index, name) in &names.reexports[module.id.index()] {
            if let Symbol::Constant(id) = module.reexports[*index].symbol
                && !program[id].is_computed_at_each_use()
                && literal_value(&program[id]).is_none()
            {
                emit!(assignments, "{name} = {};", names.constants[id.index()]);
            }
        }
    }
    if !assignments.is_empty() {
        let class = &place.project.settings.class;
        braced(out, format_args!("public static partial class {class}"), |out| {
            out.line("// C# takes the files of a partial class in any order, so each of these is set here, after all that it needs.");
            braced(out, format_args!("static {class}()"), |out| out.append(&assignments));
        });
    }
}
