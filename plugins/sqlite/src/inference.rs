//! Infers the columns of indexes from a scope's plans.

use masterbelt_sdk::ir::{Comparison, Ordering, Predicate, Scope, Stage};
use std::collections::BTreeMap;

/// What a scope's plans give.
pub struct Inferred {
    /// The columns of each index. One may repeat.
    pub indexes: Vec<Vec<Ordering>>,
    /// Whether they cover all that the scope asks.
    pub is_complete: bool,
}

/// How a field is tested, from the most to the least that an index can make of it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Equality,
    Range,
    Negated,
}

/// By field, so in the record's order.
type Tests = BTreeMap<usize, Use>;

/// One path through a scope.
#[derive(Default)]
struct Conjunction {
    tests: Tests,
    /// The branches of an `or` over several fields.
    alternatives: Tests,
    ordering: Vec<Ordering>,
    has_left_out: bool,
}

pub fn infer(scope: &Scope) -> Inferred {
    let mut inferred = Inferred { indexes: Vec::new(), is_complete: scope.plans_complete };
    for plan in &scope.plans {
        let mut path = Conjunction::default();
        plan.iter().for_each(|stage| path.add_stage(stage));
        inferred.is_complete &= !path.has_left_out;
        inferred.indexes.extend(path.indexes().into_iter().filter(|columns| !columns.is_empty()));
    }
    inferred.is_complete &= !inferred.indexes.is_empty();
    inferred
}

impl Conjunction {
    fn add_stage(&mut self, stage: &Stage) {
        match stage {
            Stage::Where(predicate) => self.add_predicate(predicate, false),
            Stage::OrderBy(ordering) => self.ordering = vec![*ordering],
            Stage::ThenBy(ordering) => self.ordering.push(*ordering),
            _ => {}
        }
    }

    fn add_predicate(&mut self, predicate: &Predicate, negated: bool) {
        match predicate {
            Predicate::Not(inner) => self.add_predicate(inner, true),
            Predicate::And(parts) => parts.iter().for_each(|part| self.add_predicate(part, negated)),
            _ => {
                let mut branches = Tests::new();
                if !gather_branches(predicate, negated, &mut branches) {
                    self.has_left_out = true;
                } else if branches.len() <= 1 || negated {
                    branches.into_iter().for_each(|(field, how)| require(&mut self.tests, field, how));
                } else if self.alternatives.is_empty() {
                    self.alternatives = branches;
                } else {
                    self.has_left_out = true;
                }
            }
        }
    }

    /// SQLite serves an `or` over several fields only when each branch has an index of its own.
    fn indexes(&self) -> Vec<Vec<Ordering>> {
        if self.alternatives.is_empty() {
            return vec![columns(&self.tests, &self.ordering)];
        }
        let for_branch = |(&field, &how)| {
            let mut tests = self.tests.clone();
            require(&mut tests, field, how);
            columns(&tests, &self.ordering)
        };
        self.alternatives.iter().map(for_branch).collect()
    }
}

/// Both tests of a field must hold, so the better one counts.
fn require(tests: &mut Tests, field: usize, how: Use) {
    tests.entry(field).and_modify(|known| *known = how.min(*known)).or_insert(how);
}

/// Gathers a single test, or those that an `or` joins. False when one of them is of no use to an index.
fn gather_branches(predicate: &Predicate, negated: bool, branches: &mut Tests) -> bool {
    let (field, how) = match predicate {
        Predicate::Or(parts) => return parts.iter().all(|part| gather_branches(part, negated, branches)),
        Predicate::Not(inner) => return gather_branches(inner, true, branches),
        Predicate::Compare { comparison: Comparison::Ne, .. } if !negated => return false,
        Predicate::Compare { field, comparison: Comparison::Eq, .. } => (field, Use::Equality),
        Predicate::In { field, .. } | Predicate::IsNull(field) => (field, Use::Equality),
        Predicate::Compare { field, .. } | Predicate::Between { field, .. } => (field, Use::Range),
        Predicate::IsNotNull(field) => (field, Use::Range),
        _ => return false,
    };
    let how = if negated { Use::Negated } else { how };
    // Either test of a field may hold, so the worse one counts.
    branches.entry(*field).and_modify(|known| *known = how.max(*known)).or_insert(how);
    true
}

/// SQLite searches by the equalities and one range. What follows can only sort and filter.
fn columns(tests: &Tests, ordering: &[Ordering]) -> Vec<Ordering> {
    let tested = |wanted: Use| {
        let fields = tests.iter().filter(move |(_, how)| **how == wanted);
        fields.map(|(&field, _)| Ordering { field, descending: false })
    };
    let leading = ordering.iter().copied().find(|by| tests.get(&by.field) != Some(&Use::Equality));
    let range = leading.filter(|by| tests.get(&by.field) == Some(&Use::Range)).or(tested(Use::Range).next());
    let searched = tested(Use::Equality).chain(range);
    let mut columns: Vec<Ordering> = Vec::new();
    for column in
        searched.chain(ordering.iter().copied()).chain(tested(Use::Range)).chain(tested(Use::Negated))
    {
        if columns.iter().all(|earlier| earlier.field != column.field) {
            columns.push(column);
        }
    }
    columns
}
