//! An importer of keyed records gives no header.

use super::project;
use crate::support::Project;
use masterbelt_sandbox::Role;
use serde_json::json;

const SPOT: &str = "pub type Spot = { x: int, y: int | null }";
const FIELDS: &str = "primary id: int, fullName: string, price: int | null";

/// `order` is for the importer, and `options` are added to the source entry.
fn keyed(order: &str, fields: &str, options: &str, records: &str) -> Project {
    let project = project(Role::Importer, order, "");
    let config =
        "entry: main.mst\nplugins: [{ path: importer.wasm }]\nexports: [{ kind: json, out: out.json }]\n";
    project.write("masterbelt.yml", config);
    let source = format!("source {{ unruly \"items.txt\" {{ do: \"{order}\", {options} }} }}");
    project
        .write("main.mst", format!("{SPOT}\npub master Items {{\n  record {{ {fields} }}\n  {source}\n}}\n"));
    project.write("items.txt", records);
    project
}

#[track_caller]
fn items(fields: &str, options: &str, records: &str) -> serde_json::Value {
    let project = keyed("keyed", fields, options, records);
    project.run(&["export"]).clean();
    project.json("out.json")["items"].clone()
}

#[track_caller]
fn refused(project: &Project, code: &str) -> String {
    project.refuses(&["export"], code).stderr
}

#[test]
fn a_key_that_no_record_has_is_empty() {
    assert_eq!(
        items(FIELDS, "", "id=1 note=old\nfull_name=bow id=2\n"),
        json!([{ "id": 1, "fullName": "", "price": null }, { "id": 2, "fullName": "bow", "price": null }])
    );
    assert_eq!(
        items("primary id: int, at: Spot", "", "id=1 at.x=2\n"),
        json!([{ "id": 1, "at": { "x": 2, "y": null } }])
    );
}

#[test]
fn a_file_without_records_is_an_empty_table() {
    assert_eq!(items(FIELDS, "", ""), json!([]));
}

#[test]
fn keys_can_be_renamed_and_no_record_is_skipped() {
    let options = "columns: [\"name\": \"title\"], comment: \"#\", header_row: 2, skip_rows: 1";
    assert_eq!(items("primary name: string", options, "title=#1\n"), json!([{ "name": "#1" }]));
}

#[test]
fn an_error_is_on_the_line_of_its_record() {
    let stderr = refused(&keyed("keyed", FIELDS, "", "id=x\nid=2\n\nidd=3\n"), "importer.invalid_integer");
    let lines: Vec<&str> = stderr.lines().collect();
    assert!(lines[0].starts_with("items.txt:1:1: error: column `id` expects an integer"), "{stderr}");
    assert!(lines[1].starts_with("items.txt:4:1: error: column `id` is empty"), "{stderr}");

    let stderr = refused(&keyed("keyed", FIELDS, "", "id=1\n\nid=1\n"), "importer.duplicate_key");
    assert!(stderr.starts_with("items.txt:3:") && stderr.contains("items.txt:1"), "{stderr}");
}

#[test]
fn faulty_keys_are_refused() {
    let clash = keyed("keyed", FIELDS, "", "id=1 full_name=a\nid=2 full-name=b\n");
    assert!(refused(&clash, "importer.keys_clash").contains("`full_name` and `full-name`"));

    let wide = keyed("keyed", FIELDS, "", "id=1\na=1\nb=1\n");
    wide.write("masterbelt.yml", wide.read("masterbelt.yml") + "limits: { columns: 2 }\n");
    refused(&wide, "importer.too_many_keys");

    assert!(refused(&keyed("keyed cut", FIELDS, "", "id=1\n"), "plugin.malformed_batch").contains("`keys`"));
    refused(&keyed("keyed unlisted", FIELDS, "", "id=1 other=a\n"), "importer.row_too_long");
}
