//! The bundled exporters pass `masterbelt conformance`, as anyone else's must.
//!
//! The readers live in this test, not in a program that could be the runner. So a first run leaves the outputs
//! to decode, and a second one, whose outputs are the same bytes, is handed the results.

use super::{decode_message_pack, read_table};
use crate::support::Project;
use serde_json::{Value, json};

fn conforms(kind: &str, options: &[&str], known_failures: &str, decode: impl Fn(&str, &Value) -> Value) {
    let project = Project::new(&[("known-failures", known_failures)]);
    let conformance = |runner: &str| {
        let common =
            ["conformance", kind, "--keep", "kept", "--known-failures", "known-failures", "--runner", runner];
        project.run(&[&common, options].concat())
    };
    conformance(r#"keep() { cp "$1" manifest.json; }; keep"#);
    let manifest = project.json("manifest.json");
    let results = manifest["cases"].as_array().unwrap().iter().map(|case| {
        let document = decode(case["file"].as_str().unwrap(), &case["masters"]);
        format!("{}\n", json!({ "case": case["id"], "item": "document", "value": document }))
    });
    project.write("decoded", results.collect::<String>());
    let run = conformance(&format!("cp decoded {}; true", manifest["results"]));
    assert_eq!(run.code, Some(0), "{}{}", run.stdout, run.stderr);
    assert!(run.stdout.contains("targets/masters/") && run.stdout.contains("::behaviour"), "{}", run.stdout);
}

#[test]
fn json_conforms() {
    conforms("json", &[], "", |file, _| std::fs::read_to_string(file).unwrap().parse().unwrap());
}

#[test]
fn message_pack_conforms() {
    conforms("msgpack", &[], "", |file, _| decode_message_pack(&std::fs::read(file).unwrap()));
}

#[test]
fn sqlite_conforms() {
    let known_failures = "# SQLite has no integer of 2^63 or more.
targets/loaders/past-int64::behaviour => .hash: expected 18446744073709551615, found null
exporters/sqlite/tables/integer-too-large::behaviour => .hash: expected 9223372036854775808, found null
# Its rows are rightly refused once `composites: json` is forced on it.
exporters/sqlite/tables/left-out-is-not-ambiguous::protocol => exporter.sqlite.integer_ambiguous
exporters/sqlite/tables/left-out-is-not-ambiguous::behaviour => exporter.sqlite.integer_ambiguous
";
    conforms("sqlite", &["--option", "composites=json"], known_failures, |file, masters| {
        let database = rusqlite::Connection::open(file).unwrap();
        let tables = masters.as_array().unwrap().iter().map(|master| {
            let table = master["table"].as_str().unwrap();
            let mut rows = read_table(&database, table);
            for field in master["fields"].as_array().unwrap() {
                for value in rows.iter_mut().map(|row| &mut row[field["name"].as_str().unwrap()]) {
                    match (field["type"]["kind"].as_str().unwrap(), &*value) {
                        ("bool", Value::Number(_)) => *value = (*value == 1).into(),
                        ("list" | "map" | "product" | "union", Value::String(text)) => {
                            *value = text.parse().unwrap()
                        }
                        _ => {}
                    }
                }
            }
            (table, Value::from(rows))
        });
        tables.collect()
    });
}
