//! Reads YAML into a tree that remembers where each key and string stood.

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use std::ops::Range;

#[derive(Debug, Clone, PartialEq)]
pub struct Node {
    pub value: Value,
    /// The node's own bytes where the parser lends them, and otherwise those of the nearest key.
    pub bytes: Range<usize>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    Null,
    Bool(bool),
    Int(i128),
    Float(f64),
    String(String),
    List(Vec<Node>),
    /// Keys and values in the order written, repeats included.
    Map(Vec<(Node, Node)>),
}

impl Value {
    /// A string as it is, and anything else as it is shown.
    pub fn text(&self) -> String {
        match self {
            Self::String(text) => text.clone(),
            other => other.shown(),
        }
    }

    /// The value in short, for a message.
    pub fn shown(&self) -> String {
        match self {
            Self::Null => "null".to_owned(),
            Self::Bool(value) => value.to_string(),
            Self::Int(value) => value.to_string(),
            Self::Float(value) => format!("{value:?}"),
            Self::String(text) => format!("\"{}\"", masterbelt_diagnostics::excerpt(text)),
            Self::List(_) => "[…]".to_owned(),
            Self::Map(_) => "{…}".to_owned(),
        }
    }
}

pub fn parse(text: &str) -> Result<Node, serde_yaml_ng::Error> {
    Reader { text, fallback: 0..0 }.deserialize(serde_yaml_ng::Deserializer::from_str(text))
}

#[derive(Clone)]
struct Reader<'a> {
    text: &'a str,
    fallback: Range<usize>,
}

impl Reader<'_> {
    fn node<E>(self, value: Value) -> Result<Node, E> {
        Ok(Node { value, bytes: self.fallback })
    }
}

impl<'de> DeserializeSeed<'de> for Reader<'de> {
    type Value = Node;

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Reader<'de> {
    type Value = Node;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("YAML without tags")
    }

    fn visit_none<E>(self) -> Result<Node, E> {
        self.node(Value::Null)
    }

    fn visit_unit<E>(self) -> Result<Node, E> {
        self.node(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Node, E> {
        self.node(Value::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Node, E> {
        self.node(Value::Int(value.into()))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Node, E> {
        self.node(Value::Int(value.into()))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Node, E> {
        self.node(Value::Float(value))
    }

    fn visit_str<E>(self, text: &str) -> Result<Node, E> {
        self.node(Value::String(text.to_owned()))
    }

    /// The parser has no positions to give, but a string that it lends is a slice of the file.
    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<Node, E> {
        let start = text.as_ptr().addr().checked_sub(self.text.as_ptr().addr());
        let bytes = start.map(|start| start..start + text.len()).filter(|bytes| bytes.end <= self.text.len());
        Ok(Node { value: Value::String(text.to_owned()), bytes: bytes.unwrap_or(self.fallback) })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Node, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element_seed(self.clone())? {
            items.push(item);
        }
        self.node(Value::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Node, A::Error> {
        let mut entries: Vec<(Node, Node)> = Vec::new();
        while let Some(key) = map.next_key_seed(self.clone())? {
            let value = map.next_value_seed(Reader { text: self.text, fallback: key.bytes.clone() })?;
            entries.push((key, value));
        }
        let bytes = entries.first().map_or(self.fallback, |(key, _)| key.bytes.clone());
        Ok(Node { value: Value::Map(entries), bytes })
    }
}
