//! The tables that a run can see, and views of their cells.

use crate::fault::{Fault, Outcome};
use crate::index::Indexes;
use crate::value::{Data, Row, Scalar, Stored, Value};
use masterbelt_data::{Column, Table, Values, extent};
use masterbelt_diagnostics::CellPosition;
use masterbelt_ir::{MasterId, Program, Type, TypeId};

pub(crate) struct Dataset<'a> {
    program: &'a Program,
    tables: &'a [Table],
    /// The master that the first table belongs to.
    first: usize,
    pub row_count: usize,
    pub indexes: Indexes,
}

impl<'a> Dataset<'a> {
    pub fn all(program: &'a Program, tables: &'a [Table]) -> Self {
        let row_count = tables.iter().map(|table| table.row_count).sum();
        Self { program, tables, first: 0, row_count, indexes: Indexes::default() }
    }

    pub fn only(program: &'a Program, master: MasterId, table: &'a Table) -> Self {
        Self { first: master.index(), ..Self::all(program, std::slice::from_ref(table)) }
    }

    #[inline]
    pub fn table(&self, master: MasterId) -> Outcome<&'a Table> {
        self.tables.get(master.index().wrapping_sub(self.first)).ok_or_else(Fault::invalid)
    }

    pub fn position(&self, row: Row, field: Option<u32>) -> Option<CellPosition> {
        self.table(row.master).ok()?.position(row.index as usize, field)
    }

    pub fn describe_key(&self, row: Row) -> String {
        let describe = |table: &Table| table.describe_key(self.program, row.master, row.index as usize);
        self.table(row.master).map(describe).unwrap_or_default()
    }

    /// The value at a position of a column of type `ty`. Data holds no function, so its types are canonical.
    #[inline]
    pub fn read(&self, column: &'a Column, ty: TypeId, position: usize) -> Value<'a> {
        match &self.program.types[ty] {
            Type::Union(members) => self.read_member(column, members, position),
            _ => read_plain(&column.values, ty, position),
        }
    }

    fn read_member(&self, column: &'a Column, members: &[TypeId], position: usize) -> Value<'a> {
        let is_null = |member: &TypeId| matches!(self.program.types[*member], Type::Null);
        if column.nulls.as_ref().is_some_and(|nulls| nulls[position]) {
            return Value { data: Data::Null, member: members.iter().copied().find(is_null) };
        }
        let (tag, values, position) = match &column.values {
            Values::Unions { members, tags, offsets } => {
                let tag = tags[position] as usize;
                (tag, &members[tag].values, offsets[position])
            }
            values => (0, values, position),
        };
        let member = members.iter().copied().filter(|member| !is_null(member)).nth(tag);
        member.map_or_else(Value::default, |ty| Value { member, ..read_plain(values, ty, position) })
    }
}

#[inline]
fn read_plain(values: &Values, ty: TypeId, position: usize) -> Value<'_> {
    match values {
        Values::Nothing => Data::Null.into(),
        Values::Bools(values) => Data::Bool(values[position]).into(),
        Values::Ints(values) => Data::Int(values[position]).into(),
        Values::Uints(values) => Value::from_integer(values[position].into()),
        Values::Floats(values) => Data::Float(values[position]).into(),
        Values::Strings { text, ends } => Data::Text(&text[extent(ends, position)]).into(),
        _ => Data::Stored(Stored { values, ty, position }).into(),
    }
}

/// A cell of a column that queries can name.
#[inline]
pub(crate) fn scalar(column: &Column, row: u32) -> Scalar<'_> {
    let row = row as usize;
    if column.nulls.as_ref().is_some_and(|nulls| nulls[row]) {
        return Scalar::Null;
    }
    match &column.values {
        Values::Bools(values) => Scalar::Bool(values[row]),
        Values::Ints(values) => Scalar::Int(values[row].into()),
        Values::Uints(values) => Scalar::Int(values[row].into()),
        Values::Floats(values) => Scalar::Float(values[row]),
        Values::Strings { text, ends } => Scalar::Text(&text[extent(ends, row)]),
        _ => Scalar::Null,
    }
}
