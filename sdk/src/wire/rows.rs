//! Converts batches of rows, moving their lists without copying them.

use super::bindings::writing::exports::masterbelt::plugin::writer;
use super::convert;
use crate::export::{Column, RowBatch, Strings, Values};
use crate::ir::{Master, Type};

pub fn row_batch(master: &Master, first_row: u64, batch: writer::RowBatch) -> RowBatch {
    let mut columns = Columns(convert(batch.columns, Some));
    let record = writer::Column { nulls: Vec::new(), values: writer::Values::Products(batch.fields) };
    let records = columns.build(record, &master.record_type);
    RowBatch { master: master.id, first_row, row_count: batch.row_count as usize, records }
}

/// Each column is part of one other, which takes it from here.
struct Columns(Vec<Option<writer::Column>>);

impl Columns {
    fn take(&mut self, index: u32, ty: &Type) -> Column {
        let column = self.0[index as usize].take().expect("the host uses each column once");
        self.build(column, ty)
    }

    fn take_all<'a>(&mut self, indexes: Vec<u32>, types: impl Iterator<Item = &'a Type>) -> Vec<Column> {
        indexes.into_iter().zip(types).map(|(index, ty)| self.take(index, ty)).collect()
    }

    fn build(&mut self, column: writer::Column, ty: &Type) -> Column {
        use writer::Values as Wire;
        let flags = |bytes: Vec<u8>| bytes.into_iter().map(|byte| byte != 0).collect();
        let values = match (column.values, ty.base()) {
            (Wire::Nothing, _) => Values::Nothing,
            (Wire::Bools(values), _) => Values::Bools(flags(values)),
            (Wire::Ints(values), _) => Values::Ints(values),
            (Wire::Uints(values), _) => Values::Uints(values),
            (Wire::Floats(values), _) => Values::Floats(values),
            (Wire::Strings(strings), _) => {
                let text = String::from_utf8(strings.text).expect("the host sends UTF-8");
                Values::Strings(Strings { text, ends: strings.ends })
            }
            (Wire::Lists(lists), Some(Type::List(item))) => {
                Values::Lists { items: self.take(lists.items, item).into(), ends: lists.ends }
            }
            (Wire::Maps(maps), Some(Type::Map(key, value))) => Values::Maps {
                keys: self.take(maps.keys, key).into(),
                values: self.take(maps.values, value).into(),
                ends: maps.ends,
            },
            (Wire::Products(fields), Some(Type::Product(product))) => {
                Values::Products(self.take_all(fields, product.fields.iter()))
            }
            (Wire::Unions(unions), None) => Values::Unions {
                members: self.take_all(unions.members, ty.value_members()),
                tags: unions.tags,
                offsets: unions.offsets,
            },
            _ => panic!("a column is not shaped like its type {ty:?}"),
        };
        Column { ty: ty.clone(), nulls: flags(column.nulls), values }
    }
}
