//! Text as a workbook keeps it: in runs, with phonetic guides, and with escapes such as `_x000D_`.

use crate::failure::Reading;
use crate::sheet::Texts;
use crate::xml::{Tag, Xml, utf8};
use memchr::{memchr, memchr3};

const XML_SPACES: [char; 4] = [' ', '\t', '\r', '\n'];

/// Whether spaces at the ends of an element's text count. An element inherits this from those around it.
pub fn keeps_spaces(tag: Tag<'_>, inherited: bool) -> bool {
    tag.raw(b"xml:space").map_or(inherited, |space| space == b"preserve")
}

pub fn read_shared(mut xml: Xml<'_>) -> Reading<Texts> {
    let (mut texts, mut scratch) = (Texts::default(), Vec::new());
    let inherited = xml.inside(0)?.is_some_and(|root| keeps_spaces(root, false));
    loop {
        while let Some((text, size)) = plain_item(xml.ahead(), inherited) {
            unescape(text, &mut texts.joined);
            texts.end();
            xml.pass(size);
        }
        let Some(tag) = xml.inside(0)? else { return Ok(texts) };
        if tag.name() == b"si" {
            let inherited = keeps_spaces(tag, inherited);
            read_runs(&mut xml, inherited, &mut scratch, &mut texts.joined)?;
            texts.end();
        }
    }
}

/// The text and the size of the item at the start, if it is spelled as nearly all are.
#[inline]
fn plain_item(ahead: &[u8], inherited: bool) -> Option<(&str, usize)> {
    let (rest, keeps_spaces) = match ahead.strip_prefix(b"<si><t>") {
        Some(rest) => (rest, inherited),
        None => (ahead.strip_prefix(b"<si><t xml:space=\"preserve\">")?, true),
    };
    let (text, rest) = rest.split_at(memchr3(b'<', b'&', b'\r', rest)?);
    let size = ahead.len() - rest.strip_prefix(b"</t></si>")?.len();
    let text = std::str::from_utf8(text).ok()?;
    Some((if keeps_spaces { text } else { text.trim_matches(XML_SPACES) }, size))
}

/// Adds the text of the element that has just opened. Spaces between two runs always count.
pub fn read_runs(xml: &mut Xml<'_>, inherited: bool, scratch: &mut Vec<u8>, text: &mut String) -> Reading {
    let depth = xml.depth();
    // Spaces that count only if another run follows.
    let mut held = 0;
    let mut is_first = true;
    while let Some(tag) = xml.inside(depth)? {
        match tag.name() {
            b"t" => {
                let keeps_spaces = keeps_spaces(tag, inherited);
                scratch.clear();
                xml.text(scratch)?;
                let mut run = utf8(scratch)?;
                if std::mem::take(&mut is_first) && !keeps_spaces {
                    run = run.trim_start_matches(XML_SPACES);
                }
                unescape(run, text);
                held = if keeps_spaces { 0 } else { run.len() - run.trim_end_matches(XML_SPACES).len() };
            }
            b"rPh" => xml.skip()?,
            _ => {}
        }
    }
    text.truncate(text.len() - held);
    Ok(())
}

/// Adds text with its escapes decoded. Each is a unit of UTF-16, so two of them may make one character.
#[inline]
pub fn unescape(mut escaped: &str, text: &mut String) {
    while let Some(at) = memchr(b'_', escaped.as_bytes()) {
        let (before, rest) = escaped.split_at(at);
        text.push_str(before);
        let units = rest.as_bytes().as_chunks().0.iter().map_while(unit);
        match char::decode_utf16(units).next() {
            Some(Ok(character)) => {
                text.push(character);
                escaped = &rest[character.len_utf16() * ESCAPE_SIZE..];
            }
            _ => {
                text.push('_');
                escaped = &rest[1..];
            }
        }
    }
    text.push_str(escaped);
}

const ESCAPE_SIZE: usize = 7;

fn unit(escape: &[u8; ESCAPE_SIZE]) -> Option<u16> {
    let [b'_', b'x', digits @ .., b'_'] = escape else { return None };
    digits.iter().try_fold(0, |unit, &digit| Some(unit << 4 | char::from(digit).to_digit(16)? as u16))
}
