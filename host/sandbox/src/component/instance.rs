//! Links a component, and calls its exports.

use super::state::State;
use super::wasi;
use crate::Role;
use crate::guest::{Answer, Compiled, Guest, Stop, one_line};
use crate::host::SharedHost;
use crate::outline::Outline;
use crate::wire::{common, generator, host, input, ir, output, plugin, reader, writer};
use wasmtime::Store;
use wasmtime::component::{Component, HasSelf, InstancePre, Linker};

pub(super) struct LinkedComponent {
    linked: InstancePre<State>,
    role: Role,
}

impl LinkedComponent {
    pub fn new(component: &Component, outline: &Outline) -> wasmtime::Result<Self> {
        let mut linker = Linker::new(component.engine());
        host::add_to_linker::<_, HasSelf<_>>(&mut linker, |state| state)?;
        input::add_to_linker::<_, HasSelf<_>>(&mut linker, |state| state)?;
        output::add_to_linker::<_, HasSelf<_>>(&mut linker, |state| state)?;
        if outline.imports.iter().any(|import| import.starts_with("wasi:")) {
            wasi::add_to_linker(&mut linker)?;
        }
        Ok(Self { linked: linker.instantiate_pre(component)?, role: outline.role })
    }
}

impl Compiled for LinkedComponent {
    fn instantiate(&self, host: SharedHost) -> Result<Box<dyn Guest>, Stop> {
        let mut store = State::store(self.linked.engine(), host);
        let instance = self.linked.instantiate(&mut store).map_err(stop)?;
        macro_rules! load {
            ($interface:ident if $is_exported:expr) => {
                $is_exported
                    .then(|| $interface::GuestIndices::new(&self.linked)?.load(&mut store, &instance))
                    .transpose()
                    .map_err(|error| Stop::Mismatch(one_line(&error)))?
            };
        }
        Ok(Box::new(Instance {
            plugin: load!(plugin if true),
            generator: load!(generator if self.role == Role::Target),
            reader: load!(reader if self.role == Role::Importer),
            writer: load!(writer if self.role == Role::Exporter),
            store,
        }))
    }
}

struct Instance {
    store: Store<State>,
    plugin: Option<plugin::Guest>,
    generator: Option<generator::Guest>,
    reader: Option<reader::Guest>,
    writer: Option<writer::Guest>,
}

macro_rules! call {
    ($this:ident.$interface:ident.$function:ident($($argument:expr),*)) => {
        match &$this.$interface {
            Some(exports) => exports.$function(&mut $this.store, $($argument),*).map_err(stop),
            None => Err(Stop::Mismatch(stringify!($interface).to_owned())),
        }
    };
}

impl Guest for Instance {
    fn describe(&mut self) -> Answer<plugin::Description> {
        call!(self.plugin.call_describe()).map(Ok)
    }

    fn generate(&mut self, program: &ir::Program, options: &common::Options) -> Answer<Vec<generator::File>> {
        call!(self.generator.call_generate(program, options))
    }

    fn open(&mut self, file: &reader::SourceFile) -> Answer<()> {
        call!(self.reader.call_open(file))
    }

    fn candidates(&mut self, request: &reader::Request) -> Answer<reader::CandidateList> {
        call!(self.reader.call_candidates(request))
    }

    fn begin(&mut self, candidate: u32) -> Answer<()> {
        call!(self.reader.call_begin(candidate))
    }

    fn next_batch(&mut self) -> Answer<reader::CellBatch> {
        call!(self.reader.call_next_batch())
    }

    fn start(&mut self, program: &ir::Program, options: &common::Options, run: &writer::Run) -> Answer<()> {
        call!(self.writer.call_start(program, options, run))
    }

    fn begin_table(&mut self, table: &writer::Table) -> Answer<()> {
        call!(self.writer.call_begin_table(table))
    }

    fn write_batch(&mut self, batch: &writer::RowBatch) -> Answer<()> {
        call!(self.writer.call_write_batch(batch))
    }

    fn end_table(&mut self) -> Answer<()> {
        call!(self.writer.call_end_table())
    }

    fn finish(&mut self) -> Answer<()> {
        call!(self.writer.call_finish())
    }
}

fn stop(error: wasmtime::Error) -> Stop {
    error.downcast_ref::<Stop>().cloned().unwrap_or_else(|| Stop::from_trap_text(one_line(&error)))
}
