//! A worksheet's cells, merged cells and tables.

use super::Globals;
use super::records::{BEGIN, END, Records};
use crate::failure::Reading;
use crate::format::binary::{self, Fields};
use crate::format::office::Calculation;
use crate::sheet::{Area, Origin, Place, Sheet};
use crate::value::{Format, Value};

const FORMULA: u16 = 0x0006;
const CALCULATION_MODE: u16 = 0x000D;
const UNCALCULATED: u16 = 0x005E;
const CALCULATE_ON_SAVE: u16 = 0x005F;
const SHEET_FLAGS: u16 = 0x0081;
const SHORT_NUMBERS: u16 = 0x00BD;
const RICH_STRING: u16 = 0x00D6;
const MERGES: u16 = 0x00E5;
const SHARED_STRING: u16 = 0x00FD;
const DIMENSIONS: u16 = 0x0200;
const NUMBER: u16 = 0x0203;
const STRING: u16 = 0x0204;
const BOOL_OR_ERROR: u16 = 0x0205;
const FORMULA_TEXT: u16 = 0x0207;
const SHORT_NUMBER: u16 = 0x027E;
const TABLE: u16 = 0x0872;
const NEWER_TABLE: u16 = 0x0878;

/// The workbook lists a dialog as a worksheet. Only a flag among the sheet's first records tells them apart.
pub fn is_dialog(stream: &[u8], start: usize) -> bool {
    const MOST_RECORDS: usize = 64;
    let mut records = Records::new(stream.get(start..).unwrap_or_default());
    for _ in 0..MOST_RECORDS {
        match records.advance() {
            Ok(SHEET_FLAGS) => return records.fields.u8().is_ok_and(|flags| flags & 0x10 != 0),
            Ok(DIMENSIONS | END) | Err(_) => break,
            Ok(_) => {}
        }
    }
    false
}

struct Reader<'a, 'b> {
    records: &'b mut Records<'a>,
    globals: &'b Globals,
    sheet: &'b mut Sheet,
    calculation: Calculation,
    /// The formula whose text is in a record yet to come.
    awaited: Option<(Place, Origin)>,
}

pub fn read(records: &mut Records<'_>, globals: &Globals, sheet: &mut Sheet) -> Reading {
    if records.advance()? != BEGIN {
        return Err(records.fields.damage());
    }
    let mut reader = Reader { records, globals, sheet, calculation: Calculation::default(), awaited: None };
    // A chart has records of its own inside the sheet's, with copies of its data that look like cells.
    let mut charts = 0_usize;
    loop {
        match reader.records.advance()? {
            BEGIN => charts += 1,
            END if charts > 0 => charts -= 1,
            END => break,
            kind if charts == 0 => reader.read_record(kind)?,
            _ => {}
        }
    }
    reader.stop_waiting();
    Ok(())
}

impl Reader<'_, '_> {
    fn read_record(&mut self, kind: u16) -> Reading {
        let fields = &mut self.records.fields;
        match kind {
            NUMBER | SHORT_NUMBER | SHORT_NUMBERS | STRING | RICH_STRING | SHARED_STRING | BOOL_OR_ERROR
            | FORMULA => {
                let place = Place { row: fields.u16()?.into(), column: fields.u16()?.into() };
                self.read_cell(kind, place).map_err(|failure| failure.at(place))?;
            }
            FORMULA_TEXT => {
                if let Some((place, origin)) = self.awaited.take() {
                    self.read_text(place, origin)?;
                }
            }
            MERGES => {
                for _ in 0..usize::from(fields.u16()?).min(fields.rest.len() / 8) {
                    self.sheet.merges.push(area(fields)?);
                }
            }
            TABLE | NEWER_TABLE => {
                if let Ok(Some(table)) = table_with_totals(fields) {
                    self.sheet.drop_totals_of(table);
                }
            }
            CALCULATION_MODE => self.calculation.is_manual = fields.u16()? == 0,
            CALCULATE_ON_SAVE => self.calculation.is_skipped_on_save = fields.u16()? == 0,
            UNCALCULATED => self.calculation.is_incomplete = true,
            _ => {}
        }
        Ok(())
    }

    fn read_cell(&mut self, kind: u16, mut place: Place) -> Reading {
        let fields = &mut self.records.fields;
        let format = self.sheet.context.format(fields.u16()?.into());
        let value = match kind {
            SHARED_STRING => return self.sheet.push_shared(place, fields.u32()?),
            STRING | RICH_STRING => return self.read_text(place, Origin::Typed),
            FORMULA => return self.read_formula(place, format),
            NUMBER => fields.number()?,
            BOOL_OR_ERROR => match fields.array()? {
                [value, 0] => Value::Bool(value != 0),
                [code, _] => binary::error(code),
            },
            _ => fields.short_number()?,
        };
        self.sheet.push(place, value, format, Origin::Typed);
        // After the last style and number, two bytes name the last column.
        while kind == SHORT_NUMBERS && fields.rest.len() >= 6 {
            place.column += 1;
            let format = self.sheet.context.format(fields.u16()?.into());
            self.sheet.push(place, fields.short_number()?, format, Origin::Typed);
        }
        Ok(())
    }

    fn read_text(&mut self, place: Place, origin: Origin) -> Reading {
        let length = self.records.fields.u16()?;
        let text = self.records.string(length, self.globals.script)?;
        self.sheet.push(place, Value::Text(&text), Format::Plain, origin);
        Ok(())
    }

    fn read_formula(&mut self, place: Place, format: Format) -> Reading {
        self.stop_waiting();
        self.sheet.context.results = self.calculation.results();
        let result: [u8; 8] = self.records.fields.array()?;
        let origin = binary::formula_origin(tokens(self.records.fields).unwrap_or_default());
        let value = match result {
            [0, .., 0xFF, 0xFF] => {
                self.awaited = Some((place, origin));
                return Ok(());
            }
            [1, _, value, .., 0xFF, 0xFF] => Value::Bool(value != 0),
            [2, _, code, .., 0xFF, 0xFF] => binary::error(code),
            [3, .., 0xFF, 0xFF] if !self.globals.has_placeholders => Value::Text(""),
            [.., 0xFF, 0xFF] => Value::Uncomputed,
            _ => Value::Number(f64::from_le_bytes(result)),
        };
        self.sheet.push(place, value, format, origin);
        Ok(())
    }

    fn stop_waiting(&mut self) {
        if let Some((place, origin)) = self.awaited.take() {
            self.sheet.push(place, Value::Uncomputed, Format::Plain, origin);
        }
    }
}

fn tokens(mut formula: Fields<'_>) -> Reading<&[u8]> {
    let (_flags_and_cache, size) = (formula.take(6)?, formula.u16()?);
    formula.take(size.into())
}

fn area(fields: &mut Fields<'_>) -> Reading<Area> {
    let mut next = || fields.u16().map(u32::from);
    let (top, bottom, left, right) = (next()?, next()?, next()?, next()?);
    Ok(Area { first: Place { row: top, column: left }, last: Place { row: bottom, column: right } })
}

/// Reads the head of a `Feature11` record, and of its `TableFeatureType`.
fn table_with_totals(fields: &mut Fields<'_>) -> Reading<Option<Area>> {
    let _type_and_flags = fields.take(4)?;
    let table = area(fields)?;
    let (_feature, area_count, _size) = (fields.take(7)?, fields.u16()?, fields.take(6)?);
    let (_areas, _kind_id_and_header) = (fields.take(usize::from(area_count) * 8)?, fields.take(12)?);
    Ok((fields.u32()? > 0).then_some(table))
}
