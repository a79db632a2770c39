//! Gathers the diagnostics of every file in the protocol's form, and tells which lists have changed.

use crate::analysis::Files;
use crate::data::Report;
use crate::documents::Documents;
use crate::places::Places;
use crate::workspace::Workspace;
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString, Position,
    PublishDiagnosticsParams, Range, Uri,
};
use masterbelt_diagnostics::{Diagnostic, Locale, Registry, Severity, codes as notes};
use masterbelt_project::Project;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

type ByFile = BTreeMap<PathBuf, Vec<lsp_types::Diagnostic>>;

#[derive(Default)]
pub struct Problems {
    /// The last check of each project's data, by root.
    pub reports: BTreeMap<PathBuf, Report>,
    /// What the editor shows, and under which URI.
    published: BTreeMap<PathBuf, (Uri, Vec<lsp_types::Diagnostic>)>,
}

impl Problems {
    /// The lists that differ from the last ones, and those of the `edited` files in any case.
    pub fn changes(
        &mut self,
        workspace: &Workspace,
        edited: &BTreeSet<PathBuf>,
        registry: &Registry,
        locale: Locale,
    ) -> Vec<PublishDiagnosticsParams> {
        let is_valid = |root: &PathBuf| workspace.projects.get(root).is_some_and(|it| it.failure.is_none());
        self.reports.retain(|root, _| is_valid(root));
        let mut current = of_programs(workspace, registry, locale);
        self.add_data(&mut current, &workspace.documents, locale);
        for path in self.published.keys().chain(edited) {
            current.entry(path.clone()).or_default();
        }
        let mut changes = Vec::new();
        for (path, diagnostics) in current {
            let (document, earlier) = (workspace.documents.open.get(&path), self.published.remove(&path));
            let is_same = earlier.as_ref().is_some_and(|(_, shown)| *shown == diagnostics);
            // A closed buffer may have had a URI that no path leads to.
            let earlier_uri = earlier.map(|(uri, _)| uri).filter(|_| document.is_none());
            let Some(uri) = earlier_uri.or_else(|| workspace.documents.uri(&path)) else { continue };
            if !is_same || edited.contains(&path) {
                let version = document.map(|document| document.version);
                changes.push(PublishDiagnosticsParams::new(uri.clone(), diagnostics.clone(), version));
            }
            if !diagnostics.is_empty() {
                self.published.insert(path, (uri, diagnostics));
            }
        }
        changes
    }

    fn add_data(&self, all: &mut ByFile, documents: &Documents, locale: Locale) {
        for Report { diagnostics, registry, files, .. } in self.reports.values() {
            // An edit moves the text under a span, and the next save brings the diagnostic back.
            let is_current = |diagnostic: &&Diagnostic| {
                let span = diagnostic.span.as_ref().filter(|_| diagnostic.cell.is_none());
                span.and_then(|span| files.named(&span.file)).is_none_or(|(path, file)| {
                    documents.open.get(path).is_none_or(|document| document.text == file.text())
                })
            };
            let found =
                Converter::new(documents, files, registry, locale).all(diagnostics.iter().filter(is_current));
            merge(all, found);
        }
    }
}

fn of_programs(workspace: &Workspace, registry: &Registry, locale: Locale) -> ByFile {
    let mut all = ByFile::new();
    for (diagnostics, files) in workspace.projects.values().filter_map(|it| it.failure.as_ref()) {
        merge(
            &mut all,
            Converter::new(&workspace.documents, files, registry, locale).all(diagnostics.iter()),
        );
    }
    // What was found under an earlier configuration would point into its old text.
    let broken: Vec<_> = all.keys().cloned().collect();
    let mut taken: HashSet<&Path> = broken.iter().map(PathBuf::as_path).collect();
    for analysis in &workspace.analyses {
        let converter = Converter::new(&workspace.documents, &analysis.files, registry, locale);
        let mut found = converter.all(analysis.diagnostics.iter());
        found.retain(|path, _| !taken.contains(path.as_path()));
        merge(&mut all, found);
        taken.extend(analysis.modules().iter().map(|(path, _)| path.as_path()));
    }
    all
}

/// Leaves out what is already there.
fn merge(all: &mut ByFile, more: ByFile) {
    for (path, mut diagnostics) in more {
        let known = all.entry(path).or_default();
        diagnostics.retain(|diagnostic| !known.contains(diagnostic));
        known.append(&mut diagnostics);
    }
}

struct Converter<'a> {
    places: Places<'a>,
    root: &'a Path,
    registry: &'a Registry,
    locale: Locale,
}

impl<'a> Converter<'a> {
    fn new(documents: &'a Documents, files: &'a Files, registry: &'a Registry, locale: Locale) -> Self {
        Self { places: Places::new(documents, files), root: &files.root, registry, locale }
    }

    fn all(mut self, diagnostics: impl Iterator<Item = &'a Diagnostic>) -> ByFile {
        let mut by_file = ByFile::new();
        for (path, converted) in diagnostics.filter_map(|diagnostic| self.one(diagnostic)) {
            by_file.entry(path).or_default().push(converted);
        }
        by_file
    }

    fn one(&mut self, diagnostic: &'a Diagnostic) -> Option<(PathBuf, lsp_types::Diagnostic)> {
        let headline = self.registry.message(diagnostic, self.locale);
        let (mut message, mut related) = (headline.clone(), Vec::new());
        for note in &diagnostic.notes {
            let text = self.registry.note(note, self.locale);
            match &note.span {
                Some(span) => related.push((span, text)),
                None => message += &format!("\n{text}"),
            }
        }
        let (path, range) = match (&diagnostic.cell, &diagnostic.span) {
            (Some(cell), span) => {
                related.extend(span.as_deref().map(|span| (span, headline)));
                // A workbook has no lines.
                let line = cell.row.filter(|_| cell.sheet.is_none());
                if cell.sheet.is_some() {
                    message +=
                        &format!("\n{}", self.registry.message(&notes::data_position(cell), self.locale));
                }
                let whole =
                    |line: u32| Range::new(Position::new(line, 0), Position::new(line.saturating_add(1), 0));
                (self.places.real_path(&cell.file), line.map(whole).unwrap_or_default())
            }
            (None, Some(span)) => self.places.place(span),
            (None, None) => (Project::config_path(self.root, None)?, Range::default()),
        };
        let related = related.into_iter().filter_map(|(span, message)| {
            Some(DiagnosticRelatedInformation { location: self.places.location(span)?, message })
        });
        let converted = lsp_types::Diagnostic {
            range,
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Info => DiagnosticSeverity::INFORMATION,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(diagnostic.code.to_string())),
            source: Some("masterbelt".to_owned()),
            message,
            related_information: Some(related.collect::<Vec<_>>()).filter(|related| !related.is_empty()),
            tags: masterbelt_lint::marks_dead_code(diagnostic).then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Default::default()
        };
        Some((path, converted))
    }
}
