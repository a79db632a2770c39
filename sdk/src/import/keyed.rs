//! Makes an importer of a format whose records name their own values, and which so has no header.

use super::{Candidate, Candidates, CellBatch, CellKind, Importer, Input, Request, SourceFile};
use crate::{Description, Result};
use std::collections::BTreeMap;

/// Reads a file of keyed records, such as JSON lines. Export it as [`Keyed`].
///
/// The host matches keys to fields as it does the names in a header. A key that a record lacks is an empty
/// cell, even if no record has it, and a file without records is an empty table.
///
/// ```
/// use masterbelt_sdk::import::{CellKind, Input, Keyed, Record, RecordReader, Request, SourceFile};
/// use masterbelt_sdk::{Description, Options, Result, testing};
/// use std::io::{BufRead, Seek};
///
/// /// A record on each line, as in `id=1 name=axe`.
/// pub struct Pairs {
///     input: Input,
///     next_line: u32,
/// }
///
/// impl RecordReader for Pairs {
///     fn describe() -> Description {
///         Description::new("pairs", "1.0.0", "Reads lines of key=value")
///     }
///
///     fn open(_: &SourceFile, input: Input) -> Result<Self> {
///         Ok(Self { input, next_line: 0 })
///     }
///
///     fn begin(&mut self, _: &Request) -> Result {
///         self.next_line = 0;
///         Ok(self.input.rewind()?)
///     }
///
///     fn next_record(&mut self) -> Result<Option<Record>> {
///         let mut line = Vec::new();
///         if self.input.read_until(b'\n', &mut line)? == 0 {
///             return Ok(None);
///         }
///         let mut record = Record::on_line(self.next_line);
///         self.next_line += 1;
///         for pair in String::from_utf8_lossy(&line).split_whitespace() {
///             let (key, text) = pair.split_once('=').unwrap_or((pair, ""));
///             record.push(key, CellKind::Text, text);
///         }
///         Ok(Some(record))
///     }
/// }
///
/// masterbelt_sdk::export_importer!(Keyed<Pairs>);
///
/// let file = b"id=1\nname=bow id=2\n";
/// let tables = testing::import::<Keyed<Pairs>>("items.txt", file, &Options::default()).unwrap();
/// assert_eq!(tables[0].candidate.keys, Some(vec!["id".into(), "name".into()]));
/// assert_eq!(tables[0].texts(), [vec!["1"], vec!["2", "bow"]]);
/// ```
pub trait RecordReader: Sized + 'static {
    fn describe() -> Description;

    fn open(file: &SourceFile, input: Input) -> Result<Self>;

    /// Starts, or starts again, at the first record.
    fn begin(&mut self, request: &Request) -> Result;

    /// None at the end of the file. The file is read twice, first for its keys, so a warning belongs in
    /// [`Record::warn`], which reports it once.
    fn next_record(&mut self) -> Result<Option<Record>>;
}

/// The values of one record, each under its key.
#[derive(Debug, Clone)]
pub struct Record {
    line: u32,
    values: Vec<(String, CellKind, String)>,
    warnings: Vec<crate::Diagnostic>,
}

impl Record {
    /// A record that starts on this line, counted from zero. Several may share one.
    pub fn on_line(line: u32) -> Self {
        Self { line, values: Vec::new(), warnings: Vec::new() }
    }

    /// Adds a value. Keys may come in any order, and the last value of a repeated one is kept. Leave out a
    /// null, and give a list or an object as JSON text.
    pub fn push(&mut self, key: impl Into<String>, kind: CellKind, text: impl Into<String>) {
        self.values.push((key.into(), kind, text.into()));
    }

    /// Reports a diagnostic when the record is handed to the host.
    pub fn warn(&mut self, warning: crate::Diagnostic) {
        self.warnings.push(warning);
    }
}

/// The [`Importer`] for a [`RecordReader`]: `export_importer!(Keyed<MyReader>);`.
pub struct Keyed<R> {
    reader: R,
    max_columns: u32,
    /// The latest request.
    request: Option<Request>,
    /// The column of each key of the file, in the order of first use.
    columns: BTreeMap<String, u32>,
    next_row: u32,
}

impl<R: RecordReader> Keyed<R> {
    /// Stops once there are too many, which the host then reports.
    fn collect_keys(&mut self) -> Result<Vec<String>> {
        self.columns.clear();
        let mut keys = Vec::new();
        while keys.len() <= self.max_columns as usize
            && let Some(record) = self.reader.next_record()?
        {
            for (key, ..) in record.values {
                if !self.columns.contains_key(&key) {
                    self.columns.insert(key.clone(), keys.len() as u32);
                    keys.push(key);
                }
            }
        }
        Ok(keys)
    }

    fn add(&mut self, record: Record, batch: &mut CellBatch) {
        let mut cells = BTreeMap::new();
        for (key, kind, text) in record.values {
            // Only a file that has changed since its keys were read has a new one. The host refuses the cell.
            let column = self.columns.get(&key).copied().unwrap_or(self.columns.len() as u32);
            cells.insert(column, (kind, text));
        }
        for (column, (kind, text)) in cells {
            batch.push_at(column, kind, &text);
        }
        batch.end_row_on_line(self.next_row, record.line);
        self.next_row += 1;
        for warning in record.warnings {
            warning.report();
        }
    }
}

impl<R: RecordReader> Importer for Keyed<R> {
    fn describe() -> Description {
        R::describe()
    }

    fn open(file: &SourceFile, input: Input) -> Result<Self> {
        let reader = R::open(file, input)?;
        Ok(Self {
            reader,
            max_columns: file.max_columns,
            request: None,
            columns: BTreeMap::new(),
            next_row: 0,
        })
    }

    fn candidates(&mut self, request: &Request) -> Result<Candidates> {
        self.request = Some(request.clone());
        self.reader.begin(request)?;
        Ok(Candidates::first_of([Candidate::default().with_keys(self.collect_keys()?)]))
    }

    fn begin(&mut self, _: usize) -> Result {
        self.next_row = 0;
        self.reader.begin(self.request.as_ref().expect("`candidates` is called before `begin`"))
    }

    fn next_batch(&mut self, batch: &mut CellBatch) -> Result {
        while !batch.is_full()
            && let Some(record) = self.reader.next_record()?
        {
            self.add(record, batch);
        }
        Ok(())
    }
}
