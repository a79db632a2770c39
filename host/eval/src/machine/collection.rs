//! Builds, measures, reads and joins strings, lists, maps and products.

use super::{Machine, VALUE_SIZE};
use crate::arithmetic;
use crate::fault::{Fault, Outcome};
use crate::heap::Built;
use crate::value::{Data, Entries, Key, Row, Scalar, Stored, Value};
use masterbelt_data::{Values, extent};
use masterbelt_ir::{ExprId, IntKind, OptionValue, Type, TypeId};
use std::rc::Rc;

/// A key, a value, their hash and their place in the table.
const ENTRY_SIZE: usize = 2 * VALUE_SIZE + 24;

impl<'a> Machine<'a> {
    pub(super) fn list(&mut self, items: &[ExprId]) -> Outcome<Value<'a>> {
        let mut list = self.build(items.len() * VALUE_SIZE, || Vec::with_capacity(items.len()))?;
        for &item in items {
            list.content.push(self.evaluate(item)?);
        }
        Ok(Data::Items(Rc::new(list)).into())
    }

    pub(super) fn product(&mut self, fields: &[(u32, ExprId)]) -> Outcome<Value<'a>> {
        let mut product = self.build(fields.len() * VALUE_SIZE, || vec![Value::default(); fields.len()])?;
        for &(field, value) in fields {
            product.content[field as usize] = self.evaluate(value)?;
        }
        Ok(Data::Items(Rc::new(product)).into())
    }

    pub(super) fn map(&mut self, entries: &[(ExprId, ExprId)]) -> Outcome<Value<'a>> {
        let mut map = self.build(0, Entries::default)?;
        for &(key, value) in entries {
            let entry = (self.evaluate(key)?, self.evaluate(value)?);
            self.insert(&mut map, entry)?;
        }
        Ok(Data::Map(Rc::new(map)).into())
    }

    fn insert(&mut self, map: &mut Built<Entries<'a>>, (key, value): (Value<'a>, Value<'a>)) -> Outcome<()> {
        self.spend(2 + key.weight())?;
        match map.content.insert(Key(key), value) {
            Some(_) => Ok(()),
            None => self.grow(&mut map.charge, ENTRY_SIZE),
        }
    }

    pub(super) fn range(&mut self, start: ExprId, end: ExprId) -> Outcome<Value<'a>> {
        let start = self.int(start)?;
        Ok(Data::Range(start, self.int(end)?.max(start)).into())
    }

    pub(super) fn length_of(&mut self, operand: ExprId) -> Outcome<Value<'a>> {
        let operand = self.evaluate(operand)?;
        let length = match operand.scalar() {
            Scalar::Text(text) => self.spend(operand.weight()).map(|()| text.chars().count() as u64)?,
            _ => self.size(&operand)?,
        };
        match (i64::try_from(length), operand.data) {
            (Ok(length), _) => Ok(Data::Int(length).into()),
            (_, Data::Range(start, end)) => {
                Err(arithmetic::overflow(format!("range({start}, {end}).size"), IntKind::Int))
            }
            _ => Err(Fault::invalid()),
        }
    }

    /// The number of items or entries.
    pub(super) fn size(&self, collection: &Value<'a>) -> Outcome<u64> {
        let size = match &collection.data {
            Data::Range(start, end) => return Ok(end.abs_diff(*start)),
            Data::Items(items) => items.content.len(),
            Data::Map(map) => map.content.len(),
            Data::Table(master) => self.dataset.table(*master)?.row_count,
            Data::Selection(selection) => selection.content.window.len(),
            Data::Stored(Stored {
                values: Values::Lists { ends, .. } | Values::Maps { ends, .. },
                position,
                ..
            }) => extent(ends, *position).len(),
            _ => return Err(Fault::invalid()),
        };
        Ok(size as u64)
    }

    #[inline]
    pub(super) fn item(&self, list: &Value<'a>, index: u64) -> Outcome<Value<'a>> {
        match &list.data {
            Data::Range(start, _) => Ok(Data::Int(start.wrapping_add_unsigned(index)).into()),
            Data::Items(items) => Ok(items.content[index as usize].clone()),
            Data::Table(master) => Ok(Data::Row(Row { master: *master, index: index as u32 }).into()),
            Data::Selection(selection) => Ok(Data::Row(selection.content.row(index as usize)).into()),
            Data::Stored(stored) => match (stored.values, &self.program.types[stored.ty]) {
                (Values::Lists { items, ends }, Type::List(item)) => {
                    Ok(self.dataset.read(items, *item, extent(ends, stored.position).start + index as usize))
                }
                _ => Err(Fault::invalid()),
            },
            _ => Err(Fault::invalid()),
        }
    }

    pub(super) fn entry(&self, map: &Value<'a>, index: u64) -> Outcome<(Value<'a>, Value<'a>)> {
        match &map.data {
            Data::Map(map) => {
                let (key, value) = map.content.get_index(index as usize).ok_or_else(Fault::invalid)?;
                Ok((key.0.clone(), value.clone()))
            }
            Data::Stored(stored) => match (stored.values, &self.program.types[stored.ty]) {
                (Values::Maps { keys, values, ends }, Type::Map { key, value }) => {
                    let position = extent(ends, stored.position).start + index as usize;
                    Ok((self.dataset.read(keys, *key, position), self.dataset.read(values, *value, position)))
                }
                _ => Err(Fault::invalid()),
            },
            _ => Err(Fault::invalid()),
        }
    }

    /// `+` on strings, lists and maps. It appends in place when nothing else holds the left side.
    pub(super) fn join(&mut self, left: Value<'a>, right: &Value<'a>, ty: TypeId) -> Outcome<Value<'a>> {
        let joined = match (&self.program.types[ty], left.data) {
            (Type::String, Data::BuiltText(text)) => {
                let text = self.own(text)?;
                self.append_text(text, &[right.text()?])?
            }
            (Type::String, Data::Text(left)) => {
                let text = self.build(0, String::new)?;
                self.append_text(text, &[left, right.text()?])?
            }
            (Type::List(_), Data::Items(items)) => {
                let items = self.own(items)?;
                self.append_items(items, &[right])?
            }
            (Type::List(_), left) => {
                let items = self.build(0, Vec::new)?;
                self.append_items(items, &[&left.into(), right])?
            }
            (Type::Map { .. }, Data::Map(map)) => {
                let map = self.own(map)?;
                self.append_entries(map, &[right])?
            }
            (Type::Map { .. }, left) => {
                let map = self.build(0, Entries::default)?;
                self.append_entries(map, &[&left.into(), right])?
            }
            _ => return Err(Fault::invalid()),
        };
        Ok(joined.into())
    }

    fn append_text(&mut self, mut text: Built<String>, parts: &[&str]) -> Outcome<Data<'a>> {
        let length = parts.iter().map(|part| part.len()).sum();
        self.grow(&mut text.charge, length)?;
        text.content.reserve(length);
        text.content.extend(parts.iter().copied());
        Ok(Data::BuiltText(Rc::new(text)))
    }

    fn append_items(&mut self, mut items: Built<Vec<Value<'a>>>, lists: &[&Value<'a>]) -> Outcome<Data<'a>> {
        for list in lists {
            let size = self.size(list)?;
            let count = usize::try_from(size).unwrap_or(usize::MAX);
            self.grow(&mut items.charge, count.saturating_mul(VALUE_SIZE))?;
            items.content.reserve(count);
            for index in 0..size {
                items.content.push(self.item(list, index)?);
            }
        }
        Ok(Data::Items(Rc::new(items)))
    }

    fn append_entries(&mut self, mut entries: Built<Entries<'a>>, maps: &[&Value<'a>]) -> Outcome<Data<'a>> {
        for map in maps {
            for index in 0..self.size(map)? {
                let entry = self.entry(map, index)?;
                self.insert(&mut entries, entry)?;
            }
        }
        Ok(Data::Map(Rc::new(entries)))
    }

    /// Copies a value out of the machine.
    pub fn export(&mut self, value: &Value<'a>, ty: TypeId) -> Outcome<OptionValue> {
        let mut charge = self.meter.open();
        let mut copy = |machine: &mut Self, value: Value<'a>| {
            let text = value.text()?;
            machine.grow(&mut charge, VALUE_SIZE + text.len()).map(|()| text.to_owned())
        };
        Ok(match (value.scalar(), &self.program.types[ty]) {
            (Scalar::Bool(value), _) => OptionValue::Bool(value),
            (Scalar::Float(value), _) => OptionValue::Float(value),
            (Scalar::Text(text), _) => OptionValue::String(text.to_owned()),
            (number @ Scalar::Int(_), _) => OptionValue::Int(arithmetic::cast(number, IntKind::Int)? as i64),
            (_, Type::List(_)) => {
                let items = (0..self.size(value)?)
                    .map(|index| self.item(value, index).and_then(|item| copy(self, item)));
                OptionValue::StringList(items.collect::<Outcome<_>>()?)
            }
            (_, Type::Map { .. }) => {
                let entries = (0..self.size(value)?).map(|index| {
                    let (key, value) = self.entry(value, index)?;
                    Ok((copy(self, key)?, copy(self, value)?))
                });
                OptionValue::StringMap(entries.collect::<Outcome<_>>()?)
            }
            _ => return Err(Fault::invalid()),
        })
    }
}
