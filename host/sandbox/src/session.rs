//! One instance of a plugin at work: times its calls, and turns what it reports into diagnostics.

use crate::address_space::no_room;
use crate::guest::{Answer, Guest, Stop};
use crate::host::{Host, SharedHost};
use crate::wire::common::{self, CellLocation, Location};
use crate::{Entry, Plugin, WireProgram, codes};
use masterbelt_data::Table;
use masterbelt_diagnostics::{CellPosition, Diagnostic, Span, excerpt};
use std::sync::{Arc, MutexGuard};

/// What the locations in a job's diagnostics can point at.
#[derive(Clone, Copy)]
pub(crate) struct Places<'a> {
    pub entry: &'a Entry,
    pub program: Option<&'a WireProgram<'a>>,
    pub tables: &'a [Table],
    /// The file that an importer has open.
    pub file: Option<&'a Arc<str>>,
}

/// Call it only on a thread whose stack has [`Plugin::stack_need`] to spare.
pub(crate) struct Session {
    plugin: Plugin,
    host: SharedHost,
    /// Started by the first call.
    guest: Option<Box<dyn Guest>>,
}

impl Session {
    pub fn new(plugin: &Plugin) -> Self {
        let host = SharedHost::new(plugin.limits(), plugin.ambient_seed);
        Self { plugin: plugin.clone(), host, guest: None }
    }

    pub fn host(&self) -> MutexGuard<'_, Host> {
        self.host.lock()
    }

    /// Whether an instance has been started, and not stopped since.
    pub fn is_running(&self) -> bool {
        self.guest.is_some()
    }

    /// Makes one call. It fails if the plugin is stopped, refuses, or reports an error.
    pub fn call<T>(
        &mut self,
        places: Places,
        diagnostics: &mut Vec<Diagnostic>,
        call: impl FnOnce(&mut dyn Guest) -> Answer<T>,
    ) -> Option<T> {
        let answer = self.timed(call);
        let first = diagnostics.len();
        let reported = std::mem::take(&mut self.host().reported);
        for diagnostic in reported {
            self.adopt(diagnostic, places, diagnostics);
        }
        let reported_error = masterbelt_diagnostics::has_errors(&diagnostics[first..]);
        match answer {
            Ok(Ok(value)) => return (!reported_error).then_some(value),
            Ok(Err(())) if reported_error => {}
            Ok(Err(())) => diagnostics.push(places.here(codes::failed_silently(self.plugin.name()))),
            Err(stop) => diagnostics.extend(self.explain(stop).map(|reason| places.here(reason))),
        }
        None
    }

    /// Does a step of the host's that can stop the plugin.
    pub fn on_host(
        &mut self,
        places: Places,
        diagnostics: &mut Vec<Diagnostic>,
        step: impl FnOnce(&mut Host) -> Result<(), Stop>,
    ) -> Option<()> {
        let result = step(&mut self.host());
        result.map_err(|stop| diagnostics.extend(self.explain(stop).map(|reason| places.here(reason)))).ok()
    }

    fn timed<T>(&mut self, call: impl FnOnce(&mut dyn Guest) -> Answer<T>) -> Answer<T> {
        self.host().time_left()?;
        self.host().start_clock();
        let started = match self.guest.take() {
            Some(guest) => Ok(guest),
            None => self.plugin.compiled().instantiate(self.host.clone()),
        };
        let answer = started.and_then(|mut guest| {
            let answer = call(&mut *guest)?;
            self.guest = Some(guest);
            Ok(answer)
        });
        self.host().stop_clock();
        answer
    }

    /// Ends the instance.
    fn explain(&mut self, stop: Stop) -> Option<Diagnostic> {
        let ended = std::mem::replace(self, Self::new(&self.plugin));
        let (name, limits) = (self.plugin.name(), self.plugin.limits());
        let host = ended.host();
        Some(match stop {
            Stop::Time => codes::time_limit(name, limits.time_seconds),
            Stop::Memory => codes::memory_limit(name, limits.memory_mib),
            Stop::Stack => codes::stack_limit(name, limits.stack_mib),
            Stop::OutOfBounds => codes::out_of_bounds(name),
            Stop::Output => codes::output_limit(name, limits.output_mib),
            Stop::Diagnostics => codes::diagnostics_limit(name, limits.diagnostics),
            Stop::NoRoom(detail) => no_room(name, detail),
            Stop::Mismatch(detail) => codes::contract_mismatch(name, detail),
            Stop::InputFailed { path, detail } => codes::input_unreadable(path, detail),
            Stop::OutputFailed => return None,
            Stop::Trap(detail) => match (&host.panic_message, host.printed()) {
                (Some(message), _) => codes::panicked(name, message),
                (None, text) if text.is_empty() => codes::trapped(name, detail),
                (None, text) => codes::trapped(name, detail).with_note(codes::printed(text)),
            },
        })
    }

    fn adopt(&self, reported: common::Diagnostic, places: Places, diagnostics: &mut Vec<Diagnostic>) {
        let common::Diagnostic { code, severity, arguments, location, .. } = reported;
        let name = self.plugin.name();
        if !self.plugin.catalog().codes.iter().any(|declared| declared.code == code) {
            return diagnostics.push(places.here(codes::undeclared_code(name, excerpt(&code))));
        }
        let arguments = arguments.into_iter().map(|(name, value)| (name.into(), value)).collect();
        let mut diagnostic = Diagnostic::new(code, severity.into(), arguments);
        if places.locate(&mut diagnostic, location).is_none() {
            diagnostics.push(places.here(codes::invalid_location(name, &diagnostic.code)));
            diagnostic = places.here(diagnostic);
        }
        diagnostics.push(diagnostic);
    }
}

impl<'a> Places<'a> {
    pub fn of_entry(entry: &'a Entry) -> Self {
        Self { entry, program: None, tables: &[], file: None }
    }

    /// Points a diagnostic that has no better place at the entry, and at the open file.
    pub fn here(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.span = self.entry.span.clone().map(Box::new);
        diagnostic.cell = self.file.map(|file| Box::new(CellPosition::file(file.clone())));
        diagnostic
    }

    /// None if there is no such place.
    fn locate(&self, diagnostic: &mut Diagnostic, location: Location) -> Option<()> {
        let boxed = |span: Option<&Span>| span.cloned().map(Box::new);
        match location {
            Location::Entry => diagnostic.span = boxed(self.entry.span.as_ref()),
            Location::Option(name) => {
                diagnostic.span = boxed(self.entry.option_spans.get(&name).or(self.entry.span.as_ref()));
            }
            Location::Source(span) => diagnostic.span = Some(Box::new(self.program?.host_span(&span)?)),
            Location::Cell(CellLocation { sheet, row, column }) => {
                let file = self.file?.clone();
                diagnostic.group = Some(file.clone());
                diagnostic.cell =
                    Some(Box::new(CellPosition { file, sheet: sheet.map(Arc::from), row, column }));
            }
            Location::Row(place) => {
                let table = self.tables.get(place.master as usize)?;
                let row = usize::try_from(place.row).ok().filter(|&row| row < table.row_count)?;
                let program = self.program?.program();
                let master = program.masters.ids().nth(place.master as usize)?;
                let header = &program.masters[master].header;
                let (group, span) = match place.field {
                    None => (header.name.clone(), &header.span),
                    Some(field) => {
                        let field = program.record_fields(master).get(field as usize)?;
                        (format!("{}.{}", header.name, field.name), &field.span)
                    }
                };
                diagnostic.group = Some(group.into());
                match table.position(row, place.field) {
                    Some(cell) => diagnostic.cell = Some(Box::new(cell)),
                    None => diagnostic.span = boxed(Some(span)),
                }
            }
        }
        Some(())
    }
}
