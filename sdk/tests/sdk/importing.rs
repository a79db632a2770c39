//! An importer, run natively.

use masterbelt_sdk::import::*;
use masterbelt_sdk::{Description, Diagnostic, Location, OptionSpec, Options, Result, Severity, testing};
use std::io::{BufRead, Read, Seek, SeekFrom};

const SEPARATOR: OptionSpec<&str> = OptionSpec::choice("separator", &[" ", "|"], "What is between words.");

/// Leaves out empty words, takes digits for numbers, and refuses `!`.
struct Words {
    input: Input,
    separator: &'static str,
    row: u32,
}

impl Importer for Words {
    fn describe() -> Description {
        Description::new("words", "1", "Reads words").option(SEPARATOR)
    }

    fn open(_: &SourceFile, input: Input) -> Result<Self> {
        Ok(Self { input, separator: " ", row: 0 })
    }

    fn candidates(&mut self, request: &Request) -> Result<Candidates> {
        self.separator = request.options.get(SEPARATOR).unwrap_or(" ");
        Ok(Candidates::first_of([Candidate::default()]))
    }

    fn begin(&mut self, _: usize) -> Result {
        self.row = 0;
        Ok(self.input.rewind()?)
    }

    fn next_batch(&mut self, batch: &mut CellBatch) -> Result {
        let mut line = String::new();
        while !batch.is_full() && self.input.read_line(&mut line)? > 0 {
            for (column, word) in (0..).zip(line.trim_end().split(self.separator)) {
                match word.parse::<u32>() {
                    Ok(number) => batch.push_at(column, CellKind::Number, &number.to_string()),
                    _ if word == "!" => {
                        let cell = Location::Cell { sheet: None, row: Some(self.row), column: Some(column) };
                        return Err(Diagnostic::new("words.shout", Severity::Error, Vec::new())
                            .at(cell)
                            .into());
                    }
                    _ if word == "+" => batch.push_joined(b"xyz", &[1, 3]),
                    _ if word.is_empty() => {}
                    _ => batch.push_at(column, CellKind::Text, word),
                }
            }
            batch.end_row_on_line(self.row, self.row * 2);
            self.row += 1;
            line.clear();
        }
        Ok(())
    }
}

masterbelt_sdk::export_importer!(Words);

#[test]
fn columns_and_kinds_are_filled_in_for_earlier_cells() {
    let options = Options::default().with(SEPARATOR, "|");
    let tables = testing::import::<Words>("a.txt", b"a|+\nc||007|+\n", &options).unwrap();
    assert_eq!(tables[0].texts(), [vec!["a", "x", "yz"], vec!["c", "", "7", "x", "yz"]]);
    let last = &tables[0].rows[1];
    let kinds: Vec<_> = last.cells.iter().map(|cell| cell.kind).collect();
    assert_eq!(kinds, [CellKind::Text, CellKind::Number, CellKind::Text, CellKind::Text]);
    assert_eq!((last.number, last.line), (1, 2));
}

#[test]
fn a_long_file_crosses_chunks_and_batches() {
    let text: String = (0..70_000).map(|row| format!("row{row} {row}\n")).collect();
    let tables = testing::import::<Words>("a.txt", text.as_bytes(), &Options::default()).unwrap();
    assert!(tables[0].texts().iter().map(|row| row.join(" ")).eq(text.lines()));
}

#[test]
fn a_returned_diagnostic_is_reported() {
    let outcome = testing::import::<Words>("a.txt", b"a\nb !\n", &Options::default());
    assert!(outcome.value.is_none());
    assert_eq!(outcome.codes(), ["words.shout"]);
    assert_eq!(
        outcome.diagnostics[0].location,
        Location::Cell { sheet: None, row: Some(1), column: Some(1) }
    );
}

#[test]
fn the_input_seeks_like_a_file() {
    let mut input = Input::from_bytes(b"0123456789");
    let mut bytes = [0; 4];
    assert_eq!(input.seek(SeekFrom::End(-3)).unwrap(), 7);
    assert_eq!((input.read(&mut bytes).unwrap(), &bytes[..3]), (3, &b"789"[..]));
    assert!(input.seek(SeekFrom::Current(-11)).is_err());
    input.seek(SeekFrom::Start(99)).unwrap();
    assert_eq!(input.read(&mut bytes).unwrap(), 0);
    assert_eq!(input.read_at(8, 5), b"89");
}

/// Gives three records, two of them on one line, whatever the file holds.
struct ThreeRecords(u32);

impl RecordReader for ThreeRecords {
    fn describe() -> Description {
        Description::new("three", "1.0.0", "Gives three records")
    }

    fn open(_: &SourceFile, _: Input) -> Result<Self> {
        Ok(Self(0))
    }

    fn begin(&mut self, _: &Request) -> Result {
        self.0 = 0;
        Ok(())
    }

    fn next_record(&mut self) -> Result<Option<Record>> {
        self.0 += 1;
        let (line, pairs): (u32, &[(&str, &str)]) = match self.0 {
            1 => (0, &[("name", "axe")]),
            2 => (4, &[("id", "1"), ("name", "bow"), ("id", "2")]),
            3 => (4, &[("id", "3")]),
            _ => return Ok(None),
        };
        let mut record = Record::on_line(line);
        for &(key, text) in pairs {
            record.push(key, CellKind::Text, text);
        }
        if self.0 == 2 {
            record.warn(Diagnostic::new("three.repeated_key", Severity::Warning, Vec::new()));
        }
        Ok(Some(record))
    }
}

#[test]
fn keyed_records_keep_their_lines_and_warn_once() {
    let outcome = testing::import::<Keyed<ThreeRecords>>("a.txt", b"", &Options::default());
    assert_eq!(outcome.codes(), ["three.repeated_key"]);
    let table = outcome.unwrap().remove(0);
    assert_eq!(table.candidate.keys, Some(vec!["name".into(), "id".into()]));
    assert_eq!(table.texts(), [vec!["axe"], vec!["bow", "2"], vec!["", "3"]]);
    let places: Vec<_> = table.rows.iter().map(|row| (row.number, row.line)).collect();
    assert_eq!(places, [(0, 0), (1, 4), (2, 4)]);
}
