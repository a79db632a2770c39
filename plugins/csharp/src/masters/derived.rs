//! The classes of projections and joins.

use super::handles::{self, Rows};
use super::relations::{write_class, write_overrides};
use super::{key_of, properties};
use crate::declarations::{Property, write_properties};
use crate::file::Place;
use crate::names::{RelationNames, field_members};
use crate::syntax::{braced, call, initializer, string_literal};
use masterbelt_sdk::analysis::{NullWhen, fields_at, referred_key};
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::{Master, Projection, Reference};

/// The properties of a projection's record class.
pub fn projected_properties(
    place: Place,
    master: &Master,
    projection: &Projection,
    names: &RelationNames,
) -> Vec<String> {
    let fields = fields_at(place.program, master, &projection.fields);
    field_members(&place.project.settings, fields, &[&names.record])
}

pub fn write_projection(
    place: Place,
    master: &Master,
    projection: &Projection,
    names: &RelationNames,
    out: &mut CodeWriter,
) {
    let members = projected_properties(place, master, projection, names);
    let fields = fields_at(place.program, master, &projection.fields);
    let rows = Rows { class: &names.record, side: None, fields: fields.zip(&members).collect() };
    let declared = rows.fields.iter().map(|(field, name)| Property {
        name,
        ty: field.ty.clone(),
        readonly: false,
        docs: &field.docs,
        json_name: Some(&field.name),
    });
    write_record(place, &names.record, &declared.collect::<Vec<_>>(), out);
    handles::write(place, &names.fields(""), &rows, out);

    let mut arguments = vec!["source.Plan".to_owned()];
    if place.project.settings.sql {
        arguments.push(
            place.expected_array("int", &projection.fields.iter().map(usize::to_string).collect::<Vec<_>>()),
        );
        arguments.push(format!("MasterbeltReaders.Scan{}", names.record));
    } else {
        let sources = projection.fields.iter().map(|&field| &properties(place, master)[field]);
        let copies: Vec<String> =
            members.iter().zip(sources).map(|(to, from)| format!("{to} = row.{from}")).collect();
        arguments.push(initializer(&format!("row => new {}", names.record), &copies));
    }
    let executor = call(&format!("{}.Select", executor_of(place, master)), &arguments);
    write_relation(place, names, &[("source", master)], &executor, out);
}

pub fn write_join(
    place: Place,
    master: &Master,
    reference: &Reference,
    names: &RelationNames,
    out: &mut CodeWriter,
) {
    let target = &place.program[reference.target];
    let sides = [("Left", master), ("Right", target)];
    let declared = sides.map(|(name, it)| Property {
        name,
        ty: it.record_type.clone(),
        readonly: true,
        docs: &[],
        json_name: None,
    });
    write_record(place, &names.record, &declared, out);
    for (side, master) in sides {
        handles::write(place, &names.fields(side), &Rows::of(place, master, &names.record, Some(side)), out);
    }
    handles::write_singleton(&names.fields(""), out, |out| {
        sides.iter().for_each(|(side, _)| {
            emit!(out, "public readonly {0} {side} = {0}.Instance;", names.fields(side))
        });
    });

    let pair = format!("new {} {{ Left = row, Right = found }}", names.record);
    let executor = if place.project.settings.sql {
        let fields = fields_at(place.program, master, &reference.fields);
        let columns: Vec<String> = fields.map(|field| string_literal(&field.name)).collect();
        let arguments = [
            "source.Plan".to_owned(),
            place.expected_array("string", &columns),
            format!("nullable: {}", reference.nullable),
            executor_of(place, target),
            "right.Plan".to_owned(),
            format!("(row, found) => {pair}"),
        ];
        call(&format!("{}.Join", executor_of(place, master)), &arguments)
    } else {
        let pairing =
            format!("row => {} is {{ }} found\n    ? {pair}\n    : null", lookup(place, master, reference));
        call(&format!("{}.Select", executor_of(place, master)), &["source.Plan".to_owned(), pairing])
    };
    write_relation(place, names, &[("source", master), ("right", target)], &executor, out);
}

/// Finds the record that `row` refers to, unless its reference is null.
fn lookup(place: Place, master: &Master, reference: &Reference) -> String {
    let (target, referred) =
        (&place.program[reference.target], referred_key(place.program, master, reference));
    let read = |field: usize| format!("row.{}", properties(place, master)[field]);
    let tests = |fields: &[usize]| fields.iter().map(|&it| read(it) + " is not null").collect::<Vec<_>>();
    let presence = match &referred.null_when {
        NullWhen::Never => String::new(),
        NullWhen::All(fields) => format!("({}) && ", tests(fields).join(" || ")),
        NullWhen::Any(fields) => tests(fields).join(" && ") + " && ",
    };
    let parts = referred.parts.iter().map(|part| place.convert(&read(part.field), part.ty, part.key_type));
    let key = key_of(parts.map(|part| part.replace('!', "")).collect());
    format!("{presence}{}.Find(right.Plan, {key})", executor_of(place, target))
}

fn executor_of(place: Place, master: &Master) -> String {
    format!("data.{}()", place.project.names.masters[master.id.index()].executor())
}

fn write_record(place: Place, class: &str, properties: &[Property], out: &mut CodeWriter) {
    out.blank();
    braced(out, format_args!("public sealed class {class}"), |out| {
        write_properties(place, class, properties, out)
    });
}

/// A relation that draws on those of masters.
fn write_relation(
    place: Place,
    names: &RelationNames,
    inputs: &[(&str, &Master)],
    executor: &str,
    out: &mut CodeWriter,
) {
    let relation = |master: &Master| place.project.names.masters[master.id.index()].own.relation();
    let mut parameters: Vec<String> =
        inputs.iter().map(|(name, master)| format!("{} {name}", relation(master))).collect();
    out.blank();
    write_class(names, out, |out| {
        parameters.iter().for_each(|parameter| emit!(out, "private readonly {parameter};"));
        parameters.push(format!("QueryPlan<{}> plan", names.record));
        out.blank();
        let head = call(&format!("internal {}", names.relation()), &parameters);
        braced(out, format_args!("{head}\n    : base(plan, {}.Instance)", names.fields("")), |out| {
            inputs.iter().for_each(|(name, _)| emit!(out, "this.{name} = {name};"));
        });
        let kept: String = inputs.iter().map(|(name, _)| format!("{name}, ")).collect();
        write_overrides(names, &format!("new({kept}plan)"), executor, out);
    });
}
