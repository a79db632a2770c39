//! Types, enums, constants, functions and scopes.

use crate::body::{Body, Signature};
use crate::file::Place;
use crate::item::Item;
use crate::project::Printed;
use crate::syntax::{braced, comments, entry};
use crate::{codes, masters};
use masterbelt_sdk::analysis::Threading;
use masterbelt_sdk::ir::*;

pub fn print(place: Place, item: Item) -> Printed {
    let (program, name) = (place.program, place.project.names.of(item));
    let statement = match item {
        Item::Master(id) => return masters::print(place, &program[id]),
        Item::Enum(id) => return Printed::Statements(enumeration(place, &program[id], name)),
        Item::Alias(id) => {
            let Alias { type_parameters, target, .. } = &program[id];
            let parameters = place.type_parameters(type_parameters, std::iter::once(target));
            format!("type {name}{parameters} = {};", place.ty(target))
        }
        Item::Product(id) => {
            let Product { type_parameters, fields, .. } = &program[id];
            let parameters = place.type_parameters(type_parameters, fields.iter().map(|field| &field.ty));
            object_type(place, &format!("{name}{parameters}"), fields.iter())
        }
        Item::Constant(id) => constant(place, &program[id], name),
        Item::Function(id) => function(place, &program[id], name),
        Item::Scope(id) => scope(place, &program[id], name),
    };
    Printed::Statements(vec![statement])
}

pub fn object_type<'f>(place: Place, name: &str, fields: impl Iterator<Item = &'f Field>) -> String {
    let lines = fields.map(|field| {
        let modifier = if field.readonly { "readonly " } else { "" };
        format!("{}{modifier}{}: {};\n", comments(&field.docs), field.name, place.ty(&field.ty))
    });
    match lines.collect::<String>().as_str() {
        "" => format!("type {name} = {}<string, never>;", place.global("Record")),
        lines => braced(&format!("type {name} ="), lines) + ";",
    }
}

/// Warns of an integer that has to be a `number`, and that one cannot hold.
pub fn check_safe_integer(place: Place, value: i128, span: Span) {
    if value.unsigned_abs() >= 1 << 53 {
        place.project.find(span, codes::integer_inexact(value));
    }
}

fn enumeration(place: Place, declared: &Enum, name: &str) -> Vec<String> {
    let as_object = place.project.settings.enum_objects;
    let variants = declared.variants.iter().map(|variant| {
        check_safe_integer(place, variant.value, variant.span);
        let line = match as_object {
            true => entry(&variant.name, &variant.value.to_string()),
            false => format!("{} = {}", variant.name, variant.value),
        };
        format!("{}{line},\n", comments(&variant.docs))
    });
    let variants: String = variants.collect();
    if !as_object {
        return vec![braced(&format!("const enum {name}"), &variants)];
    }
    let object = braced(&format!("const {name} ="), &variants) + " as const;";
    vec![object, format!("type {name} = (typeof {name})[keyof typeof {name}];")]
}

fn constant(place: Place, constant: &Constant, name: &str) -> String {
    if constant.is_stored() {
        let value = Body::print(place, None, |body| body.expression(&constant.value).text);
        return format!("const {name}: {} = {value};", place.ty(&constant.ty));
    }
    let threading = Threading::of_constant(constant);
    let signature = Signature { receiver: None, callable: &constant.as_callable(), threading };
    callable(place, name, constant.owner, constant.owner, &signature)
}

fn function(place: Place, function: &Function, name: &str) -> String {
    let threading = Threading::of_function(function);
    let mut signature = Signature { receiver: None, callable: &function.callable, threading };
    let mut name = name.to_owned();
    if let Some((product, receiver)) = function.receiver() {
        signature.receiver = Some(receiver);
        let receiver = std::iter::once(&place.program[receiver].ty);
        name += &place.type_parameters(&place.program[product].type_parameters, receiver);
    }
    callable(place, &name, function.master(), function.master(), &signature)
}

fn scope(place: Place, scope: &Scope, name: &str) -> String {
    let (receiver, threading) = (Some(scope.receiver), Threading::default());
    let signature = Signature { receiver, callable: &scope.as_callable(), threading };
    callable(place, name, Item::Scope(scope.id).class(place.program), None, &signature)
}

/// A function, or a method of `class`. In a static member, the name of its `owner` means `this`.
fn callable(
    place: Place,
    name: &str,
    class: Option<MasterId>,
    owner: Option<MasterId>,
    signature: &Signature,
) -> String {
    let asynchronous = if signature.threading.effects.asyncable { "async " } else { "" };
    let keyword = if class.is_some() { "" } else { "function " };
    Body::print(place, class, |body| {
        body.owner = owner;
        let (head, lines) = body.callable(signature, class.is_some());
        braced(&format!("{asynchronous}{keyword}{name}{head}"), &lines)
    })
}
