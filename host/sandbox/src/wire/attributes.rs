//! Encodes the attributes that belong to plugins. `spec/plugins.md` has the payload.

use super::common::Extension;
use super::program::Converter;
use masterbelt_ir::{Attribute, AttributeValue};

impl Converter<'_> {
    pub fn attributes(&mut self, attributes: &[Attribute]) -> Vec<Extension> {
        let mut extensions = Vec::new();
        for attribute in attributes.iter().filter(|attribute| attribute.is_for_plugins()) {
            let (mut payload, span) = (Vec::new(), self.span(&attribute.span));
            push_text(&attribute.name, &mut payload);
            payload.extend(span.module.to_le_bytes());
            for position in [span.start, span.end] {
                payload
                    .extend([position.offset, position.line, position.column].map(u32::to_le_bytes).concat());
            }
            push_values(&attribute.arguments, &mut payload);
            extensions.push(Extension { name: "attribute".into(), payload });
        }
        extensions
    }
}

fn push_values(values: &[AttributeValue], payload: &mut Vec<u8>) {
    payload.extend((values.len() as u32).to_le_bytes());
    for value in values {
        match value {
            AttributeValue::Null => payload.push(0),
            AttributeValue::Bool(value) => payload.extend([1, u8::from(*value)]),
            AttributeValue::Int(value) => payload.extend([2].into_iter().chain(value.to_le_bytes())),
            AttributeValue::Float(value) => payload.extend([3].into_iter().chain(value.to_le_bytes())),
            AttributeValue::String(text) => {
                payload.push(4);
                push_text(text, payload);
            }
            AttributeValue::Variant(name, number) => {
                payload.push(5);
                push_text(name, payload);
                payload.extend(number.to_le_bytes());
            }
            AttributeValue::List(items) => {
                payload.push(6);
                push_values(items, payload);
            }
        }
    }
}

fn push_text(text: &str, payload: &mut Vec<u8>) {
    payload.extend((text.len() as u32).to_le_bytes());
    payload.extend_from_slice(text.as_bytes());
}
