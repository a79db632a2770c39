//! An opening tag and its attributes.

use super::{text, utf8};
use crate::failure::{Failure, Reading};

#[derive(Clone, Copy)]
pub struct Tag<'a> {
    /// With its prefix, as in `table:table-cell`.
    pub full_name: &'a [u8],
    attributes: &'a [u8],
}

/// The size of the tag at the start, if all of it is there. A `>` in quotes does not end it.
#[inline]
pub(super) fn size(bytes: &[u8]) -> Option<usize> {
    let mut rest = bytes.iter();
    loop {
        match *rest.next()? {
            b'>' => return Some(bytes.len() - rest.len()),
            quote @ (b'"' | b'\'') => _ = rest.find(|&&byte| byte == quote)?,
            _ => {}
        }
    }
}

impl<'a> Tag<'a> {
    /// From what stands between the angle brackets.
    #[inline]
    pub(super) fn new(content: &'a [u8]) -> Self {
        let (full_name, attributes) =
            content.split_at(content.iter().position(u8::is_ascii_whitespace).unwrap_or(content.len()));
        Self { full_name, attributes }
    }

    /// Without its prefix.
    #[inline]
    pub fn name(self) -> &'a [u8] {
        without_prefix(self.full_name)
    }

    /// Each name with its value, in which references are still spelled out.
    #[inline]
    pub fn attributes(self) -> impl Iterator<Item = (&'a [u8], &'a [u8])> {
        let mut rest = self.attributes;
        std::iter::from_fn(move || {
            let (name, after) = rest.split_at(rest.iter().position(|&byte| byte == b'=')?);
            let (quote, after) = after[1..].trim_ascii_start().split_first()?;
            let (value, after) = after.split_at(after.iter().position(|byte| byte == quote)?);
            rest = &after[1..];
            Some((name.trim_ascii(), value))
        })
    }

    /// The value of an attribute that is not meant to have references.
    #[inline]
    pub fn raw(self, name: &[u8]) -> Option<&'a [u8]> {
        self.attributes().find(|(found, _)| *found == name).map(|(_, value)| value)
    }

    pub fn text(self, name: &[u8]) -> Reading<Option<String>> {
        self.raw(name).map(decoded).transpose()
    }

    /// The relationship that it names, as in `r:id`. Programs choose the prefix.
    pub fn relationship(self) -> Reading<Option<String>> {
        let id = self.attributes().find(|(name, _)| without_prefix(name) == b"id");
        id.map(|(_, value)| decoded(value)).transpose()
    }

    pub fn number(self, name: &[u8]) -> Reading<Option<u32>> {
        self.raw(name).map(number).transpose()
    }

    /// None when the attribute is missing.
    pub fn flag(self, name: &[u8]) -> Option<bool> {
        self.raw(name).map(|value| matches!(value.trim_ascii(), b"1" | b"true" | b"on"))
    }
}

#[inline]
fn without_prefix(name: &[u8]) -> &[u8] {
    name.iter().position(|&byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

fn decoded(value: &[u8]) -> Reading<String> {
    let mut text = Vec::new();
    text::decode(value, &mut text)?;
    Ok(utf8(&text)?.to_owned())
}

#[inline]
pub fn number(written: &[u8]) -> Reading<u32> {
    let add = |number: u32, digit: &u8| number.checked_mul(10)?.checked_add(char::from(*digit).to_digit(10)?);
    let digits = Some(written.trim_ascii()).filter(|digits| !digits.is_empty());
    digits.and_then(|digits| digits.iter().try_fold(0, add)).ok_or_else(|| Failure::damaged(written))
}
