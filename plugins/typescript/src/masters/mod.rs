//! A master's field handles and its relation.

mod dataset;
mod decoders;
mod derived;

pub use dataset::{DATASET_NAMES, dataset};

use crate::file::Place;
use crate::item::Item;
use crate::names::{self, Space};
use crate::project::Printed;
use crate::syntax::{array, braced, call, comments, string_literal};
use masterbelt_sdk::analysis::{HandleKind, field_handle, key_fields};
use masterbelt_sdk::ir::{Field, Master};

pub fn print(place: Place, master: &Master) -> Printed {
    let (prefix, record) = (names::prefix(master), place.ty(&master.record_type));
    let fields = place.program.record_fields(master.id);
    let plan_type = format!("{}<{record}>", place.query("QueryPlan", Space::Type));
    let constructor = call("constructor", &[format!("plan: {plan_type} = {}", new_plan(place, master))]);
    let mut members = vec![
        braced(&constructor, &format!("super(plan, {prefix}Fields.instance);")),
        overrides(place, &prefix, &record, "plan", &executor(master)),
        find_by(place, master, &record),
    ];
    let entry_point = place.project.names.of(Item::Master(master.id));
    let docs = comments(&master.header.docs);
    let mut after =
        vec![format!("{docs}export const {entry_point}: {prefix}Relation = new {prefix}Relation();")];
    let projections = master.projections.iter().map(|it| derived::projection(place, master, it));
    for (method, declarations) in
        projections.chain(master.references.iter().map(|it| derived::join(place, master, it)))
    {
        members.push(method);
        after.extend(declarations);
    }
    Printed::Master {
        before: fields_class(&format!("{prefix}Fields"), &handles(place, &record, "", fields.iter())),
        class: relation_head(place, &prefix, &record),
        members: members.join("\n\n"),
        after: after.join("\n\n"),
    }
}

fn new_plan(place: Place, master: &Master) -> String {
    let [plan, source] = ["QueryPlan", "MasterSource"].map(|class| place.query(class, Space::Value));
    format!("new {plan}(new {source}({}))", string_literal(&master.path))
}

fn executor(master: &Master) -> String {
    format!("data.get{}Executor()", names::prefix(master))
}

fn relation_head(place: Place, prefix: &str, record: &str) -> String {
    let (base, data) = (place.query("Relation", Space::Value), place.dataset_type());
    format!(
        "export class {prefix}Relation extends {base}<{record}, {prefix}Fields, {prefix}Relation, {data}>"
    )
}

/// The two methods that the base class leaves open.
fn overrides(place: Place, prefix: &str, record: &str, arguments: &str, records: &str) -> String {
    let [plan, source] = ["QueryPlan", "RecordSource"].map(|name| place.query(name, Space::Type));
    let with_plan = format!("protected override withPlan(plan: {plan}<{record}>): {prefix}Relation");
    let records_in =
        format!("protected override recordsIn(data: {}): {source}<{record}>", place.dataset_type());
    let with_plan = braced(&with_plan, &format!("return new {prefix}Relation({arguments});"));
    format!("{with_plan}\n\n{}", braced(&records_in, &format!("return {records};")))
}

fn find_by(place: Place, master: &Master, record: &str) -> String {
    let mut scope = place.project.names.keywords.child();
    let mut parameters =
        vec![format!("data: {}", place.dataset_type()), format!("signal: {}", place.global("AbortSignal"))];
    let mut key = Vec::new();
    for field in key_fields(place.program, master) {
        let name = scope.fresh(&field.name);
        parameters.push(format!("{name}: {}", place.ty(&field.ty)));
        key.push(name);
    }
    let head =
        format!("{}: {}<{record} | undefined>", call("async findBy", &parameters), place.global("Promise"));
    let lookup =
        braced(&head, &format!("return {}.findByPK(this.plan, {}, signal);", executor(master), array(&key)));
    format!("/** Heeds `where`, and no other stage. */\n{lookup}")
}

/// One property for each field that a query can name. `side` is empty, `left.` or `right.`.
fn handles<'f>(place: Place, record: &str, side: &str, fields: impl Iterator<Item = &'f Field>) -> String {
    let lines = fields.filter_map(|field| {
        let handle = field_handle(&field.ty)?;
        let (class, types) = match handle.kind {
            HandleKind::Bool => ("BoolField", record.to_owned()),
            HandleKind::Ordered => ("OrderedField", format!("{record}, {}", place.ty(&handle.base))),
        };
        let class =
            place.query(&format!("{}{class}", if handle.nullable { "Nullable" } else { "" }), Space::Value);
        let path = format!("{side}{}", field.name);
        let value =
            call(&format!("new {class}<{types}>"), &[string_literal(&path), format!("(row) => row.{path}")]);
        let name = if field.name == "constructor" { "[\"constructor\"]" } else { &field.name };
        Some(format!("{}readonly {name} = {value};\n", comments(&field.docs)))
    });
    lines.collect()
}

/// Handles hold no state, so one instance serves every query.
fn fields_class(name: &str, handles: &str) -> String {
    let members = format!("static readonly instance: {name} = new {name}();\n\n{handles}");
    braced(&format!("export class {name}"), members.trim_end())
}
