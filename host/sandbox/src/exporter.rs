//! Runs an exporter.

use crate::session::{Places, Session};
use crate::wire::{self, writer};
use crate::{Job, Plugin, Role};
use masterbelt_data::Table;
use masterbelt_diagnostics::Diagnostic;
use std::io::{self, Write};
use std::sync::mpsc;

/// How far the guest may get ahead of the file.
const PENDING_CHUNKS: usize = 8;

/// What an exporter is told about the run, since it has no clock.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Run {
    pub host_version: String,
    /// RFC 3339, in UTC.
    pub created_at: String,
}

impl Plugin {
    /// `tables` has one table for each master. `Err` means that `out` failed, and `Ok(None)` that the
    /// plugin did. After either, what was written must be thrown away.
    pub fn export(
        &self,
        job: Job,
        tables: &[Table],
        run: &Run,
        out: &mut dyn Write,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> io::Result<Option<()>> {
        if self.accept(Role::Exporter, job, diagnostics).is_none() {
            return Ok(None);
        }
        let program = job.program.view(&self.description().features);
        let (sender, receiver) = mpsc::sync_channel(PENDING_CHUNKS);
        let export = |session: &mut Session, diagnostics: &mut Vec<Diagnostic>| {
            session.host().output = Some(sender);
            send_tables(session, job, &program, tables, run, diagnostics)
        };
        let mut written = Ok(());
        let write = || written = receiver.into_iter().try_for_each(|chunk| out.write_all(&chunk));
        let exported = self.in_session(diagnostics, export, write);
        written.map(|()| exported)
    }
}

fn send_tables(
    session: &mut Session,
    job: Job,
    program: &wire::ir::Program,
    tables: &[Table],
    run: &Run,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<()> {
    let places = Places { program: Some(job.program), tables, ..Places::of_entry(job.entry) };
    let options = wire::options(job.options);
    let Run { host_version, created_at } = run.clone();
    let run = writer::Run { host_version, created_at, extensions: Vec::new() };
    session.call(places, diagnostics, |guest| guest.start(program, &options, &run))?;
    for ((id, master), table) in job.program.program().masters.iter().zip(tables) {
        let heading = writer::Table {
            master: id.index() as u32,
            row_count: table.row_count as u64,
            in_key_order: table.is_in_key_order(&master.key),
            extensions: Vec::new(),
        };
        session.call(places, diagnostics, |guest| guest.begin_table(&heading))?;
        for batch in wire::row_batches(table) {
            session.call(places, diagnostics, |guest| guest.write_batch(&batch))?;
        }
        session.call(places, diagnostics, |guest| guest.end_table())?;
    }
    session.call(places, diagnostics, |guest| guest.finish())?;
    session.on_host(places, diagnostics, |host| host.send_output())
}
