//! Source snippets and colour.

use super::Reporter;
use super::text::{place, printable};
use crate::{Diagnostic, Severity, SourceFile, Span};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use std::io::{self, Write};

impl Reporter<'_> {
    /// Shows each span in its file, where `sources` has that file.
    pub fn pretty(
        &self,
        diagnostics: &[Diagnostic],
        sources: &[SourceFile],
        colour: bool,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let (shown, summaries) = self.cut(diagnostics);
        for diagnostic in shown {
            writeln!(out, "{}\n", renderer.render(&[self.group(diagnostic, sources)]))?;
        }
        self.summaries(&summaries, out)
    }

    fn group<'a>(&self, diagnostic: &'a Diagnostic, sources: &'a [SourceFile]) -> Group<'a> {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Info => Level::INFO,
            Severity::Hint => Level::HELP.with_name("hint"),
        };
        let message = printable(&self.registry.message(diagnostic, self.locale));
        let mut group = Group::with_title(level.primary_title(message).id(printable(&diagnostic.code)));
        if let Some((snippet, bytes)) = diagnostic.span.as_deref().and_then(|span| snippet(span, sources)) {
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(bytes)));
        } else if let Some(place) = place(diagnostic) {
            group = group.element(Origin::path(printable(&place)));
        }
        for note in &diagnostic.notes {
            let text = printable(&self.registry.note(note, self.locale));
            group = match note.span.as_ref().and_then(|span| snippet(span, sources)) {
                Some((snippet, bytes)) => {
                    group.element(snippet.annotation(AnnotationKind::Context.span(bytes).label(text)))
                }
                None => group.element(Level::NOTE.message(text)),
            };
        }
        group.elements(self.data_position(diagnostic).map(|text| Level::NOTE.message(printable(&text))))
    }
}

/// The lines that a span touches, and the span's bytes within them.
fn snippet<'a>(
    span: &Span,
    sources: &'a [SourceFile],
) -> Option<(Snippet<'a, Annotation<'a>>, std::ops::Range<usize>)> {
    let file = sources.iter().find(|file| *file.path() == span.file)?;
    let start = file.line_start(span.start.line)?;
    let end = file.line_start(span.end.line.saturating_add(1)).unwrap_or(file.text().len());
    let lines = file.text().get(start..end)?;
    let bytes = span.range().start.checked_sub(start)?..span.range().end.checked_sub(start)?;
    lines.get(bytes.clone())?;
    Some((Snippet::source(lines).line_start(span.start.line as usize + 1).path(&**file.path()), bytes))
}
