//! Answers the host's calls with a plugin's trait methods.

use super::bindings::describing::exports::masterbelt::plugin::plugin;
use super::bindings::generating::exports::masterbelt::plugin::generator;
use super::bindings::reading::exports::masterbelt::plugin::reader;
use super::bindings::writing::exports::masterbelt::plugin::writer;
use super::{cells, common, convert, declarations, host, ir as wire, messages, rows, unknown};
use crate::export::{Output, Run, Table};
use crate::import::{CellBatch, Input, SourceFile};
use crate::ir::{MasterId, Program};
use crate::{Error, Exporter, Importer, Target};
use std::any::Any;
use std::cell::RefCell;
use std::marker::PhantomData;
use std::rc::Rc;

thread_local! {
    /// The importer or the export in progress. A static cannot be generic over the plugin's type.
    static STATE: RefCell<Option<Box<dyn Any>>> = const { RefCell::new(None) };
}

const OUT_OF_ORDER: &str = "the host calls the plugin in the contract's order";

fn forward_panics() {
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.payload_as_str().unwrap_or("a panic without a message");
        match panic.location() {
            Some(place) => host::panicking(&format!("{message} ({}:{})", place.file(), place.line())),
            None => host::panicking(message),
        }
    }));
}

/// Runs the first call of a job, after freeing what the instance's last job left.
fn begin_job<S: Any>(begin: impl FnOnce() -> crate::Result<S>) -> Result<(), ()> {
    forward_panics();
    STATE.set(None);
    begin().map(|state| STATE.set(Some(Box::new(state)))).map_err(Error::deliver)
}

fn continue_job<S: Any, T>(call: impl FnOnce(&mut S) -> crate::Result<T>) -> Result<T, ()> {
    STATE.with_borrow_mut(|state| {
        let state = state.as_mut().and_then(|state| state.downcast_mut()).expect(OUT_OF_ORDER);
        call(state).map_err(Error::deliver)
    })
}

macro_rules! adapters {
    ($($adapter:ident $role:ident $gets_program:literal;)*) => {$(
        pub struct $adapter<P>(PhantomData<P>);

        impl<P: $role> plugin::Guest for $adapter<P> {
            fn describe() -> plugin::Description {
                forward_panics();
                let mut description = messages::description(P::describe());
                if $gets_program {
                    unknown::declare(&mut description);
                }
                description
            }
        }
    )*};
}

adapters! {
    AsTarget Target true;
    AsImporter Importer false;
    AsExporter Exporter true;
}

impl<P: Target> generator::Guest for AsTarget<P> {
    fn generate(program: wire::Program, options: common::Options) -> Result<Vec<generator::File>, ()> {
        forward_panics();
        let program = declarations::program(program).map_err(Error::deliver)?;
        let files = P::generate(&program, &messages::options(options));
        Ok(convert(files.map_err(Error::deliver)?, |file| generator::File {
            path: file.path,
            content: file.content,
            extensions: Vec::new(),
        }))
    }
}

impl<P: Importer> reader::Guest for AsImporter<P> {
    fn open(file: reader::SourceFile) -> Result<(), ()> {
        let reader::SourceFile { name, size, max_unpacked_size, max_cell_size, max_columns, .. } = file;
        let file = SourceFile { name, size, max_unpacked_size, max_cell_size, max_columns };
        begin_job(|| P::open(&file, Input::from_host(size)))
    }

    fn candidates(request: reader::Request) -> Result<reader::CandidateList, ()> {
        let request = cells::request(request);
        continue_job(|importer: &mut P| importer.candidates(&request)).map(cells::candidates)
    }

    fn begin(candidate: u32) -> Result<(), ()> {
        continue_job(|importer: &mut P| importer.begin(candidate as usize))
    }

    fn next_batch() -> Result<reader::CellBatch, ()> {
        let mut batch = CellBatch::default();
        continue_job(|importer: &mut P| importer.next_batch(&mut batch))?;
        Ok(cells::batch(batch))
    }
}

struct Export<P> {
    exporter: P,
    program: Rc<Program>,
    output: Output,
    master: MasterId,
    next_row: u64,
}

impl<P: Exporter> writer::Guest for AsExporter<P> {
    fn start(program: wire::Program, options: common::Options, run: writer::Run) -> Result<(), ()> {
        begin_job(|| {
            let program = Rc::new(declarations::program(program)?);
            let run = Run { host_version: run.host_version, created_at: run.created_at };
            let mut output = Output::default();
            let exporter = P::start(program.clone(), &messages::options(options), &run, &mut output)?;
            Ok(Export { exporter, program, output, master: MasterId(0), next_row: 0 })
        })
    }

    fn begin_table(table: writer::Table) -> Result<(), ()> {
        let writer::Table { master, row_count, in_key_order, .. } = table;
        let table = Table { master: MasterId(master), row_count, in_key_order };
        continue_job(|export: &mut Export<P>| {
            (export.master, export.next_row) = (table.master, 0);
            export.exporter.begin_table(&table, &mut export.output)
        })
    }

    fn write_batch(batch: writer::RowBatch) -> Result<(), ()> {
        continue_job(|export: &mut Export<P>| {
            let batch = rows::row_batch(&export.program[export.master], export.next_row, batch);
            export.next_row += batch.row_count as u64;
            export.exporter.write_batch(&batch, &mut export.output)
        })
    }

    fn end_table() -> Result<(), ()> {
        continue_job(|export: &mut Export<P>| export.exporter.end_table(&mut export.output))
    }

    fn finish() -> Result<(), ()> {
        let export = STATE.take().and_then(|state| state.downcast().ok()).expect(OUT_OF_ORDER);
        let Export::<P> { exporter, mut output, .. } = *export;
        exporter.finish(&mut output).map_err(Error::deliver)?;
        output.send();
        Ok(())
    }
}
