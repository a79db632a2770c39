//! Answers a query in the plainest way, from the rows as JSON. It shares no code with any executor.

use super::{Combinator, Field, Predicate, Query, Relation, Side, Stage, Terminal, Test};
use masterbelt_ir::{MasterId, Program};
use serde_json::Value;
use std::cmp::Ordering;
use std::collections::HashMap;

/// A record, or the two of a pair. A projection only hides fields, so it keeps the record.
#[derive(Clone, Copy)]
struct Row<'a> {
    left: &'a Value,
    right: Option<&'a Value>,
}

impl<'a> Row<'a> {
    fn cell(self, field: &Field) -> &'a Value {
        &self.right.filter(|_| field.side == Some(Side::Right)).unwrap_or(self.left)[&field.name]
    }
}

/// The stages since the start, or since the last projection or join.
#[derive(Default)]
struct Plan<'a> {
    predicates: Vec<&'a Predicate>,
    orderings: Vec<(&'a Field, bool)>,
    skip: usize,
    take: Option<usize>,
}

/// None when the query has a scope.
pub fn answer(query: &Query, program: &Program, document: &Value) -> Option<Value> {
    let (rows, plan) = follow(&query.relation, program, document)?;
    let columns = |row: &Row| query.columns.iter().map(|field| row.cell(field).clone()).collect::<Value>();
    Some(match query.terminal {
        Terminal::List | Terminal::Iterate => plan.run(rows).iter().map(columns).collect(),
        Terminal::First => plan.run(rows).first().map_or(Value::Null, columns),
        Terminal::Count => plan.run(rows).len().into(),
        Terminal::Any => (!plan.run(rows).is_empty()).into(),
        Terminal::FindBy => {
            let id = query.relation.id;
            let wanted: Vec<&Value> = query.key.iter().map(|operand| &operand.cell).collect();
            let has_key = |row: &&Row| cells(program, id, &program.masters[id].key, row.left) == wanted;
            plan.filter(rows).iter().find(has_key).map_or(Value::Null, columns)
        }
    })
}

/// The rows that the relation's last plan starts from, and that plan.
fn follow<'a>(
    relation: &'a Relation,
    program: &Program,
    document: &'a Value,
) -> Option<(Vec<Row<'a>>, Plan<'a>)> {
    let master = &program.masters[relation.id];
    let records = document[master.table_name()].as_array()?;
    let mut rows: Vec<Row> = records.iter().map(|left| Row { left, right: None }).collect();
    let mut plan = Plan::default();
    for stage in &relation.stages {
        match stage {
            Stage::Where { predicate } => plan.predicates.push(predicate),
            Stage::OrderBy { field, descending } => plan.orderings = vec![(field, *descending)],
            Stage::ThenBy { field, descending } => plan.orderings.push((field, *descending)),
            Stage::Skip { count } => plan.skip = usize::try_from(*count).unwrap_or(0),
            Stage::Take { count } => plan.take = usize::try_from(*count).ok(),
            Stage::Scope { .. } => return None,
            Stage::Select { .. } => rows = std::mem::take(&mut plan).run(rows),
            Stage::Join { reference, right } => {
                let pointer = &master.references.iter().find(|found| found.name == *reference)?.fields;
                let (candidates, right_plan) = follow(right, program, document)?;
                let key = &program.masters[right.id].key;
                let candidates = right_plan.filter(candidates).into_iter();
                let by_key: HashMap<_, _> =
                    candidates.map(|row| (cells(program, right.id, key, row.left), row.left)).collect();
                let pairs =
                    std::mem::take(&mut plan).run(rows).into_iter().filter_map(|Row { left, .. }| {
                        let right = by_key.get(&cells(program, relation.id, pointer, left))?;
                        Some(Row { left, right: Some(right) })
                    });
                rows = pairs.collect();
            }
        }
    }
    Some((rows, plan))
}

fn cells<'a>(program: &Program, master: MasterId, fields: &[u32], record: &'a Value) -> Vec<&'a Value> {
    fields.iter().map(|&field| &record[&program.record_fields(master)[field as usize].name]).collect()
}

impl Plan<'_> {
    fn filter<'a>(&self, mut rows: Vec<Row<'a>>) -> Vec<Row<'a>> {
        rows.retain(|&row| self.predicates.iter().all(|predicate| holds(predicate, row)));
        rows
    }

    fn run<'a>(&self, rows: Vec<Row<'a>>) -> Vec<Row<'a>> {
        let mut rows = self.filter(rows);
        // Stable sorts from the last key to the first leave ties in their earlier order.
        for &(field, descending) in self.orderings.iter().rev() {
            let mut keyed: Vec<_> = rows.into_iter().map(|row| (row.cell(field), row)).collect();
            keyed.sort_by(|(a, _), (b, _)| if descending { order(b, a) } else { order(a, b) });
            rows = keyed.into_iter().map(|(_, row)| row).collect();
        }
        rows.into_iter().skip(self.skip).take(self.take.unwrap_or(usize::MAX)).collect()
    }
}

fn holds(predicate: &Predicate, row: Row) -> bool {
    match predicate {
        Predicate::Combination { op, operands } => {
            let mut results = operands.iter().map(|operand| holds(operand, row));
            match op {
                Combinator::And => results.all(|result| result),
                Combinator::Or => results.any(|result| result),
                Combinator::Not => !results.any(|result| result),
            }
        }
        Predicate::Test { op, field, values } => {
            let cell = row.cell(field);
            if cell.is_null() {
                return matches!(op, Test::Ne | Test::IsNull);
            }
            let against = |index: usize| order(cell, &values[index].cell);
            match op {
                Test::Eq => against(0).is_eq(),
                Test::Ne => against(0).is_ne(),
                Test::Lt => against(0).is_lt(),
                Test::Le => against(0).is_le(),
                Test::Gt => against(0).is_gt(),
                Test::Ge => against(0).is_ge(),
                Test::In => (0..values.len()).any(|index| against(index).is_eq()),
                Test::Between => against(0).is_ge() && against(1).is_le(),
                Test::IsNull => false,
                Test::IsNotNull => true,
            }
        }
    }
}

/// Null comes first. The order of UTF-8 bytes is that of code points.
fn order(a: &Value, b: &Value) -> Ordering {
    match (a, b) {
        (Value::Bool(a), Value::Bool(b)) => a.cmp(b),
        (Value::String(a), Value::String(b)) => a.cmp(b),
        (Value::Number(a), Value::Number(b)) => match (a.as_i128(), b.as_i128()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => a.as_f64().partial_cmp(&b.as_f64()).unwrap_or(Ordering::Equal),
        },
        _ => b.is_null().cmp(&a.is_null()),
    }
}
