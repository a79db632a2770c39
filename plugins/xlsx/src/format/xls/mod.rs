//! `.xls`, of Excel 97 and later (MS-XLS), and of Excel 5 and 95.

mod cells;
mod records;

use super::compound::Compound;
use super::{Opened, Tab, Workbook};
use crate::failure::{Budget, Failure, Reading};
use crate::sheet::{Context, Sheet, Texts};
use crate::value::{Epoch, Formats};
use masterbelt_sdk::import::Input;
use records::{BEGIN, END, Records, Script};

const DATE_SYSTEM: u16 = 0x0022;
const PASSWORD: u16 = 0x002F;
const CODE_PAGE: u16 = 0x0042;
const AUTHOR: u16 = 0x005C;
const SHEET: u16 = 0x0085;
const STYLE: u16 = 0x00E0;
const SHARED_STRINGS: u16 = 0x00FC;
const FORMAT: u16 = 0x041E;

const EXCEL_95: u16 = 0x0500;
const WORKSHEET: u8 = 0;

struct Xls {
    stream: Vec<u8>,
    globals: Globals,
    budget: Budget,
}

/// What the records before the first sheet say.
#[derive(Default)]
struct Globals {
    context: Context,
    script: Script,
    /// The file comes from xlwt, which writes an empty text as the result of every formula.
    has_placeholders: bool,
    /// Where each tab's records start.
    starts: Vec<usize>,
}

pub fn open(input: &Input, budget: Budget) -> Reading<Opened> {
    let file = input.read_at(0, input.size().try_into().map_err(|_| Failure::UnpacksTooLarge)?);
    let compound = Compound::open(&file)?;
    if compound.has("EncryptedPackage") {
        return Err(Failure::Encrypted);
    }
    let name = if compound.has("Workbook") { "Workbook" } else { "Book" };
    let stream = compound.stream(name)?.ok_or(Failure::NotAWorkbook)?;
    let (globals, tabs) = read_globals(&stream)?;
    Ok((Box::new(Xls { stream, globals, budget }), tabs))
}

fn read_globals(stream: &[u8]) -> Reading<(Globals, Vec<Tab>)> {
    let (mut globals, mut tabs, mut formats) = (Globals::default(), Vec::new(), Formats::default());
    let mut records = Records::new(stream);
    loop {
        let script = globals.script;
        match records.advance()? {
            BEGIN if records.fields.u16()? == EXCEL_95 => globals.script = Script::of_code_page(1252),
            // Later versions keep this record, though their text is Unicode.
            CODE_PAGE if script != Script::Unicode => {
                globals.script = Script::of_code_page(records.fields.u16()?)
            }
            PASSWORD => return Err(Failure::Encrypted),
            AUTHOR => globals.has_placeholders = records.fields.rest.trim_ascii_end() == b"None",
            DATE_SYSTEM => globals.context.epoch = Epoch::of_excel(records.fields.u16()? == 1),
            FORMAT => {
                let id = records.fields.u16()?;
                let length = if script == Script::Unicode {
                    records.fields.u16()?
                } else {
                    records.fields.u8()?.into()
                };
                formats.define(id.into(), &records.string(length, script)?);
            }
            STYLE => {
                let (_font, format) = (records.fields.u16()?, records.fields.u16()?);
                formats.add_style(format.into());
            }
            SHEET => {
                let (start, [state, kind, length]) = (records.fields.u32()?, records.fields.array()?);
                let (name, start) = (records.string(length.into(), script)?, start as usize);
                if kind == WORKSHEET && !cells::is_dialog(stream, start) {
                    tabs.push(Tab { name, is_hidden: state & 3 != 0 });
                    globals.starts.push(start);
                }
            }
            SHARED_STRINGS => globals.context.strings = read_strings(&mut records)?.into(),
            END => break,
            _ => {}
        }
    }
    globals.context.formats = formats.by_style();
    Ok((globals, tabs))
}

/// Goes by the strings that are there, since some programs count them wrongly.
fn read_strings(records: &mut Records<'_>) -> Reading<Texts> {
    let (_uses, count) = (records.fields.u32()?, records.fields.u32()?);
    let mut texts = Texts::default();
    let mut read = 0;
    while records.has_more() {
        match records
            .fields
            .u16()
            .and_then(|length| records.add_string(length, Script::Unicode, &mut texts.joined))
        {
            Ok(()) => read = texts.end() + 1,
            Err(_) if read >= count => break,
            Err(failure) => return Err(failure),
        }
    }
    Ok(texts)
}

impl Workbook for Xls {
    fn read(&mut self, tab: usize) -> Sheet {
        let mut sheet = Sheet::new(self.globals.context.clone());
        let stream = self.stream.get(self.globals.starts[tab]..).unwrap_or_default();
        let mut records = Records::new(stream);
        let outcome = cells::read(&mut records, &self.globals, &mut sheet);
        // Many tabs could name the same records.
        let paid = self.budget.spend((stream.len() - records.size_left()) as u64);
        sheet.finish(outcome.and(paid))
    }
}
