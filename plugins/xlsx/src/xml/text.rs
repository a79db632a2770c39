//! The text between tags.

use super::Xml;
use crate::failure::{Failure, Reading};
use memchr::{memchr, memchr2};

pub(super) const CDATA: &[u8] = b"<![CDATA[";

impl Xml<'_> {
    /// Adds the text up to the next tag.
    pub fn text(&mut self, text: &mut Vec<u8>) -> Reading {
        while !self.owes_close {
            let size = self.measure(|rest| memchr(b'<', rest))?;
            decode(&self.window.rest()[..size], text)?;
            self.window.pass(size);
            self.window.want(CDATA.len())?;
            if !matches!(self.window.rest().get(1), Some(b'!' | b'?')) {
                break;
            }
            let special = self.pass_special()?;
            if let Some(section) = self.window.passed(special).strip_prefix(CDATA) {
                add_lines(section.strip_suffix(b"]]>").unwrap_or_default(), text);
            }
        }
        Ok(())
    }
}

/// Adds text with its references resolved.
pub(super) fn decode(mut written: &[u8], text: &mut Vec<u8>) -> Reading {
    if memchr2(b'&', b'\r', written).is_none() {
        text.extend_from_slice(written);
        return Ok(());
    }
    while let Some(start) = memchr(b'&', written) {
        let (before, rest) = written.split_at(start);
        add_lines(before, text);
        let end = memchr(b';', rest).ok_or_else(|| Failure::damaged(rest))?;
        let character = resolve(&rest[1..end]).ok_or_else(|| Failure::damaged(&rest[..=end]))?;
        text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        written = &rest[end + 1..];
    }
    add_lines(written, text);
    Ok(())
}

fn resolve(name: &[u8]) -> Option<char> {
    let numbered =
        |digits, radix| char::from_u32(u32::from_str_radix(std::str::from_utf8(digits).ok()?, radix).ok()?);
    match name {
        b"amp" => Some('&'),
        b"lt" => Some('<'),
        b"gt" => Some('>'),
        b"quot" => Some('"'),
        b"apos" => Some('\''),
        [b'#', b'x', digits @ ..] => numbered(digits, 16),
        [b'#', digits @ ..] => numbered(digits, 10),
        _ => None,
    }
}

/// In XML, CR and CRLF both mean LF.
fn add_lines(mut written: &[u8], text: &mut Vec<u8>) {
    while let Some(at) = memchr(b'\r', written) {
        text.extend_from_slice(&written[..at]);
        text.push(b'\n');
        written = written[at + 1..].strip_prefix(b"\n").unwrap_or(&written[at + 1..]);
    }
    text.extend_from_slice(written);
}
