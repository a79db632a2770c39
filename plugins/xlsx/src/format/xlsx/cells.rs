//! A worksheet's cells and merged cells, in one pass.

use super::{address, strings};
use crate::failure::{Failure, Reading};
use crate::sheet::{Area, Origin, Place, Sheet};
use crate::value::Value;
use crate::xml::{self, Tag, Xml, utf8};

/// What a cell's tag says of it.
#[derive(Clone, Copy)]
struct Head {
    place: Place,
    style: u32,
    kind: Kind,
}

/// The attribute `t`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Unstated,
    Number,
    Shared,
    /// The text that a formula gave.
    Text,
    Inline,
    Bool,
    Date,
    Error,
}

struct Reader<'a, 'b> {
    xml: Xml<'a>,
    sheet: &'b mut Sheet,
    keeps_spaces: bool,
    /// Where a cell without an address stands.
    next: Place,
    /// The content of the current cell's `v`, and of its `f` or one of its runs.
    value: Vec<u8>,
    scratch: Vec<u8>,
    text: String,
}

pub fn read(mut xml: Xml<'_>, sheet: &mut Sheet) -> Reading {
    let keeps_spaces =
        strings::keeps_spaces(xml.inside(0)?.ok_or_else(|| Failure::damaged("worksheet"))?, false);
    let (value, scratch, text) = Default::default();
    let mut reader = Reader { xml, sheet, keeps_spaces, next: Place::default(), value, scratch, text };
    while let Some(tag) = reader.xml.inside(0)? {
        match tag.name() {
            b"sheetData" => reader.read_rows()?,
            b"mergeCell" => reader.sheet.merges.extend(tag.raw(b"ref").map(address::area).transpose()?),
            b"extLst" => reader.xml.skip()?,
            _ => {}
        }
    }
    Ok(())
}

impl Reader<'_, '_> {
    fn read_rows(&mut self) -> Reading {
        let (depth, mut next_row) = (self.xml.depth(), 0);
        loop {
            self.read_plain_cells()?;
            let Some(tag) = self.xml.inside(depth)? else { return Ok(()) };
            match tag.name() {
                b"row" => {
                    let row = tag.number(b"r")?.map_or(next_row, |number| number.saturating_sub(1));
                    (self.next, next_row) = (Place { row, column: 0 }, row.saturating_add(1));
                }
                b"c" => {
                    let head = Head::of(tag, self.next)?;
                    self.next = head.next_place();
                    self.read_cell(head).map_err(|failure| failure.at(head.place))?;
                }
                b"extLst" => self.xml.skip()?,
                _ => {}
            }
        }
    }

    /// Takes the cells ahead for as long as they are spelled as nearly all are.
    #[inline]
    fn read_plain_cells(&mut self) -> Reading {
        let ahead = self.xml.ahead();
        let mut rest = ahead;
        while let Some((head, number, after)) = plain_cell(rest) {
            match (number, head.kind) {
                (None, _) => {}
                (Some(index), Kind::Shared) => self.sheet.push_shared(head.place, index)?,
                (Some(number), _) => head.push(Value::Number(number.into()), Origin::Typed, self.sheet),
            }
            (self.next, rest) = (head.next_place(), after);
        }
        self.xml.pass(ahead.len() - rest.len());
        Ok(())
    }

    fn read_cell(&mut self, mut head: Head) -> Reading {
        let (depth, mut origin, mut has_result) = (self.xml.depth(), Origin::Typed, false);
        self.value.clear();
        self.text.clear();
        while let Some(tag) = self.xml.inside(depth)? {
            match tag.name() {
                b"v" => {
                    self.xml.text(&mut self.value)?;
                    has_result |= head.kind == Kind::Text || !self.value.trim_ascii().is_empty();
                }
                b"is" => {
                    let keeps_spaces = strings::keeps_spaces(tag, self.keeps_spaces);
                    strings::read_runs(&mut self.xml, keeps_spaces, &mut self.scratch, &mut self.text)?;
                    (head.kind, has_result) = (Kind::Inline, true);
                }
                b"f" => {
                    let (is_array, area) =
                        (tag.raw(b"t") == Some(b"array"), tag.raw(b"ref").map(address::area));
                    origin = self.read_formula(is_array, area.and_then(Result::ok))?;
                }
                _ => self.xml.skip()?,
            }
        }
        if has_result {
            self.push_result(head, origin)?;
        } else if origin != Origin::Typed {
            head.push(Value::Uncomputed, origin, self.sheet);
        }
        Ok(())
    }

    /// `area` has the cells that it fills, or that share it.
    fn read_formula(&mut self, is_array: bool, area: Option<Area>) -> Reading<Origin> {
        self.sheet.arrays.extend(area.filter(|_| is_array));
        self.scratch.clear();
        self.xml.text(&mut self.scratch)?;
        let is_in_one_row = area.is_none_or(|area| area.first.row == area.last.row);
        Ok(if is_in_one_row && self.scratch.starts_with(b"SUBTOTAL(") {
            Origin::Subtotal
        } else {
            Origin::Formula
        })
    }

    fn push_result(&mut self, head: Head, origin: Origin) -> Reading {
        let written = utf8(&self.value)?;
        let word = written.trim_ascii();
        let value = match head.kind {
            Kind::Shared => return self.sheet.push_shared(head.place, xml::number(word.as_bytes())?),
            Kind::Inline if !self.text.is_empty() => Value::Text(&self.text),
            Kind::Text | Kind::Inline => {
                strings::unescape(written, &mut self.text);
                Value::Text(&self.text)
            }
            Kind::Number => Value::Number(word.parse().map_err(|_| Failure::damaged(word))?),
            Kind::Unstated => word.parse().map_or(Value::Text(written), Value::Number),
            Kind::Bool if word.eq_ignore_ascii_case("true") => Value::Bool(true),
            Kind::Bool if word.eq_ignore_ascii_case("false") => Value::Bool(false),
            // Whichever field reads another word will say what it is not.
            Kind::Bool => word.parse().map_or(Value::Text(word), |number: i64| Value::Bool(number != 0)),
            Kind::Date => Value::Iso(word),
            Kind::Error => Value::Error(word),
        };
        head.push(value, origin, self.sheet);
        Ok(())
    }
}

impl Head {
    fn of(tag: Tag<'_>, place: Place) -> Reading<Self> {
        let mut head = Self { place, style: 0, kind: Kind::Unstated };
        for (name, value) in tag.attributes() {
            match name {
                b"r" => head.place = address::place(value)?,
                b"s" => head.style = xml::number(value).unwrap_or(0),
                b"t" => head.kind = Kind::of(value).ok_or_else(|| Failure::damaged(value).at(head.place))?,
                _ => {}
            }
        }
        Ok(head)
    }

    #[inline]
    fn next_place(self) -> Place {
        Place { column: self.place.column.saturating_add(1), ..self.place }
    }

    #[inline]
    fn push(self, value: Value<'_>, origin: Origin, sheet: &mut Sheet) {
        sheet.push(self.place, value, sheet.context.format(self.style), origin);
    }
}

impl Kind {
    fn of(written: &[u8]) -> Option<Self> {
        Some(match written {
            b"n" => Self::Number,
            b"s" => Self::Shared,
            b"str" => Self::Text,
            b"inlineStr" | b"is" => Self::Inline,
            b"b" => Self::Bool,
            b"d" => Self::Date,
            b"e" => Self::Error,
            _ => return None,
        })
    }
}

/// A cell like `<c r="B2" s="1" t="s"><v>7</v></c>` or `<c r="B2" s="1"/>`: its head, its number, and what follows.
#[inline]
fn plain_cell(ahead: &[u8]) -> Option<(Head, Option<u32>, &[u8])> {
    let (place, mut rest) = address::leading(ahead.strip_prefix(b"<c r=\"")?)?;
    let mut head = Head { place, style: 0, kind: Kind::Number };
    if let Some(style) = rest.strip_prefix(b"\" s=\"") {
        (head.style, rest) = leading_number(style)?;
    }
    if let Some(after) = rest.strip_prefix(b"\" t=\"s") {
        (head.kind, rest) = (Kind::Shared, after);
    } else if let Some(after) = rest.strip_prefix(b"\" t=\"n") {
        rest = after;
    }
    let Some(value) = rest.strip_prefix(b"\"><v>") else {
        return Some((head, None, rest.strip_prefix(b"\"/>")?));
    };
    let (number, rest) = leading_number(value)?;
    Some((head, Some(number), rest.strip_prefix(b"</v></c>")?))
}

#[inline]
fn leading_number(written: &[u8]) -> Option<(u32, &[u8])> {
    let (mut number, mut rest) = (0_u32, written);
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        number = number.checked_mul(10)?.checked_add(u32::from(digit - b'0'))?;
        rest = after;
    }
    (rest.len() < written.len()).then_some((number, rest))
}
