//! What the three test plugins share: the description, their orders, and the faults that any role can have.
//!
//! They use the bare bindings, since the SDK would keep them from breaking the contract. The option `do`
//! holds a verb, and after a space its operand.

use crate::exports::masterbelt::plugin::plugin::{self, Catalog, CodeSpec, Description, OptionSpec};
use crate::masterbelt::plugin::common::{self, Location, OptionType, OptionValue, Options, Severity};
use crate::masterbelt::plugin::host;
use std::hint::black_box;

pub const CODE: &str = "unruly.remark";

impl plugin::Guest for crate::Unruly {
    fn describe() -> Description {
        let option = OptionSpec {
            name: "do".into(),
            type_: OptionType::String,
            required: true,
            summary: String::new(),
            extensions: Vec::new(),
        };
        let code =
            CodeSpec { code: CODE.into(), severity: Severity::Warning, arguments: vec!["text".into()] };
        let catalog = Catalog { locale: "en".into(), messages: vec![(CODE.into(), "remark: {text}".into())] };
        Description {
            kind: "unruly".into(),
            version: "1".into(),
            summary: "Misbehaves as it is told".into(),
            options: vec![option],
            features: vec!["masters".into()],
            file_extensions: Vec::new(),
            codes: vec![code],
            catalogs: vec![catalog],
            extensions: Vec::new(),
        }
    }
}

/// The verb and the operand.
pub fn read(options: &Options) -> (String, String) {
    let Some((_, OptionValue::String(order))) = options.first() else { panic!("no orders") };
    let (verb, operand) = order.split_once(' ').unwrap_or((order, ""));
    (verb.into(), operand.into())
}

pub fn numbers(operand: &str) -> Vec<u32> {
    operand.split(' ').map(|number| number.parse().expect("a number")).collect()
}

pub fn report(code: &str, severity: Severity, text: &str, location: Location) {
    let arguments = vec![("text".into(), text.into())];
    host::report(&common::Diagnostic {
        code: code.into(),
        severity,
        arguments,
        location,
        extensions: Vec::new(),
    });
}

pub fn warn(location: Location) {
    report(CODE, Severity::Warning, "here", location);
}

/// Carries out an order that every role understands, and ignores any other.
pub fn obey(verb: &str, operand: &str) -> Result<(), ()> {
    match verb {
        "loop" => loop {
            black_box(());
        },
        "hog" => loop {
            std::mem::forget(black_box(Vec::<u8>::with_capacity(1 << 20)));
        },
        "recurse" => _ = recurse(numbers(operand)[0]),
        "recurse-with-buffers" => _ = recurse_with_buffers(numbers(operand)[0]),
        "trap" => std::process::abort(),
        "panic" => {
            std::panic::set_hook(Box::new(|panic| {
                host::panicking(panic.payload_as_str().unwrap_or_default())
            }));
            panic!("{operand}");
        }
        "chatter" => loop {
            report(CODE, Severity::Hint, &"x".repeat(numbers(operand)[0] as usize), Location::Entry);
        },
        "fail-silently" => return Err(()),
        "report-and-succeed" => report(CODE, Severity::Error, "no good", Location::Option("do".into())),
        "report-undeclared" => report(operand, Severity::Hint, "", Location::Entry),
        "warn-at-cell" => {
            let [row, column] = [0, 1].map(|at| Some(numbers(operand)[at]));
            warn(Location::Cell(common::CellLocation { sheet: None, row, column }));
        }
        "warn-at-row" => {
            let [master, row, field] = [0, 1, 2].map(|at| numbers(operand)[at]);
            warn(Location::Row(common::RowLocation { master, row: row.into(), field: Some(field) }));
        }
        _ => {}
    }
    Ok(())
}

/// Keeps nothing in memory, so it takes only the engine's stack.
#[inline(never)]
fn recurse(depth: u32) -> u32 {
    if depth < 2 { depth } else { recurse(depth - 1).rotate_left(depth) ^ depth }
}

/// Takes a kilobyte of the stack in the guest's own memory at each level.
#[inline(never)]
fn recurse_with_buffers(depth: u32) -> u8 {
    let buffer = black_box([depth as u8; 1024]);
    if depth == 0 { 0 } else { recurse_with_buffers(depth - 1) ^ black_box(&buffer)[0] }
}
