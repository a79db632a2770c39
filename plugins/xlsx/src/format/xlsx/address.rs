//! Addresses such as `B12` and `A1:C3`.

use crate::failure::{Failure, Reading};
use crate::sheet::{Area, Place};

/// The address at the start, and what follows it.
#[inline]
pub fn leading(written: &[u8]) -> Option<(Place, &[u8])> {
    let (mut column, mut row, mut rest) = (0_u32, 0_u32, written);
    while let [letter @ (b'A'..=b'Z' | b'a'..=b'z'), after @ ..] = rest {
        column = column.checked_mul(26)?.checked_add(u32::from(letter & 0x1F))?;
        rest = after;
    }
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        row = row.checked_mul(10)?.checked_add(u32::from(digit - b'0'))?;
        rest = after;
    }
    Some((Place { row: row.checked_sub(1)?, column: column.checked_sub(1)? }, rest))
}

#[inline]
pub fn place(written: &[u8]) -> Reading<Place> {
    match leading(written) {
        Some((place, [])) => Ok(place),
        _ => Err(Failure::damaged(written)),
    }
}

/// Its corners may be given in any order.
pub fn area(written: &[u8]) -> Reading<Area> {
    let plain: Vec<u8> = written.iter().copied().filter(|&byte| byte != b'$').collect();
    let mut corners = plain.splitn(2, |&byte| byte == b':');
    let one = place(corners.next().unwrap_or_default())?;
    let other = corners.next().map_or(Ok(one), place)?;
    Ok(Area {
        first: Place { row: one.row.min(other.row), column: one.column.min(other.column) },
        last: Place { row: one.row.max(other.row), column: one.column.max(other.column) },
    })
}
