//! Reads the contract's types from JSON, under the names that the WIT gives them.

use super::to_json::{EFFECTS, wit_name};
use crate::guest::{Stop, one_line};
use crate::wire::ir::Effects;
use base64::prelude::*;
use masterbelt_diagnostics::excerpt;
use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, Deserialize, DeserializeOwned, Deserializer, Error as _, IntoDeserializer, Visitor};
use serde_json::{Error, Value};

pub(super) fn read<T: DeserializeOwned>(json: &[u8]) -> Result<T, Stop> {
    let value = serde_json::from_slice(json).and_then(|value| T::deserialize(Reader(value)));
    value.map_err(|error| Stop::Mismatch(one_line(&error)))
}

impl<'de> Deserialize<'de> for Effects {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Vec::<String>::deserialize(input)?.iter().try_fold(Self::empty(), |all, name| {
            let found = EFFECTS.iter().find(|(known, _)| known == name);
            Ok(all | found.ok_or_else(|| de::Error::unknown_variant(name, &[]))?.1)
        })
    }
}

struct Reader(Value);
type Names = &'static [&'static str];

impl IntoDeserializer<'_, Error> for Reader {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Reader {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.0 {
            Value::Array(items) => {
                SeqDeserializer::new(items.into_iter().map(Reader)).deserialize_any(visitor)
            }
            other => other.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let bytes = match &self.0 {
            // Which is how Go writes an empty list.
            Value::Null => Vec::new(),
            Value::String(text) => BASE64_STANDARD.decode(text).map_err(Error::custom)?,
            _ => return self.deserialize_any(visitor),
        };
        SeqDeserializer::new(bytes.into_iter().map(|byte| Reader(byte.into()))).deserialize_any(visitor)
    }

    /// A field that is left out is read as `null`, which a list or an option accepts.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let Value::Object(mut given) = self.0 else { return self.deserialize_any(visitor) };
        let mut take =
            |field: &'static str| (field, Reader(given.remove(&wit_name(field)).unwrap_or_default()));
        let values: Vec<_> = fields.iter().copied().map(&mut take).collect();
        let record = match given.keys().next() {
            Some(unknown) => Err(Error::custom(format_args!("unknown field `{}`", excerpt(unknown)))),
            None => visitor.visit_map(MapDeserializer::new(values.into_iter())),
        };
        record.map_err(|error| Error::custom(format_args!("{}: {error}", wit_name(name))))
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, cases: Names, visitor: V) -> Result<V::Value, Error> {
        let (given, payload) = match self.0 {
            Value::String(case) => (case, Value::Null),
            Value::Object(object) if object.len() == 1 => object.into_iter().next().unwrap_or_default(),
            other => return other.deserialize_any(visitor),
        };
        let case = cases.iter().copied().find(|case| wit_name(case) == given);
        let case = case.ok_or_else(|| Error::custom(format_args!("unknown case `{}`", excerpt(&given))))?;
        visitor.visit_enum(MapAccessDeserializer::new(MapDeserializer::new(
            [(case, Reader(payload))].into_iter(),
        )))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct
        newtype_struct tuple tuple_struct map identifier ignored_any
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wire::{common, generator, plugin};

    #[test]
    fn lists_may_be_null_or_left_out() {
        let json = br#"{"ok": [{"path": "a", "content": "aGk="}, {"path": "b", "content": null}]}"#;
        let files = read::<Result<Vec<generator::File>, ()>>(json).unwrap().unwrap();
        assert_eq!(files.iter().map(|file| &file.content[..]).collect::<Vec<_>>(), [&b"hi"[..], b""]);
        assert_eq!(read::<Result<(), ()>>(br#""ok""#), Ok(Ok(())));
        assert_eq!(read::<Result<(), ()>>(br#"{"err": null}"#), Ok(Err(())));
    }

    #[test]
    fn names_are_those_of_the_wit() {
        let option: plugin::OptionSpec =
            read(br#"{"name": "a", "type": "string-list", "required": true, "summary": ""}"#).unwrap();
        assert!(matches!(option.type_, common::OptionType::StringList));
        let refusal = |json: &str| read::<generator::File>(json.as_bytes()).unwrap_err();
        assert_eq!(
            refusal(r#"{"path": "a", "contents": ""}"#),
            Stop::Mismatch("file: unknown field `contents`".into())
        );
        assert_eq!(refusal("{}"), Stop::Mismatch("file: invalid type: null, expected a string".into()));
        assert!(read::<common::Severity>(br#""Error""#).is_err());
    }
}
