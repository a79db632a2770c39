//! Types, masters and functions as the manifest describes them.

use masterbelt_ir::{DatasetUse, Field, FunctionId, Header, MasterId, OptionValue, Program, Type, TypeId};
use serde_json::{Value, json};

pub fn module_of<'a>(program: &'a Program, header: &Header) -> &'a str {
    &program.modules[header.module].path
}

pub fn describe_type(program: &Program, ty: TypeId) -> Value {
    let base = program.nullable_base(ty).unwrap_or(ty);
    let mut nullable = base != ty;
    let mut description = match &program.types[base] {
        Type::List(item) => json!({"kind": "list", "item": describe_type(program, *item)}),
        Type::Map { key, value } => {
            json!({"kind": "map", "key": describe_type(program, *key), "value": describe_type(program, *value)})
        }
        Type::Union(members) => {
            let others: Vec<Value> = members
                .iter()
                .filter(|&&member| program.types[member] != Type::Null)
                .map(|&member| describe_type(program, member))
                .collect();
            nullable = others.len() < members.len();
            json!({"kind": "union", "members": others})
        }
        Type::Enum(id) => {
            let declared = &program.enums[*id];
            json!({
                "kind": "enum",
                "name": declared.header.name,
                "module": module_of(program, &declared.header),
                "public": declared.header.public,
                "storage": declared.storage.name(),
            })
        }
        Type::Product(used) => {
            let declared = &program.products[used.product];
            let fields = declared.fields.iter().zip(&used.fields);
            json!({
                "kind": "product",
                "name": declared.header.name,
                "module": module_of(program, &declared.header),
                "fields": fields.map(|(field, &ty)| describe_field(program, field, ty)).collect::<Value>(),
            })
        }
        other => {
            nullable |= *other == Type::Null;
            json!({"kind": program.type_name(base)})
        }
    };
    description["nullable"] = nullable.into();
    description
}

pub fn describe_field(program: &Program, field: &Field, ty: TypeId) -> Value {
    json!({"name": field.name, "type": describe_type(program, ty), "readonly": field.readonly})
}

pub fn describe_master(program: &Program, id: MasterId) -> Value {
    let (master, fields) = (&program.masters[id], program.record_fields(id));
    json!({
        "name": master.header.name,
        "table": master.table_name(),
        "module": module_of(program, &master.header),
        "key": master.key.iter().map(|&field| fields[field as usize].name.as_str()).collect::<Value>(),
        "fields": fields.iter().map(|field| describe_field(program, field, field.ty)).collect::<Value>(),
    })
}

pub fn describe_probe(program: &Program, id: FunctionId) -> Value {
    let function = &program.functions[id];
    let effects = function.callable.effects;
    json!({
        "name": function.header.name,
        "module": module_of(program, &function.header),
        "type": describe_type(program, function.callable.result),
        "effects": {
            "asyncable": effects.asyncable,
            "cancellable": effects.cancellable,
            "failable": effects.failable,
        },
        "dataset": match function.dataset {
            DatasetUse::None => "none",
            DatasetUse::Passes => "passes",
            DatasetUse::Reads => "reads",
        },
    })
}

pub fn option_to_json(value: &OptionValue) -> Value {
    match value {
        OptionValue::Bool(value) => json!(value),
        OptionValue::Int(value) => json!(value),
        OptionValue::Float(value) => json!(value),
        OptionValue::String(value) => json!(value),
        OptionValue::StringList(values) => json!(values),
        OptionValue::StringMap(entries) => entries.iter().cloned().collect(),
    }
}
