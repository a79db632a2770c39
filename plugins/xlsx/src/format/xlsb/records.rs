//! Splits a part into records, and reads the fields that several of them have.

use crate::failure::Reading;
use crate::format::Window;
use crate::format::binary::{Fields, add_utf16, utf16_units};
use crate::sheet::{Area, Place};

/// None at the end of the part.
pub fn next<'a>(part: &'a mut Window<'_>) -> Reading<Option<Fields<'a>>> {
    if !part.want(1)? {
        return Ok(None);
    }
    let (kind, size) = (packed_number(part, 2)? as u16, packed_number(part, 4)?);
    if !part.want(size)? {
        return Err(part.damage());
    }
    let record = part.pass(size);
    Ok(Some(Fields { kind, rest: part.passed(record) }))
}

/// Seven bits to a byte. The eighth says that another follows.
fn packed_number(part: &mut Window<'_>, most_bytes: usize) -> Reading<usize> {
    let mut number = 0;
    for place in 0..most_bytes {
        if !part.want(1)? {
            return Err(part.damage());
        }
        let byte = part.rest()[0];
        part.pass(1);
        number |= usize::from(byte & 0x7F) << (7 * place);
        if byte < 0x80 {
            break;
        }
    }
    Ok(number)
}

/// A string that is null adds nothing.
pub fn add_string(record: &mut Fields<'_>, text: &mut String) -> Reading {
    let length = Some(record.u32()?).filter(|&length| length != u32::MAX).unwrap_or(0);
    add_utf16(utf16_units(record.take((length as usize).saturating_mul(2))?), text);
    Ok(())
}

pub fn string(record: &mut Fields<'_>) -> Reading<String> {
    let mut text = String::new();
    add_string(record, &mut text).map(|()| text)
}

pub fn area(record: &mut Fields<'_>) -> Reading<Area> {
    let (top, bottom, left, right) = (record.u32()?, record.u32()?, record.u32()?, record.u32()?);
    Ok(Area { first: Place { row: top, column: left }, last: Place { row: bottom, column: right } })
}
