//! `.ods` (OpenDocument 1.3, part 3). All sheets are in one part, and so are read at once.

mod cell;
mod text;

use super::package::Package;
use super::{Opened, Tab, Workbook};
use crate::failure::{Budget, Failure, Reading};
use crate::sheet::{self, Area, Context, Place, Results, Sheet};
use crate::value::Epoch;
use crate::xml::{Tag, Xml, utf8};
use cell::Cell;
use masterbelt_sdk::import::SourceFile;
use std::collections::BTreeSet;

pub const CONTENT: &str = "content.xml";
const MANIFEST: &str = "META-INF/manifest.xml";
const SETTINGS: &str = "settings.xml";

struct Sheets(Vec<Sheet>);

impl Workbook for Sheets {
    fn read(&mut self, tab: usize) -> Sheet {
        std::mem::take(&mut self.0[tab])
    }
}

struct Reader<'a> {
    xml: Xml<'a>,
    budget: Budget,
    max_cell_size: usize,
    /// The text of the current cell.
    text: Vec<u8>,
}

pub fn open(mut package: Package, file: &SourceFile) -> Reading<Opened> {
    let results = if is_manual(&mut package).unwrap_or(false) { Results::Stale } else { Results::Current };
    let mut context = Context { results, epoch: Epoch::OPEN_DOCUMENT, ..Context::default() };
    let (budget, max_cell_size) = (package.budget.clone(), file.max_cell_size as usize);
    let mut reader = Reader { xml: package.xml(CONTENT)?, budget, max_cell_size, text: Vec::new() };
    let (mut sheets, mut tabs, mut is_spreadsheet) = (Vec::new(), Vec::new(), false);
    let (mut style, mut hiding_styles) = (None, BTreeSet::new());
    while let Some(tag) = reader.xml.inside(0)? {
        match tag.full_name {
            b"style:style" => style = tag.text(b"style:name")?,
            b"style:table-properties" if tag.flag(b"table:display") == Some(false) => {
                hiding_styles.extend(style.take())
            }
            b"office:spreadsheet" => is_spreadsheet = true,
            b"table:null-date" => {
                let day_zero = tag.text(b"table:date-value")?.and_then(|day| day.parse().ok());
                context.epoch = day_zero.map_or(context.epoch, Epoch::DayZero);
            }
            b"table:table" if is_spreadsheet => {
                let is_hidden = tag.text(b"table:style-name")?.is_some_and(|it| hiding_styles.contains(&it));
                tabs.push(Tab { name: tag.text(b"table:name")?.unwrap_or_default(), is_hidden });
                sheets.push(reader.read_sheet(Sheet::new(context.clone()))?);
            }
            b"table:tracked-changes" | b"table:dde-links" => reader.xml.skip()?,
            _ => {}
        }
    }
    if is_spreadsheet { Ok((Box::new(Sheets(sheets)), tabs)) } else { Err(Failure::NotAWorkbook) }
}

pub fn is_encrypted(package: &mut Package) -> Reading<bool> {
    if !package.has(MANIFEST) {
        return Ok(false);
    }
    let mut xml = package.xml(MANIFEST)?;
    while let Some(tag) = xml.inside(0)? {
        if tag.name() == b"encryption-data" {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether formulas are calculated only on request.
fn is_manual(package: &mut Package) -> Reading<bool> {
    let (mut xml, mut value) = (package.xml(SETTINGS)?, Vec::new());
    while let Some(tag) = xml.inside(0)? {
        if tag.raw(b"config:name") == Some(b"AutoCalculate") {
            xml.text(&mut value)?;
            break;
        }
    }
    Ok(value == b"false")
}

impl Reader<'_> {
    fn read_sheet(&mut self, mut sheet: Sheet) -> Reading<Sheet> {
        let (depth, mut row) = (self.xml.depth(), 0_u32);
        while let Some(tag) = self.xml.inside(depth)? {
            match tag.full_name {
                b"table:table-row" => {
                    let (start, copies) = (sheet.cells.len(), count(tag, b"table:number-rows-repeated")?);
                    self.read_row(row, &mut sheet)?;
                    self.repeat(&mut sheet, start, copies, |place| &mut place.row)?;
                    row = row.saturating_add(copies);
                }
                b"table:shapes" => self.xml.skip()?,
                _ => {}
            }
        }
        Ok(sheet.finish(Ok(())))
    }

    fn read_row(&mut self, row: u32, sheet: &mut Sheet) -> Reading {
        let (depth, mut place) = (self.xml.depth(), Place { row, column: 0 });
        while let Some(tag) = self.xml.inside(depth)? {
            if !matches!(tag.full_name, b"table:table-cell" | b"table:covered-table-cell") {
                continue;
            }
            let (start, copies) = (sheet.cells.len(), count(tag, b"table:number-columns-repeated")?);
            let last = Place {
                row: row.saturating_add(count(tag, b"table:number-rows-spanned")? - 1),
                column: place.column.saturating_add(count(tag, b"table:number-columns-spanned")? - 1),
            };
            sheet.merges.extend((last != place).then_some(Area { first: place, last }));
            let cell = Cell::of(tag)?;
            let has_paragraph = self.read_paragraphs()?;
            let shown = has_paragraph.then_some(utf8(&self.text)?);
            cell.push(shown, place, sheet).map_err(|failure| failure.at(place))?;
            self.repeat(sheet, start, copies, |place| &mut place.column)?;
            place.column = place.column.saturating_add(copies);
        }
        Ok(())
    }

    /// Repeats the cells from `start` on, along rows or columns, until there are so many of each.
    fn repeat(
        &self,
        sheet: &mut Sheet,
        start: usize,
        count: u32,
        along: fn(&mut Place) -> &mut u32,
    ) -> Reading {
        let end = sheet.cells.len();
        if count == 1 || start == end {
            return Ok(());
        }
        for cell in &sheet.cells[start..] {
            self.budget.spend_on_copies(u64::from(count) - 1, sheet.text(cell).len())?;
        }
        for distance in 1..count {
            for index in start..end {
                let mut copy: sheet::Cell = sheet.cells[index];
                let position = along(&mut copy.place);
                *position = position.saturating_add(distance);
                sheet.cells.push(copy);
            }
        }
        Ok(())
    }
}

/// How many of something there are: one, unless the attribute says more.
fn count(tag: Tag<'_>, name: &[u8]) -> Reading<u32> {
    Ok(tag.number(name)?.unwrap_or(1).max(1))
}
