//! Reads every master's sources, in parallel.

use super::{Request, Run, open_source, schedule};
use crate::config::{Located, has_required, typed_options};
use crate::plugins::source_options;
use crate::{Project, STACK_SIZE};
use masterbelt_data::{Import, Table};
use masterbelt_diagnostics::{Diagnostic, has_errors};
use masterbelt_eval::Evaluator;
use masterbelt_ir::{MasterId, Options, Program, Source};
use masterbelt_sandbox::{Entry, Importer, Plugin, Role};
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

/// One master's rows as they were read, without those that had errors.
pub struct Imported {
    pub table: Table,
    pub diagnostics: Vec<Diagnostic>,
}

/// What all the groups of one run share.
struct Importing<'a> {
    project: &'a Project,
    program: &'a Program,
    evaluator: &'a Evaluator<'a>,
    request: Request<'a>,
    kinds: HashMap<&'a str, Kind>,
}

/// An importer, as this project has set it up.
struct Kind {
    plugin: Plugin,
    defaults: Options,
    default_places: Entry,
    /// Instances that have finished with a file, since starting one costs more than a small file does.
    idle: Mutex<Vec<Importer>>,
}

/// A file that a group reads.
#[derive(Default)]
struct SharedFile {
    readers_left: usize,
    /// None before the first reader, and Some(None) if it could not be opened.
    importer: Option<Option<Importer>>,
}

impl Run<'_> {
    /// By master. None if the importers could not be set up.
    pub(super) fn import(
        &mut self,
        program: &Program,
        evaluator: &Evaluator<'_>,
        request: Request<'_>,
    ) -> Option<Vec<Imported>> {
        let kinds = self.kinds(program)?;
        request.expect(program.masters.values().map(|master| master.sources.len()).sum());
        let importing = Importing { project: self.project, program, evaluator, request, kinds };
        let groups = schedule::groups(program);
        let mut imported: Vec<_> = groups.par_iter().flat_map_iter(|group| importing.group(group)).collect();
        imported.sort_by_key(|(master, _)| *master);
        Some(imported.into_iter().map(|(_, imported)| imported).collect())
    }

    fn kinds<'p>(&mut self, program: &'p Program) -> Option<HashMap<&'p str, Kind>> {
        let mut configured = HashMap::new();
        for (kind, settings) in &self.project.config.importers {
            let plugin =
                self.plugins.require(Role::Importer, kind).map_err(|error| self.diagnostics.push(error));
            let specs = plugin.map(|plugin| source_options(&plugin));
            let options =
                specs.map(|specs| typed_options(&kind.value, settings, &specs, &mut self.diagnostics));
            let spans =
                settings.iter().map(|setting| (setting.name.value.clone(), setting.value_span.clone()));
            let places = Entry { span: None, option_spans: spans.collect() };
            configured.insert(kind.value.as_str(), (options.ok().flatten().unwrap_or_default(), places));
        }
        let mut kinds = HashMap::new();
        for source in program.masters.values().flat_map(|master| &master.sources) {
            if !kinds.contains_key(source.kind.as_str()) {
                let plugin = self.plugins.require(Role::Importer, &located_kind(source));
                let plugin = plugin.map_err(|error| self.diagnostics.push(error)).ok()?;
                let (defaults, default_places) = configured.remove(source.kind.as_str()).unwrap_or_default();
                kinds.insert(
                    source.kind.as_str(),
                    Kind { plugin, defaults, default_places, idle: Mutex::default() },
                );
            }
        }
        (!has_errors(&self.diagnostics)).then_some(kinds)
    }
}

impl Importing<'_> {
    fn group(&self, masters: &[MasterId]) -> Vec<(MasterId, Imported)> {
        let mut files: HashMap<(&str, &str), SharedFile> = HashMap::new();
        for source in masters.iter().flat_map(|&master| &self.program.masters[master].sources) {
            files.entry((&source.kind, &source.path)).or_default().readers_left += 1;
        }
        let import = |&master: &MasterId| {
            let mut imported = Imported { table: Table::new(self.program, master), diagnostics: Vec::new() };
            for source in &self.program.masters[master].sources {
                let kind = &self.kinds[source.kind.as_str()];
                let file = files.entry((&source.kind, &source.path)).or_default();
                self.request.step(&source.path, || self.source(master, source, kind, file, &mut imported));
                file.readers_left -= 1;
                if file.readers_left == 0 {
                    kind.idle().extend(file.importer.take().flatten());
                }
            }
            (master, imported)
        };
        masters.iter().map(import).collect()
    }

    fn source(
        &self,
        master: MasterId,
        source: &Source,
        kind: &Kind,
        file: &mut SharedFile,
        into: &mut Imported,
    ) {
        let Imported { table, diagnostics } = into;
        let Some((options, entry)) = self.options(source, kind, diagnostics) else { return };
        let path = self.project.shown(source.path.as_ref());
        let limits = &self.project.config.limits.data;
        let opened = file.importer.get_or_insert_with(|| {
            let input = open_source(&self.project.root.join(&source.path), &path, limits);
            let input = input.map_err(|error| diagnostics.push(error.at(source.span.clone()))).ok()?;
            let idle = kind.idle().pop();
            let mut importer =
                idle.unwrap_or_else(|| kind.plugin.importer().with_spare_stack(STACK_SIZE / 2));
            importer.set_entry(entry.clone());
            importer.open(input, diagnostics).map(|()| importer)
        });
        if let Some(importer) = opened {
            importer.set_entry(entry);
            let import =
                Import { program: self.program, master, source, path: &path, options: &options, limits };
            masterbelt_data::import(&import, importer, table, diagnostics);
        }
    }

    /// The entry's own options over the configured defaults, and where each was written.
    fn options(
        &self,
        source: &Source,
        kind: &Kind,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<(Options, Entry)> {
        let mut options = kind.defaults.clone();
        let mut entry = Entry { span: Some(source.span.clone()), ..kind.default_places.clone() };
        let specs = source_options(&kind.plugin);
        for option in &source.options {
            let span = self.program.expressions[option.value].span.clone();
            let value =
                self.evaluator.option_value(option.value).map_err(|error| diagnostics.push(error)).ok()?;
            let spec = specs.iter().find(|spec| spec.name == option.name);
            if let Some(error) = spec.and_then(|spec| crate::config::choice_fault(&source.kind, spec, &value))
            {
                diagnostics.push(error.at(span));
                return None;
            }
            options.insert(option.name.clone(), value);
            entry.option_spans.insert(option.name.clone(), span);
        }
        has_required(&located_kind(source), &options, &specs, diagnostics).then_some((options, entry))
    }
}

impl Kind {
    fn idle(&self) -> std::sync::MutexGuard<'_, Vec<Importer>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn located_kind(source: &Source) -> Located<String> {
    Located { value: source.kind.clone(), span: source.span.clone() }
}
