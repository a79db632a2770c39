//! Workbooks that are put together part by part and record by record, as no library would write them.

mod ods;
mod xls;
mod xlsb;
mod xlsx;

use masterbelt_sdk::Options;
use masterbelt_sdk::import::{CellKind, Remark};
use masterbelt_sdk::testing::{self, ImportedTable};
use masterbelt_xlsx::Xlsx;
use std::io::{Cursor, Write};

fn zipped<P: AsRef<[u8]>>(parts: &[(&str, P)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Each is an id, the last word of a type, and a target.
fn relationships(all: &[(&str, &str, &str)]) -> String {
    let each = all.iter().map(|(id, kind, target)| {
        format!(r#"<Relationship Target="{target}" Type="urn:relationships/{kind}" Id="{id}"/>"#)
    });
    format!("<Relationships>{}</Relationships>", each.collect::<String>())
}

#[track_caller]
fn tables(file: &[u8]) -> Vec<ImportedTable> {
    testing::import::<Xlsx>("book", file, &Options::default()).unwrap()
}

/// The cells of the only sheet, like `B2 number 7 shown 007`.
#[track_caller]
fn cells(file: &[u8]) -> Vec<String> {
    let [table] = &tables(file)[..] else { panic!("there is not just one sheet") };
    let mut cells = Vec::new();
    for row in &table.rows {
        for cell in &row.cells {
            let kind = match cell.kind {
                CellKind::Text => String::new(),
                kind => format!("{kind:?} ").to_lowercase(),
            };
            let mut line =
                format!("{}{} {kind}{}", char::from(b'A' + cell.column as u8), row.number + 1, cell.text);
            for remark in &cell.remarks {
                line += &match remark {
                    Remark::Shown(text) => format!(" shown {text}"),
                    other => format!(" {other:?}").to_lowercase(),
                };
            }
            cells.push(line);
        }
    }
    cells
}

/// The last word of the error's code, and its place.
#[track_caller]
fn refusal(file: &[u8]) -> (&'static str, masterbelt_sdk::Location) {
    let outcome = testing::import::<Xlsx>("book", file, &Options::default());
    assert!(outcome.value.is_none());
    let error = &outcome.diagnostics[0];
    (error.code.rsplit('.').next().unwrap(), error.location.clone())
}
