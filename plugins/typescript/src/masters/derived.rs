//! Projections and joins. Each gives a method for its master's relation, and declarations of its own.

use super::{executor, fields_class, handles, new_plan, overrides, relation_head};
use crate::declarations::object_type;
use crate::file::Place;
use crate::names::{self, Space};
use crate::syntax::{array, braced, call, entry, object, string_literal};
use masterbelt_sdk::analysis::fields_at;
use masterbelt_sdk::code::upper_first;
use masterbelt_sdk::ir::{Field, Master, Projection, Reference};

pub fn projection(place: Place, master: &Master, projection: &Projection) -> (String, Vec<String>) {
    let prefix = names::prefix(master) + &upper_first(&projection.name);
    let record = format!("{prefix}Record");
    let fields = fields_at(place.program, master, &projection.fields);
    let copies: Vec<String> =
        fields.clone().map(|field| entry(&field.name, &format!("row.{}", field.name))).collect();
    let project = format!("({}) => ({})", if copies.is_empty() { "" } else { "row" }, object(&copies));
    let arguments = [executor(master), "this.source.plan".to_owned(), project];
    let records = call(&place.query("projectedRecords", Space::Value), &arguments);
    // A projected record is a copy, which takes its fields' types and none of their modifiers.
    let mut writable: Vec<Field> = fields.clone().cloned().collect();
    writable.iter_mut().for_each(|field| field.readonly = false);
    let declarations = vec![
        format!("export {}", object_type(place, &record, writable.iter())),
        fields_class(&format!("{prefix}Fields"), &handles(place, &record, "", fields)),
        relation_class(place, &prefix, &record, &[("source", master)], &records),
    ];
    let head = format!("{}(): {prefix}Relation", names::select_method(projection));
    (braced(&head, &format!("return new {prefix}Relation(this);")), declarations)
}

pub fn join(place: Place, master: &Master, reference: &Reference) -> (String, Vec<String>) {
    let (program, target) = (place.program, &place.program[reference.target]);
    let prefix = names::prefix(master) + &names::join_infix(reference);
    let pair = format!("{prefix}Pair");
    let (mut pair_fields, mut side_handles, mut declarations) = (String::new(), String::new(), Vec::new());
    for (side, master) in [("left", master), ("right", target)] {
        let class = format!("{prefix}{}Fields", upper_first(side));
        let handles = handles(place, &pair, &format!("{side}."), program.record_fields(master.id).iter());
        pair_fields += &format!("readonly {side}: {};\n", place.ty(&master.record_type));
        side_handles += &format!("readonly {side} = new {class}();\n");
        declarations.push(braced(&format!("export class {class}"), &handles));
    }
    declarations.insert(0, braced(&format!("export type {pair} ="), &pair_fields) + ";");
    declarations.push(fields_class(&format!("{prefix}Fields"), &side_handles));

    let columns: Vec<String> =
        fields_at(program, master, &reference.fields).map(|field| string_literal(&field.name)).collect();
    let arguments = [
        executor(master),
        "this.source.plan".to_owned(),
        object(&[entry("fields", &array(&columns)), entry("nullable", &reference.nullable.to_string())]),
        executor(target),
        "this.right.plan".to_owned(),
    ];
    let records = call(&place.query("joinedRecords", Space::Value), &arguments);
    declarations.push(relation_class(
        place,
        &prefix,
        &pair,
        &[("source", master), ("right", target)],
        &records,
    ));
    let right = place.of_master(target, "Relation", Space::Type);
    let head = format!("{}(right: {right}): {prefix}Relation", names::join_method(reference));
    (braced(&head, &format!("return new {prefix}Relation(this, right);")), declarations)
}

/// A relation that draws on those of masters.
fn relation_class(
    place: Place,
    prefix: &str,
    record: &str,
    inputs: &[(&str, &Master)],
    records: &str,
) -> String {
    let (mut properties, mut parameters, mut arguments) = (String::new(), Vec::new(), String::new());
    let mut assignments = format!("super(plan, {prefix}Fields.instance);\n");
    for (name, master) in inputs {
        let parameter = format!("{name}: {}", place.of_master(master, "Relation", Space::Type));
        properties += &format!("private readonly {parameter};\n");
        assignments += &format!("this.{name} = {name};\n");
        arguments += &format!("this.{name}, ");
        parameters.push(parameter);
    }
    let plan_type = place.query("QueryPlan", Space::Type);
    parameters.push(format!("plan: {plan_type}<{record}> = {}", new_plan(place, inputs[0].1)));
    let constructor = braced(&call("constructor", &parameters), &assignments);
    let overrides = overrides(place, prefix, record, &(arguments + "plan"), records);
    braced(&relation_head(place, prefix, record), &format!("{properties}\n{constructor}\n\n{overrides}"))
}
