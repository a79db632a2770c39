//! Makes, grows and shrinks tables.

use crate::cell::{CellType, Shape};
use crate::{Column, Table, Values};
use masterbelt_ir::{IntKind, MasterId, Program};
use std::ops::Range;

impl Table {
    /// A table without rows.
    pub fn new(program: &Program, master: MasterId) -> Self {
        let fields = program.record_fields(master).iter();
        let columns = fields.map(|field| Column::new(&CellType::new(program, field.ty))).collect();
        Self { row_count: 0, columns, origins: Vec::new() }
    }

    /// Keeps the rows whose flag is true. There is one flag for each row.
    pub fn retain(&mut self, keep: &[bool]) {
        if !keep.contains(&false) {
            return;
        }
        self.columns.iter_mut().for_each(|column| column.retain(keep));
        let mut flags = keep.iter();
        for origin in &mut self.origins {
            origin.rows.retain(|_| flags.next() == Some(&true));
        }
        self.row_count = keep.iter().filter(|&&kept| kept).count();
    }
}

impl Column {
    pub(crate) fn new(ty: &CellType) -> Self {
        let integers = |kind| match kind {
            IntKind::Uint | IntKind::Uint64 => Values::Uints(Vec::new()),
            _ => Values::Ints(Vec::new()),
        };
        let values = match &ty.shape {
            Shape::Null => Values::Nothing,
            Shape::Bool => Values::Bools(Vec::new()),
            Shape::Int(kind) => integers(*kind),
            Shape::Enum(variants) => integers(variants.declaration.storage),
            Shape::Float => Values::Floats(Vec::new()),
            Shape::String => Values::Strings { text: String::new(), ends: Vec::new() },
            Shape::List(item) => Values::Lists { items: Box::new(Self::new(item)), ends: Vec::new() },
            Shape::Map(key, value) => Values::Maps {
                keys: Box::new(Self::new(key)),
                values: Box::new(Self::new(value)),
                ends: Vec::new(),
            },
            Shape::Product(fields) => Values::Products(fields.iter().map(|(_, ty)| Self::new(ty)).collect()),
            Shape::Union(members) => Values::Unions {
                members: members.iter().map(Self::new).collect(),
                tags: Vec::new(),
                offsets: Vec::new(),
            },
        };
        Self { nulls: ty.nullable.then(Vec::new), values }
    }

    /// Records whether the value just added stands for null.
    #[inline]
    pub(crate) fn mark(&mut self, is_null: bool) {
        if let Some(nulls) = &mut self.nulls {
            nulls.push(is_null);
        }
    }

    #[inline]
    pub(crate) fn is_null(&self, row: usize) -> bool {
        self.nulls.as_ref().is_some_and(|nulls| nulls[row])
    }

    /// Adds null where the type has it, and the filler in any case.
    pub(crate) fn push_null(&mut self) {
        self.mark(true);
        match &mut self.values {
            Values::Nothing => {}
            Values::Bools(values) => values.push(false),
            Values::Ints(values) => values.push(0),
            Values::Uints(values) => values.push(0),
            Values::Floats(values) => values.push(0.0),
            Values::Strings { ends, .. } | Values::Lists { ends, .. } | Values::Maps { ends, .. } => {
                ends.push(ends.last().copied().unwrap_or(0));
            }
            Values::Products(fields) => fields.iter_mut().for_each(Self::push_null),
            Values::Unions { members, tags, offsets } => {
                tags.push(0);
                offsets.push(members[0].len());
                members[0].push_null();
            }
        }
    }

    /// The rows of a union's member. A product of no fields stores nothing, so its rows are all row zero.
    pub(crate) fn len(&self) -> usize {
        match &self.values {
            _ if self.nulls.is_some() => self.nulls.as_ref().map_or(0, Vec::len),
            Values::Nothing => 0,
            Values::Bools(values) => values.len(),
            Values::Ints(values) => values.len(),
            Values::Uints(values) => values.len(),
            Values::Floats(values) => values.len(),
            Values::Strings { ends, .. } | Values::Lists { ends, .. } | Values::Maps { ends, .. } => {
                ends.len()
            }
            Values::Products(fields) => fields.iter().map(Self::len).max().unwrap_or(0),
            Values::Unions { tags, .. } => tags.len(),
        }
    }

    /// Drops the later rows, and the parts of a value that was left unfinished.
    pub(crate) fn truncate(&mut self, rows: usize) {
        let cut = |ends: &mut Vec<usize>| {
            ends.truncate(rows);
            ends.last().copied().unwrap_or(0)
        };
        if let Some(nulls) = &mut self.nulls {
            nulls.truncate(rows);
        }
        match &mut self.values {
            Values::Nothing => {}
            Values::Bools(values) => values.truncate(rows),
            Values::Ints(values) => values.truncate(rows),
            Values::Uints(values) => values.truncate(rows),
            Values::Floats(values) => values.truncate(rows),
            Values::Strings { text, ends } => text.truncate(cut(ends)),
            Values::Lists { items, ends } => items.truncate(cut(ends)),
            Values::Maps { keys, values, ends } => {
                let entries = cut(ends);
                keys.truncate(entries);
                values.truncate(entries);
            }
            Values::Products(fields) => fields.iter_mut().for_each(|field| field.truncate(rows)),
            Values::Unions { members, tags, offsets } => {
                let rows = rows.min(tags.len());
                for (tag, offset) in tags.drain(rows..).zip(offsets.drain(rows..)) {
                    members[tag as usize].truncate(offset);
                }
            }
        }
    }

    fn retain(&mut self, keep: &[bool]) {
        if let Some(nulls) = &mut self.nulls {
            retain_flagged(nulls, keep);
        }
        match &mut self.values {
            Values::Nothing => {}
            Values::Bools(values) => retain_flagged(values, keep),
            Values::Ints(values) => retain_flagged(values, keep),
            Values::Uints(values) => retain_flagged(values, keep),
            Values::Floats(values) => retain_flagged(values, keep),
            Values::Strings { text, ends } => {
                let mut kept = String::new();
                retain_runs(ends, keep, |run, is_kept| kept.push_str(if is_kept { &text[run] } else { "" }));
                *text = kept;
            }
            Values::Lists { items, ends } => items.retain(&retain_parts(ends, keep)),
            Values::Maps { keys, values, ends } => {
                let entries = retain_parts(ends, keep);
                keys.retain(&entries);
                values.retain(&entries);
            }
            Values::Products(fields) => fields.iter_mut().for_each(|field| field.retain(keep)),
            Values::Unions { members, tags, offsets } => {
                let mut flags = vec![Vec::new(); members.len()];
                tags.iter().zip(keep).for_each(|(&tag, &kept)| flags[tag as usize].push(kept));
                members.iter_mut().zip(&flags).for_each(|(member, flags)| member.retain(flags));
                retain_flagged(tags, keep);
                let mut counts = vec![0; members.len()];
                offsets.clear();
                for &tag in tags.iter() {
                    offsets.push(counts[tag as usize]);
                    counts[tag as usize] += 1;
                }
            }
        }
    }
}

fn retain_flagged<T>(values: &mut Vec<T>, keep: &[bool]) {
    let mut flags = keep.iter();
    values.retain(|_| flags.next() == Some(&true));
}

/// Shortens `ends`, and shows each row's old run of parts with its flag.
fn retain_runs(ends: &mut Vec<usize>, keep: &[bool], mut visit: impl FnMut(Range<usize>, bool)) {
    let (mut start, mut total) = (0, 0);
    let mut flags = keep.iter();
    ends.retain_mut(|end| {
        let is_kept = flags.next() == Some(&true);
        let run = std::mem::replace(&mut start, *end)..*end;
        total += if is_kept { run.len() } else { 0 };
        *end = total;
        visit(run, is_kept);
        is_kept
    });
}

/// Shortens `ends`, and gives a flag for each part.
fn retain_parts(ends: &mut Vec<usize>, keep: &[bool]) -> Vec<bool> {
    let mut flags = Vec::new();
    retain_runs(ends, keep, |run, is_kept| flags.resize(run.end, is_kept));
    flags
}
