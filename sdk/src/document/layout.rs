//! Walks a column's values in the document's order.

use crate::export::{Column, Value, Values};
use crate::ir::Program;
use std::borrow::Cow;
use std::marker::PhantomData;

/// Turns the parts of a document into bytes, which it appends to `out`.
pub trait Encoder {
    fn null(out: &mut Vec<u8>);
    fn bool(out: &mut Vec<u8>, value: bool);
    fn int(out: &mut Vec<u8>, value: i64);
    fn uint(out: &mut Vec<u8>, value: u64);
    fn float(out: &mut Vec<u8>, value: f64);
    fn string(out: &mut Vec<u8>, value: &str);

    /// An object's key. A field's name is encoded once, and its bytes are repeated for every row.
    fn key(out: &mut Vec<u8>, key: &str) {
        Self::string(out, key);
    }

    fn begin_array(&mut self, out: &mut Vec<u8>, length: usize);
    fn begin_object(&mut self, out: &mut Vec<u8>, length: usize);

    /// Comes before each item of an array and each key of an object.
    fn begin_part(&mut self, _out: &mut Vec<u8>, _index: usize) {}

    /// Comes between a key and its value.
    fn after_key(&mut self, _out: &mut Vec<u8>) {}

    fn end_array(&mut self, _out: &mut Vec<u8>, _length: usize) {}
    fn end_object(&mut self, _out: &mut Vec<u8>, _length: usize) {}
}

/// A column, prepared for an encoder. Make one for each batch: of its `records`, or of one field.
#[derive(Debug)]
pub struct Layout<'a, E> {
    column: &'a Column,
    /// A list's items, a map's values, a product's fields in order of name, or a union's members.
    parts: Vec<Self>,
    /// The encoded name, if this is a product's field.
    key: Vec<u8>,
    encoder: PhantomData<E>,
}

impl<'a, E: Encoder> Layout<'a, E> {
    pub fn new(program: &Program, column: &'a Column) -> Self {
        let part = |column| Self::new(program, column);
        let parts = match &column.values {
            Values::Lists { items, .. } | Values::Maps { values: items, .. } => vec![part(items)],
            Values::Unions { members, .. } => members.iter().map(part).collect(),
            Values::Products(columns) => {
                let declared = program.fields(column.ty.base().unwrap_or(&column.ty));
                let names = declared.iter().map(|field| Cow::from(&field.name));
                let named = by_key(names.zip(0..).collect()).into_iter().map(|(name, field)| {
                    let mut layout = part(&columns[field]);
                    E::key(&mut layout.key, &name);
                    layout
                });
                named.collect()
            }
            Values::Nothing
            | Values::Bools(_)
            | Values::Ints(_)
            | Values::Uints(_)
            | Values::Floats(_)
            | Values::Strings(_) => Vec::new(),
        };
        Self { column, parts, key: Vec::new(), encoder: PhantomData }
    }

    /// Appends the value in one row.
    #[inline(always)]
    pub fn write(&self, row: usize, encoder: &mut E, out: &mut Vec<u8>) {
        // The scalars stand apart from the recursion, so that they are inlined into the loop over fields.
        match &self.column.values {
            _ if self.column.is_null(row) => E::null(out),
            Values::Bools(values) => E::bool(out, values[row]),
            Values::Ints(values) => E::int(out, values[row]),
            Values::Uints(values) => E::uint(out, values[row]),
            Values::Floats(values) => E::float(out, values[row]),
            Values::Strings(strings) => E::string(out, strings.get(row)),
            Values::Nothing => E::null(out),
            Values::Lists { .. } | Values::Maps { .. } | Values::Products(_) | Values::Unions { .. } => {
                self.write_composite(row, encoder, out)
            }
        }
    }

    fn write_composite(&self, row: usize, encoder: &mut E, out: &mut Vec<u8>) {
        if let Values::Unions { tags, offsets, .. } = &self.column.values {
            return self.parts[tags[row] as usize].write(offsets[row] as usize, encoder, out);
        }
        match self.column.get(row) {
            Value::Product { .. } => {
                encoder.begin_object(out, self.parts.len());
                for (index, field) in self.parts.iter().enumerate() {
                    encoder.begin_part(out, index);
                    out.extend_from_slice(&field.key);
                    encoder.after_key(out);
                    field.write(row, encoder, out);
                }
                encoder.end_object(out, self.parts.len());
            }
            Value::List(items) => {
                encoder.begin_array(out, items.len());
                for (index, item) in items.rows.clone().enumerate() {
                    encoder.begin_part(out, index);
                    self.parts[0].write(item, encoder, out);
                }
                encoder.end_array(out, items.len());
            }
            Value::Map(entries) => {
                let keyed = entries.rows.clone().map(|entry| (key_text(entries.keys.get(entry)), entry));
                let sorted = by_key(keyed.collect());
                encoder.begin_object(out, sorted.len());
                for (index, (key, entry)) in sorted.iter().enumerate() {
                    encoder.begin_part(out, index);
                    E::key(out, key);
                    encoder.after_key(out);
                    self.parts[0].write(*entry, encoder, out);
                }
                encoder.end_object(out, sorted.len());
            }
            // `write` has dealt with these.
            Value::Null
            | Value::Bool(_)
            | Value::Int(_)
            | Value::Uint(_)
            | Value::Float(_)
            | Value::String(_) => E::null(out),
        }
    }
}

/// Fields and entries share this, since each kind of sort adds much code to a plugin.
fn by_key(mut parts: Vec<(Cow<'_, str>, usize)>) -> Vec<(Cow<'_, str>, usize)> {
    parts.sort_unstable();
    parts
}

fn key_text(key: Value<'_>) -> Cow<'_, str> {
    match key {
        Value::String(text) => text.into(),
        Value::Int(number) => number.to_string().into(),
        Value::Uint(number) => number.to_string().into(),
        Value::Bool(flag) => flag.to_string().into(),
        Value::Null => "null".into(),
        // None of these can be a key.
        Value::Float(_) | Value::List(_) | Value::Map(_) | Value::Product { .. } => "null".into(),
    }
}
