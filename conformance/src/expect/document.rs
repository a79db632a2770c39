//! The host's rows in the shape of the JSON export, made without any exporter.

use masterbelt_data::{Column, Table, Values};
use masterbelt_ir::{Field, Program, Type, TypeId};
use serde_json::Value;
use std::ops::Range;

pub fn document(program: &Program, tables: &[Table]) -> Value {
    let masters = program.masters.iter().zip(tables).map(|((id, master), table)| {
        let fields = program.record_fields(id);
        let types: Vec<TypeId> = fields.iter().map(|field| field.ty).collect();
        let rows = (0..table.row_count).map(|row| product(program, fields, &types, &table.columns, row));
        (master.table_name(), rows.collect())
    });
    Value::Object(masters.collect())
}

fn product(program: &Program, fields: &[Field], types: &[TypeId], columns: &[Column], row: usize) -> Value {
    let parts = fields.iter().zip(types).zip(columns);
    Value::Object(
        parts.map(|((field, &ty), column)| (field.name.clone(), cell(program, ty, column, row))).collect(),
    )
}

fn cell(program: &Program, ty: TypeId, column: &Column, row: usize) -> Value {
    if column.nulls.as_ref().is_some_and(|nulls| nulls[row]) {
        return Value::Null;
    }
    let ty = program.nullable_base(ty).unwrap_or(ty);
    match (&column.values, &program.types[ty]) {
        (Values::Bools(values), _) => values[row].into(),
        (Values::Ints(values), _) => values[row].into(),
        (Values::Uints(values), _) => values[row].into(),
        (Values::Floats(values), _) => values[row].into(),
        (Values::Strings { text, ends }, _) => text[parts(ends, row)].into(),
        (Values::Lists { items, ends }, &Type::List(item)) => {
            parts(ends, row).map(|part| cell(program, item, items, part)).collect()
        }
        (Values::Maps { keys, values, ends }, &Type::Map { key, value }) => {
            let entries = parts(ends, row).map(|part| {
                let key = match cell(program, key, keys, part) {
                    Value::String(text) => text,
                    other => other.to_string(),
                };
                (key, cell(program, value, values, part))
            });
            Value::Object(entries.collect())
        }
        (Values::Products(columns), Type::Product(used)) => {
            product(program, &program.products[used.product].fields, &used.fields, columns, row)
        }
        (Values::Unions { members, tags, offsets }, Type::Union(types)) => {
            let tag = tags[row] as usize;
            let member = types.iter().filter(|&&member| program.types[member] != Type::Null).nth(tag);
            member.map_or(Value::Null, |&member| cell(program, member, &members[tag], offsets[row]))
        }
        _ => Value::Null,
    }
}

fn parts(ends: &[usize], row: usize) -> Range<usize> {
    row.checked_sub(1).map_or(0, |before| ends[before])..ends[row]
}
