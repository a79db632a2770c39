//! Builds queries stage by stage, and runs them.

use super::{Machine, VALUE_SIZE};
use crate::dataset::scalar;
use crate::fault::{Fault, Outcome};
use crate::heap::{Built, Charge};
use crate::index::IndexHandle;
use crate::value::{Data, Row, Scalar, Value, holds};
use masterbelt_data::Table;
use masterbelt_ir::{Comparison, ExprId, MasterId, Ordering, Predicate, Stage};
use std::ops::Range;
use std::rc::Rc;

/// Each index takes memory, so a rule that keeps asking for new sets of fields goes back to scanning.
const MOST_INDEXES_PER_MASTER: usize = 8;

#[derive(Clone)]
pub(crate) struct Query<'a> {
    master: MasterId,
    /// The `eq` conditions that an index answers, by rising field, with no field twice.
    key: Vec<(u32, Value<'a>)>,
    conditions: Vec<Condition<'a>>,
    /// The steps that it takes to test one row against `conditions`.
    cost: usize,
    orderings: Vec<Ordering>,
    skip: usize,
    take: usize,
}

/// A predicate with its operands evaluated.
#[derive(Clone)]
enum Condition<'a> {
    Compare(u32, Comparison, Value<'a>),
    IsNull(u32),
    All(Vec<Condition<'a>>),
    Any(Vec<Condition<'a>>),
    Not(Box<Condition<'a>>),
}

impl Condition<'_> {
    fn holds(&self, table: &Table, row: u32) -> bool {
        let cell = |field: &u32| scalar(&table.columns[*field as usize], row);
        match self {
            Self::Compare(field, comparison, operand) => match cell(field) {
                Scalar::Null => *comparison == Comparison::Ne,
                cell => holds(*comparison, cell.order(operand.scalar())),
            },
            Self::IsNull(field) => cell(field) == Scalar::Null,
            Self::All(parts) => parts.iter().all(|part| part.holds(table, row)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(table, row)),
            Self::Not(inner) => !inner.holds(table, row),
        }
    }

    fn cost(&self) -> usize {
        match self {
            Self::Compare(.., operand) => 1 + operand.weight(),
            Self::IsNull(_) => 1,
            Self::All(parts) | Self::Any(parts) => 1 + parts.iter().map(Self::cost).sum::<usize>(),
            Self::Not(inner) => 1 + inner.cost(),
        }
    }
}

impl<'a> Query<'a> {
    fn new(master: MasterId) -> Self {
        let (key, conditions, orderings) = Default::default();
        Self { master, key, conditions, cost: 1, orderings, skip: 0, take: usize::MAX }
    }

    fn require(&mut self, condition: Condition<'a>) {
        match condition {
            Condition::All(parts) => parts.into_iter().for_each(|part| self.require(part)),
            Condition::Compare(field, Comparison::Eq, value)
                if self.key.iter().all(|(known, _)| *known != field) =>
            {
                self.key.insert(self.key.partition_point(|(known, _)| *known < field), (field, value));
            }
            condition => {
                self.cost += condition.cost();
                self.conditions.push(condition);
            }
        }
    }
}

/// The rows that a query gave.
pub(crate) struct Selection {
    master: MasterId,
    source: Source,
    /// The part of the source that counts.
    pub window: Range<usize>,
}

enum Source {
    Table,
    Index(Rc<IndexHandle>),
    Listed(Vec<u32>),
}

impl Selection {
    #[inline]
    pub fn row(&self, position: usize) -> Row {
        let position = self.window.start + position;
        let index = match &self.source {
            Source::Table => position as u32,
            Source::Index(index) => index.rows[position],
            Source::Listed(rows) => rows[position],
        };
        Row { master: self.master, index }
    }
}

impl<'a> Machine<'a> {
    pub(super) fn add_stage(&mut self, relation: ExprId, stage: &Stage) -> Outcome<Value<'a>> {
        let mut built = match self.evaluate(relation)?.data {
            Data::Table(master) => self.build(size_of::<Query>(), || Query::new(master))?,
            Data::Query(query) => self.own(query)?,
            _ => return Err(Fault::invalid()),
        };
        let Built { content: query, charge } = &mut built;
        match stage {
            Stage::Where(predicate) => query.require(self.condition(predicate, charge)?),
            Stage::OrderBy(ordering) => query.orderings = vec![*ordering],
            // A field that is already a key breaks no more ties.
            Stage::ThenBy(ordering) if query.orderings.iter().any(|known| known.field == ordering.field) => {}
            Stage::ThenBy(ordering) => query.orderings.push(*ordering),
            Stage::Skip(count) => {
                query.skip = usize::try_from(self.int(*count)?.max(0)).unwrap_or(usize::MAX)
            }
            Stage::Take(count) => query.take = usize::try_from(self.int(*count)?).unwrap_or(usize::MAX),
        }
        Ok(Data::Query(Rc::new(built)).into())
    }

    fn condition(&mut self, predicate: &Predicate, charge: &mut Charge) -> Outcome<Condition<'a>> {
        self.grow(charge, size_of::<Condition>())?;
        let mut compare = |field: &u32, comparison, operand: &ExprId| {
            self.grow(charge, VALUE_SIZE)?;
            Ok(Condition::Compare(*field, comparison, self.evaluate(*operand)?))
        };
        Ok(match predicate {
            Predicate::Compare { field, comparison, operand } => compare(field, *comparison, operand)?,
            Predicate::In { field, operands } => {
                let parts = operands.iter().map(|operand| compare(field, Comparison::Eq, operand));
                Condition::Any(parts.collect::<Outcome<_>>()?)
            }
            Predicate::Between { field, low, high } => Condition::All(vec![
                compare(field, Comparison::Ge, low)?,
                compare(field, Comparison::Le, high)?,
            ]),
            Predicate::IsNull { field } => Condition::IsNull(*field),
            Predicate::IsNotNull { field } => Condition::Not(Box::new(Condition::IsNull(*field))),
            Predicate::And(parts) => Condition::All(self.conditions(parts, charge)?),
            Predicate::Or(parts) => Condition::Any(self.conditions(parts, charge)?),
            Predicate::Not(inner) => Condition::Not(Box::new(self.condition(inner, charge)?)),
        })
    }

    fn conditions(&mut self, parts: &[Predicate], charge: &mut Charge) -> Outcome<Vec<Condition<'a>>> {
        parts.iter().map(|part| self.condition(part, charge)).collect()
    }

    pub(super) fn run_query(&mut self, relation: ExprId) -> Outcome<Value<'a>> {
        let relation = self.evaluate(relation)?;
        let Data::Query(query) = &relation.data else { return Ok(relation) };
        let query = &query.content;
        let table = self.dataset.table(query.master)?;
        let mut selection =
            Selection { master: query.master, source: Source::Table, window: 0..table.row_count };
        let key_cost: usize = query.key.iter().map(|(_, value)| 1 + value.weight()).sum();
        let mut key_to_test = &query.key[..];
        if let Some(index) = self.index(query, table) {
            self.spend(key_cost)?;
            selection.window = index.find(table, query.key.iter().map(|(_, value)| value.scalar()));
            selection.source = Source::Index(index);
            key_to_test = &[];
        }
        let mut bytes = 0;
        if !(key_to_test.is_empty() && query.conditions.is_empty() && query.orderings.is_empty()) {
            let enough =
                if query.orderings.is_empty() { query.skip.saturating_add(query.take) } else { usize::MAX };
            let mut rows = Vec::new();
            for row in (0..selection.window.len()).map(|position| selection.row(position).index) {
                if rows.len() == enough {
                    break;
                }
                self.spend(query.cost + if key_to_test.is_empty() { 0 } else { key_cost })?;
                let equal = |(field, value): &(u32, Value)| {
                    scalar(&table.columns[*field as usize], row) == value.scalar()
                };
                if key_to_test.iter().all(equal) && query.conditions.iter().all(|part| part.holds(table, row))
                {
                    rows.push(row);
                }
            }
            self.sort(&mut rows, table, &query.orderings)?;
            bytes = rows.capacity() * size_of::<u32>();
            (selection.window, selection.source) = (0..rows.len(), Source::Listed(rows));
        }
        let Range { start, end } = selection.window;
        let start = start.saturating_add(query.skip).min(end);
        selection.window = start..start.saturating_add(query.take).min(end);
        Ok(Data::Selection(Rc::new(self.build(bytes, || selection)?)).into())
    }

    fn index(&mut self, query: &Query<'a>, table: &Table) -> Option<Rc<IndexHandle>> {
        let fields = || query.key.iter().map(|(field, _)| *field);
        let known = || self.indexes.iter().filter(|index| index.master == query.master);
        if let Some(index) = known().find(|index| index.fields.iter().copied().eq(fields())) {
            return Some(index.clone());
        }
        if query.key.is_empty() || known().count() == MOST_INDEXES_PER_MASTER {
            return None;
        }
        self.indexes.push(Rc::new(self.dataset.indexes.get(query.master, table, fields().collect())));
        self.indexes.last().cloned()
    }

    fn sort(&mut self, rows: &mut [u32], table: &Table, orderings: &[Ordering]) -> Outcome<()> {
        if orderings.is_empty() || rows.len() < 2 {
            return Ok(());
        }
        self.spend(rows.len() * (rows.len().ilog2() as usize + orderings.len()))?;
        rows.sort_by(|&a, &b| {
            let mut orders = orderings.iter().map(|ordering| {
                let column = &table.columns[ordering.field as usize];
                let order = scalar(column, a).order(scalar(column, b));
                if ordering.descending { order.reverse() } else { order }
            });
            orders.find(|order| order.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
        });
        Ok(())
    }
}
