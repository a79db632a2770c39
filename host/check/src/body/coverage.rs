//! Which values the arms of a `match` have covered, by Maranget's test of whether a pattern is useful.

use crate::checker::Checker;
use crate::limits;
use crate::tree::{Constant, Pattern, Test};
use crate::types::{Kind, Ty};
use std::collections::{BTreeSet, HashMap, HashSet};

/// One pattern for each column, the next column last. None matches everything.
type Row<'a> = Vec<Option<&'a Pattern>>;

/// What has been covered of one member of the subject's type.
#[derive(Default)]
struct Covered<'a> {
    is_whole: bool,
    values: HashSet<Constant>,
    products: Vec<&'a Pattern>,
}

pub struct Coverage<'a> {
    checker: &'a Checker<'a>,
    /// By shape.
    members: HashMap<Ty, Covered<'a>>,
    steps: usize,
}

fn value_of(pattern: Option<&Pattern>) -> Option<Constant> {
    if let Test::Equals(value) = &pattern?.test { value.constant() } else { None }
}

fn fields_of(pattern: Option<&Pattern>) -> &[(u32, Pattern)] {
    if let Some(Pattern { test: Test::Fields(fields), .. }) = pattern { fields } else { &[] }
}

impl<'a> Coverage<'a> {
    pub fn new(checker: &'a Checker<'a>) -> Self {
        Self { checker, members: HashMap::new(), steps: 0 }
    }

    pub fn has_given_up(&self) -> bool {
        self.steps > limits::MATCH_STEPS
    }

    pub fn add(&mut self, pattern: &'a Pattern) {
        for member in self.checker.types.members(pattern.ty) {
            let covered = self.members.entry(self.checker.types.shape(member)).or_default();
            match &pattern.test {
                Test::Any => covered.is_whole = true,
                Test::Equals(value) => covered.values.extend(value.constant()),
                Test::Fields(_) => covered.products.push(pattern),
            }
        }
    }

    pub fn covers(&mut self, pattern: &'a Pattern) -> bool {
        self.checker
            .types
            .members(pattern.ty)
            .into_iter()
            .all(|member| self.covers_member(member, Some(pattern)))
    }

    fn covers_member(&mut self, member: Ty, pattern: Option<&'a Pattern>) -> bool {
        let Some(covered) = self.members.get(&self.checker.types.shape(member)) else { return false };
        if covered.is_whole || self.has_given_up() {
            return true;
        }
        if let Some(value) = value_of(pattern) {
            return covered.values.contains(&value);
        }
        if let Some(values) = self.values_of(member) {
            return values.iter().all(|(value, _)| covered.values.contains(value));
        }
        let rows = covered.products.iter().map(|&product| vec![Some(product)]).collect();
        !self.is_useful(rows, vec![pattern], vec![member])
    }

    /// The members, variants and bools that no arm covers.
    pub fn missing(&mut self, subject: Ty) -> Vec<String> {
        let mut missing = Vec::new();
        for member in self.checker.types.members(subject) {
            if self.covers_member(member, None) {
                continue;
            }
            let shown = self.checker.show(member);
            match (self.values_of(member), self.members.get(&self.checker.types.shape(member))) {
                (Some(values), Some(covered)) => {
                    let left = values.into_iter().filter(|(value, _)| !covered.values.contains(value));
                    missing.extend(left.map(|(value, name)| match value {
                        Constant::Bool(_) => name.to_owned(),
                        _ => format!("{shown}.{name}"),
                    }));
                }
                _ => missing.push(shown),
            }
        }
        missing
    }

    /// Every value with its name, if the type has few enough to list.
    fn values_of(&self, ty: Ty) -> Option<Vec<(Constant, &'a str)>> {
        match self.checker.types.kind(ty) {
            Kind::Bool => Some(vec![(Constant::Bool(true), "true"), (Constant::Bool(false), "false")]),
            Kind::Enum(id) => {
                let variants = self.checker.model.enums[*id].variants.iter();
                Some(variants.map(|(name, (_, value))| (Constant::Variant(*value), &**name)).collect())
            }
            _ => None,
        }
    }

    /// Whether `wanted` matches values that no row does.
    fn is_useful(&mut self, rows: Vec<Row<'a>>, mut wanted: Row<'a>, mut columns: Vec<Ty>) -> bool {
        self.steps += (rows.len() + 1) * (columns.len() + 1);
        if rows.is_empty() {
            return true;
        }
        let (Some(column), Some(head)) = (columns.pop(), wanted.pop()) else { return false };
        if self.has_given_up() || rows.iter().any(|row| row.iter().all(Option::is_none)) {
            return false;
        }
        let types = &self.checker.types;
        // A column that nothing tests is dropped whole.
        let is_tested = rows.iter().any(|row| matches!(row.last(), Some(Some(_))));
        let members =
            if is_tested { types.members(head.map_or(column, |head| head.ty)) } else { vec![column] };
        members.into_iter().any(|member| {
            let admits = |pattern: Option<&Pattern>| {
                pattern.is_none_or(|pattern| types.member_like(pattern.ty, member).is_some())
            };
            let split = rows.iter().filter_map(|row| row.split_last()).filter(|(first, _)| admits(**first));
            let split: Vec<_> = split.map(|(first, rest)| (*first, rest)).collect();
            self.steps += rows.len();
            self.is_useful_for(member, &split, (head, &wanted), &columns)
        })
    }

    /// The same for the values whose first column is of one member. Each row is split into that column and the rest.
    fn is_useful_for(
        &mut self,
        member: Ty,
        rows: &[(Option<&'a Pattern>, &[Option<&'a Pattern>])],
        (head, wanted): (Option<&'a Pattern>, &[Option<&'a Pattern>]),
        columns: &[Ty],
    ) -> bool {
        if let Some(product) = self.checker.types.as_product(member) {
            let heads = rows.iter().map(|(first, _)| *first).chain([head]);
            let tested: BTreeSet<u32> = heads.flat_map(fields_of).map(|(index, _)| *index).collect();
            let expand = |first: Option<&'a Pattern>, rest: &[Option<&'a Pattern>]| -> Row<'a> {
                let given: HashMap<_, _> =
                    fields_of(first).iter().map(|(index, pattern)| (*index, pattern)).collect();
                let is_test = |index: u32, pattern: &Pattern| {
                    !matches!(pattern.test, Test::Any) || pattern.ty != product.fields[index as usize].1
                };
                let fields = tested
                    .iter()
                    .map(|&index| given.get(&index).copied().filter(|pattern| is_test(index, pattern)));
                rest.iter().copied().chain(fields).collect()
            };
            let columns =
                columns.iter().copied().chain(tested.iter().map(|&index| product.fields[index as usize].1));
            let rows = rows.iter().map(|(first, rest)| expand(*first, rest)).collect();
            return self.is_useful(rows, expand(head, wanted), columns.collect());
        }
        let tested: Vec<_> = rows.iter().map(|(first, _)| value_of(*first)).collect();
        let mentioned: HashSet<_> = tested.iter().flatten().collect();
        let all =
            self.values_of(member).filter(|values| values.iter().all(|(value, _)| mentioned.contains(value)));
        // None stands for any value that no row names.
        let cases = match (value_of(head), all) {
            (None, Some(values)) => values.into_iter().map(|(value, _)| Some(value)).collect(),
            (value, _) => vec![value],
        };
        cases.into_iter().any(|case| {
            self.steps += rows.len();
            let kept = rows.iter().zip(&tested).filter(|(_, value)| value.is_none() || **value == case);
            let kept = kept.map(|((_, rest), _)| rest.to_vec()).collect();
            !self.has_given_up() && self.is_useful(kept, wanted.to_vec(), columns.to_vec())
        })
    }
}
