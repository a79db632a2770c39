//! JSON in a cell. It is taken apart one level at a time, so that numbers keep their digits.

use super::scalar::{Fault, push_scalar};
use super::{CellType, Converted, Converter, Notation, Shape, push_member};
use crate::rows::Cell;
use crate::{CellKind, Column, Values, codes};
use masterbelt_diagnostics::{Diagnostic, excerpt};
use masterbelt_ir::Type;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::borrow::Cow;

impl Converter<'_> {
    /// Leaves a union's column as it was when it fails.
    pub(super) fn push_json_text(&self, ty: &CellType, column: &mut Column, text: &str) -> Converted {
        if nests_deeper_than(text, self.json_depth) {
            return Err(codes::json_too_deep(self.column_name, self.json_depth).into());
        }
        let converter = Self { notation: Notation::BARE, ..*self };
        converter.push_json(ty, column, self.parse::<&RawValue>(text)?.get())
    }

    fn push_json(&self, ty: &CellType, column: &mut Column, json: &str) -> Converted {
        if json == "null" && ty.nullable {
            column.push_null();
            return Ok(());
        }
        match (&ty.shape, &mut column.values) {
            (Shape::Union(members), _) => return self.push_json_union(ty, members, column, json),
            (Shape::List(item), Values::Lists { items, ends }) if json.starts_with('[') => {
                let written: Vec<&RawValue> = self.parse(json)?;
                written.iter().try_for_each(|json| self.push_json(item, items, json.get()))?;
                ends.push(ends.last().copied().unwrap_or(0) + written.len());
            }
            (Shape::Map(key, value), Values::Maps { keys, values, ends }) if json.starts_with('{') => {
                let Entries(entries) = self.parse(json)?;
                for (name, json) in &entries {
                    self.push_text(key, keys, Cell::text(&name.0))?;
                    self.push_json(value, values, json.get())?;
                }
                let start = ends.last().copied().unwrap_or(0);
                self.refuse_repeated_keys(
                    keys,
                    start..start + entries.len(),
                    entries.iter().map(|(name, _)| &*name.0),
                )?;
                ends.push(start + entries.len());
            }
            (Shape::Product(fields), Values::Products(columns)) if json.starts_with('{') => {
                self.push_json_product(ty, fields, columns, json)?;
            }
            // Exports quote large integers, so an integer may be a string here too.
            (Shape::String | Shape::Enum(_) | Shape::Int(_), values) if json.starts_with('"') => {
                let Text(text) = self.parse(json)?;
                push_scalar(&ty.shape, values, Cell::text(&text), self.notation)
                    .map_err(|fault| self.explain(fault, ty, &text))?;
            }
            (Shape::Bool | Shape::Int(_) | Shape::Float | Shape::Enum(_), values) => {
                push_scalar(&ty.shape, values, Cell { text: json, kind: CellKind::Number }, self.notation)
                    .map_err(|fault| self.explain(fault, ty, json))?;
            }
            _ => return Err(codes::invalid_value(self.column_name, excerpt(json), self.name(ty)).into()),
        }
        column.mark(false);
        Ok(())
    }

    fn push_json_product(
        &self,
        ty: &CellType,
        fields: &[(&str, CellType)],
        columns: &mut [Column],
        json: &str,
    ) -> Converted {
        let Entries(entries) = self.parse(json)?;
        let mut written = vec![None; fields.len()];
        for (Text(name), json) in &entries {
            let Some(index) = fields.iter().position(|(field, _)| field == name) else {
                return Err(self.unknown_field(ty, fields, name).into());
            };
            if written[index].replace(json.get()).is_some() {
                return Err(codes::json_field_duplicate(self.column_name, name).into());
            }
        }
        for (((name, field), column), json) in fields.iter().zip(columns).zip(written) {
            match json {
                Some(json) => self.push_json(field, column, json)?,
                None if field.nullable => column.push_null(),
                None => return Err(codes::json_field_missing(self.column_name, name, self.name(ty)).into()),
            }
        }
        Ok(())
    }

    fn unknown_field(&self, ty: &CellType, fields: &[(&str, CellType)], name: &str) -> Diagnostic {
        let unknown = codes::json_field_unknown(self.column_name, excerpt(name), self.name(ty));
        let program = self.program;
        if let Type::Product(used) = &program.types[program.nullable_base(ty.id).unwrap_or(ty.id)]
            && let Some(reference) =
                program.products[used.product].references.iter().find(|it| it.name == name)
        {
            let names = reference.fields.iter().map(|&field| fields[field as usize].0);
            return unknown.with_note(codes::reference_fields(crate::layout::listed(names)));
        }
        unknown.suggesting(name, fields.iter().map(|(field, _)| field))
    }

    /// JSON says what kind of value it is, so only members of that kind get to try.
    fn push_json_union(
        &self,
        ty: &CellType,
        members: &[CellType],
        column: &mut Column,
        json: &str,
    ) -> Converted {
        let is_of_its_kind = |member: &usize| match (json.as_bytes().first(), &members[*member].shape) {
            (Some(b'"'), Shape::Int(_)) => !ty.takes_any_text(),
            (Some(b'"'), shape) => matches!(shape, Shape::String | Shape::Enum(_)),
            (Some(b'['), shape) => matches!(shape, Shape::List(_)),
            (Some(b'{'), shape) => matches!(shape, Shape::Map(..) | Shape::Product(_)),
            (Some(b't' | b'f'), shape) => matches!(shape, Shape::Bool),
            (_, shape) => matches!(shape, Shape::Int(_) | Shape::Float | Shape::Enum(_)),
        };
        let (mut failure, mut failures) = (None, 0);
        for member in ty.members_by_precedence().filter(is_of_its_kind) {
            let push = |column: &mut Column| {
                failure = self.push_json(&members[member], column, json).err();
                failure.is_none()
            };
            if push_member(column, member, push) {
                return Ok(());
            }
            failures += 1;
        }
        Err(failure.filter(|_| failures == 1).unwrap_or_else(|| self.explain(Fault::Invalid, ty, json)))
    }

    fn parse<'a, T: Deserialize<'a>>(&self, json: &'a str) -> Result<T, Box<Diagnostic>> {
        serde_json::from_str(json).map_err(|error| {
            // The error counts bytes.
            let line = json.split('\n').nth(error.line().saturating_sub(1)).unwrap_or_default();
            let character = line.char_indices().take_while(|(at, _)| *at < error.column()).count().max(1);
            codes::invalid_json(self.column_name, excerpt(json), error.line(), character).into()
        })
    }
}

fn nests_deeper_than(json: &str, limit: u32) -> bool {
    let (mut depth, mut in_string) = (0_u32, false);
    let mut bytes = json.bytes();
    while let Some(byte) = bytes.next() {
        match (byte, in_string) {
            (b'"', _) => in_string = !in_string,
            (b'\\', true) => _ = bytes.next(),
            (b'[' | b'{', false) if depth == limit => return true,
            (b'[' | b'{', false) => depth += 1,
            (b']' | b'}', false) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    false
}

/// A string that is copied only when it has escapes.
#[derive(Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

/// An object's entries in the order written, repeated keys included.
struct Entries<'a>(Vec<(Text<'a>, &'a RawValue)>);

impl<'a> Deserialize<'a> for Entries<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Entries<'a> {
    type Value = Self;

    fn expecting(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("{")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some(entry) = entries.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
