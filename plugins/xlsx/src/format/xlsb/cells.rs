//! A worksheet's cells and merged cells.

use super::records::{add_string, area, next};
use crate::failure::Reading;
use crate::format::Window;
use crate::format::binary::{self, Fields};
use crate::sheet::{Origin, Place, Sheet};
use crate::value::Value;

const ROW: u16 = 0;
const BLANK: u16 = 1;
const SHORT_NUMBER: u16 = 2;
const ERROR: u16 = 3;
const BOOL: u16 = 4;
const NUMBER: u16 = 5;
const STRING: u16 = 6;
const SHARED_STRING: u16 = 7;
const FORMULA_STRING: u16 = 8;
const FORMULA_NUMBER: u16 = 9;
const FORMULA_BOOL: u16 = 10;
const FORMULA_ERROR: u16 = 11;
/// These repeat `BLANK..=SHARED_STRING` for a cell that follows the last one, and so names no column.
const FIRST_FOLLOWING: u16 = 12;
const LAST_FOLLOWING: u16 = 18;
const RICH_STRING: u16 = 62;
const END_SHEET: u16 = 130;
const MERGE: u16 = 176;

pub fn read(mut part: Window<'_>, sheet: &mut Sheet) -> Reading {
    let (mut place, mut text, mut is_whole) = (Place::default(), String::new(), false);
    while let Some(mut record) = next(&mut part)? {
        match record.kind {
            ROW => place = Place { row: record.u32()?, column: 0 },
            BLANK..=LAST_FOLLOWING | RICH_STRING => {
                if (FIRST_FOLLOWING..=LAST_FOLLOWING).contains(&record.kind) {
                    record.kind -= FIRST_FOLLOWING - BLANK;
                } else {
                    place.column = record.u32()?;
                }
                read_cell(record, place, &mut text, sheet).map_err(|failure| failure.at(place))?;
                place.column = place.column.saturating_add(1);
            }
            MERGE => sheet.merges.push(area(&mut record)?),
            END_SHEET => is_whole = true,
            _ => {}
        }
    }
    if is_whole { Ok(()) } else { Err(part.damage()) }
}

fn read_cell(mut record: Fields<'_>, place: Place, text: &mut String, sheet: &mut Sheet) -> Reading {
    let format = sheet.context.format(record.u32()? & 0x00FF_FFFF);
    let value = match record.kind {
        BLANK => return Ok(()),
        SHARED_STRING => return sheet.push_shared(place, record.u32()?),
        SHORT_NUMBER => record.short_number()?,
        NUMBER | FORMULA_NUMBER => record.number()?,
        BOOL | FORMULA_BOOL => Value::Bool(record.u8()? != 0),
        ERROR | FORMULA_ERROR => binary::error(record.u8()?),
        _ => {
            let _flags = record.take(usize::from(!matches!(record.kind, STRING | FORMULA_STRING)))?;
            text.clear();
            add_string(&mut record, text)?;
            Value::Text(text)
        }
    };
    let origin = match record.kind {
        FORMULA_STRING..=FORMULA_ERROR => binary::formula_origin(tokens(record).unwrap_or_default()),
        _ => Origin::Typed,
    };
    sheet.push(place, value, format, origin);
    Ok(())
}

fn tokens(mut record: Fields<'_>) -> Reading<&[u8]> {
    let (_flags, size) = (record.u16()?, record.u32()?);
    record.take(size as usize)
}
