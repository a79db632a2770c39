//! Products, enums, delegates and aliases.

use super::write_function;
use crate::file::Place;
use crate::names::words::hiding_field;
use crate::syntax::{braced, call, string_literal, write_docs};
use crate::types::{fixed_width, insert_token, integer_keyword, with_arguments};
use masterbelt_sdk::code::{CodeWriter, doc_lines, lower_first};
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::{Alias, Enum, FunctionType, Product, Type};

pub struct Property<'a> {
    pub name: &'a str,
    pub ty: Type,
    pub readonly: bool,
    pub docs: &'a [String],
    /// Its key in the JSON export, if it is a master's field.
    pub json_name: Option<&'a str>,
}

pub fn write_product(place: Place, product: &Product, out: &mut CodeWriter) {
    let names = &place.project.names.products[product.id.index()];
    let place = place.inside(&names.members).generic(&names.parameters);
    let properties = product.fields.iter().zip(&names.fields).map(|(field, name)| Property {
        name,
        ty: field.ty.clone(),
        readonly: field.readonly,
        docs: &field.docs,
        json_name: product.record_of.map(|_| &*field.name),
    });
    names.parameters.iter().chain([&names.name]).for_each(|name| place.declare_type(name));
    write_docs(out, &product.record_of.map_or(&product.header, |master| &place.program[master].header).docs);
    braced(out, format_args!("public class {}", with_arguments(&names.name, &names.parameters)), |out| {
        write_properties(place, &names.name, &properties.collect::<Vec<_>>(), out);
        for method in product.methods.iter().map(|id| &place.program[id]).filter(|it| it.header.reachable) {
            out.blank();
            write_function(place, method, out);
        }
    });
}

pub fn write_properties(place: Place, class: &str, properties: &[Property], out: &mut CodeWriter) {
    let unity = place.project.settings.unity;
    if unity && properties.iter().any(|property| property.readonly) {
        write_constructors(place, class, properties, out);
    }
    for Property { name, ty, readonly, docs, json_name } in properties {
        let (hiding, spelled) = (hiding_field(name), place.ty(ty));
        out.blank();
        write_docs(out, docs);
        if unity {
            let has_default =
                ty.is_nullable() || matches!(ty, Type::Bool | Type::Int(_) | Type::Float | Type::Enum(_));
            let setter = if *readonly { "internal set" } else { "set" };
            let initial = if has_default { "" } else { " = default!;" };
            emit!(out, "public {hiding}{spelled} {name} {{ get; {setter}; }}{initial}");
        } else {
            if let Some(json_name) = json_name {
                emit!(out, "[{}({})]", place.library("JsonPropertyName"), string_literal(json_name));
            }
            emit!(
                out,
                "public {hiding}required {spelled} {name} {{ get; {}; }}",
                if *readonly { "init" } else { "set" }
            );
        }
    }
}

/// Without `init`, other assemblies need a constructor to set a readonly field.
fn write_constructors(place: Place, class: &str, properties: &[Property], out: &mut CodeWriter) {
    let mut scope = place.project.names.scope.child();
    place.type_parameters.iter().for_each(|name| scope.reserve(name));
    let names: Vec<String> =
        properties.iter().map(|it| scope.fresh(&lower_first(it.name.trim_start_matches('@')))).collect();
    let parameters =
        properties.iter().zip(&names).map(|(property, name)| format!("{} {name}", place.ty(&property.ty)));
    braced(out, call(&format!("public {class}"), &parameters.collect::<Vec<_>>()), |out| {
        for (property, name) in properties.iter().zip(&names) {
            emit!(
                out,
                "{}{} = {name};",
                if names.iter().any(|it| it == property.name) { "this." } else { "" },
                property.name
            );
        }
    });
    out.blank();
    emit!(out, "internal {class}() {{ }}");
}

pub fn write_enum(place: Place, declared: &Enum, out: &mut CodeWriter) {
    let names = &place.project.names.enums[declared.id.index()];
    place.declare_type(&names.name);
    write_docs(out, &declared.header.docs);
    let storage = integer_keyword(fixed_width(declared.storage));
    braced(out, format_args!("public enum {} : {storage}", names.name), |out| {
        for (variant, name) in declared.variants.iter().zip(&names.fields) {
            write_docs(out, &variant.docs);
            emit!(out, "{name} = {},", variant.value);
        }
    });
}

/// C# has no generic aliases, and the others reach no further than their file.
pub fn write_alias(place: Place, alias: &Alias, out: &mut CodeWriter) {
    let name = &place.project.names.aliases[alias.id.index()].name;
    if let Type::Function(function) = &alias.target {
        return write_delegate(place, alias, function, out);
    }
    if !alias.type_parameters.is_empty() || place.project.names.types.contains(name) {
        return;
    }
    let target = place.qualifying().ty(&alias.target);
    let mut target = target.trim_end_matches('?').to_owned();
    if let Some(class) = class_of_keyword(&target).filter(|_| place.project.settings.unity) {
        target = format!("global::System.{class}");
    }
    place.declare_type(name);
    let mut aliases = place.file.aliases.borrow_mut();
    doc_lines(&alias.header.docs).iter().for_each(|line| aliases.line(format!("// {line}").trim_end()));
    emit!(aliases, "using {name} = {target};");
}

/// Before C# 12 an alias cannot name a keyword.
#[rustfmt::skip]
fn class_of_keyword(keyword: &str) -> Option<&'static str> {
    let classes = [
        ("object", "Object"), ("bool", "Boolean"), ("double", "Double"), ("string", "String"), ("nint", "IntPtr"),
        ("sbyte", "SByte"), ("short", "Int16"), ("int", "Int32"), ("long", "Int64"), ("nuint", "UIntPtr"),
        ("byte", "Byte"), ("ushort", "UInt16"), ("uint", "UInt32"), ("ulong", "UInt64"),
    ];
    classes.into_iter().find(|(word, _)| *word == keyword).map(|(_, class)| class)
}

fn write_delegate(place: Place, alias: &Alias, function: &FunctionType, out: &mut CodeWriter) {
    let names = &place.project.names.aliases[alias.id.index()];
    let place = place.generic(&names.parameters);
    let mut scope = place.project.names.scope.child();
    let parameters = function.parameters.iter().enumerate().map(|(index, (name, ty))| {
        let (ty, name) = (place.ty(ty), scope.fresh(name));
        let gathers = function.variadic && index + 1 == function.parameters.len();
        if gathers { format!("params {ty}[] {name}") } else { format!("{ty} {name}") }
    });
    let mut parameters: Vec<String> = parameters.collect();
    if function.effects.cancellable {
        let token = format!("{} cancellationToken", place.library("CancellationToken"));
        insert_token(&mut parameters, function.variadic.into(), token);
    }
    names.parameters.iter().chain([&names.name]).for_each(|name| place.declare_type(name));
    write_docs(out, &alias.header.docs);
    let result = place.result(&function.returns, function.effects.asyncable);
    let head = format!("public delegate {result} {}", with_arguments(&names.name, &names.parameters));
    emit!(out, "{};", call(&head, &parameters));
}
