//! The output depends on the input. That much shows without a runner, whatever the output means.

use super::batches::{self, LONG_ROWS, SHORT_ROWS};
use super::{Candidate, Subject};
use crate::case::{Case, ENTRY, Files};
use crate::features::Features;
use anyhow::{Result, ensure};

/// One of each kind, as a target may care for only some. Each has the features that it needs.
const DECLARATIONS: [(&str, &[&str]); 6] = [
    ("pub type Level = int8", &[]),
    ("pub const Highest: Level = 99", &[]),
    ("pub enum Suit { Clubs, Hearts }", &["enums"]),
    ("pub type Point = { x: int, y: int }", &["products"]),
    ("pub fn answer(): int => 42", &["functions"]),
    ("pub master Tools { record { primary id: int, name: string } }", &["masters"]),
];

pub fn writes_something(subject: &Subject) -> Result<()> {
    let program = |text: &str| Case::generated("declarations").with_section(ENTRY, text);
    let mut text = String::new();
    for (declaration, needs) in DECLARATIONS {
        if subject.features.has_all(needs) {
            text += &format!("{declaration}\n");
        }
    }
    let files = output(subject, program(&text))?;
    ensure!(!is_blank(&files), "it writes nothing for this program:\n{text}");
    ensure!(
        files != output(subject, program(""))?,
        "it writes the same for an empty program as for:\n{text}"
    );
    Ok(())
}

/// Changes one row at a time, at the edges of the batches and of the tables.
pub fn every_row(subject: &Subject) -> Result<()> {
    let export = |changed| output(subject, batches::for_exporter(&Features::default(), changed));
    let unchanged = export(None)?;
    ensure!(!is_blank(&unchanged), "it writes nothing for a table of {LONG_ROWS} rows");
    for row in [0, 4095, 4096, LONG_ROWS - 1, LONG_ROWS, LONG_ROWS + SHORT_ROWS - 1] {
        let place = match row.checked_sub(LONG_ROWS) {
            None => format!("row {} of {LONG_ROWS} in the first table", row + 1),
            Some(row) => format!("row {} of {SHORT_ROWS} in the second table", row + 1),
        };
        ensure!(
            export(Some(row))? != unchanged,
            "a row is lost: the output stays the same when {place} changes"
        );
    }
    Ok(())
}

/// All of these cases have one id, so that no option sets them apart.
fn output(subject: &Subject, case: Case) -> Result<Files> {
    Ok(subject.produce(&Candidate::new(0, case, None))?.files)
}

fn is_blank(files: &Files) -> bool {
    files.values().all(|content| content.trim_ascii().is_empty())
}
