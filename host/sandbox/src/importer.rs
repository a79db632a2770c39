//! Runs an importer. For a large file it has a thread, and splits rows while the host converts earlier ones.

use crate::host::Input;
use crate::reader::Reader;
use crate::{Entry, Plugin, Role, codes, wire};
use masterbelt_data::{Candidates, RawBatch, SourceReader};
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::Options;
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

/// The most batches that are asked for before they are needed.
const MOST_AHEAD: usize = 4;
/// Up to this size, passing work between two threads costs more than their overlap saves.
const SMALL_FILE_BYTES: u64 = 512 << 10;

/// A file for an importer to open.
pub struct SourceInput {
    /// As the source entry spells it.
    pub name: String,
    /// As positions in it are shown.
    pub path: Arc<str>,
    pub size: u64,
    pub content: Box<dyn Input>,
    pub max_unpacked_size: u64,
    pub max_cell_size: u32,
    pub max_columns: u32,
}

type Task = Box<dyn FnOnce(&mut Reader) + Send>;
type Reply<T> = Receiver<(Option<T>, Vec<Diagnostic>)>;

/// Reads one file after another with one instance, and starts a new one after a trap.
pub struct Importer {
    plugin: Plugin,
    entry: Arc<Entry>,
    /// Here until a thread takes it over.
    reader: Option<Reader>,
    /// The thread ends when this is dropped.
    tasks: Option<Sender<Task>>,
    spare_stack_bytes: usize,
    batches_taken: usize,
    batches_ahead: VecDeque<Reply<RawBatch>>,
}

impl Plugin {
    pub fn importer(&self) -> Importer {
        Importer {
            plugin: self.clone(),
            entry: Arc::default(),
            reader: Some(Reader::new(self)),
            tasks: None,
            spare_stack_bytes: 0,
            batches_taken: 0,
            batches_ahead: VecDeque::new(),
        }
    }
}

impl Importer {
    /// Lets small files be read on the caller's thread. Every caller's stack must have this much to spare.
    pub fn with_spare_stack(self, spare_stack_bytes: usize) -> Self {
        Self { spare_stack_bytes, ..self }
    }

    /// Sets the source entry that the following calls are made for.
    pub fn set_entry(&mut self, entry: Entry) {
        self.entry = Arc::new(entry);
    }

    pub fn open(&mut self, file: SourceInput, diagnostics: &mut Vec<Diagnostic>) -> Option<()> {
        self.plugin.require_role(Role::Importer, &self.entry, diagnostics)?;
        if file.size > SMALL_FILE_BYTES {
            self.start_thread(diagnostics)?;
        }
        self.between_tables(diagnostics, |reader, diagnostics| reader.open(file, diagnostics))
    }

    /// Does nothing if the thread is running.
    fn start_thread(&mut self, diagnostics: &mut Vec<Diagnostic>) -> Option<()> {
        if self.tasks.is_none() {
            let (sender, tasks) = mpsc::channel::<Task>();
            let mut reader = self.reader.take().unwrap_or_else(|| Reader::new(&self.plugin));
            let spawned =
                self.plugin.thread().spawn(move || tasks.into_iter().for_each(|task| task(&mut reader)));
            spawned
                .map_err(|error| diagnostics.push(crate::address_space::no_room(self.plugin.name(), error)))
                .ok()?;
            self.tasks = Some(sender);
        }
        Some(())
    }

    /// What was read ahead is dropped with its diagnostics, since nobody asked for it.
    fn between_tables<T: Send + 'static>(
        &mut self,
        diagnostics: &mut Vec<Diagnostic>,
        task: impl FnOnce(&mut Reader, &mut Vec<Diagnostic>) -> Option<T> + Send + 'static,
    ) -> Option<T> {
        self.batches_taken = 0;
        self.batches_ahead.clear();
        let reply = self.send(diagnostics, task)?;
        self.receive(reply, diagnostics)
    }

    fn send<T: Send + 'static>(
        &mut self,
        diagnostics: &mut Vec<Diagnostic>,
        task: impl FnOnce(&mut Reader, &mut Vec<Diagnostic>) -> Option<T> + Send + 'static,
    ) -> Option<Reply<T>> {
        let (sender, reply) = mpsc::sync_channel(1);
        let entry = self.entry.clone();
        // If either end is gone, the other has no use for the result or finds out in `receive`.
        let run = move |reader: &mut Reader| {
            reader.entry = entry;
            let mut diagnostics = Vec::new();
            _ = sender.send((task(reader, &mut diagnostics), diagnostics));
        };
        match &mut self.reader {
            Some(reader) if self.plugin.stack_need() <= self.spare_stack_bytes => run(reader),
            _ => {
                self.start_thread(diagnostics)?;
                _ = self.tasks.as_ref()?.send(Box::new(run));
            }
        }
        Some(reply)
    }

    fn receive<T>(&self, reply: Reply<T>, diagnostics: &mut Vec<Diagnostic>) -> Option<T> {
        let lost = |error| (None, vec![codes::trapped(self.plugin.name(), error)]);
        let (value, found) = reply.recv().unwrap_or_else(lost);
        diagnostics.extend(found);
        value
    }
}

impl SourceReader for Importer {
    fn candidates(
        &mut self,
        master: &str,
        options: &Options,
        comment: Option<&str>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Candidates> {
        let request = wire::request(master, options, comment);
        self.between_tables(diagnostics, move |reader, diagnostics| reader.candidates(&request, diagnostics))
    }

    fn begin(&mut self, candidate: u32, diagnostics: &mut Vec<Diagnostic>) -> Option<()> {
        self.between_tables(diagnostics, move |reader, diagnostics| reader.begin(candidate, diagnostics))
    }

    fn next_batch(&mut self, diagnostics: &mut Vec<Diagnostic>) -> Option<RawBatch> {
        // The first batch may be wanted for its header alone, so reading ahead starts slowly.
        while self.batches_ahead.len() <= self.batches_taken.min(MOST_AHEAD) {
            let reply = self.send(diagnostics, |reader, diagnostics| reader.next_batch(diagnostics))?;
            self.batches_ahead.push_back(reply);
        }
        self.batches_taken += 1;
        let reply = self.batches_ahead.pop_front()?;
        self.receive(reply, diagnostics)
    }
}
