//! Lays out the module: enums, masters, functions, and last the constants, which may call those.

use crate::body::Body;
use crate::masters::write_master;
use crate::names::Names;
use crate::syntax::{integer, key};
use masterbelt_sdk::analysis::constants_in_dependency_order;
use masterbelt_sdk::code::{CodeWriter, doc_lines};
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::{Constant, DatasetUse, Enum, Function, FunctionOwner, Program, Scope, Symbol};

const OPENING: &str = r#"local folder = (...):match("^(.-)[^./]*$")
local query = require(folder .. "masterbelt_query")
local types = require(folder .. "masterbelt_types")
local values = require(folder .. "masterbelt_values")

local M, private = {}, {}
"#;

pub fn write_module(program: &Program, names: &Names) -> String {
    let mut out = CodeWriter::new("  ");
    out.text(OPENING);
    for declared in program.enums.iter().filter(|declared| declared.header.reachable) {
        write_enum(names, declared, &mut out);
    }
    for master in &program.masters {
        write_docs(&master.header.docs, &mut out);
        write_master(program, names, master, &mut out);
    }
    for scope in program.scopes.iter().filter(|scope| scope.header.reachable) {
        write_scope(program, names, scope, &mut out);
    }
    for function in program.functions.iter().filter(|function| function.header.reachable) {
        write_function(program, names, function, &mut out);
    }
    for constant in constants_in_dependency_order(program) {
        write_constant(program, names, &program[constant], &mut out);
    }
    out.blank();
    for (alias, symbol) in &names.aliases {
        emit!(out, "{alias} = {}", names.of(*symbol));
    }
    out.blank();
    let masters = program.masters.iter().map(|master| names.of(Symbol::Master(master.id)));
    emit!(out, "return query.module(M, {})", crate::syntax::table(masters));
    out.finish()
}

/// Starts a declaration.
fn write_docs(docs: &[String], out: &mut CodeWriter) {
    out.blank();
    for line in doc_lines(docs) {
        out.line(format!("--- {line}").trim_end());
    }
}

fn write_enum(names: &Names, declared: &Enum, out: &mut CodeWriter) {
    write_docs(&declared.header.docs, out);
    out.block(format!("{} = {{", names.of(Symbol::Enum(declared.id))), "}", |out| {
        for variant in &declared.variants {
            emit!(out, "{} = {},", key(&variant.name), integer(variant.value));
        }
    });
}

fn write_scope(program: &Program, names: &Names, scope: &Scope, out: &mut CodeWriter) {
    let mut body = Body::new(program, names, DatasetUse::None, None);
    body.locals.bind(scope.receiver, "self");
    let code = body.function(vec!["self"], &scope.parameters, scope.variadic, &scope.body);
    write_docs(&scope.header.docs, out);
    emit!(out, "{} = {code}", names.of_scope(scope.id));
}

fn write_function(program: &Program, names: &Names, function: &Function, out: &mut CodeWriter) {
    let mut body = Body::new(program, names, function.dataset, None);
    match function.owner {
        FunctionOwner::Master(master) => body.static_of = Some(master),
        FunctionOwner::Product { receiver, .. } => body.locals.bind(receiver, "self"),
        _ => {}
    }
    let leading = leading_parameters(function.owner != FunctionOwner::Module, function.dataset);
    let callable = &function.callable;
    let code = body.function(leading, &callable.parameters, callable.variadic, &callable.body);
    write_docs(&function.header.docs, out);
    emit!(out, "{} = {code}", names.of(Symbol::Function(function.id)));
}

fn write_constant(program: &Program, names: &Names, constant: &Constant, out: &mut CodeWriter) {
    let path = names.of(Symbol::Constant(constant.id));
    let value = Body::new(program, names, constant.dataset, constant.owner).expression(&constant.value);
    write_docs(&constant.header.docs, out);
    if is_called(constant) {
        let parameters = leading_parameters(constant.owner.is_some(), constant.dataset).join(", ");
        out.block(format!("{path} = function({parameters})"), "end", |out| emit!(out, "return {value}"));
    } else {
        emit!(out, "{path} = {value}");
    }
}

/// Whether a constant is a function in Lua. A static one is, since it may depend on its relation.
pub fn is_called(constant: &Constant) -> bool {
    constant.is_computed_at_each_use() || constant.owner.is_some()
}

fn leading_parameters(has_receiver: bool, dataset: DatasetUse) -> Vec<&'static str> {
    has_receiver
        .then_some("self")
        .into_iter()
        .chain((dataset != DatasetUse::None).then_some("data"))
        .collect()
}
