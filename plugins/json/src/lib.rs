//! The JSON exporter: one object, with an array of records for each master.

mod codes;

use masterbelt_sdk::document::{
    AmbiguousValue, Encoder, Json, Layout, Numbers, ambiguous_unions, refuse_ambiguous_values,
};
use masterbelt_sdk::export::{Output, RowBatch, Run, Table};
use masterbelt_sdk::feature::{ENUMS, FLOAT, GENERICS, LISTS, MAPS, NULLABLE, PRODUCTS, UNIONS};
use masterbelt_sdk::ir::Program;
use masterbelt_sdk::{Description, Exporter, OptionSpec, Options, Result};
use std::rc::Rc;

/// Without it, each record has one line.
pub const PRETTY: OptionSpec<bool> = OptionSpec::bool("pretty", "Puts each field on a line of its own.");

/// The exporter, while it writes one document.
pub struct JsonExporter {
    program: Rc<Program>,
    /// Indents the document down to the records, whatever the options.
    frame: Json,
    records: Json,
    row_count: usize,
}

impl Exporter for JsonExporter {
    fn describe() -> Description {
        Description::new("json", env!("CARGO_PKG_VERSION"), "Writes all masters as one JSON document")
            .option(PRETTY)
            .features(&[FLOAT, ENUMS, NULLABLE, UNIONS, LISTS, MAPS, PRODUCTS, GENERICS])
            .catalog(codes::catalog())
    }

    fn start(program: Rc<Program>, options: &Options, _: &Run, output: &mut Output) -> Result<Self> {
        for (master, field, union) in ambiguous_unions(&program, Numbers::Untyped) {
            let (first, second) = (program.written_type(&union.first), program.written_type(&union.second));
            codes::union_ambiguous(&master.path, &field.name, first, second).at(field.span).report();
        }
        let mut frame = Json::indented(0);
        output.append_with(|out| frame.begin_object(out, program.masters.len()));
        let records = if options.get(PRETTY) == Some(true) { Json::indented(2) } else { Json::compact() };
        Ok(Self { program, frame, records, row_count: 0 })
    }

    fn begin_table(&mut self, table: &Table, output: &mut Output) -> Result {
        self.row_count = 0;
        output.append_with(|out| {
            self.frame.begin_part(out, table.master.index());
            Json::key(out, &self.program[table.master].table_name);
            self.frame.after_key(out);
            self.frame.begin_array(out, table.row_count as usize);
        });
        Ok(())
    }

    fn write_batch(&mut self, batch: &RowBatch, output: &mut Output) -> Result {
        self.check_values(batch)?;
        let layout = Layout::new(&self.program, &batch.records);
        for row in 0..batch.row_count {
            output.append_with(|out| {
                self.frame.begin_part(out, self.row_count + row);
                layout.write(row, &mut self.records, out);
            });
        }
        self.row_count += batch.row_count;
        Ok(())
    }

    fn end_table(&mut self, output: &mut Output) -> Result {
        output.append_with(|out| self.frame.end_array(out, self.row_count));
        Ok(())
    }

    fn finish(mut self, output: &mut Output) -> Result {
        output.append_with(|out| self.frame.end_object(out, self.program.masters.len()));
        output.append(b"\n");
        Ok(())
    }
}

impl JsonExporter {
    fn check_values(&self, batch: &RowBatch) -> Result {
        let master = &self.program[batch.master].path;
        let fields = self.program.record_fields(batch.master);
        refuse_ambiguous_values(batch, 0..fields.len(), Numbers::Untyped, |field, value| match value {
            AmbiguousValue::Integer(value) => codes::integer_ambiguous(master, &fields[field].name, value),
            AmbiguousValue::Key(key) => codes::key_ambiguous(master, &fields[field].name, key),
        })
    }
}

masterbelt_sdk::export_exporter!(JsonExporter);
