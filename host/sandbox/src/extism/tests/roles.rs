//! A plugin of each role does its work.

use super::{checked, generate, load, module, with_job};
use crate::{GeneratedFile, Limits, Role, Run, Sandbox, SourceInput};
use masterbelt_data::{Column, SourceReader, Table, Values};
use serde_json::{Value, json};
use std::path::Path;

#[test]
fn the_go_example_generates() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("dictionary.wasm");
    let mut go = std::process::Command::new("go");
    go.args(["build", "-buildvcs=false", "-buildmode=c-shared", "-o"]).arg(&file);
    go.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/extism-go"));
    assert!(go.env("GOOS", "wasip1").env("GOARCH", "wasm").status().unwrap().success());

    let plugin = load(&std::fs::read(file).unwrap(), Limits::default()).unwrap();
    assert_eq!(
        (plugin.abi(), plugin.role(), &plugin.description().kind[..]),
        ("extism", Role::Target, "dictionary")
    );
    let source = "/// What a 店 sells.\nmaster Items { record {\n  primary id: int,\n  /// In gold.\n  price: float | null\n} }\n\
                  master Drops { record { primary item: ref<Items> } }\n\
                  pub fn twice(a: int): int { if a < 0 { return -1 }\n return a * 2 }";
    let (files, diagnostics) = generate(&plugin, &checked(source));
    let content = "Items: What a 店 sells.\n  id (key)\n  price: In gold.\nDrops\n  item_id (key)\n".into();
    assert_eq!(
        files,
        Some(vec![GeneratedFile { path: "dictionary.txt".into(), content }]),
        "{diagnostics:?}"
    );
    let [warning] = &diagnostics[..] else { panic!("{diagnostics:?}") };
    assert_eq!((&*warning.code, warning.argument("master")), ("dictionary.undocumented", Some("Drops")));
    assert_eq!(&source[warning.span.as_ref().unwrap().range()], "Drops");
}

#[test]
fn an_importer_reads_its_file() {
    let candidates = r#"{"ok": {"must-be-unique": true,
        "tables": [{"sheet": "S", "decimal-comma-likely": false, "rejects-long-rows": false}]}}"#;
    // Its batch is the file from the third byte on.
    let module = module(
        r#"(import "extism:host/user" "read" (func $read (param i64 i64) (result i64)))"#,
        &[r#""ok""#, candidates],
        r#"(func (export "masterbelt_0_1_0_open") (export "masterbelt_0_1_0_begin") (call $answer (call $text0)))
           (func (export "masterbelt_0_1_0_candidates") (call $answer (call $text1)))
           (func (export "masterbelt_0_1_0_next_batch") (call $answer (call $read (i64.const 2) (i64.const -1))))"#,
    );
    let file =
        r#"//{"ok": {"text": "aWQ3", "cell-ends": [2, 3], "row-ends": [1, 2], "row-numbers": [0, 1]}}"#;
    let input = SourceInput {
        name: "a.txt".into(),
        path: "a.txt".into(),
        size: file.len() as u64,
        content: Box::new(std::io::Cursor::new(file)),
        max_unpacked_size: 100,
        max_cell_size: 100,
        max_columns: 100,
    };
    let (mut importer, mut diagnostics) = (load(&module, Limits::default()).unwrap().importer(), Vec::new());
    importer.open(input, &mut diagnostics);
    let candidates = importer.candidates("Items", &Default::default(), None, &mut diagnostics);
    importer.begin(0, &mut diagnostics);
    let batch = importer.next_batch(&mut diagnostics);
    assert_eq!(diagnostics, []);
    assert_eq!(candidates.unwrap().tables[0].sheet.as_deref(), Some("S"));
    assert_eq!(batch.map(|batch| (batch.text, batch.cell_ends)), Some(("id7".into(), vec![2, 3])));
    // The same rows again.
    assert_eq!(importer.next_batch(&mut diagnostics), None);
    assert_eq!(diagnostics[0].argument("field"), Some("row-numbers"));
}

#[test]
fn an_exporter_gets_each_call_as_json() {
    let exports = ["start", "begin_table", "write_batch", "end_table", "finish"];
    let exports: String = exports.map(|name| format!(r#"(export "masterbelt_0_1_0_{name}")"#)).concat();
    let module = module(
        r#"(import "extism:host/user" "write" (func $write (param i64)))
           (import "extism:host/env" "input_offset" (func $input (result i64)))"#,
        &[r#"{"ok": null}"#],
        &format!("(func {exports} (call $write (call $input)) (call $answer (call $text0)))"),
    );
    let plugin = load(&module, Limits::default()).unwrap();
    let column = Column { nulls: None, values: Values::Ints(vec![3, i64::MAX]) };
    let tables = [Table { row_count: 2, columns: vec![column], origins: Vec::new() }];
    let run = Run { host_version: "9".into(), created_at: "2001-02-03T04:05:06Z".into() };
    let (mut written, mut diagnostics) = (Vec::new(), Vec::new());
    let program = checked("master Items { record { primary id: int } }");
    let exported =
        with_job(&program, |job| plugin.export(job, &tables, &run, &mut written, &mut diagnostics));
    assert_eq!((exported.unwrap(), diagnostics), (Some(()), Vec::new()));

    let calls: Vec<Value> =
        serde_json::Deserializer::from_slice(&written).into_iter().map(Result::unwrap).collect();
    assert_eq!(calls[0]["program"]["masters"][0]["table-name"], "items");
    assert_eq!(calls[0]["run"]["created-at"], "2001-02-03T04:05:06Z");
    let table = json!({"table": {"master": 0, "row-count": 2, "in-key-order": true, "extensions": []}});
    let columns = json!([{"nulls": "", "values": {"ints": [3, i64::MAX]}}]);
    let batch = json!({"batch": {"row-count": 2, "columns": columns, "fields": [0], "extensions": []}});
    assert_eq!(calls[1..], [table, batch, json!({}), json!({})]);
}

#[test]
fn compiled_code_is_cached_and_checked() {
    let module = module("", &[], r#"(func (export "masterbelt_0_1_0_generate"))"#);
    let cache = tempfile::tempdir().unwrap();
    let entries = || std::fs::read_dir(cache.path()).unwrap().map(|entry| entry.unwrap().path());
    // How many entries a new process writes.
    let written = || {
        for entry in entries() {
            std::fs::File::options()
                .write(true)
                .open(entry)
                .unwrap()
                .set_modified(std::time::UNIX_EPOCH)
                .unwrap();
        }
        Sandbox::new(Some(cache.path().into())).load("text.wasm", &module, Limits::default()).unwrap();
        entries()
            .filter(|entry| entry.metadata().unwrap().modified().unwrap() != std::time::UNIX_EPOCH)
            .count()
    };
    // The module, Extism's kernel, and the list of the two.
    assert_eq!(written(), 3);
    assert_eq!(written(), 0);
    let largest = entries().max_by_key(|entry| entry.metadata().unwrap().len()).unwrap();
    let mut damaged = std::fs::read(&largest).unwrap();
    damaged[1000] ^= 1;
    std::fs::write(largest, damaged).unwrap();
    assert_eq!(written(), 2);
}
