//! `begin` starts at the top of a table, whatever the importer has read before.
//!
//! The host goes back only for some files, such as one that two masters share, so this asks the importer itself.

use super::Subject;
use crate::execution::Execution;
use crate::expect::diagnostics::messages;
use anyhow::{Result, ensure};
use masterbelt_data::{CellKind, Limits, RawBatch, SourceReader};
use masterbelt_diagnostics::{Diagnostic, excerpt};
use masterbelt_eval::Evaluator;
use masterbelt_ir::{OptionValue, Options, Program, Source};
use masterbelt_project::config::{choice_fault, typed_options};
use masterbelt_project::source_options;
use masterbelt_sandbox::{Importer, SourceInput};
use std::sync::atomic::Ordering::Relaxed;

/// These keep a file of many sheets, or of very many rows, affordable.
const MOST_CANDIDATES: usize = 3;
const MOST_ROWS: usize = 200_000;

/// A row as the host sees it, wherever the batches were cut.
#[derive(PartialEq)]
struct Row {
    number: u32,
    line: u32,
    /// Each with its column.
    cells: Vec<(u32, CellKind, String)>,
}

/// One source entry's request.
struct Request<'a> {
    master: &'a str,
    path: &'a str,
    content: &'a [u8],
    /// Without the host's own.
    options: Options,
    comment: Option<String>,
}

/// One instance of the importer. A method that gives None has failed.
struct Reader<'a> {
    subject: &'a Subject,
    request: &'a Request<'a>,
    importer: Importer,
    diagnostics: Vec<Diagnostic>,
}

/// What is done to an instance that has the file open, before a candidate is begun.
type History = fn(&mut Reader, u32) -> Option<()>;

/// They follow each other on one instance, and the table is read to its end after each.
const HISTORIES: [(&str, History); 5] = [
    ("after the candidates before it", |_, _| Some(())),
    ("again after its last row", |_, _| Some(())),
    ("again after its first batch", |reader, candidate| {
        reader.importer.begin(candidate, &mut reader.diagnostics)?;
        reader.importer.next_batch(&mut reader.diagnostics).map(drop)
    }),
    ("for a second source entry", |reader, _| reader.candidates().map(drop)),
    ("after another file", |reader, _| {
        let content = reader.request.content;
        // Half a file may well be refused.
        _ = reader.open(&content[..content.len() / 2]).and_then(|_| reader.table(0));
        reader.open(content).map(drop)
    }),
];

pub fn check(subject: &Subject, execution: &Execution) -> Result<()> {
    let Some(program) = &execution.program else { return Ok(()) };
    for master in program.masters.values() {
        for source in master.sources.iter().filter(|source| source.kind == subject.kind()) {
            let (Some(content), Some(mut options)) =
                (execution.files.get(&source.path), options(subject, execution, program, source))
            else {
                continue;
            };
            let comment = match options.get("comment") {
                Some(OptionValue::String(text)) if !text.is_empty() => Some(text.clone()),
                _ => None,
            };
            options.retain(|name, _| subject.plugin.description().options.iter().any(|it| it.name == *name));
            let request =
                Request { master: &master.header.name, path: &source.path, content, options, comment };
            check_request(subject, &request, execution)?;
        }
    }
    Ok(())
}

/// The entry's own over the configured ones. None where the case is about a bad option.
fn options(subject: &Subject, execution: &Execution, program: &Program, source: &Source) -> Option<Options> {
    let mut options = Options::new();
    for (_, settings) in execution.importers.iter().filter(|(kind, _)| kind.value == source.kind) {
        options.extend(typed_options(
            &source.kind,
            settings,
            &source_options(&subject.plugin),
            &mut Vec::new(),
        )?);
    }
    let evaluator = Evaluator::new(program, masterbelt_eval::Limits::default());
    for option in &source.options {
        options.insert(option.name.clone(), evaluator.option_value(option.value).ok()?);
    }
    // The host never passes on a word that is not among an option's choices.
    let specs = subject.plugin.description().options.iter();
    let mut given = specs.filter_map(|spec| Some((spec, options.get(&spec.name)?)));
    given.all(|(spec, value)| choice_fault(&source.kind, spec, value).is_none()).then_some(options)
}

fn check_request(subject: &Subject, request: &Request, execution: &Execution) -> Result<()> {
    let opened = || {
        let mut reader =
            Reader { subject, request, importer: subject.plugin.importer(), diagnostics: Vec::new() };
        reader.open(request.content).map(|count| (reader, count))
    };
    // What a new instance refuses is a matter for the case's own expectations.
    let Some((mut used, count)) = opened() else { return Ok(()) };
    for candidate in 0..count.min(MOST_CANDIDATES) as u32 {
        let Some(expected) = opened().and_then(|(mut new, _)| new.table(candidate)) else { continue };
        for (when, history) in HISTORIES {
            used.diagnostics.clear();
            let found = history(&mut used, candidate).and_then(|()| used.table(candidate));
            ensure!(
                found.as_ref() == Some(&expected),
                "`begin` does not start at the top: candidate {candidate} of `{}` differs when it is begun {when}\n{}",
                request.path,
                found.map_or_else(
                    || messages(&used.diagnostics, &execution.registry),
                    |it| departure(&expected, &it)
                ),
            );
        }
    }
    Ok(())
}

fn departure(expected: &[Row], found: &[Row]) -> String {
    let same = expected.iter().zip(found).take_while(|(expected, found)| expected == found).count();
    let show = |rows: &[Row]| match rows.get(same) {
        Some(Row { number, line, cells }) => {
            let texts: Vec<&str> = cells.iter().map(|(.., text)| text.as_str()).collect();
            format!("row {number} on line {line}, `{}`", excerpt(&texts.join(" | ")))
        }
        None => "the end of the table".to_owned(),
    };
    format!("expected {}, found {}", show(expected), show(found))
}

impl Reader<'_> {
    /// Gives the number of candidates.
    fn open(&mut self, content: &[u8]) -> Option<usize> {
        let limits = Limits::default();
        let file = SourceInput {
            name: self.request.path.to_owned(),
            path: self.request.path.into(),
            size: content.len() as u64,
            content: Box::new(std::io::Cursor::new(content.to_vec())),
            max_unpacked_size: limits.file_size,
            max_cell_size: limits.cell_size,
            max_columns: limits.columns,
        };
        self.importer.open(file, &mut self.diagnostics)?;
        self.candidates()
    }

    fn candidates(&mut self) -> Option<usize> {
        let Request { master, options, comment, .. } = self.request;
        Some(
            self.importer
                .candidates(master, options, comment.as_deref(), &mut self.diagnostics)?
                .tables
                .len(),
        )
    }

    fn table(&mut self, candidate: u32) -> Option<Vec<Row>> {
        self.importer.begin(candidate, &mut self.diagnostics)?;
        let mut rows = Vec::new();
        while rows.len() < MOST_ROWS {
            let batch = self.importer.next_batch(&mut self.diagnostics)?;
            if batch.row_ends.is_empty() {
                break;
            }
            self.subject.gave_several_batches.fetch_or(!rows.is_empty(), Relaxed);
            add_rows(&batch, &mut rows);
        }
        rows.truncate(MOST_ROWS);
        Some(rows)
    }
}

fn add_rows(batch: &RawBatch, rows: &mut Vec<Row>) {
    let (mut first_cell, mut text_start) = (0, 0);
    for (index, (&end, &number)) in batch.row_ends.iter().zip(&batch.row_numbers).enumerate() {
        let mut cells = Vec::new();
        for cell in first_cell..end as usize {
            let column = batch.cell_columns.get(cell).copied().unwrap_or((cell - first_cell) as u32);
            let kind = batch.cell_kinds.get(cell).copied().unwrap_or(CellKind::Text);
            let text_end = batch.cell_ends[cell] as usize;
            cells.push((column, kind, batch.text[text_start..text_end].to_owned()));
            text_start = text_end;
        }
        rows.push(Row { number, line: batch.row_lines.get(index).copied().unwrap_or(number), cells });
        first_cell = end as usize;
    }
}
