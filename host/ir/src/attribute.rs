//! Attributes, such as `@label("Very rare")`.

use crate::Span;

/// One of the library's table, with arguments that fit it, or one with a dot in its name.
#[derive(Debug, Clone, PartialEq)]
pub struct Attribute {
    /// Without the `@`.
    pub name: String,
    pub arguments: Vec<AttributeValue>,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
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

impl Attribute {
    /// Whether it means nothing to the host, and is passed on.
    pub fn is_for_plugins(&self) -> bool {
        self.name.contains('.')
    }

    /// The string arguments of those that have a name.
    pub fn texts<'a>(attributes: &'a [Self], name: &str) -> impl Iterator<Item = &'a str> {
        let arguments = attributes.iter().filter(move |it| it.name == name).flat_map(|it| &it.arguments);
        arguments
            .filter_map(|it| if let AttributeValue::String(text) = it { Some(text.as_str()) } else { None })
    }
}
