//! Sheets that users of other tools keep, cell by cell against independent readers.

use calamine::{Data, Reader};
use masterbelt_data::{CellKind, Limits, SourceReader};
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::{OptionValue, Options};
use masterbelt_project::{Host, open_source};
use masterbelt_sandbox::Importer;
use std::collections::BTreeMap;
use std::path::Path;
use xtask::shell;

/// The text of each cell that has any, by row and column.
type Cells = BTreeMap<(u32, u32), String>;

fn read(
    importer: &mut Importer,
    options: &[(&str, &str)],
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Cells> {
    let options: Options =
        options.iter().map(|&(name, value)| (name.into(), OptionValue::String(value.into()))).collect();
    importer.candidates("", &options, None, diagnostics)?;
    importer.begin(0, diagnostics)?;
    let mut cells = Cells::new();
    loop {
        let batch = importer.next_batch(diagnostics)?;
        if batch.row_ends.is_empty() {
            return Some(cells);
        }
        let (mut first, mut start) = (0, 0);
        for (&end, &row) in batch.row_ends.iter().zip(&batch.row_numbers) {
            for index in first..end as usize {
                let text = &batch.text[start..batch.cell_ends[index] as usize];
                start += text.len();
                assert_ne!(batch.cell_kinds.get(index), Some(&CellKind::Uncomputed));
                let column = batch.cell_columns.get(index).copied().unwrap_or((index - first) as u32);
                cells.extend((!text.is_empty()).then(|| ((row, column), text.to_owned())));
            }
            first = end as usize;
        }
    }
}

/// As the manual says: numbers to 15 digits, and dates in ISO 8601.
fn spelled(value: &Data) -> String {
    match value {
        Data::Float(number) => format!("{number:.14e}").parse::<f64>().unwrap().to_string(),
        Data::DateTime(moment) => {
            let (year, month, day, hour, minute, second, millisecond) = moment.to_ymd_hms_milli();
            let (date, time) =
                (format!("{year}-{month:02}-{day:02}"), format!("{hour:02}:{minute:02}:{second:02}"));
            let time = if millisecond > 0 { format!("{time}.{millisecond:03}") } else { time };
            if moment.as_f64() < 1.0 { time } else { format!("{date}T{time}").replace("T00:00:00", "") }
        }
        other => other.to_string(),
    }
}

/// As the manual says, a merged cell's value fills it, but for rows that have no cell of their own.
fn sheets_by_calamine(path: &Path) -> Vec<(String, Cells)> {
    let mut book: calamine::Xlsx<_> = calamine::open_workbook(path).unwrap();
    let mut sheets = Vec::new();
    for name in book.sheet_names() {
        let range = book.worksheet_range(&name).unwrap();
        let (top, left) = range.start().unwrap_or_default();
        let placed = range
            .used_cells()
            .map(|(row, column, it)| ((top + row as u32, left + column as u32), spelled(it)));
        let own: Cells = placed.filter(|(_, text)| !text.is_empty()).collect();
        let mut cells = own.clone();
        for merge in book.merge_cells_by_sheet_name(&name).unwrap() {
            for row in
                (merge.start.0..=merge.end.0).filter(|&row| own.range((row, 0)..(row + 1, 0)).count() > 0)
            {
                for column in merge.start.1..=merge.end.1 {
                    cells.remove(&(row, column));
                    cells.extend(own.get(&merge.start).map(|text| ((row, column), text.clone())));
                }
            }
        }
        sheets.push((name, cells));
    }
    sheets
}

/// The crate passes over empty lines, which a spreadsheet counts as rows, so only the rows' order is compared.
fn rows_by_the_csv_crate(path: &Path, separator: u8) -> Vec<Vec<(u32, String)>> {
    let bytes = std::fs::read(path).unwrap();
    let encoding = if std::str::from_utf8(&bytes).is_ok() { encoding_rs::UTF_8 } else { encoding_rs::GBK };
    let (text, _, is_malformed) = encoding.decode(&bytes);
    assert!(!is_malformed);
    let mut reader = csv::ReaderBuilder::new();
    let records = reader.has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    let filled = |record: csv::StringRecord| -> Vec<_> {
        (0..).zip(record.iter().map(str::to_owned)).filter(|(_, text)| !text.is_empty()).collect()
    };
    records.into_records().map(|record| filled(record.unwrap())).filter(|row| !row.is_empty()).collect()
}

#[test]
fn every_cell_equals_an_independent_readers() {
    let Some(folder) = crate::support::outside_data("sheets") else { return };
    let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache");
    let host = Host::new(Some(cache), std::env::var_os("MASTERBELT_PLUGIN_DIR").map(Into::into));
    let importer = |kind| host.bundled(kind, Default::default()).unwrap().unwrap().importer();
    let (mut workbooks, mut text_files) = (importer("xlsx"), importer("csv"));
    let (mut files, mut cells, mut diagnostics) = (0, 0, Vec::new());
    for path in shell::files_under(&folder).unwrap() {
        let (name, ending) = (path.to_string_lossy(), path.extension().unwrap().to_str().unwrap());
        if ending == "md" || path.ends_with("LICENSE.txt") {
            continue;
        }
        let importer = if ending == "xlsx" { &mut workbooks } else { &mut text_files };
        importer.open(open_source(&path, &name, &Limits::default()).unwrap(), &mut diagnostics);
        if ending == "xlsx" {
            for (sheet, expected) in sheets_by_calamine(&path) {
                cells += expected.len();
                let found = read(importer, &[("sheet", &sheet)], &mut diagnostics);
                let found = found.unwrap_or_else(|| panic!("{diagnostics:?}"));
                for place in found.keys().chain(expected.keys()) {
                    assert_eq!(found.get(place), expected.get(place), "{name} {sheet} {place:?}");
                }
            }
        } else {
            let separator = if ending == "txt" { "\t" } else { "," };
            let found = read(importer, &[("separator", separator), ("encoding", "gbk")], &mut diagnostics);
            let mut rows = BTreeMap::<_, Vec<_>>::new();
            for ((row, column), text) in found.unwrap_or_else(|| panic!("{diagnostics:?}")) {
                rows.entry(row).or_default().push((column, text));
                cells += 1;
            }
            let expected = rows_by_the_csv_crate(&path, separator.as_bytes()[0]);
            assert_eq!(rows.into_values().collect::<Vec<_>>(), expected, "{name}");
        }
        assert_eq!(diagnostics, []);
        files += 1;
    }
    println!("{cells} cells in {files} files");
    assert!(files >= 99 && cells > 5000);
}
