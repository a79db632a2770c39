//! What the exports hold: equal rows in every format, and SQLite's metadata, integers and row order.

use super::{ALL_EXPORTS, open_database, project, read_message_pack, read_table, texts};
use crate::support::{Project, Run};
use serde_json::{Value, json};

#[test]
fn the_real_data_is_equal_in_all_three_formats() {
    let Some(project) = Project::real_data() else { return };
    project.write("masterbelt.yml", ALL_EXPORTS);
    project.run(&["export"]).clean();
    let document = project.json("data.json");
    assert!(read_message_pack(&project) == document, "MessagePack differs from JSON");
    let database = open_database(&project);
    let tables = texts(&database, "SELECT name FROM sqlite_schema WHERE type = 'table'", 0);
    assert_eq!(tables.len(), 1 + document.as_object().unwrap().len());
    let mut count = 0;
    for table in &tables[1..] {
        let (stored, expected) = (read_table(&database, table), document[table].as_array().unwrap());
        assert_eq!(stored.len(), expected.len(), "{table}");
        for (stored, expected) in stored.iter().zip(expected) {
            let mut expected = expected.as_object().unwrap().clone();
            expected
                .values_mut()
                .for_each(|value| *value = value.as_bool().map_or(value.take(), |flag| json!(flag as u8)));
            assert_eq!(*stored, expected, "{table}");
            count += 1;
        }
    }
    assert_eq!(count, 185_403);
}

const ITEMS: &str = r#"master Items { record { primary id: int, hash: uint64 } source { csv "rows.csv" } }"#;

#[test]
fn a_fixed_date_gives_equal_databases() {
    let project = project(ITEMS, "id,hash\n1,2\n");
    let export = || {
        Run::of(project.command(&["export"]).env("SOURCE_DATE_EPOCH", "86400")).clean();
        let bytes = std::fs::read(project.path("data.db")).unwrap();
        std::fs::remove_file(project.path("data.db")).unwrap();
        bytes
    };
    let first = export();
    assert!(first == export());
    project.write("data.db", first);
    assert_eq!(
        texts(&open_database(&project), "SELECT key || '=' || value FROM _masterbelt_meta ORDER BY key", 0),
        [
            "created_at=1970-01-02T00:00:00Z",
            "format=masterbelt.sqlite",
            "format_version=1",
            concat!("masterbelt_version=", env!("CARGO_PKG_VERSION")),
        ]
    );
}

#[test]
fn integers_past_sqlites_range_are_null_and_counted() {
    let rows: String = (0..250_u64).map(|id| format!("{id},{}\n", (1 << 63) - 1 + id)).collect();
    let project = project(ITEMS, &format!("id,hash\n{rows}"));
    let run = project.run(&["export"]);
    assert_eq!(run.code, Some(0), "{run:#?}");
    let count = |code| run.codes().iter().filter(|shown| **shown == code).count();
    assert_eq!(count("exporter.sqlite.value_unsupported"), 100);
    assert_eq!(count("exporter.sqlite.more_values_unsupported"), 1);
    assert!(run.stderr.contains("149 more integers in `Items.hash`"), "{run:#?}");
    let stored = read_table(&open_database(&project), "items");
    assert_eq!((stored.len(), &stored[0]["hash"]), (250, &json!(i64::MAX)));
    assert!(stored[1..].iter().all(|row| row["hash"].is_null()));
}

#[test]
fn every_kind_of_key_keeps_the_import_order() {
    for (ty, cells, stored) in [
        ("int", "3\n1\n2", json!([3, 1, 2])),
        ("int", "-5\n0\n9", json!([-5, 0, 9])),
        ("bool", "true\nfalse", json!([1, 0])),
        ("Kind", "Late\nEarly", json!([1, 0])),
        ("string", "b\nB\na", json!(["b", "B", "a"])),
        ("int | null", "null\n1\n2", json!([null, 1, 2])),
        ("int | string", "x\n1", json!(["\"x\"", "1"])),
    ] {
        let master =
            format!("master Items {{ record {{ primary id: {ty} }} source {{ csv \"rows.csv\" }} }}");
        let project = project(&format!("enum Kind {{ Early, Late }}\n{master}"), &format!("id\n{cells}\n"));
        project.run(&["export"]).clean();
        let keys: Value =
            read_table(&open_database(&project), "items").iter().map(|row| row["id"].clone()).collect();
        assert_eq!(keys, stored, "{ty}");
    }
}
