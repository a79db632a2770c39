//! A file that cannot be used as a plugin gets a message that says why.

use super::{guest, project, refusal};
use masterbelt_sandbox::Role;

#[track_caller]
fn refused(bytes: &[u8], code: &str, text: &str) {
    let project = project(Role::Target, "behave", "");
    project.write("target.wasm", bytes);
    let message = refusal(&project, Role::Target, code);
    assert!(
        message.starts_with("masterbelt.yml:3:") && message.contains(text),
        "expected `{text}` in: {message}"
    );
}

/// The target, with a text replaced throughout by another of the same length.
fn patched(from: &str, to: &str) -> Vec<u8> {
    let mut bytes = guest(Role::Target).to_vec();
    let places: Vec<usize> =
        (0..bytes.len()).filter(|&at| bytes[at..].starts_with(from.as_bytes())).collect();
    assert!(!places.is_empty());
    places.into_iter().for_each(|at| bytes[at..at + from.len()].copy_from_slice(to.as_bytes()));
    bytes
}

#[test]
fn a_file_that_is_no_component() {
    refused(b"", "not_a_component", ".wasm");
    refused(b"(component)", "not_a_component", ".wasm");
    refused(b"\0asm\x01\0\0\0", "core_module", "wasm32-wasip2");
}

#[test]
fn a_damaged_file() {
    let whole = guest(Role::Target);
    for length in [5, whole.len() / 2, whole.len() - 1] {
        refused(&whole[..length], "invalid_webassembly", "again");
    }
}

#[cfg(not(feature = "extism"))]
#[test]
fn an_extism_module_names_the_cargo_feature() {
    let module = b"\0asm\x01\0\0\0\x01\x04\x01\x60\0\0\x02\x19\x01\x0fextism:host/env\x05reset\0\0";
    refused(module, "extism_not_built", "--features extism");
}

#[test]
fn another_world_or_version() {
    refused(b"\0asm\x0d\0\x01\0", "wrong_world", "exports []");
    refused(
        &patched("plugin/generator", "plugin/decorator"),
        "wrong_world",
        "masterbelt:plugin/decorator@0.1.0",
    );
    refused(&patched("@0.1.0", "@0.9.0"), "unknown_contract_version", "`0.9.0`");
    refused(&patched("file-extensions", "file-extendings"), "contract_mismatch", "file-extendings");
}

#[test]
fn an_import_that_is_not_offered() {
    let http = patched("wasi:sockets/tcp@", "wasi:http/client@");
    refused(&http, "forbidden_import", "wasi:http/client@0.2");
    refused(&http, "forbidden_import", "`--disable http fetch-event`");
    refused(&patched("wasi:sockets/tcp@", "wasi:nn/graphics@"), "forbidden_import", "without that import [");
}

#[test]
fn a_faulty_description() {
    refused(&patched("unruly.remark", "unruly remark"), "invalid_description", "`unruly remark` in `codes`");
    refused(&patched("{text}", "{texx}"), "invalid_catalog", "`unruly.remark`");
}

#[cfg(target_os = "linux")]
#[test]
fn a_system_that_has_no_room_for_the_stack() {
    let project = project(Role::Target, "behave", "");
    let config = "entry: main.mst\nplugins:\n  - { path: target.wasm, limits: { stack_mib: 1024 } }\n";
    project.write("masterbelt.yml", config);
    // Thread stacks count as data. This leaves room for the host's own, and not for the guest's.
    let mut shell = project.shell("ulimit -d 1000000 && exec \"$MASTERBELT\" check");
    let run = crate::support::Run::of(shell.env("RAYON_NUM_THREADS", "1"));
    assert_eq!((run.code, run.codes().first()), (Some(1), Some(&"plugin.cannot_start")), "{run:#?}");
}
