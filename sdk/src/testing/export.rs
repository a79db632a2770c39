//! Runs an exporter on rows that a test spells out.

use super::{Outcome, capture};
use crate::export::{Column, Output, RowBatch, Run, Strings, Table, Values};
use crate::ir::{IntKind, Master, Program, Type};
use crate::{Exporter, Options};
use std::rc::Rc;

/// So small that a few rows already cross from one batch to the next.
const ROWS_IN_A_BATCH: usize = 3;

/// A value in a test's table. Most come from `.into()`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Datum {
    Null,
    Bool(bool),
    /// An integer, or an enum's number.
    Int(i128),
    Float(f64),
    String(String),
    List(Vec<Datum>),
    Map(Vec<(Datum, Datum)>),
    /// The fields in their declared order.
    Product(Vec<Datum>),
}

macro_rules! data_from {
    ($($source:ty => $case:ident),*) => {$(
        impl From<$source> for Datum {
            fn from(value: $source) -> Self {
                Self::$case(value.into())
            }
        }
    )*};
}
data_from!(bool => Bool, i32 => Int, i64 => Int, u64 => Int, f64 => Float, &str => String, String => String);

/// Runs an exporter and returns its file. `tables` has the rows of each master in order, and each row has
/// the fields in order. In a union, a value belongs to the first member of its shape.
pub fn export<E: Exporter>(
    program: &Program,
    options: &Options,
    tables: &[Vec<Vec<Datum>>],
) -> Outcome<Vec<u8>> {
    assert_eq!(tables.len(), program.masters.len(), "each master needs a table");
    let run = Run { host_version: "dev".to_owned(), created_at: "2000-01-01T00:00:00Z".to_owned() };
    capture(|| {
        let mut output = Output::default();
        let mut exporter = E::start(Rc::new(program.clone()), options, &run, &mut output)?;
        for (master, rows) in program.masters.iter().zip(tables) {
            let in_key_order = in_key_order(master, rows);
            let table = Table { master: master.id, row_count: rows.len() as u64, in_key_order };
            exporter.begin_table(&table, &mut output)?;
            for (rows, first_row) in rows.chunks(ROWS_IN_A_BATCH).zip((0..).step_by(ROWS_IN_A_BATCH)) {
                let records: Vec<_> = rows.iter().cloned().map(Datum::Product).collect();
                let records = column(program, &master.record_type, records.iter().collect());
                let batch = RowBatch { master: master.id, first_row, row_count: rows.len(), records };
                exporter.write_batch(&batch, &mut output)?;
            }
            exporter.end_table(&mut output)?;
        }
        exporter.finish(&mut output)?;
        Ok(output.into_bytes())
    })
}

fn in_key_order(master: &Master, rows: &[Vec<Datum>]) -> bool {
    let [key] = master.key[..] else { return false };
    let keys = rows.iter().map(|row| if let Datum::Int(key) = row[key] { Some(key) } else { None });
    keys.collect::<Option<Vec<_>>>().is_some_and(|keys| keys.is_sorted_by(|a, b| a < b))
}

fn fits(ty: &Type, datum: &Datum) -> bool {
    match (ty, datum) {
        (Type::Int(kind), Datum::Int(value)) => kind.range().contains(value),
        (Type::Product(product), Datum::Product(fields)) => product.fields.len() == fields.len(),
        (Type::Null, Datum::Null) | (Type::Bool, Datum::Bool(_)) | (Type::Enum(_), Datum::Int(_)) => true,
        (Type::Float, Datum::Float(_)) | (Type::String, Datum::String(_)) => true,
        (Type::List(_), Datum::List(_)) | (Type::Map(..), Datum::Map(_)) => true,
        _ => false,
    }
}

/// Takes a case's content from each datum, or a filler from a null.
macro_rules! contents {
    ($data:expr, $case:ident($content:ident) => $value:expr) => {
        $data.iter().map(|datum| if let Datum::$case($content) = datum { $value } else { Default::default() })
    };
}

fn column(program: &Program, ty: &Type, data: Vec<&Datum>) -> Column {
    // The fields of a null product are null, whatever their type.
    for datum in data.iter().filter(|datum| ***datum != Datum::Null) {
        assert!(
            ty.members().iter().any(|member| fits(member, datum)),
            "{datum:?} is no {}",
            program.type_name(ty)
        );
    }
    let is_unsigned = |kind| matches!(kind, IntKind::Uint | IntKind::Uint64);
    let uints = || Values::Uints(contents!(data, Int(value) => *value as u64).collect());
    let values = match ty.base() {
        _ if *ty == Type::Null => Values::Nothing,
        None => union_values(program, ty, &data),
        Some(Type::Bool) => Values::Bools(contents!(data, Bool(value) => *value).collect()),
        Some(Type::Float) => Values::Floats(contents!(data, Float(value) => *value).collect()),
        Some(Type::Int(kind)) if is_unsigned(*kind) => uints(),
        Some(Type::Enum(id)) if is_unsigned(program[id].storage) => uints(),
        Some(Type::String) => Values::Strings(Strings {
            text: contents!(data, String(text) => text.as_str()).collect(),
            ends: ends(contents!(data, String(text) => text.len())),
        }),
        Some(Type::List(item)) => Values::Lists {
            items: column(program, item, contents!(data, List(items) => &items[..]).flatten().collect())
                .into(),
            ends: ends(contents!(data, List(items) => items.len())),
        },
        Some(Type::Map(key, value)) => {
            let entries = contents!(data, Map(entries) => &entries[..]).flatten();
            let (keys, values) = entries.map(|(key, value)| (key, value)).unzip();
            Values::Maps {
                keys: column(program, key, keys).into(),
                values: column(program, value, values).into(),
                ends: ends(contents!(data, Map(entries) => entries.len())),
            }
        }
        Some(Type::Product(product)) => {
            let fields = product.fields.iter().enumerate().map(|(index, ty)| {
                let field = contents!(data, Product(fields) => fields.get(index));
                column(program, ty, field.map(|datum| datum.unwrap_or(&Datum::Null)).collect())
            });
            Values::Products(fields.collect())
        }
        Some(_) => Values::Ints(contents!(data, Int(value) => *value as i64).collect()),
    };
    let nulls = data.iter().filter(|_| ty.is_nullable()).map(|datum| **datum == Datum::Null).collect();
    Column { ty: ty.clone(), nulls, values }
}

fn union_values(program: &Program, ty: &Type, data: &[&Datum]) -> Values {
    let mut members: Vec<_> = ty.value_members().map(|member| (member, Vec::new())).collect();
    let (mut tags, mut offsets) = (Vec::new(), Vec::new());
    for &datum in data {
        let tag = members.iter().position(|(member, _)| fits(member, datum)).unwrap_or(0);
        tags.push(tag as u32);
        offsets.push(members[tag].1.len() as u32);
        members[tag].1.push(datum);
    }
    let members = members.into_iter().map(|(member, data)| column(program, member, data)).collect();
    Values::Unions { members, tags, offsets }
}

fn ends(lengths: impl Iterator<Item = usize>) -> Vec<u32> {
    let mut end = 0;
    let ends = lengths.map(|length| {
        end += length as u32;
        end
    });
    ends.collect()
}
