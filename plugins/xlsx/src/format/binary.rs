//! What the records of `.xls` and `.xlsb` have in common.

use crate::failure::{Failure, Reading};
use crate::sheet::Origin;
use crate::value::Value;

/// The fields of one record that have not been read yet. Numbers have their lowest byte first.
#[derive(Clone, Copy)]
pub struct Fields<'a> {
    /// The record's type.
    pub kind: u16,
    pub rest: &'a [u8],
}

impl<'a> Fields<'a> {
    pub fn damage(&self) -> Failure {
        Failure::Damaged(format!("0x{:04X}", self.kind))
    }

    pub fn take(&mut self, size: usize) -> Reading<&'a [u8]> {
        self.rest.split_off(..size).ok_or_else(|| self.damage())
    }

    pub fn array<const SIZE: usize>(&mut self) -> Reading<[u8; SIZE]> {
        Ok(self.take(SIZE)?.try_into()?)
    }

    pub fn u8(&mut self) -> Reading<u8> {
        self.array().map(u8::from_le_bytes)
    }

    pub fn u16(&mut self) -> Reading<u16> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Reading<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn number(&mut self) -> Reading<Value<'static>> {
        self.array().map(|bytes| Value::Number(f64::from_le_bytes(bytes)))
    }

    /// An `RkNumber`: an integer or the top of a float, in 30 bits, and perhaps in hundredths.
    pub fn short_number(&mut self) -> Reading<Value<'static>> {
        let bits = self.u32()?;
        let (is_hundredths, is_integer) = (bits & 1 != 0, bits & 2 != 0);
        let number = if is_integer {
            f64::from(bits.cast_signed() >> 2)
        } else {
            f64::from_bits(u64::from(bits & !3) << 32)
        };
        Ok(Value::Number(if is_hundredths { number / 100.0 } else { number }))
    }
}

pub fn error(code: u8) -> Value<'static> {
    Value::Error(match code {
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x17 => "#REF!",
        0x1D => "#NAME?",
        0x24 => "#NUM!",
        0x2A => "#N/A",
        0x2B => "#GETTING_DATA",
        // Newer errors are saved as this one too.
        _ => "#VALUE!",
    })
}

/// By a formula's tokens, of which the last is the outermost call: `PtgFuncVar`, a count, and the function.
pub fn formula_origin(tokens: &[u8]) -> Origin {
    const SUBTOTAL: u16 = 344;
    match *tokens {
        [.., 0x22 | 0x42 | 0x62, _, low, high] if u16::from_le_bytes([low, high]) == SUBTOTAL => {
            Origin::Subtotal
        }
        _ => Origin::Formula,
    }
}

pub fn utf16_units(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes.as_chunks().0.iter().map(|&unit| u16::from_le_bytes(unit))
}

pub fn add_utf16(units: impl IntoIterator<Item = u16>, text: &mut String) {
    text.extend(char::decode_utf16(units).map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER)));
}
