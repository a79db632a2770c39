//! A module has the limits that a component has, and as little to reach for.

use super::{generate, load, module};
use crate::Limits;
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::Program;

const IMPORTS: &str = r#"
    (import "extism:host/user" "panicking" (func $panicking (param i64)))
    (import "extism:host/env" "http_request" (func $http (param i64 i64) (result i64)))
    (import "wasi_snapshot_preview1" "clock_time_get" (func $clock (param i32 i64 i32) (result i32)))
    (import "wasi_snapshot_preview1" "fd_prestat_get" (func $preopened (param i32 i32) (result i32)))
    (import "wasi_snapshot_preview1" "environ_sizes_get" (func $variables (param i32 i32) (result i32)))
    (import "wasi_snapshot_preview1" "random_get" (func $random (param i32 i32) (result i32)))
    (import "wasi_snapshot_preview1" "fd_write" (func $print (param i32 i32 i32 i32) (result i32)))
    (import "wasi_snapshot_preview1" "poll_oneoff" (func $poll (param i32 i32 i32 i32) (result i32)))"#;

/// The error of a target whose `generate` has this body, and then answers with `text`.
fn outcome(text: &str, body: &str, definitions: &str) -> Option<Diagnostic> {
    let generate_function = format!(
        r#"(func $generate (export "masterbelt_0_1_0_generate") {body} (call $answer (call $text0)))"#
    );
    let limits = Limits { time_seconds: 2.0, memory_mib: 16, stack_mib: 2, ..Limits::default() };
    match load(&module(IMPORTS, &[text], &(generate_function + definitions)), limits) {
        Ok(plugin) => generate(&plugin, &Program::default()).1.pop(),
        Err(error) => Some(error),
    }
}

fn code(body: &str, definitions: &str) -> String {
    let error = outcome(r#"{"ok": []}"#, body, definitions);
    error.map_or("none".into(), |error| error.code.replace("masterbelt.plugin.", ""))
}

/// Traps unless the condition holds.
fn require(condition: &str) -> String {
    format!("(if (i32.eqz {condition}) (then unreachable))")
}

#[test]
fn time_runs_out_in_a_call_and_in_each_initialiser() {
    assert_eq!(code("", ""), "none");
    assert_eq!(code("(loop (br 0))", ""), "time_limit");
    assert_eq!(code("", "(func $spin (loop (br 0))) (start $spin)"), "time_limit");
    assert_eq!(code("", r#"(func (export "_initialize") (loop (br 0)))"#), "time_limit");
}

#[test]
fn a_sleep_costs_its_length_and_moves_the_clock() {
    let sleep = |seconds: u64| {
        format!(
            "(i32.store (i32.const 16) (i32.const 1)) (i64.store (i32.const 24) (i64.const {seconds}000000000))
             (drop (call $poll (i32.const 0) (i32.const 100) (i32.const 1) (i32.const 200)))
             (drop (call $clock (i32.const 1) (i64.const 0) (i32.const 300))) {} {}",
            require("(i32.load (i32.const 200))"),
            require("(i64.eq (i64.load (i32.const 300)) (i64.const 2000001000))"),
        )
    };
    assert_eq!(code(&sleep(1), ""), "none");
    assert_eq!(code(&sleep(86_400), ""), "time_limit");
}

#[test]
fn memory_and_stack_run_out() {
    assert_eq!(code("(loop (drop (memory.grow (i32.const 16))) (br 0))", ""), "memory_limit");
    assert_eq!(code("(loop (drop (call $alloc (i64.const 1000000))) (br 0))", ""), "memory_limit");
    assert_eq!(code("(call $generate)", ""), "stack_limit");
    let refused = require("(i32.eq (table.grow (ref.null func) (i32.const 10000000)) (i32.const -1))");
    assert_eq!(code(&refused, "(table 1 funcref)"), "none");
}

#[test]
fn a_crash_shows_what_the_guest_said() {
    let panic = outcome("out of cheese", "(call $panicking (call $text0)) unreachable", "").unwrap();
    assert_eq!(panic.argument("message"), Some("out of cheese"));
    // Two pieces of the text, which lies at 1024.
    let pieces = r#"(data (i32.const 0) "\00\04\00\00\04\00\00\00\07\04\00\00\06\00\00\00")"#;
    let print = "(drop (call $print (i32.const 2) (i32.const 0) (i32.const 2) (i32.const 100))) unreachable";
    assert_eq!(outcome("out of cheese", print, pieces).unwrap().notes[0].arguments[0].1, "out cheese");
}

#[test]
fn answers_are_checked() {
    for (answer, code) in [
        ("nonsense", "contract_mismatch"),
        (r#"{"err": null}"#, "failed_silently"),
        (r#"{"ok": [{"path": "../a"}]}"#, "invalid_output_path"),
    ] {
        assert_eq!(outcome(answer, "", "").unwrap().code, format!("masterbelt.plugin.{code}"));
    }
}

#[test]
fn wasi_is_empty_and_the_same_in_every_run() {
    let random = crate::ambient::Ambient::new(0).random_u64() as u8;
    let body = [
        require("(call $preopened (i32.const 3) (i32.const 0))"),
        require("(i32.eqz (i32.or (call $variables (i32.const 0) (i32.const 4)) (i32.load (i32.const 0))))"),
        require("(i32.eqz (call $clock (i32.const 0) (i64.const 0) (i32.const 8)))"),
        require("(i64.eqz (i64.load (i32.const 8)))"),
        require("(i32.eqz (call $random (i32.const 16) (i32.const 1)))"),
        require(&format!("(i32.eq (i32.load (i32.const 16)) (i32.const {random}))")),
    ];
    assert_eq!(code(&body.concat(), ""), "none");
}

#[test]
fn http_is_off() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let request = format!(r#"{{"url": "http://{}/"}}"#, listener.local_addr().unwrap());
    let error = outcome(&request, "(drop (call $http (call $text0) (i64.const 0)))", "").unwrap();
    assert_eq!(error.code, "masterbelt.plugin.trapped", "{error:?}");
    assert_eq!(listener.accept().unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
}

#[test]
fn imports_and_versions_are_checked() {
    let refusal = |imports: &str, export: &str| {
        load(&module(imports, &[], &format!("(func (export {export:?}))")), Limits::default())
            .unwrap_err()
            .code
    };
    let write = r#"(import "extism:host/user" "write" (func (param i64)))"#;
    assert_eq!(refusal(write, "masterbelt_0_1_0_generate"), "masterbelt.plugin.forbidden_import");
    assert_eq!(refusal("", "greet"), "masterbelt.plugin.wrong_world");
    let later =
        r#"(module (import "extism:host/env" "reset" (func)) (func (export "masterbelt_0_2_0_describe")))"#;
    let error = load(&wat::parse_str(later).unwrap(), Limits::default()).unwrap_err();
    assert_eq!(error.argument("version"), Some("0.2.0"));
}
