//! No file makes the workbook importer panic, hang or break the rules of a batch.
//!
//! An input is a file, or else the parts of one, each after a line like `@@@xl/workbook.xml`. Those are zipped
//! here, since hardly any change to a zip file gets past its checksums.

#![no_main]

use masterbelt_sdk::import::CellKind;
use masterbelt_sdk::{Options, testing};
use memchr::memmem;
use std::io::{Cursor, Write};

const MARK: &[u8] = b"\n@@@";

fn zipped(parts: &[u8]) -> Option<Vec<u8>> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let starts: Vec<_> = memmem::find_iter(parts, MARK).chain([parts.len()]).collect();
    for bounds in starts.windows(2) {
        let mut lines = parts[bounds[0] + MARK.len()..bounds[1]].splitn(2, |&byte| byte == b'\n');
        zip.start_file(std::str::from_utf8(lines.next()?).ok()?, stored).ok()?;
        zip.write_all(lines.next()?).ok()?;
    }
    Some(zip.finish().ok()?.into_inner())
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some(file) = (if input.starts_with(MARK) { zipped(input) } else { Some(input.to_vec()) }) else {
        return;
    };
    let outcome = testing::import::<masterbelt_xlsx::Xlsx>("book", &file, &Options::default());
    assert!(outcome.value.is_some() != (outcome.diagnostics.len() == 1), "a failure has one diagnostic");
    for table in outcome.value.unwrap_or_default() {
        assert!(table.rows.is_sorted_by(|a, b| a.number < b.number), "rows rise");
        for row in &table.rows {
            assert!(row.cells.is_sorted_by(|a, b| a.column < b.column), "columns rise");
            for cell in &row.cells {
                let allowed = match cell.kind {
                    CellKind::Number | CellKind::ImpreciseNumber => "0123456789-.",
                    CellKind::Date => "0123456789+-.:DHMPSTYZ",
                    _ => continue,
                };
                assert!(
                    !cell.text.is_empty() && cell.text.chars().all(|it| allowed.contains(it)),
                    "{cell:?}"
                );
            }
        }
    }
});
