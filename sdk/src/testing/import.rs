//! Runs an importer on bytes in memory.

use super::{Outcome, capture};
use crate::import::{Candidate, CellBatch, CellKind, Input, Request, SourceFile};
use crate::{Importer, Options, Result};

/// All rows of one candidate.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ImportedTable {
    pub candidate: Candidate,
    pub rows: Vec<Row>,
}

/// A row as the host receives it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    pub number: u32,
    pub line: u32,
    pub cells: Vec<Cell>,
}

/// A cell as the host receives it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    pub column: u32,
    pub kind: CellKind,
    pub text: String,
}

impl ImportedTable {
    /// The text of each row's cells, with an empty one for each column that it skips.
    pub fn texts(&self) -> Vec<Vec<&str>> {
        let rows = self.rows.iter().map(|row| {
            let mut texts = Vec::new();
            for cell in &row.cells {
                texts.resize(cell.column as usize, "");
                texts.push(cell.text.as_str());
            }
            texts
        });
        rows.collect()
    }
}

/// Reads every candidate of a file, for a master named `Items`, under the host's default limits.
pub fn import<I: Importer>(name: &str, bytes: &[u8], options: &Options) -> Outcome<Vec<ImportedTable>> {
    SourceFileBuilder::new(name, bytes).import::<I>("Items", options)
}

/// A file in memory, for a test that sets limits or reads one candidate.
#[derive(Debug, Clone)]
pub struct SourceFileBuilder {
    /// Change the limits here.
    pub file: SourceFile,
    input: Input,
    only: Option<usize>,
}

impl SourceFileBuilder {
    pub fn new(name: &str, bytes: &[u8]) -> Self {
        let file = SourceFile {
            name: name.to_owned(),
            size: bytes.len() as u64,
            max_unpacked_size: 1 << 30,
            max_cell_size: 16 << 20,
            max_columns: 16_384,
        };
        Self { file, input: Input::from_bytes(bytes), only: None }
    }

    /// Leaves out all candidates but one, by index.
    pub fn only_candidate(self, index: usize) -> Self {
        Self { only: Some(index), ..self }
    }

    /// Opens the file, and reads the candidates for a master.
    pub fn import<I: Importer>(&self, master: &str, options: &Options) -> Outcome<Vec<ImportedTable>> {
        capture(|| {
            let mut importer = I::open(&self.file, self.input.clone())?;
            let candidates =
                importer.candidates(&Request { master: master.into(), options: options.clone() })?;
            let wanted = |(index, _): &(usize, Candidate)| self.only.is_none_or(|only| only == *index);
            let tables = candidates.tables.into_iter().enumerate().filter(wanted);
            tables
                .map(|(index, candidate)| Ok(ImportedTable { candidate, rows: read(&mut importer, index)? }))
                .collect()
        })
    }
}

fn read(importer: &mut impl Importer, candidate: usize) -> Result<Vec<Row>> {
    importer.begin(candidate)?;
    let mut rows = Vec::new();
    loop {
        let mut batch = CellBatch::default();
        importer.next_batch(&mut batch)?;
        if batch.row_count() == 0 {
            return Ok(rows);
        }
        let (mut first_cell, mut text_start) = (0, 0);
        for (row, &end) in batch.row_ends.iter().enumerate() {
            let cells = (first_cell..end as usize).map(|cell| {
                let text = &batch.text[text_start..batch.cell_ends[cell] as usize];
                text_start += text.len();
                Cell {
                    column: batch.cell_columns.get(cell).copied().unwrap_or((cell - first_cell) as u32),
                    kind: batch.cell_kinds.get(cell).copied().unwrap_or(CellKind::Text),
                    text: String::from_utf8(text.to_vec()).expect("a cell's text must be UTF-8"),
                }
            });
            rows.push(Row {
                number: batch.row_numbers[row],
                line: batch.row_lines[row],
                cells: cells.collect(),
            });
            first_cell = end as usize;
        }
    }
}
