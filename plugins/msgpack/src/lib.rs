//! The MessagePack exporter: the JSON document's shape and order, with no integer in quotes.

mod codes;
mod encoder;

use encoder::MessagePack;
use masterbelt_sdk::document::{
    AmbiguousValue, Encoder, Layout, Numbers, ambiguous_unions, refuse_ambiguous_values,
};
use masterbelt_sdk::export::{Output, RowBatch, Run, Table};
use masterbelt_sdk::feature::{ENUMS, FLOAT, GENERICS, LISTS, MAPS, NULLABLE, PRODUCTS, UNIONS};
use masterbelt_sdk::ir::Program;
use masterbelt_sdk::{Description, Exporter, Options, Result};
use std::rc::Rc;

/// The exporter, while it writes one document.
pub struct MessagePackExporter {
    program: Rc<Program>,
}

impl Exporter for MessagePackExporter {
    fn describe() -> Description {
        Description::new(
            "msgpack",
            env!("CARGO_PKG_VERSION"),
            "Writes all masters as one MessagePack document",
        )
        .features(&[FLOAT, ENUMS, NULLABLE, UNIONS, LISTS, MAPS, PRODUCTS, GENERICS])
        .catalog(codes::catalog())
    }

    fn start(program: Rc<Program>, _: &Options, _: &Run, output: &mut Output) -> Result<Self> {
        for (master, field, union) in ambiguous_unions(&program, Numbers::Typed) {
            let (first, second) = (program.written_type(&union.first), program.written_type(&union.second));
            codes::union_ambiguous(&master.path, &field.name, first, second).at(field.span).report();
        }
        output.append_with(|out| MessagePack.begin_object(out, program.masters.len()));
        Ok(Self { program })
    }

    fn begin_table(&mut self, table: &Table, output: &mut Output) -> Result {
        output.append_with(|out| {
            MessagePack::key(out, &self.program[table.master].table_name);
            MessagePack.begin_array(out, table.row_count as usize);
        });
        Ok(())
    }

    fn write_batch(&mut self, batch: &RowBatch, output: &mut Output) -> Result {
        let fields = self.program.record_fields(batch.master);
        refuse_ambiguous_values(batch, 0..fields.len(), Numbers::Typed, |field, value| match value {
            AmbiguousValue::Key(key) => {
                codes::key_ambiguous(&self.program[batch.master].path, &fields[field].name, key)
            }
            AmbiguousValue::Integer(_) => unreachable!("typed numbers are never quoted"),
        })?;
        let layout = Layout::new(&self.program, &batch.records);
        for row in 0..batch.row_count {
            output.append_with(|out| layout.write(row, &mut MessagePack, out));
        }
        Ok(())
    }
}

masterbelt_sdk::export_exporter!(MessagePackExporter);
