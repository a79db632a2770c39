//! Writes the tables as one line of JSON, rightly or with the fault that it is told.

use masterbelt_sdk::export::{Output, RowBatch, Run, Table, Value};
use masterbelt_sdk::feature::{ENUMS, FLOAT, GENERICS, LISTS, MAPS, NULLABLE, PRODUCTS, UNIONS};
use masterbelt_sdk::ir::{Program, unlisted_feature};
use masterbelt_sdk::{Description, Exporter, OptionSpec, Options, Result};
use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;

const FAULTS: &[&str] = &[
    "random",
    "row",
    "silent",
    "first-batch",
    "last-batch",
    "full-batches",
    "last-row",
    "first-table",
    "empty-tables",
    "repeated-batch",
    "batch-order",
    "stale-nulls",
    "null-as-zero",
    "narrow-float",
    "signed",
    "list-order",
    "ascii",
];
const FAULT: OptionSpec<&str> = OptionSpec::choice("fault", FAULTS, "What to get wrong.");

pub struct Line {
    program: Rc<Program>,
    fault: &'static str,
    /// Each table's name and batches of rows.
    tables: Vec<(String, Vec<Vec<String>>)>,
    /// That of the current table.
    first_batch: Option<RowBatch>,
}

impl Exporter for Line {
    fn describe() -> Description {
        Description::new("line", "1.0.0", "Writes one line of JSON")
            .option(FAULT)
            .features(&[FLOAT, ENUMS, NULLABLE, UNIONS, LISTS, MAPS, PRODUCTS, GENERICS])
    }

    fn start(program: Rc<Program>, options: &Options, _: &Run, _: &mut Output) -> Result<Self> {
        Ok(Self {
            program,
            fault: options.get(FAULT).unwrap_or_default(),
            tables: Vec::new(),
            first_batch: None,
        })
    }

    fn begin_table(&mut self, table: &Table, _: &mut Output) -> Result {
        self.tables.push((self.program[table.master].table_name.clone(), Vec::new()));
        self.first_batch = None;
        Ok(())
    }

    fn write_batch(&mut self, batch: &RowBatch, _: &mut Output) -> Result {
        let first = self.first_batch.get_or_insert_with(|| batch.clone()).clone();
        let mut rows = Vec::new();
        for row in usize::from(self.fault == "row")..batch.row_count {
            let mut cells = Vec::new();
            for (index, field) in self.program.record_fields(batch.master).iter().enumerate() {
                let is_stale = self.fault == "stale-nulls" && first.fields()[index].is_null(row);
                let value = if is_stale { Value::Null } else { batch.fields()[index].get(row) };
                cells.push(self.entry(&field.name, value));
            }
            rows.push(format!("{{{}}}", cells.join(",")));
        }
        self.tables[batch.master.index()].1.push(rows);
        Ok(())
    }

    fn finish(self, output: &mut Output) -> Result {
        let mut tables = Vec::new();
        for (index, (name, batches)) in self.tables.iter().enumerate() {
            match self.fault {
                "silent" => return Ok(()),
                "first-table" if index > 0 => {}
                "empty-tables" if batches.is_empty() => {}
                _ => tables.push(format!("{}:[{}]", self.string(name), self.rows(batches.clone()).join(","))),
            }
        }
        output.append(format!("{{{}}}", tables.join(",")).as_bytes());
        if self.fault == "random" {
            output.append(RandomState::new().hash_one(0).to_string().as_bytes());
        }
        Ok(())
    }
}

impl Line {
    /// None of these faults shows in a table of one batch.
    fn rows(&self, mut batches: Vec<Vec<String>>) -> Vec<String> {
        let count = batches.len();
        match self.fault {
            _ if count < 2 => {}
            "first-batch" => batches.truncate(1),
            "last-batch" => batches = batches.split_off(count - 1),
            "full-batches" => batches.truncate(count - 1),
            "last-row" => drop(batches[0].pop()),
            "repeated-batch" => batches.push(batches[0].clone()),
            "batch-order" => batches.reverse(),
            _ => {}
        }
        batches.concat()
    }

    fn entry(&self, name: &str, value: Value) -> String {
        format!("{}:{}", self.string(name), self.value(value))
    }

    fn value(&self, value: Value) -> String {
        match value {
            Value::Null => if self.fault == "null-as-zero" { "0" } else { "null" }.to_owned(),
            Value::Bool(value) => value.to_string(),
            Value::Int(value) => value.to_string(),
            Value::Uint(value) if self.fault == "signed" => (value as i64).to_string(),
            Value::Uint(value) => value.to_string(),
            Value::Float(value) if self.fault == "narrow-float" => format!("{:?}", f64::from(value as f32)),
            Value::Float(value) => format!("{value:?}"),
            Value::String(text) => self.string(text),
            Value::List(items) => {
                let mut items: Vec<String> = items.map(|item| self.value(item)).collect();
                if self.fault == "list-order" {
                    items.reverse();
                }
                format!("[{}]", items.join(","))
            }
            Value::Map(entries) => {
                let entries = entries.map(|(key, value)| match key {
                    Value::String(key) => self.entry(key, value),
                    other => self.entry(&self.value(other), value),
                });
                format!("{{{}}}", entries.collect::<Vec<_>>().join(","))
            }
            Value::Product { ty, fields, row } => {
                let fields = self.program.fields(ty).iter().zip(fields);
                let entries = fields.map(|(field, column)| self.entry(&field.name, column.get(row)));
                format!("{{{}}}", entries.collect::<Vec<_>>().join(","))
            }
            other => unlisted_feature(other),
        }
    }

    fn string(&self, text: &str) -> String {
        let mut quoted = String::from('"');
        for character in text.chars() {
            match character {
                '"' | '\\' | ..' ' => quoted += &format!("\\u{:04x}", character as u32),
                '\u{80}'.. if self.fault == "ascii" => quoted.push('?'),
                _ => quoted.push(character),
            }
        }
        quoted + "\""
    }
}

masterbelt_sdk::export_exporter!(Line);
