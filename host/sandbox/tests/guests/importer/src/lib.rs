//! An importer that misbehaves as it is told. Otherwise it gives each line of the file as a batch of one cell.

// The bindings cross the canonical ABI with raw pointers.
#![allow(unsafe_code)]

mod keyed;
#[path = "../../orders.rs"]
mod orders;

wit_bindgen::generate!({ path: "../../../../../wit/0.1.0", world: "importer" });

use exports::masterbelt::plugin::reader::{Candidate, CandidateList, CellBatch, Guest, Request, SourceFile};
use masterbelt::plugin::input;
use std::cell::{Cell, RefCell};

pub struct Unruly;

#[cfg(target_arch = "wasm32")]
export!(Unruly);

thread_local! {
    static LINES: RefCell<Vec<String>> = RefCell::default();
    static ORDER: RefCell<(String, String)> = RefCell::default();
    static NEXT_ROW: Cell<u32> = Cell::default();
}

impl Guest for Unruly {
    fn open(file: SourceFile) -> Result<(), ()> {
        assert!(input::read(file.size, 1).is_empty() && input::read(u64::MAX, u32::MAX).is_empty());
        LINES.set(String::from_utf8_lossy(&input::read(0, u32::MAX)).lines().map(String::from).collect());
        Ok(())
    }

    fn candidates(request: Request) -> Result<CandidateList, ()> {
        ORDER.set(orders::read(&request.options));
        let (verb, operand) = ORDER.with_borrow(Clone::clone);
        let mut extensions = Vec::new();
        if verb == "keyed" {
            extensions.push(LINES.with_borrow(|lines| keyed::extension(lines, &operand)));
        }
        let table =
            Candidate { sheet: None, decimal_comma_likely: false, rejects_long_rows: false, extensions };
        let count = if verb == "offer-many" { 1000 } else { 1 };
        Ok(CandidateList { tables: vec![table; count], must_be_unique: false, extensions: Vec::new() })
    }

    fn begin(_: u32) -> Result<(), ()> {
        NEXT_ROW.set(0);
        Ok(())
    }

    fn next_batch() -> Result<CellBatch, ()> {
        let row = NEXT_ROW.replace(NEXT_ROW.get() + 1);
        let (verb, operand) = ORDER.with_borrow(Clone::clone);
        if verb == "keyed" {
            return Ok(LINES.with_borrow(|lines| keyed::batch(lines, row)));
        }
        let line = LINES.with_borrow(|lines| lines.get(row as usize).cloned());
        let mut batch = batch(row, line.or_else(|| (verb == "never-end").then(|| row.to_string())));
        // Late enough for the host to be reading ahead.
        if row == 3 {
            orders::obey(&verb, &operand)?;
            if verb == "spoil" {
                spoil(&mut batch, &operand);
            }
        }
        Ok(batch)
    }
}

fn batch(row: u32, text: Option<String>) -> CellBatch {
    CellBatch {
        cell_ends: text.iter().map(|text| text.len() as u32).collect(),
        cell_columns: Vec::new(),
        cell_kinds: Vec::new(),
        row_ends: text.iter().map(|_| 1).collect(),
        row_numbers: text.iter().map(|_| row).collect(),
        row_lines: Vec::new(),
        text: text.unwrap_or_default().into(),
        extensions: Vec::new(),
    }
}

fn spoil(batch: &mut CellBatch, field: &str) {
    match field {
        "text" => batch.text[0] = 0xFF,
        "cell-ends" => batch.cell_ends[0] = u32::MAX,
        "cell-columns" => batch.cell_columns.push(u32::MAX),
        "cell-kinds" => batch.cell_kinds.push(200),
        "row-ends" => batch.row_ends[0] = 2,
        "row-numbers" => batch.row_numbers[0] = 0,
        "row-lines" => batch.row_lines.extend([1, 2]),
        _ => panic!("no such field"),
    }
}
