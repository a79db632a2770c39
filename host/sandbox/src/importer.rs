//! Runs an importer on a thread of its own, so that it splits rows while the host converts earlier ones.

use crate::host::Input;
use crate::reader::Reader;
use crate::{Entry, Plugin, Role, codes};
use masterbelt_data::{Candidates, RawBatch, SourceReader};
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::Options;
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

/// The most batches that are asked for before they are needed.
const MOST_AHEAD: usize = 4;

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
    /// The thread is started by the first task, and ends when this is dropped.
    tasks: Option<Sender<Task>>,
    batches_taken: usize,
    batches_ahead: VecDeque<Reply<RawBatch>>,
}

impl Plugin {
    pub fn importer(&self) -> Importer {
        Importer {
            plugin: self.clone(),
            entry: Arc::default(),
            tasks: None,
            batches_taken: 0,
            batches_ahead: VecDeque::new(),
        }
    }
}

impl Importer {
    /// Sets the source entry that the following calls are made for.
    pub fn set_entry(&mut self, entry: Entry) {
        self.entry = Arc::new(entry);
    }

    pub fn open(&mut self, file: SourceInput, diagnostics: &mut Vec<Diagnostic>) -> Option<()> {
        self.plugin.require_role(Role::Importer, &self.entry, diagnostics)?;
        self.between_tables(diagnostics, |reader, diagnostics| reader.open(file, diagnostics))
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
        if self.tasks.is_none() {
            let (sender, tasks) = mpsc::channel::<Task>();
            let plugin = self.plugin.clone();
            let spawned = self.plugin.thread().spawn(move || {
                let mut reader = Reader::new(&plugin);
                tasks.into_iter().for_each(|task| task(&mut reader));
            });
            spawned.map_err(|error| diagnostics.push(codes::cannot_start(self.plugin.name(), error))).ok()?;
            self.tasks = Some(sender);
        }
        let (sender, reply) = mpsc::sync_channel(1);
        let entry = self.entry.clone();
        // If either end is gone, the other has no use for the result or finds out in `receive`.
        _ = self.tasks.as_ref()?.send(Box::new(move |reader| {
            reader.entry = entry;
            let mut diagnostics = Vec::new();
            _ = sender.send((task(reader, &mut diagnostics), diagnostics));
        }));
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
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Candidates> {
        let (master, options) = (master.to_owned(), options.clone());
        self.between_tables(diagnostics, move |reader, diagnostics| {
            reader.candidates(master, &options, diagnostics)
        })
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
