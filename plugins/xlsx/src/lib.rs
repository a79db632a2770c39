//! The workbook importer.

mod codes;
mod failure;
mod format;
mod rows;
mod sheet;
mod value;
mod xml;

use format::{Tab, Workbook};
use masterbelt_sdk::import::{Candidate, Candidates, CellBatch, Importer, Input, Request, SourceFile};
use masterbelt_sdk::{Description, OptionSpec, Result};
use rows::Rows;
use sheet::Sheet;
use std::rc::Rc;

const SHEET: OptionSpec<String> = OptionSpec::string(
    "sheet",
    "The sheet to read; without it, the one named like the master or the only one that fits",
);

pub struct Xlsx {
    file: SourceFile,
    workbook: Box<dyn Workbook>,
    tabs: Vec<Tab>,
    /// By tab. Each is read once, however many masters look at it.
    sheets: Vec<Option<Rc<Sheet>>>,
    /// The tab of each of the latest candidates and rivals.
    offered: Vec<usize>,
    /// The tab being read.
    current: Option<(usize, Rows)>,
}

masterbelt_sdk::export_importer!(Xlsx);

impl Importer for Xlsx {
    fn describe() -> Description {
        Description::new("xlsx", env!("CARGO_PKG_VERSION"), "Reads Excel and OpenDocument workbooks")
            .option(SHEET)
            .file_extensions(&["xlsx", "xlsm", "xlsb", "xls", "ods"])
            .catalog(codes::catalog())
    }

    fn open(file: &SourceFile, input: Input) -> Result<Self> {
        let (workbook, tabs) = format::open(file, input).map_err(|failure| failure.explain(file, None))?;
        let sheets = vec![None; tabs.len()];
        Ok(Self { file: file.clone(), workbook, tabs, sheets, offered: Vec::new(), current: None })
    }

    fn candidates(&mut self, request: &Request) -> Result<Candidates> {
        let tabs = &self.tabs;
        let mut rivals = Vec::new();
        if let Some(sheet) = request.options.get(SHEET) {
            self.offered = named_like(tabs, &sheet).ok_or_else(|| {
                let listed: Vec<_> = tabs.iter().map(|tab| format!("`{}`", tab.name)).collect();
                codes::sheet_unknown(sheet, listed.join(", ")).at_option(SHEET)
            })?;
        } else {
            let own_name = request.master.rsplit('.').next().unwrap_or_default();
            let named = named_like(tabs, &request.master).or_else(|| named_like(tabs, own_name));
            self.offered = named.unwrap_or_else(|| (0..tabs.len()).collect());
            if self.offered.iter().all(|&tab| tabs[tab].is_hidden) {
                rivals.extend((0..tabs.len()).filter(|&tab| !tabs[tab].is_hidden));
            }
        }
        let tables = self.offered.iter().map(|&tab| Candidate::sheet(&tabs[tab].name));
        let candidates = Candidates::exactly_one_of(tables);
        self.offered.extend(&rivals);
        Ok(candidates.with_visible_rivals(rivals.iter().map(|&tab| tabs[tab].name.clone())))
    }

    fn begin(&mut self, candidate: usize) -> Result {
        self.current = self.offered.get(candidate).map(|&tab| {
            let sheet = self.sheets[tab].get_or_insert_with(|| Rc::new(self.workbook.read(tab)));
            (tab, Rows::new(sheet.clone(), &self.file))
        });
        Ok(())
    }

    fn next_batch(&mut self, batch: &mut CellBatch) -> Result {
        let Some((tab, rows)) = &mut self.current else { return Ok(()) };
        rows.fill(batch).map_err(|failure| failure.explain(&self.file, Some(&self.tabs[*tab].name)))
    }
}

/// The tab of exactly that name, or else those that differ only in letter case, spaces, `_`, `-` and `.`.
fn named_like(tabs: &[Tab], name: &str) -> Option<Vec<usize>> {
    fn folded(name: &str) -> impl Iterator<Item = char> {
        name.chars()
            .filter(|&c| !c.is_whitespace() && !matches!(c, '_' | '-' | '.'))
            .flat_map(char::to_lowercase)
    }
    if let Some(exact) = tabs.iter().position(|tab| tab.name == name) {
        return Some(vec![exact]);
    }
    let alike: Vec<_> =
        (0..tabs.len()).filter(|&tab| !name.is_empty() && folded(&tabs[tab].name).eq(folded(name))).collect();
    (!alike.is_empty()).then_some(alike)
}
