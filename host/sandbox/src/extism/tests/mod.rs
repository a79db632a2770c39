//! Runs Extism plugins: the Go example, and modules that are put together from text.

mod limits;
mod roles;

use crate::{Entry, GeneratedFile, Job, Limits, Plugin, Sandbox, WireProgram};
use masterbelt_check::MemoryEnvironment;
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::{Options, Program};

const DESCRIPTION: &str = r#"{"kind": "text", "version": "1", "summary": "", "features": ["masters"]}"#;

/// A module that describes itself. `$textN` puts the Nth text in Extism's memory, and `$answer` returns it.
fn module(imports: &str, texts: &[&str], definitions: &str) -> Vec<u8> {
    let mut functions = String::new();
    for (index, text) in texts.iter().chain([&DESCRIPTION]).enumerate() {
        let (at, length) = (1024 * (index + 1), text.len());
        functions += &format!(
            "(data (i32.const {at}) {text:?})
             (func $text{index} (result i64) (call $share (i32.const {at}) (i32.const {length})))"
        );
    }
    let text = format!(
        r#"(module
          (import "extism:host/env" "alloc" (func $alloc (param i64) (result i64)))
          (import "extism:host/env" "length" (func $length (param i64) (result i64)))
          (import "extism:host/env" "store_u8" (func $store (param i64 i32)))
          (import "extism:host/env" "output_set" (func $output (param i64 i64)))
          {imports}
          (memory (export "memory") 1)
          (func $share (param $at i32) (param $count i32) (result i64) (local $block i64)
            (local.set $block (call $alloc (i64.extend_i32_u (local.get $count))))
            (loop $bytes
              (local.set $count (i32.sub (local.get $count) (i32.const 1)))
              (call $store (i64.add (local.get $block) (i64.extend_i32_u (local.get $count)))
                (i32.load8_u (i32.add (local.get $at) (local.get $count))))
              (br_if $bytes (local.get $count)))
            (local.get $block))
          (func $answer (param i64) (call $output (local.get 0) (call $length (local.get 0))))
          (func (export "masterbelt_0_1_0_describe") (call $answer (call $text{})))
          {functions} {definitions})"#,
        texts.len()
    );
    wat::parse_str(text).unwrap()
}

fn load(module: &[u8], limits: Limits) -> Result<Plugin, Diagnostic> {
    Sandbox::new(None).load("text.wasm", module, limits)
}

fn checked(source: &str) -> Program {
    let checked =
        masterbelt_check::check("main.mst", &mut MemoryEnvironment::default().with_file("main.mst", source));
    assert_eq!(checked.diagnostics, []);
    checked.program.unwrap()
}

fn with_job<T>(program: &Program, work: impl FnOnce(Job) -> T) -> T {
    work(Job { program: &WireProgram::new(program), options: &Options::new(), entry: &Entry::default() })
}

fn generate(plugin: &Plugin, program: &Program) -> (Option<Vec<GeneratedFile>>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    (with_job(program, |job| plugin.generate(job, &mut diagnostics)), diagnostics)
}
