//! Reads from an importer in memory, which unlike the bundled ones keeps to no limit.

use masterbelt_data::*;
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::{IntKind, Options};

/// Offers a text split at commas, then at semicolons, one row to a batch.
struct Lines {
    text: &'static str,
    separator: char,
    next: usize,
}

impl SourceReader for Lines {
    fn candidates(
        &mut self,
        _: &str,
        _: &Options,
        _: Option<&str>,
        _: &mut Vec<Diagnostic>,
    ) -> Option<Candidates> {
        let tables = [false, true]
            .map(|decimal_comma_likely| Candidate { decimal_comma_likely, ..Candidate::default() });
        Some(Candidates { tables: tables.into(), must_be_unique: false, visible_rivals: Vec::new() })
    }

    fn begin(&mut self, candidate: u32, _: &mut Vec<Diagnostic>) -> Option<()> {
        (self.separator, self.next) = ([',', ';'][candidate as usize], 0);
        Some(())
    }

    fn next_batch(&mut self, _: &mut Vec<Diagnostic>) -> Option<RawBatch> {
        let mut batch = RawBatch::default();
        if let Some(line) = self.text.lines().nth(self.next) {
            for cell in line.split(self.separator) {
                batch.text += cell;
                batch.cell_ends.push(batch.text.len() as u32);
            }
            batch.row_ends.push(batch.cell_ends.len() as u32);
            batch.row_numbers.push(self.next as u32);
            self.next += 1;
        }
        Some(batch)
    }
}

fn read(text: &'static str, limits: Limits) -> Result<TextTable, String> {
    let (mut reader, mut diagnostics) = (Lines { text, separator: ',', next: 0 }, Vec::new());
    let tables = read_text("t.csv", &Options::new(), &mut reader, &limits, &mut diagnostics);
    tables
        .map(|mut tables| tables.remove(0))
        .ok_or_else(|| format!("{} {}", diagnostics[0].code, diagnostics[0].cell.as_ref().unwrap()))
}

#[test]
fn the_header_and_the_separator_are_guessed_without_a_schema() {
    let table =
        read("Prices\n\n; id ;cost;;sold\n;1;2,5;stray;yes\n;;;;\n;2;1.234", Limits::default()).unwrap();
    assert_eq!(table.header, ["id", "cost", "sold"]);
    let rows: Vec<Vec<&str>> =
        table.rows.iter().map(|row| row.iter().map(|cell| &*cell.text).collect()).collect();
    assert_eq!(rows, [["1", "2,5", "yes"], ["2", "1.234", ""]]);
}

#[test]
fn a_cell_fits_a_type_as_it_would_in_an_import() {
    let table = read("a;b;c;d\n300;2,5;1.234;yes", Limits::default()).unwrap();
    let fitting = |ty| table.rows[0].iter().map(|cell| table.fits(cell, ty)).collect::<Vec<_>>();
    assert_eq!(fitting(ScalarType::Int(IntKind::Int)), [true, false, false, false]);
    assert_eq!(fitting(ScalarType::Int(IntKind::Uint8)), [false; 4]);
    assert_eq!(fitting(ScalarType::Float), [true, true, false, false]);
    assert_eq!(fitting(ScalarType::Bool), [false, false, false, true]);
}

#[test]
fn limits_hold_for_an_importer_that_ignores_them() {
    let limits = Limits { cell_size: 5, columns: 2, ..Limits::default() };
    assert_eq!(read("id,a\n1,fives", limits).unwrap().rows.len(), 1);
    assert_eq!(read("id,a\n1,sevens", limits).unwrap_err(), "masterbelt.importer.cell_too_large t.csv:2");
    assert_eq!(read("id,a\n1,a,b;;", limits).unwrap_err(), "masterbelt.importer.too_many_columns t.csv:2");
}
