//! Decodes the extensions of a program's records. `spec/plugins.md` has the payloads.

use super::{common, convert};
use crate::ir::{Attribute, AttributeValue, Extension, ModuleId, Position, Span};

pub fn extensions(all: Vec<common::Extension>) -> Vec<Extension> {
    convert(all, |common::Extension { name, payload }| Extension { name, payload })
}

/// One with a kind of argument that is newer than this SDK is left out. It is still among the extensions.
pub fn attributes(all: &[common::Extension]) -> Vec<Attribute> {
    let payloads = all.iter().filter(|extension| extension.name == "attribute");
    payloads.filter_map(|extension| Payload(&extension.payload).attribute()).collect()
}

/// The bytes that have not been read yet.
struct Payload<'a>(&'a [u8]);

impl Payload<'_> {
    fn attribute(&mut self) -> Option<Attribute> {
        let name = self.text()?;
        let span = Span { module: ModuleId(self.u32()?), start: self.position()?, end: self.position()? };
        Some(Attribute { name, arguments: self.values()?, span })
    }

    fn values(&mut self) -> Option<Vec<AttributeValue>> {
        (0..self.u32()?).map(|_| self.value()).collect()
    }

    fn value(&mut self) -> Option<AttributeValue> {
        Some(match self.bytes()? {
            [0] => AttributeValue::Null,
            [1] => AttributeValue::Bool(self.bytes()? == [1]),
            [2] => AttributeValue::Int(i128::from_le_bytes(self.bytes()?)),
            [3] => AttributeValue::Float(f64::from_le_bytes(self.bytes()?)),
            [4] => AttributeValue::String(self.text()?),
            [5] => AttributeValue::Variant(self.text()?, i128::from_le_bytes(self.bytes()?)),
            [6] => AttributeValue::List(self.values()?),
            _ => return None,
        })
    }

    fn position(&mut self) -> Option<Position> {
        Some(Position { offset: self.u32()?, line: self.u32()?, column: self.u32()? })
    }

    fn text(&mut self) -> Option<String> {
        let size = self.u32()? as usize;
        String::from_utf8(self.0.split_off(..size)?.to_vec()).ok()
    }

    fn u32(&mut self) -> Option<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn bytes<const SIZE: usize>(&mut self) -> Option<[u8; SIZE]> {
        self.0.split_off(..SIZE)?.try_into().ok()
    }
}
