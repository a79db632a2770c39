//! Reads a source without a schema, so that one can be drafted from it.

use crate::cell::{Notation, parse_bool, parse_float, parse_integer};
use crate::layout::{Layout, Source, is_padded};
use crate::rows::{Cell, Row, trim};
use crate::{Candidate, CellKind, Limits, RawBatch, SourceReader};
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::{IntKind, Options};

/// How many rows are looked at to guess the header.
const TOP_ROWS: usize = 50;

/// A table as text, with only the columns that have a header.
#[derive(Debug, Clone, PartialEq)]
pub struct TextTable {
    pub sheet: Option<String>,
    /// Without the spaces around each name.
    pub header: Vec<String>,
    /// One cell for each name in the header. Blank rows and comments are left out.
    pub rows: Vec<Vec<TextCell>>,
    notation: Notation,
}

#[derive(Debug, Clone, PartialEq)]
pub struct TextCell {
    pub text: String,
    pub kind: CellKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ScalarType {
    Bool,
    Int(IntKind),
    Float,
}

impl TextCell {
    /// Whether a nullable number or bool would be null here.
    pub fn is_blank(&self) -> bool {
        Cell { text: &self.text, kind: self.kind }.is_blank()
    }
}

impl TextTable {
    /// Whether a field of this type would accept one of this table's cells.
    pub fn fits(&self, cell: &TextCell, ty: ScalarType) -> bool {
        let cell = Cell { text: &cell.text, kind: cell.kind };
        match ty {
            ScalarType::Bool => parse_bool(cell.text).is_some(),
            ScalarType::Int(kind) => parse_integer(cell, self.notation).is_ok_and(|value| kind.holds(value)),
            ScalarType::Float => parse_float(cell, self.notation).is_ok(),
        }
    }
}

/// Each sheet that is not empty, or the one table of a text file. None after an error.
pub fn read_text(
    path: &str,
    options: &Options,
    reader: &mut dyn SourceReader,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<TextTable>> {
    let layout = Layout::new(options, |_, error| error).map_err(|errors| diagnostics.extend(errors)).ok()?;
    let candidates = reader.candidates("", &layout.others, layout.comment, diagnostics)?;
    let mut source = Source { reader, path: path.into(), limits };
    let mut chosen: Vec<_> = candidates.tables.iter().enumerate().collect();
    if !candidates.must_be_unique && chosen.len() > 1 {
        let mut rank = |(index, candidate): &(usize, &Candidate)| {
            let top = read_batches(&mut source, *index, candidate, TOP_ROWS, &mut Vec::new())?;
            let header = guess_header(&top, &layout)?;
            Some((header.filled_cells().filter(|(_, cell)| is_name(cell.text)).count(), !is_padded(header)))
        };
        chosen = chosen.into_iter().rev().max_by_key(|choice| rank(choice)).into_iter().collect();
    }
    let mut tables = Vec::new();
    for (index, candidate) in chosen {
        let batches = read_batches(&mut source, index, candidate, usize::MAX, diagnostics)?;
        tables.extend(
            guess_header(&batches, &layout).map(|header| collect(&batches, header, candidate, &layout)),
        );
    }
    Some(tables)
}

fn read_batches(
    source: &mut Source<'_>,
    index: usize,
    candidate: &Candidate,
    enough_rows: usize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<RawBatch>> {
    let position = source.position(candidate);
    source.reader.begin(index as u32, diagnostics)?;
    let (mut batches, mut rows) = (Vec::new(), 0);
    while rows < enough_rows {
        let batch = source.next_batch(&position, diagnostics)?;
        if batch.row_ends.is_empty() {
            break;
        }
        rows += batch.row_ends.len();
        batches.push(batch);
    }
    Some(batches)
}

/// The first row that is more than half as full as the fullest, which a title is not, even a merged one.
fn guess_header<'a>(batches: &'a [RawBatch], layout: &Layout<'_>) -> Option<Row<'a>> {
    let mut rows = batches.iter().flat_map(RawBatch::rows).filter(|row| row.filled_cells().next().is_some());
    if let Some(number) = layout.header_row {
        return rows.find(|row| row.number() == number);
    }
    let fullness =
        |row: Row<'_>| row.filled_cells().map(|(_, cell)| cell.text).collect::<hashbrown::HashSet<_>>().len();
    let top: Vec<_> = rows.filter(|&row| !layout.is_comment(row, u32::MAX)).take(TOP_ROWS).collect();
    let fullest = top.iter().map(|&row| fullness(row)).max()?;
    top.into_iter().find(|&row| fullness(row) * 2 > fullest)
}

/// Under the wrong separator, the right one is left inside the cells.
fn is_name(text: &str) -> bool {
    let text = trim(text);
    !text.starts_with(|first: char| first.is_ascii_digit()) && !text.contains([',', ';', '\t', '"'])
}

fn collect(batches: &[RawBatch], header: Row<'_>, candidate: &Candidate, layout: &Layout<'_>) -> TextTable {
    let (columns, names): (Vec<_>, Vec<_>) =
        header.filled_cells().map(|(column, cell)| (column, trim(cell.text).to_owned())).unzip();
    let owned = |cell: Cell<'_>| TextCell { text: cell.text.to_owned(), kind: cell.kind };
    let rows = batches
        .iter()
        .flat_map(RawBatch::rows)
        .filter(|row| row.number() > header.number().saturating_add(layout.skip_rows))
        .filter(|&row| !layout.is_comment(row, columns.first().copied().unwrap_or(0)))
        .filter(|row| columns.iter().any(|&column| !row.cell(column).is_blank()))
        .map(|row| columns.iter().map(|&column| owned(row.cell(column))).collect())
        .collect();
    TextTable { sheet: candidate.sheet.clone(), header: names, rows, notation: layout.notation(candidate) }
}
