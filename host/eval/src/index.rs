//! Hash indexes over some fields of a table, each built when a query first needs it.

use crate::dataset::scalar;
use crate::value::Scalar;
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use masterbelt_data::Table;
use masterbelt_ir::MasterId;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

type LazyIndex = Arc<OnceLock<Arc<Index>>>;

/// The indexes of a dataset, which all rules and threads share.
#[derive(Default)]
pub(crate) struct Indexes(Mutex<HashMap<(MasterId, Vec<u32>), LazyIndex>>);

impl Indexes {
    pub fn get(&self, master: MasterId, table: &Table, fields: Vec<u32>) -> IndexHandle {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = all.entry((master, fields.clone())).or_default().clone();
        drop(all);
        IndexHandle(entry.get_or_init(|| Arc::new(Index::new(master, table, fields))).clone())
    }
}

/// A machine keeps it in an `Rc`, so that threads do not contend for one count at every query.
pub(crate) struct IndexHandle(Arc<Index>);

impl std::ops::Deref for IndexHandle {
    type Target = Index;

    fn deref(&self) -> &Index {
        &self.0
    }
}

pub(crate) struct Index {
    pub master: MasterId,
    pub fields: Vec<u32>,
    /// Every row, grouped by the fields' values, and in import order within a group.
    pub rows: Vec<u32>,
    /// Where each group ends in `rows`.
    ends: Vec<u32>,
    groups: HashTable<Group>,
    hasher: DefaultHashBuilder,
}

struct Group {
    first_row: u32,
    /// Groups are numbered as they first appear.
    number: u32,
}

fn hash<'a>(hasher: &DefaultHashBuilder, key: impl Iterator<Item = Scalar<'a>>) -> u64 {
    let mut state = hasher.build_hasher();
    key.for_each(|part| part.hash(&mut state));
    state.finish()
}

fn key_of<'a>(table: &'a Table, fields: &'a [u32], row: u32) -> impl Iterator<Item = Scalar<'a>> {
    fields.iter().map(move |&field| scalar(&table.columns[field as usize], row))
}

impl Index {
    fn new(master: MasterId, table: &Table, fields: Vec<u32>) -> Self {
        let hasher = DefaultHashBuilder::default();
        let key = |row| key_of(table, &fields, row);
        // Growing the table would hash each key again, in an order that misses the processor's cache.
        let mut groups = HashTable::<Group>::with_capacity(table.row_count);
        let mut group_of_row = Vec::with_capacity(table.row_count);
        let mut lengths = Vec::new();
        let rehash = |group: &Group| hash(&hasher, key(group.first_row));
        for row in 0..table.row_count as u32 {
            let entry =
                groups.entry(hash(&hasher, key(row)), |group| key(group.first_row).eq(key(row)), rehash);
            let group = entry.or_insert_with(|| {
                lengths.push(0);
                Group { first_row: row, number: lengths.len() as u32 - 1 }
            });
            lengths[group.get().number as usize] += 1;
            group_of_row.push(group.get().number);
        }
        if groups.len() < table.row_count / 4 {
            groups.shrink_to_fit(rehash);
        }
        // Each group's start, which placing its rows moves on to its end.
        let mut ends: Vec<u32> =
            lengths.iter().scan(0, |total, length| Some(std::mem::replace(total, *total + length))).collect();
        let mut rows = vec![0; table.row_count];
        for (row, group) in (0..).zip(group_of_row) {
            let place = &mut ends[group as usize];
            rows[*place as usize] = row;
            *place += 1;
        }
        Self { master, fields, rows, ends, groups, hasher }
    }

    /// Where the rows with this key lie in `rows`.
    pub fn find<'a>(
        &'a self,
        table: &'a Table,
        key: impl Iterator<Item = Scalar<'a>> + Clone,
    ) -> Range<usize> {
        let matches = |group: &Group| key_of(table, &self.fields, group.first_row).eq(key.clone());
        let Some(group) = self.groups.find(hash(&self.hasher, key.clone()), matches) else { return 0..0 };
        let number = group.number as usize;
        number.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[number] as usize
    }
}
