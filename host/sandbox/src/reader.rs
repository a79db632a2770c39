//! The calls to an importer, made in the order that the contract promises.

use crate::host::OpenInput;
use crate::session::{Places, Session};
use crate::wire::{self, CellRules, reader};
use crate::{Entry, Plugin, SourceInput, codes};
use masterbelt_data::{Candidates, RawBatch};
use masterbelt_diagnostics::Diagnostic;
use std::sync::Arc;

/// What a batch takes of the output limit beside its cells, so that tiny ones cannot go on for long.
const BATCH_OVERHEAD_BYTES: usize = 256;
/// Likewise for a candidate, since the host may try them all.
const CANDIDATE_BYTES: usize = 4096;

pub(crate) struct Reader {
    plugin: Plugin,
    session: Session,
    pub entry: Arc<Entry>,
    file: Option<Arc<str>>,
    max_columns: u32,
    progress: Progress,
    /// Why the instance, and the open file with it, was lost.
    stopped_by: Option<Diagnostic>,
}

/// How far the current table has been read.
enum Progress {
    Reading(CellRules),
    Ended,
    Failed,
}

impl Reader {
    pub fn new(plugin: &Plugin) -> Self {
        Self {
            plugin: plugin.clone(),
            session: Session::new(plugin),
            entry: Arc::default(),
            file: None,
            max_columns: 0,
            progress: Progress::Failed,
            stopped_by: None,
        }
    }

    pub fn open(&mut self, input: SourceInput, diagnostics: &mut Vec<Diagnostic>) -> Option<()> {
        let SourceInput { name, path, size, content, max_unpacked_size, max_cell_size, max_columns } = input;
        (self.file, self.max_columns, self.stopped_by) = (Some(path.clone()), max_columns, None);
        self.session.host().input = Some(OpenInput { path, size, content });
        let extensions = Vec::new();
        let file =
            reader::SourceFile { name, size, max_unpacked_size, max_cell_size, max_columns, extensions };
        self.job(diagnostics, |session, places, diagnostics| {
            session.call(places, diagnostics, |guest| guest.open(&file))
        })
    }

    pub fn candidates(
        &mut self,
        request: &reader::Request,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Candidates> {
        let plugin = self.plugin.clone();
        self.job(diagnostics, |session, places, diagnostics| {
            let list = session.call(places, diagnostics, |guest| guest.candidates(request))?;
            let bytes = (list.tables.len() + list.extensions.len()).saturating_mul(CANDIDATE_BYTES);
            let extensions = list.tables.iter().flat_map(|table| &table.extensions);
            let payloads: usize = extensions.map(|extension| extension.payload.len()).sum();
            session.on_host(places, diagnostics, |host| host.count_output(bytes.saturating_add(payloads)))?;
            wire::candidates(list)
                .map_err(|field| diagnostics.push(places.here(codes::malformed_batch(plugin.name(), field))))
                .ok()
        })
    }

    /// Shares the time limit of `candidates`, or else a long list of them would multiply it.
    pub fn begin(&mut self, candidate: u32, diagnostics: &mut Vec<Diagnostic>) -> Option<()> {
        self.step(diagnostics, |session, places, diagnostics| {
            session.call(places, diagnostics, |guest| guest.begin(candidate))
        })?;
        self.progress = Progress::Reading(CellRules::new(self.max_columns));
        Some(())
    }

    /// After the end or a failure, which reading ahead passes, the guest is not asked again.
    pub fn next_batch(&mut self, diagnostics: &mut Vec<Diagnostic>) -> Option<RawBatch> {
        let mut rules = match self.progress {
            Progress::Reading(rules) => rules,
            Progress::Ended => return Some(RawBatch::default()),
            Progress::Failed => return None,
        };
        let plugin = self.plugin.clone();
        let batch = self.step(diagnostics, |session, places, diagnostics| {
            let batch = session.call(places, diagnostics, |guest| guest.next_batch())?;
            let numbers = batch.cell_ends.len() + batch.row_ends.len() + batch.row_numbers.len();
            let payloads: usize = batch.extensions.iter().map(|extension| extension.payload.len()).sum();
            let bytes = BATCH_OVERHEAD_BYTES + batch.text.len() + payloads + numbers * size_of::<u32>();
            session.on_host(places, diagnostics, |host| host.count_output(bytes))?;
            rules
                .check(batch)
                .map_err(|field| diagnostics.push(places.here(codes::malformed_batch(plugin.name(), field))))
                .ok()
        })?;
        self.progress = if batch.row_ends.is_empty() { Progress::Ended } else { Progress::Reading(rules) };
        Some(batch)
    }

    /// A step with fresh limits.
    fn job<T>(
        &mut self,
        diagnostics: &mut Vec<Diagnostic>,
        step: impl FnOnce(&mut Session, Places, &mut Vec<Diagnostic>) -> Option<T>,
    ) -> Option<T> {
        self.session.host().start_job();
        self.step(diagnostics, step)
    }

    fn step<T>(
        &mut self,
        diagnostics: &mut Vec<Diagnostic>,
        step: impl FnOnce(&mut Session, Places, &mut Vec<Diagnostic>) -> Option<T>,
    ) -> Option<T> {
        self.progress = Progress::Failed;
        let places = Places { file: self.file.as_ref(), ..Places::of_entry(&self.entry) };
        if let Some(reason) = &self.stopped_by {
            diagnostics.push(places.here(reason.clone()));
            return None;
        }
        let result = step(&mut self.session, places, diagnostics);
        if !self.session.is_running() {
            self.stopped_by = diagnostics.last().cloned();
        }
        result
    }
}
