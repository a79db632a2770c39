//! The workbook importer.

mod codes;
mod failure;
mod format;
mod rows;
mod value;

use format::Workbook;
use masterbelt_sdk::import::{Candidate, Candidates, CellBatch, Importer, Input, Request, SourceFile};
use masterbelt_sdk::{Description, OptionSpec, Result};
use rows::Rows;

const SHEET: OptionSpec<String> = OptionSpec::string(
    "sheet",
    "The sheet to read; without it, the one named like the master or the only one that fits",
);

pub struct Xlsx {
    file: SourceFile,
    workbook: Box<dyn Workbook>,
    /// The sheet of each of the latest candidates.
    offered: Vec<String>,
    /// The sheet being read.
    current: Option<(String, Rows)>,
}

masterbelt_sdk::export_importer!(Xlsx);

impl Importer for Xlsx {
    fn describe() -> Description {
        Description::new("xlsx", env!("CARGO_PKG_VERSION"), "Reads Excel and OpenDocument workbooks")
            .option(SHEET)
            .file_extensions(&["xlsx", "xlsm", "xls", "ods"])
            .catalog(codes::catalog())
    }

    fn open(file: &SourceFile, input: Input) -> Result<Self> {
        let workbook = format::open(file, input).map_err(|failure| failure.explain(file, None))?;
        Ok(Self { file: file.clone(), workbook, offered: Vec::new(), current: None })
    }

    fn candidates(&mut self, request: &Request) -> Result<Candidates> {
        let sheets = self.workbook.sheet_names();
        self.offered = match request.options.get(SHEET) {
            Some(sheet) => named_like(&sheets, &sheet).ok_or_else(|| {
                let listed: Vec<_> = sheets.iter().map(|sheet| format!("`{sheet}`")).collect();
                codes::sheet_unknown(sheet, listed.join(", ")).at_option(SHEET)
            })?,
            None => {
                let own_name = request.master.rsplit('.').next().unwrap_or_default();
                named_like(&sheets, &request.master)
                    .or_else(|| named_like(&sheets, own_name))
                    .unwrap_or(sheets)
            }
        };
        Ok(Candidates::exactly_one_of(self.offered.iter().map(Candidate::sheet)))
    }

    fn begin(&mut self, candidate: usize) -> Result {
        self.current = None;
        if let Some(sheet) = self.offered.get(candidate) {
            let merges =
                self.workbook.begin(sheet).map_err(|failure| failure.explain(&self.file, Some(sheet)))?;
            self.current = Some((sheet.clone(), Rows::new(&merges, &self.file)));
        }
        Ok(())
    }

    fn next_batch(&mut self, batch: &mut CellBatch) -> Result {
        let Some((sheet, rows)) = &mut self.current else { return Ok(()) };
        rows.fill(&mut *self.workbook, batch).map_err(|failure| failure.explain(&self.file, Some(sheet)))
    }
}

/// The sheet of exactly that name, or else those that differ only in letter case, spaces, `_`, `-` and `.`.
fn named_like(sheets: &[String], name: &str) -> Option<Vec<String>> {
    fn folded(name: &str) -> impl Iterator<Item = char> {
        name.chars()
            .filter(|&c| !c.is_whitespace() && !matches!(c, '_' | '-' | '.'))
            .flat_map(char::to_lowercase)
    }
    if sheets.iter().any(|sheet| sheet == name) {
        return Some(vec![name.to_owned()]);
    }
    let alike: Vec<_> =
        sheets.iter().filter(|sheet| !name.is_empty() && folded(sheet).eq(folded(name))).cloned().collect();
    (!alike.is_empty()).then_some(alike)
}
