//! Writes the contract's types as JSON, under the names that the WIT gives them.

use crate::guest::Stop;
use crate::wire::ir::Effects;
use base64::prelude::*;
use heck::ToKebabCase;
use serde::ser::{self, Impossible, Serialize};
use serde_json::{Error, Map, Value};

pub(super) fn value(value: &impl Serialize) -> Result<Value, Stop> {
    value.serialize(Writer).map_err(|error| Stop::Mismatch(error.to_string()))
}

/// Undoes what the bindings did to a field's or a case's name.
pub(super) fn wit_name(rust_name: &str) -> String {
    rust_name.to_kebab_case()
}

pub(super) const EFFECTS: [(&str, Effects); 3] = [
    ("asyncable", Effects::ASYNCABLE),
    ("cancellable", Effects::CANCELLABLE),
    ("failable", Effects::FAILABLE),
];

impl Serialize for Effects {
    fn serialize<S: ser::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(EFFECTS.iter().filter(|(_, effect)| self.contains(*effect)).map(|(name, _)| name))
    }
}

struct Writer;
struct Tuple(Vec<Value>);
struct Record(Map<String, Value>);
type Never = Impossible<Value, Error>;
type Name = &'static str;

macro_rules! scalars {
    ($($method:ident($ty:ty))*) => {$(
        fn $method(self, value: $ty) -> Result<Value, Error> {
            Ok(value.into())
        }
    )*};
}

/// The bindings have no such types.
macro_rules! unused {
    ($($method:ident($($parameter:ty),*) -> $result:ty;)*) => {$(
        fn $method(self, $(_: $parameter),*) -> Result<$result, Error> {
            Err(ser::Error::custom(stringify!($method)))
        }
    )*};
}

impl ser::Serializer for Writer {
    type Ok = Value;
    type Error = Error;
    type SerializeTuple = Tuple;
    type SerializeStruct = Record;
    type SerializeSeq = Never;
    type SerializeMap = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeStructVariant = Never;

    scalars! {
        serialize_bool(bool) serialize_str(&str) serialize_f32(f32) serialize_f64(f64)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
    }

    unused! {
        serialize_char(char) -> Value;
        serialize_bytes(&[u8]) -> Value;
        serialize_unit() -> Value;
        serialize_unit_struct(Name) -> Value;
        serialize_seq(Option<usize>) -> Never;
        serialize_map(Option<usize>) -> Never;
        serialize_tuple_struct(Name, usize) -> Never;
        serialize_tuple_variant(Name, u32, Name, usize) -> Never;
        serialize_struct_variant(Name, u32, Name, usize) -> Never;
    }

    fn serialize_none(self) -> Result<Value, Error> {
        Ok(Value::Null)
    }

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<Value, Error> {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, _: Name, value: &T) -> Result<Value, Error> {
        value.serialize(self)
    }

    fn serialize_unit_variant(self, _: Name, _: u32, case: Name) -> Result<Value, Error> {
        Ok(wit_name(case).into())
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        _: Name,
        _: u32,
        case: Name,
        payload: &T,
    ) -> Result<Value, Error> {
        Ok(Value::from_iter([(wit_name(case), payload.serialize(self)?)]))
    }

    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, items: I) -> Result<Value, Error> {
        let values = items.into_iter().map(|item| item.serialize(Writer));
        // Serde has no other way to tell bytes, an empty list of them included, from any other list.
        if std::any::type_name::<I::Item>() != std::any::type_name::<&u8>() {
            return values.collect::<Result<_, _>>().map(Value::Array);
        }
        let bytes = values.map(|value| serde_json::from_value(value?)).collect::<Result<Vec<u8>, _>>()?;
        Ok(BASE64_STANDARD.encode(bytes).into())
    }

    fn serialize_tuple(self, _: usize) -> Result<Tuple, Error> {
        Ok(Tuple(Vec::new()))
    }

    fn serialize_struct(self, _: Name, _: usize) -> Result<Record, Error> {
        Ok(Record(Map::new()))
    }
}

impl ser::SerializeTuple for Tuple {
    type Ok = Value;
    type Error = Error;

    fn serialize_element<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), Error> {
        value.serialize(Writer).map(|value| self.0.push(value))
    }

    fn end(self) -> Result<Value, Error> {
        Ok(self.0.into())
    }
}

impl ser::SerializeStruct for Record {
    type Ok = Value;
    type Error = Error;

    fn serialize_field<T: ?Sized + Serialize>(&mut self, field: Name, value: &T) -> Result<(), Error> {
        value.serialize(Writer).map(|value| _ = self.0.insert(wit_name(field), value))
    }

    fn end(self) -> Result<Value, Error> {
        Ok(self.0.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wire::{ir, writer};
    use serde_json::json;

    #[test]
    fn types_are_spelled_as_in_the_wit() {
        let function = ir::FunctionType {
            parameters: vec![("CamelCase".into(), 2)],
            variadic: false,
            returns: 0,
            effects: Effects::FAILABLE | Effects::ASYNCABLE,
        };
        let types = vec![ir::Ty::Void, ir::Ty::Int(ir::IntKind::Uint64), ir::Ty::Function(function)];
        let function = json!({"parameters": [["CamelCase", 2]], "variadic": false, "returns": 0, "effects": ["asyncable", "failable"]});
        assert_eq!(value(&types), Ok(json!(["void", {"int": "uint64"}, {"function": function}])));
        assert_eq!(value(&ir::StatementKind::Return(None)), Ok(json!({"return": null})));
        assert_eq!(value(&ir::BinaryOperator::ShiftLeft), Ok(json!("shift-left")));
        let column = writer::Column { nulls: Vec::new(), values: writer::Values::Bools(vec![1, 0, 1]) };
        assert_eq!(value(&column), Ok(json!({"nulls": "", "values": {"bools": "AQAB"}})));
    }
}
