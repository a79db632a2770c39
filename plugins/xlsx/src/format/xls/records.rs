//! Splits the workbook's stream into records, and reads the strings that run on from one into the next.

use crate::failure::{Failure, Reading};
use crate::format::binary::{Fields, add_utf16, utf16_units};
use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1252};

/// These two stand around the workbook's own records, each sheet, and each chart in a sheet.
pub const BEGIN: u16 = 0x0809;
pub const END: u16 = 0x000A;
const CONTINUE: u16 = 0x003C;

/// How text is stored.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Script {
    #[default]
    Unicode,
    /// Before Excel 97.
    Legacy(&'static Encoding),
}

impl Script {
    pub fn of_code_page(number: u16) -> Self {
        const APPLE_ROMAN: u16 = 0x8000;
        let known = codepage::to_encoding(number).filter(|encoding| encoding.is_ascii_compatible());
        Self::Legacy(known.unwrap_or(if number == APPLE_ROMAN { MACINTOSH } else { WINDOWS_1252 }))
    }
}

pub struct Records<'a> {
    /// What is left of the current record.
    pub fields: Fields<'a>,
    later: &'a [u8],
    /// The string being read.
    units: Vec<u16>,
}

impl<'a> Records<'a> {
    pub fn new(stream: &'a [u8]) -> Self {
        Self { fields: Fields { kind: 0, rest: &[] }, later: stream, units: Vec::new() }
    }

    pub fn size_left(&self) -> usize {
        self.later.len()
    }

    /// Goes to the next record, and gives its type.
    pub fn advance(&mut self) -> Reading<u16> {
        let [a, b, c, d, rest @ ..] = self.later else { return Err(Failure::Truncated) };
        let (rest, later) =
            rest.split_at_checked(u16::from_le_bytes([*c, *d]).into()).ok_or(Failure::Truncated)?;
        (self.fields, self.later) = (Fields { kind: u16::from_le_bytes([*a, *b]), rest }, later);
        Ok(self.fields.kind)
    }

    /// Whether the record has more, here or in its continuation, to which this then goes.
    pub fn has_more(&mut self) -> bool {
        while self.fields.rest.is_empty() {
            if !self.later.starts_with(&CONTINUE.to_le_bytes()) || self.advance().is_err() {
                return false;
            }
        }
        true
    }

    pub fn string(&mut self, length: u16, script: Script) -> Reading<String> {
        let mut text = String::new();
        self.add_string(length, script, &mut text).map(|()| text)
    }

    /// Adds the string whose length has just been read.
    pub fn add_string(&mut self, length: u16, script: Script, text: &mut String) -> Reading {
        const HAS_GUIDE: u8 = 4;
        const HAS_RUNS: u8 = 8;
        if let Script::Legacy(encoding) = script {
            let mut bytes = Vec::new();
            self.take(length.into(), |piece| bytes.extend_from_slice(piece))?;
            text.push_str(&encoding.decode_without_bom_handling(&bytes).0);
            return Ok(());
        }
        if length == 0 && self.fields.rest.is_empty() {
            return Ok(());
        }
        let flags = self.fields.u8()?;
        let runs = if flags & HAS_RUNS != 0 { self.fields.u16()? } else { 0 };
        let guide_size = if flags & HAS_GUIDE != 0 { self.fields.u32()? } else { 0 };
        self.read_units(length.into(), flags)?;
        add_utf16(self.units.drain(..), text);
        self.take((usize::from(runs) * 4).saturating_add(guide_size as usize), |_| {})
    }

    /// Each continuation says anew whether a unit takes two bytes, or only its low one.
    fn read_units(&mut self, length: usize, mut flags: u8) -> Reading {
        self.units.clear();
        loop {
            let width = 1 + usize::from(flags & 1);
            let count = (length - self.units.len()).min(self.fields.rest.len() / width);
            let bytes = self.fields.take(count * width)?;
            if width == 2 {
                self.units.extend(utf16_units(bytes));
            } else {
                self.units.extend(bytes.iter().copied().map(u16::from));
            }
            if self.units.len() == length {
                return Ok(());
            }
            if !self.fields.rest.is_empty() || !self.has_more() {
                return Err(self.fields.damage());
            }
            flags = self.fields.u8()?;
        }
    }

    fn take(&mut self, mut size: usize, mut each_piece: impl FnMut(&[u8])) -> Reading {
        while size > 0 {
            if !self.has_more() {
                return Err(self.fields.damage());
            }
            let piece = self.fields.take(size.min(self.fields.rest.len()))?;
            each_piece(piece);
            size -= piece.len();
        }
        Ok(())
    }
}
