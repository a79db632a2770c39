//! Writes tables of integers as one line of JSON.

use masterbelt_sdk::export::{Output, RowBatch, Run, Table, Value};
use masterbelt_sdk::ir::Program;
use masterbelt_sdk::{Description, Exporter, OptionSpec, Options, Result};
use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;

const FAULT: OptionSpec<&str> = OptionSpec::choice("fault", &["random", "row"], "What to get wrong.");

pub struct Numbers {
    program: Rc<Program>,
    fault: &'static str,
    tables: Vec<(String, Vec<String>)>,
}

impl Exporter for Numbers {
    fn describe() -> Description {
        Description::new("numbers", "1.0.0", "Writes integers").option(FAULT)
    }

    fn start(program: Rc<Program>, options: &Options, _: &Run, _: &mut Output) -> Result<Self> {
        Ok(Self { program, fault: options.get(FAULT).unwrap_or_default(), tables: Vec::new() })
    }

    fn begin_table(&mut self, table: &Table, _: &mut Output) -> Result {
        self.tables.push((self.program[table.master].table_name.clone(), Vec::new()));
        Ok(())
    }

    fn write_batch(&mut self, batch: &RowBatch, _: &mut Output) -> Result {
        for row in usize::from(self.fault == "row")..batch.row_count {
            let fields = self.program.record_fields(batch.master).iter().zip(batch.fields());
            let cells = fields.filter_map(|(field, column)| match column.get(row) {
                Value::Int(value) => Some(format!("{:?}: {value}", field.name)),
                _ => None,
            });
            self.tables[batch.master.index()].1.push(format!("{{{}}}", cells.collect::<Vec<_>>().join(", ")));
        }
        Ok(())
    }

    fn finish(self, output: &mut Output) -> Result {
        let tables = self.tables.iter().map(|(name, rows)| format!("{name:?}: [{}]", rows.join(", ")));
        output.append(format!("{{{}}}", tables.collect::<Vec<_>>().join(", ")).as_bytes());
        if self.fault == "random" {
            output.append(RandomState::new().hash_one(0).to_string().as_bytes());
        }
        Ok(())
    }
}

masterbelt_sdk::export_exporter!(Numbers);
