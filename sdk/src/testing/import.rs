//! Runs an importer on bytes in memory.

use super::{Outcome, capture};
use crate::import::{Candidate, CellBatch, CellKind, Input, Remark, Request, SourceFile};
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
    pub remarks: Vec<Remark>,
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
    let file = SourceFile {
        name: name.to_owned(),
        size: bytes.len() as u64,
        max_unpacked_size: 1 << 30,
        max_cell_size: 16 << 20,
        max_columns: 16_384,
    };
    capture(|| {
        let mut importer = I::open(&file, Input::from_bytes(bytes))?;
        let request = Request { master: "Items".into(), options: options.clone(), comment: None };
        let candidates = importer.candidates(&request)?;
        let tables = candidates.tables.into_iter().enumerate();
        tables
            .map(|(index, candidate)| Ok(ImportedTable { candidate, rows: read(&mut importer, index)? }))
            .collect()
    })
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
        let mut remarks = batch.remarks.iter().peekable();
        for (row, &end) in batch.row_ends.iter().enumerate() {
            let cells = (first_cell..end as usize).map(|cell| {
                let text = &batch.text[text_start..batch.cell_ends[cell] as usize];
                text_start += text.len();
                Cell {
                    column: batch.cell_columns.get(cell).copied().unwrap_or((cell - first_cell) as u32),
                    kind: batch.cell_kinds.get(cell).copied().unwrap_or(CellKind::Text),
                    text: String::from_utf8(text.to_vec()).expect("a cell's text must be UTF-8"),
                    remarks: std::iter::from_fn(|| remarks.next_if(|(index, _)| *index as usize == cell))
                        .map(|(_, remark)| remark.clone())
                        .collect(),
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
