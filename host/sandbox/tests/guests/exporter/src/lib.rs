//! An exporter that misbehaves as it is told, once it has written a line for each call.

// The bindings cross the canonical ABI with raw pointers.
#![allow(unsafe_code)]

#[path = "../../orders.rs"]
mod orders;

wit_bindgen::generate!({ path: "../../../../../wit/0.1.0", world: "exporter" });

use exports::masterbelt::plugin::writer::{Guest, Options, Program, RowBatch, Run, Table};
use masterbelt::plugin::output;
use std::cell::RefCell;

pub struct Unruly;

#[cfg(target_arch = "wasm32")]
export!(Unruly);

thread_local! {
    static ORDER: RefCell<(String, String)> = RefCell::default();
}

impl Guest for Unruly {
    fn start(_: Program, options: Options, _: Run) -> Result<(), ()> {
        ORDER.set(orders::read(&options));
        line("start")
    }

    fn begin_table(table: Table) -> Result<(), ()> {
        line(&format!(
            "table {} of {} rows, in key order: {}",
            table.master, table.row_count, table.in_key_order
        ))
    }

    fn write_batch(batch: RowBatch) -> Result<(), ()> {
        line(&format!("{} rows", batch.row_count))
    }

    fn end_table() -> Result<(), ()> {
        line("end")
    }

    fn finish() -> Result<(), ()> {
        let (verb, operand) = ORDER.take();
        if verb == "write-pieces" {
            let numbers = orders::numbers(&operand);
            let piece = vec![b'x'; numbers[1] as usize];
            (0..numbers[0]).for_each(|_| output::write(&piece));
        }
        orders::obey(&verb, &operand)?;
        line("finish")
    }
}

fn line(text: &str) -> Result<(), ()> {
    output::write(format!("{text}\n").as_bytes());
    Ok(())
}
