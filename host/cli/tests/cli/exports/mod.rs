//! The three exports, read back by serde_json, rmpv and the native SQLite library.

mod conformance;
mod indexes;
mod leftovers;
mod random;
mod values;

use crate::support::Project;
use rusqlite::Connection;
use rusqlite::types::ValueRef;
use serde_json::{Map, Value};

const ALL_EXPORTS: &str = "entry: main.mst
exports:
  - { kind: json, out: data.json }
  - { kind: msgpack, out: data.msgpack }
  - { kind: sqlite, out: data.db, options: { composites: json } }
";

fn project(source: &str, table: &str) -> Project {
    Project::new(&[("masterbelt.yml", ALL_EXPORTS), ("main.mst", source), ("rows.csv", table)])
}

/// Also checks the database's integrity.
fn open_database(project: &Project) -> Connection {
    let database = Connection::open(project.path("data.db")).unwrap();
    assert_eq!(texts(&database, "PRAGMA integrity_check", 0), ["ok"]);
    database
}

fn texts(database: &Connection, query: &str, column: usize) -> Vec<String> {
    let mut statement = database.prepare(query).unwrap();
    statement.query_map([], |row| row.get(column)).unwrap().map(Result::unwrap).collect()
}

/// The rows in import order.
fn read_table(database: &Connection, table: &str) -> Vec<Map<String, Value>> {
    let names = texts(database, &format!("SELECT name FROM pragma_table_info('{table}')"), 0);
    let mut statement = database.prepare(&format!("SELECT * FROM \"{table}\" ORDER BY _rowid_")).unwrap();
    let cell = |value: ValueRef| match value {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(number) => number.into(),
        ValueRef::Real(number) => number.into(),
        ValueRef::Text(text) => std::str::from_utf8(text).unwrap().into(),
        ValueRef::Blob(_) => panic!("a blob in {table}"),
    };
    let rows = statement.query_map([], |row| {
        Ok(names.iter().enumerate().map(|(at, name)| (name.clone(), cell(row.get_ref_unwrap(at)))).collect())
    });
    rows.unwrap().map(Result::unwrap).collect()
}

fn read_message_pack(project: &Project) -> Value {
    decode_message_pack(&std::fs::read(project.path("data.msgpack")).unwrap())
}

/// Also checks that every value has its shortest encoding, and that keys below the top are in order.
fn decode_message_pack(bytes: &[u8]) -> Value {
    fn convert(value: &rmpv::Value, is_top: bool) -> Value {
        match value {
            rmpv::Value::Nil => Value::Null,
            rmpv::Value::Boolean(flag) => (*flag).into(),
            rmpv::Value::Integer(number) => number.as_i64().map_or(number.as_u64().into(), Value::from),
            rmpv::Value::F64(number) => (*number).into(),
            rmpv::Value::String(text) => text.as_str().unwrap().into(),
            rmpv::Value::Array(items) => items.iter().map(|item| convert(item, false)).collect(),
            rmpv::Value::Map(entries) => {
                let keys = entries.iter().map(|(key, _)| key.as_str().unwrap());
                assert!(is_top || keys.clone().is_sorted_by(|a, b| a < b), "{value}");
                keys.zip(entries).map(|(key, (_, value))| (key, convert(value, false))).collect()
            }
            other => panic!("unexpected {other:?}"),
        }
    }
    let document = rmpv::decode::read_value(&mut &bytes[..]).unwrap();
    let mut shortest = Vec::new();
    rmpv::encode::write_value(&mut shortest, &document).unwrap();
    assert!(shortest == bytes, "the encoding is not the shortest");
    convert(&document, true)
}
