//! What `.xlsx` and `.xlsb` share: the same parts, found through their relationships (ECMA-376 part 2).

use super::package::{self, Package};
use super::{Opened, Tab, Window, Workbook};
use crate::failure::{Failure, Reading};
use crate::sheet::{Area, Context, Results, Sheet, Texts};
use crate::value::{Epoch, Formats};
use std::collections::BTreeMap;

/// How the parts are spelled: in XML, or as binary records.
pub trait Spelling {
    /// The ending of the parts' usual names.
    const EXTENSION: &str;

    fn book(part: Window<'_>) -> Reading<Book>;
    fn formats(part: Window<'_>) -> Reading<Formats>;
    fn strings(part: Window<'_>) -> Reading<Texts>;
    fn sheet(part: Window<'_>, sheet: &mut Sheet) -> Reading;
    /// The table's area, if it ends in a totals row.
    fn table_with_totals(part: Window<'_>) -> Reading<Option<Area>>;
}

/// What the main part says.
#[derive(Default)]
pub struct Book {
    /// Sheets of every kind, each with the id of its relationship.
    pub sheets: Vec<(Tab, String)>,
    pub is_1904: bool,
    pub calculation: Calculation,
}

/// How the workbook was being calculated when it was saved.
#[derive(Default)]
pub struct Calculation {
    /// The version of the program that calculated it.
    pub engine: u32,
    pub is_manual: bool,
    pub is_skipped_on_save: bool,
    pub is_incomplete: bool,
    pub is_wanted_on_load: bool,
}

impl Calculation {
    pub fn results(&self) -> Results {
        /// What XlsxWriter and its ports write, though they calculate nothing.
        const LIBRARIES: u32 = 124_519;
        let was_skipped = self.is_manual && self.is_skipped_on_save;
        if self.engine == LIBRARIES && (self.is_wanted_on_load || was_skipped) {
            Results::Placeholders
        } else if was_skipped || self.is_incomplete {
            Results::Stale
        } else if self.is_wanted_on_load {
            Results::Unchecked
        } else {
            Results::Current
        }
    }
}

struct Relationship {
    /// The last word of its type, which the strict and the transitional form have in common.
    kind: String,
    /// The path of the part.
    target: String,
}

/// By id. Those of the package itself belong to the part "".
fn relationships(package: &mut Package, part: &str) -> Reading<BTreeMap<String, Relationship>> {
    let (folder, name) = part.rsplit_once('/').unwrap_or(("", part));
    let (path, mut found) = (format!("{folder}/_rels/{name}.rels"), BTreeMap::new());
    if !package.has(&path) {
        return Ok(found);
    }
    let mut xml = package.xml(&path)?;
    while let Some(tag) = xml.inside(0)? {
        if let (Some(id), Some(target)) = (tag.text(b"Id")?, tag.text(b"Target")?) {
            let kind =
                tag.text(b"Type")?.unwrap_or_default().rsplit('/').next().unwrap_or_default().to_owned();
            let base = if target.starts_with('/') { "" } else { folder };
            found.insert(id, Relationship { kind, target: package::key(&format!("{base}/{target}")) });
        }
    }
    Ok(found)
}

/// The part that a relationship of that kind leads to, or else one of the usual name.
fn find(
    package: &Package,
    related: &BTreeMap<String, Relationship>,
    kind: &str,
    usual: &[&str],
) -> Option<String> {
    let stated = related.values().filter(|it| it.kind == kind).map(|it| it.target.as_str());
    stated.chain(usual.iter().copied()).find(|path| package.has(path)).map(str::to_owned)
}

/// None when the package is not of this family.
pub fn main_part(package: &mut Package) -> Reading<Option<String>> {
    let related = relationships(package, "")?;
    Ok(find(package, &related, "officeDocument", &["xl/workbook.xml", "xl/workbook.bin"]))
}

struct Parts<S> {
    package: Package,
    context: Context,
    /// The part of each tab.
    paths: Vec<String>,
    spelling: std::marker::PhantomData<S>,
}

pub fn open<S: Spelling + 'static>(mut package: Package, main: &str) -> Reading<Opened> {
    let book = S::book(package.window(main)?)?;
    let related = relationships(&mut package, main)?;
    let mut context = Context {
        epoch: Epoch::of_excel(book.is_1904),
        results: book.calculation.results(),
        ..Context::default()
    };
    let beside = |name: &str| format!("{main}/../{name}.{}", S::EXTENSION);
    if let Some(path) = find(&package, &related, "styles", &[&beside("styles")]) {
        context.formats = S::formats(package.window(&path)?)?.by_style();
    }
    if let Some(path) = find(&package, &related, "sharedStrings", &[&beside("sharedStrings")]) {
        context.strings = S::strings(package.window(&path)?)?.into();
    }
    let (mut tabs, mut paths) = (Vec::new(), Vec::new());
    // An old macro module is listed as a sheet, but has no part.
    for (tab, id) in book.sheets.into_iter().filter(|(_, id)| !id.is_empty()) {
        let relationship = related.get(&id).ok_or_else(|| Failure::damaged(&id))?;
        if relationship.kind == "worksheet" {
            tabs.push(tab);
            paths.push(relationship.target.clone());
        }
    }
    Ok((Box::new(Parts::<S> { package, context, paths, spelling: std::marker::PhantomData }), tabs))
}

impl<S: Spelling> Parts<S> {
    fn fill(&mut self, tab: usize, sheet: &mut Sheet) -> Reading {
        let path = &self.paths[tab];
        S::sheet(self.package.window(path)?, sheet)?;
        for table in relationships(&mut self.package, path)?.values() {
            if table.kind == "table"
                && self.package.has(&table.target)
                && let Some(area) = S::table_with_totals(self.package.window(&table.target)?)?
            {
                sheet.drop_totals_of(area);
            }
        }
        Ok(())
    }
}

impl<S: Spelling> Workbook for Parts<S> {
    fn read(&mut self, tab: usize) -> Sheet {
        let mut sheet = Sheet::new(self.context.clone());
        let outcome = self.fill(tab, &mut sheet);
        sheet.finish(outcome)
    }
}
