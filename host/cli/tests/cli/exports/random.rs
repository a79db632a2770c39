//! Seeded random tables go in as CSV and must come back from each export.

use super::{open_database, project, read_message_pack, read_table};
use fastrand::Rng;
use serde_json::{Value, json};

const TABLES: usize = 40;
const DECLARATIONS: &str = "enum Kind: int32 { Low = -1, Middle, High = 70000 }\n";
const INTEGERS: [(&str, i128, i128); 5] = [
    ("int8", -128, 127),
    ("uint16", 0, 65535),
    ("int32", i32::MIN as i128, i32::MAX as i128),
    ("int", i64::MIN as i128, i64::MAX as i128),
    ("uint64", 0, u64::MAX as i128),
];

enum Type {
    Bool,
    Integer(usize),
    Float,
    Text,
    Kind,
    /// `bool | int32 | string`.
    Mixed,
    Nullable(Box<Type>),
    List(Box<Type>),
    Map(Box<Type>, Box<Type>),
    Product(Vec<Type>),
}

fn random_type(rng: &mut Rng, depth: usize) -> Type {
    let ty = match rng.usize(..if depth == 0 { 7 } else { 11 }) {
        0 => Type::Bool,
        1 | 2 => Type::Integer(rng.usize(..INTEGERS.len())),
        3 => Type::Float,
        4 => Type::Text,
        5 => Type::Kind,
        6 => Type::Mixed,
        7 | 8 => Type::List(random_type(rng, depth - 1).into()),
        9 => {
            let key =
                rng.choice([Type::Bool, Type::Integer(3), Type::Text, Type::Kind, Type::Mixed]).unwrap();
            Type::Map(key.into(), random_type(rng, depth - 1).into())
        }
        _ => Type::Product((0..rng.usize(1..4)).map(|_| random_type(rng, depth - 1)).collect()),
    };
    if rng.usize(..4) == 0 { Type::Nullable(ty.into()) } else { ty }
}

/// Declared in an order that is not that of the names.
fn field_name(index: usize) -> &'static str {
    ["order", "b", "Z", "a_1", "group", "a"][index]
}

fn spell_fields(fields: &[Type]) -> String {
    fields.iter().enumerate().map(|(index, ty)| format!("{}: {}, ", field_name(index), spell(ty))).collect()
}

fn spell(ty: &Type) -> String {
    match ty {
        Type::Bool => "bool".into(),
        Type::Integer(kind) => INTEGERS[*kind].0.into(),
        Type::Float => "float".into(),
        Type::Text => "string".into(),
        Type::Kind => "Kind".into(),
        Type::Mixed => "bool | int32 | string".into(),
        Type::Nullable(base) => format!("{} | null", spell(base)),
        Type::List(item) => format!("list<{}>", spell(item)),
        Type::Map(key, value) => format!("map<{}, {}>", spell(key), spell(value)),
        Type::Product(fields) => format!("{{ {}}}", spell_fields(fields)),
    }
}

fn random_value(rng: &mut Rng, ty: &Type) -> Value {
    match ty {
        Type::Bool => rng.bool().into(),
        Type::Integer(kind) => {
            let (_, min, max) = INTEGERS[*kind];
            let near_a_boundary =
                (1_i128 << rng.choice([0, 5, 7, 8, 16, 32, 53, 63, 64]).unwrap()) + rng.i128(-1..=1);
            json!((if rng.bool() { near_a_boundary } else { -near_a_boundary }).clamp(min, max))
        }
        Type::Float => ((rng.f64() - 0.5) * 10_f64.powi(rng.i32(-30..30))).into(),
        Type::Text => {
            let pieces = [
                "plain text",
                "\"",
                "\\",
                "\n",
                "\t",
                "\u{1f}",
                "\u{7f}",
                "'",
                ",",
                "é",
                "剣",
                "🗡",
                "\u{2028}",
            ];
            let middle: String = (0..rng.usize(..12)).map(|_| rng.choice(pieces).unwrap()).collect();
            format!("s{middle}e").into()
        }
        Type::Kind => rng.choice([-1, 0, 70000]).into(),
        Type::Mixed => {
            let member = rng.choice([Type::Bool, Type::Integer(2), Type::Text]).unwrap();
            random_value(rng, &member)
        }
        Type::Nullable(_) if rng.usize(..3) == 0 => Value::Null,
        Type::Nullable(base) => random_value(rng, base),
        Type::List(item) => (0..rng.usize(..4)).map(|_| random_value(rng, item)).collect(),
        Type::Map(key, value) => (0..rng.usize(..4))
            .map(|_| (as_text(&random_value(rng, key)), random_value(rng, value)))
            .collect(),
        Type::Product(fields) => {
            fields.iter().enumerate().map(|(at, ty)| (field_name(at), random_value(rng, ty))).collect()
        }
    }
}

fn as_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

fn with_large_integers_quoted(value: &Value) -> Value {
    match value {
        Value::Number(number) if number.as_i128().is_some_and(|it| it.abs() >= 1 << 53) => {
            number.to_string().into()
        }
        Value::Array(items) => items.iter().map(with_large_integers_quoted).collect(),
        Value::Object(entries) => {
            entries.iter().map(|(key, it)| (key, with_large_integers_quoted(it))).collect()
        }
        other => other.clone(),
    }
}

fn assert_stored(ty: &Type, value: &Value, stored: &Value) {
    match ty {
        _ if value.is_null() => assert_eq!(stored, value),
        Type::Nullable(base) => assert_stored(base, value, stored),
        Type::Bool => assert_eq!(*stored, u8::from(value == true)),
        Type::Integer(_) => assert_eq!(*stored, Value::from(value.as_i64())),
        Type::Float | Type::Text | Type::Kind => assert_eq!(stored, value),
        _ => {
            assert_eq!(stored.as_str().unwrap().parse::<Value>().unwrap(), with_large_integers_quoted(value))
        }
    }
}

#[test]
fn random_tables_come_back_from_each_export() {
    let mut rng = Rng::with_seed(20);
    let project = project("", "");
    let (mut source, mut tables) = (DECLARATIONS.to_owned(), Vec::new());
    for table in 0..TABLES {
        let fields: Vec<Type> = (0..rng.usize(1..=6)).map(|_| random_type(&mut rng, 3)).collect();
        let record = format!("record {{ primary id: int, {}}}", spell_fields(&fields));
        source += &format!("master T{table} {{ {record} source {{ csv \"t{table}.csv\" }} }}\n");
        let mut ids: Vec<i64> = (0..rng.i64(0..200)).collect();
        if rng.bool() {
            rng.shuffle(&mut ids);
        }
        let names: Vec<&str> = std::iter::once("id").chain((0..fields.len()).map(field_name)).collect();
        let mut file = csv::Writer::from_path(project.path(&format!("t{table}.csv"))).unwrap();
        file.write_record(&names).unwrap();
        let mut rows = Vec::new();
        for id in ids {
            let values = fields.iter().map(|ty| random_value(&mut rng, ty));
            let values: Vec<Value> = std::iter::once(id.into()).chain(values).collect();
            file.write_record(values.iter().map(as_text)).unwrap();
            rows.push(names.iter().copied().zip(values).collect::<Value>());
        }
        tables.push((format!("t{table}"), fields, rows));
    }
    project.write("main.mst", source);
    let run = project.run(&["export"]);
    assert_eq!(run.code, Some(0), "{}", run.stderr);
    assert!(
        run.codes().iter().all(|code| code.starts_with("exporter.sqlite.") && code.ends_with("_unsupported"))
    );

    let (document, packed, database) =
        (project.json("data.json"), read_message_pack(&project), open_database(&project));
    for (name, fields, rows) in &tables {
        let stored = read_table(&database, name);
        let lengths =
            [document[name].as_array().unwrap().len(), packed[name].as_array().unwrap().len(), stored.len()];
        assert_eq!(lengths, [rows.len(); 3], "{name}");
        for (index, row) in rows.iter().enumerate() {
            assert_eq!(document[name][index], with_large_integers_quoted(row), "{name}");
            assert_eq!(packed[name][index], *row, "{name}");
            assert_eq!(stored[index]["id"], row["id"], "{name}");
            for (at, ty) in fields.iter().enumerate() {
                assert_stored(ty, &row[field_name(at)], &stored[index][field_name(at)]);
            }
        }
    }
}
