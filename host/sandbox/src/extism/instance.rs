//! Calls a module's exports.

use super::imports::Context;
use super::prepare::INITIALISE;
use super::{from_json, to_json};
use crate::guest::{Answer, Compiled, EPOCH, Guest, Stop, one_line};
use crate::host::SharedHost;
use crate::outline::{CONTRACT_VERSION, EXTISM_PREFIX};
use crate::wire::{common, generator, ir, plugin, reader, writer};
use ::extism::{CompiledPlugin, Plugin};
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};

pub(super) struct CompiledModule(pub CompiledPlugin);

impl Compiled for CompiledModule {
    fn instantiate(&self, host: SharedHost) -> Result<Box<dyn Guest>, Stop> {
        let plugin = Plugin::new_from_compiled(&self.0).map_err(|error| Stop::Mismatch(one_line(&error)))?;
        // Extism's own timeout is for one call, and counts the time spent in the host.
        let (alive, dropped) = mpsc::channel();
        let (cancel, watched) = (plugin.cancel_handle(), host.clone());
        let watch = move || {
            while dropped.recv_timeout(EPOCH) == Err(RecvTimeoutError::Timeout) {
                if watched.lock().time_left().is_err() {
                    _ = cancel.cancel();
                }
            }
        };
        std::thread::Builder::new().spawn(watch).map_err(|error| Stop::Trap(error.to_string()))?;
        let mut instance =
            Instance { plugin, context: Context { host, stopped: Default::default() }, _alive: alive };
        instance.call_export(INITIALISE, "")?;
        Ok(Box::new(instance))
    }
}

struct Instance {
    /// Dropping it ends the thread that watches the time.
    _alive: Sender<()>,
    plugin: Plugin,
    context: Context,
}

impl Instance {
    fn call<T: DeserializeOwned>(&mut self, function: &str, arguments: Value) -> Result<T, Stop> {
        let export = format!("{EXTISM_PREFIX}{}_{function}", CONTRACT_VERSION.replace('.', "_"));
        if !self.plugin.function_exists(&export) {
            return Err(Stop::Mismatch(format!("{export}: () -> i32")));
        }
        // Base64 takes four bytes for three, and a number in JSON up to eleven for four.
        let most_bytes = self.context.host.lock().limits.output_bytes() * 3;
        let output = self.call_export(&export, &arguments.to_string())?;
        if output.len() as u64 > most_bytes { Err(Stop::Output) } else { from_json::read(output) }
    }

    fn call_export(&mut self, export: &str, input: &str) -> Result<&[u8], Stop> {
        let result = self.plugin.call_with_host_context(export, input, self.context.clone());
        result.map_err(|error| match (self.context.stopped.get(), error.root_cause().to_string().as_str()) {
            (Some(stop), _) => stop.clone(),
            (_, "timeout") => Stop::Time,
            (_, "oom") => Stop::Memory,
            _ => Stop::from_trap_text(one_line(&error)),
        })
    }
}

/// Passes the arguments as an object, under the names of these variables.
macro_rules! call {
    ($this:ident.$function:ident($($argument:ident),*)) => {{
        let arguments = [$((stringify!($argument).to_owned(), to_json::value(&$argument)?)),*];
        $this.call(stringify!($function), Value::Object(serde_json::Map::from_iter::<[(String, Value); _]>(arguments)))
    }};
}

impl Guest for Instance {
    fn describe(&mut self) -> Answer<plugin::Description> {
        call!(self.describe()).map(Ok)
    }

    fn generate(&mut self, program: &ir::Program, options: &common::Options) -> Answer<Vec<generator::File>> {
        call!(self.generate(program, options))
    }

    fn open(&mut self, file: &reader::SourceFile) -> Answer<()> {
        call!(self.open(file))
    }

    fn candidates(&mut self, request: &reader::Request) -> Answer<reader::CandidateList> {
        call!(self.candidates(request))
    }

    fn begin(&mut self, candidate: u32) -> Answer<()> {
        call!(self.begin(candidate))
    }

    fn next_batch(&mut self) -> Answer<reader::CellBatch> {
        call!(self.next_batch())
    }

    fn start(&mut self, program: &ir::Program, options: &common::Options, run: &writer::Run) -> Answer<()> {
        call!(self.start(program, options, run))
    }

    fn begin_table(&mut self, table: &writer::Table) -> Answer<()> {
        call!(self.begin_table(table))
    }

    fn write_batch(&mut self, batch: &writer::RowBatch) -> Answer<()> {
        call!(self.write_batch(batch))
    }

    fn end_table(&mut self) -> Answer<()> {
        call!(self.end_table())
    }

    fn finish(&mut self) -> Answer<()> {
        call!(self.finish())
    }
}
