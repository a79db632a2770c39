//! `.xlsx` and `.xlsm`, transitional or strict (ECMA-376 part 1, section 18).

mod address;
mod cells;
mod strings;

use super::office::{Book, Calculation, Spelling};
use super::{Tab, Window};
use crate::failure::{Failure, Reading};
use crate::sheet::{Area, Sheet, Texts};
use crate::value::Formats;
use crate::xml::{Tag, Xml};

pub struct Xlsx;

impl Spelling for Xlsx {
    const EXTENSION: &str = "xml";

    fn book(part: Window<'_>) -> Reading<Book> {
        let (mut xml, mut book) = (Xml::new(part)?, Book::default());
        if xml.inside(0)?.is_none_or(|root| root.name() != b"workbook") {
            return Err(Failure::NotAWorkbook);
        }
        while let Some(tag) = xml.inside(0)? {
            match tag.name() {
                b"workbookPr" => book.is_1904 |= tag.flag(b"date1904") == Some(true),
                b"calcPr" => book.calculation = calculation(tag),
                b"sheet" => {
                    let mut name = String::new();
                    strings::unescape(&tag.text(b"name")?.unwrap_or_default(), &mut name);
                    let is_hidden = matches!(tag.raw(b"state"), Some(b"hidden" | b"veryHidden"));
                    book.sheets.push((Tab { name, is_hidden }, tag.relationship()?.unwrap_or_default()));
                }
                // Its elements are named like the real ones.
                b"extLst" => xml.skip()?,
                _ => {}
            }
        }
        Ok(book)
    }

    fn formats(part: Window<'_>) -> Reading<Formats> {
        let (mut xml, mut formats) = (Xml::new(part)?, Formats::default());
        while let Some(tag) = xml.inside(0)? {
            let id = tag.number(b"numFmtId").ok().flatten().unwrap_or(0);
            match tag.name() {
                b"numFmt" => formats.define(id, &tag.text(b"formatCode")?.unwrap_or_default()),
                b"xf" => formats.add_style(id),
                // These have styles and formats too, to which no cell refers.
                b"cellStyleXfs" | b"dxfs" | b"extLst" | b"Fallback" => xml.skip()?,
                _ => {}
            }
        }
        Ok(formats)
    }

    fn strings(part: Window<'_>) -> Reading<Texts> {
        strings::read_shared(Xml::new(part)?)
    }

    fn sheet(part: Window<'_>, sheet: &mut Sheet) -> Reading {
        cells::read(Xml::new(part)?, sheet)
    }

    fn table_with_totals(part: Window<'_>) -> Reading<Option<Area>> {
        match Xml::new(part)?.inside(0)? {
            Some(table) if table.number(b"totalsRowCount")?.unwrap_or(0) > 0 => {
                table.raw(b"ref").map(address::area).transpose()
            }
            _ => Ok(None),
        }
    }
}

fn calculation(tag: Tag<'_>) -> Calculation {
    Calculation {
        engine: tag.number(b"calcId").ok().flatten().unwrap_or(0),
        is_manual: tag.raw(b"calcMode") == Some(b"manual"),
        is_skipped_on_save: tag.flag(b"calcOnSave") == Some(false),
        is_incomplete: tag.flag(b"calcCompleted") == Some(false),
        is_wanted_on_load: tag.flag(b"fullCalcOnLoad") == Some(true),
    }
}
