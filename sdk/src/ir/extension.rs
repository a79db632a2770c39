//! What a program carries beyond the contract's own fields.

use super::Span;

/// A note from the host. Skip those whose names you do not know; `spec/plugins.md` has the payloads.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extension {
    pub name: String,
    pub payload: Vec<u8>,
}

/// An attribute with a dot in its name, such as `@unity.asset("Sprite")`. The host does not interpret it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Attribute {
    /// Without the `@`.
    pub name: String,
    pub arguments: Vec<AttributeValue>,
    pub span: Span,
}

impl Attribute {
    /// An attribute without a place in the source, for a test.
    pub fn new(name: &str, arguments: Vec<AttributeValue>) -> Self {
        Self { name: name.into(), arguments, span: Span::default() }
    }
}

/// An argument of an attribute. The name of a constant has been replaced by its value.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum AttributeValue {
    Null,
    Bool(bool),
    Int(i128),
    Float(f64),
    String(String),
    /// The variant's name, and its number.
    Variant(String, i128),
    List(Vec<AttributeValue>),
}
