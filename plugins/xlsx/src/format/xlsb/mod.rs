//! `.xlsb` (MS-XLSB).

mod cells;
mod records;

use super::binary::Fields;
use super::office::{Book, Calculation, Spelling};
use super::{Tab, Window};
use crate::failure::Reading;
use crate::sheet::{Area, Sheet, Texts};
use crate::value::Formats;
use records::{add_string, area, next, string};

const SHARED_STRING: u16 = 19;
const FORMAT: u16 = 44;
const STYLE: u16 = 47;
const PROPERTIES: u16 = 153;
const SHEET: u16 = 156;
const CALCULATION: u16 = 157;
const BEGIN_TABLE: u16 = 343;
const BEGIN_CELL_STYLES: u16 = 617;
const END_CELL_STYLES: u16 = 618;

pub struct Xlsb;

impl Spelling for Xlsb {
    const EXTENSION: &str = "bin";

    fn book(mut part: Window<'_>) -> Reading<Book> {
        let mut book = Book::default();
        while let Some(mut record) = next(&mut part)? {
            match record.kind {
                PROPERTIES => book.is_1904 = record.u32()? & 1 != 0,
                CALCULATION => book.calculation = calculation(record)?,
                SHEET => {
                    let (is_hidden, _number) = (record.u32()? != 0, record.u32()?);
                    let relationship = string(&mut record)?;
                    book.sheets.push((Tab { name: string(&mut record)?, is_hidden }, relationship));
                }
                _ => {}
            }
        }
        Ok(book)
    }

    fn formats(mut part: Window<'_>) -> Reading<Formats> {
        let (mut formats, mut is_for_cells) = (Formats::default(), false);
        while let Some(mut record) = next(&mut part)? {
            match record.kind {
                FORMAT => formats.define(record.u16()?.into(), &string(&mut record)?),
                BEGIN_CELL_STYLES | END_CELL_STYLES => is_for_cells = record.kind == BEGIN_CELL_STYLES,
                STYLE if is_for_cells => {
                    let (_parent, format) = (record.u16()?, record.u16()?);
                    formats.add_style(format.into());
                }
                _ => {}
            }
        }
        Ok(formats)
    }

    fn strings(mut part: Window<'_>) -> Reading<Texts> {
        let mut texts = Texts::default();
        while let Some(mut record) = next(&mut part)? {
            if record.kind == SHARED_STRING {
                let _flags = record.u8()?;
                add_string(&mut record, &mut texts.joined)?;
                texts.end();
            }
        }
        Ok(texts)
    }

    fn sheet(part: Window<'_>, sheet: &mut Sheet) -> Reading {
        cells::read(part, sheet)
    }

    fn table_with_totals(mut part: Window<'_>) -> Reading<Option<Area>> {
        while let Some(mut record) = next(&mut part)? {
            if record.kind == BEGIN_TABLE {
                let area = area(&mut record)?;
                let _kind_id_and_header = record.take(12)?;
                return Ok((record.u32()? > 0).then_some(area));
            }
        }
        Ok(None)
    }
}

fn calculation(mut record: Fields<'_>) -> Reading<Calculation> {
    let (engine, mode, _iteration_and_threads) = (record.u32()?, record.u32()?, record.take(16)?);
    let flags = record.u8()?;
    Ok(Calculation {
        engine,
        is_manual: mode == 0,
        is_wanted_on_load: flags & 0x01 != 0,
        is_incomplete: flags & 0x10 != 0,
        is_skipped_on_save: flags & 0x20 == 0,
    })
}
