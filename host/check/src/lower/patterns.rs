//! Lowers the arms of a `match`. A pattern of the IR names one member of a union or all of it, so a pattern
//! that names several becomes several.

use super::Lowering;
use super::uneven_bindings::{Bound, Subject};
use crate::model::LocalId;
use crate::tree::{Arm, Pattern, Test};
use crate::types::Ty;
use crate::{codes, limits};
use masterbelt_ir as ir;

impl Lowering<'_> {
    pub(super) fn arm(&mut self, arm: &Arm, subject: &mut Subject) -> ir::Arm {
        let (mut patterns, mut members, mut bound) = (Vec::new(), Vec::new(), Bound::new());
        // The locals that stand for the subject as all of the arm's members together.
        let mut sharing = Vec::new();
        for pattern in &arm.patterns {
            let matched = self.matched_types(pattern, subject.ty);
            let is_shared = matched.len() > 1;
            sharing.extend(pattern.binding.filter(|local| is_shared && !sharing.contains(local)));
            let binding = pattern.binding.filter(|_| !is_shared);
            patterns.extend(self.alternatives(pattern, &matched, binding, &mut bound));
            members.extend(matched);
        }
        self.placed(arm.at, |lowering| lowering.unbind_uneven(&mut patterns, &bound, subject));
        sharing.extend(arm.narrowed);
        let ty = self.types.union(members);
        let mut narrowed = None;
        let mut shared = None;
        if let Some(&first) = sharing.first() {
            if self.types.is_identical(ty, subject.ty) {
                shared = Some((self.bind_whole(&mut patterns, first, subject.ty), subject.ty));
            } else {
                narrowed = Some(self.declare_as(first, ty));
                shared = narrowed.map(|local| (local, ty));
            }
        }
        self.body.locals.extend(sharing.iter().filter_map(|&local| Some((local, shared?))));
        let guard = arm.guard.as_ref().map(|guard| self.expression(guard));
        let mut body = Vec::new();
        // An assignment to the subject must not show through another name for it.
        if let (Some(local), Some((original, ty))) = (arm.narrowed, shared)
            && self.model.locals[local].is_assigned
            && (sharing.len() > 1 || narrowed.is_none())
        {
            let kind =
                ir::StatementKind::Let { value: self.read(original), local: self.declare_as(local, ty) };
            body.push(self.statement_here(kind));
        }
        body.extend(self.block(&arm.body));
        ir::Arm { patterns, narrowed, guard, body, span: self.span(arm.at) }
    }

    /// In a copy of a generic product, what narrowed a union can turn out to match all of it.
    fn bind_whole(&mut self, patterns: &mut Vec<ir::Pattern>, local: LocalId, subject: Ty) -> ir::LocalId {
        let binding = patterns
            .first()
            .and_then(|first| first.binding)
            .unwrap_or_else(|| self.declare_as(local, subject));
        if patterns.iter().all(|pattern| pattern.test == ir::PatternTest::Any) {
            *patterns = vec![ir::Pattern { ty: self.ty(subject), test: ir::PatternTest::Any, binding: None }];
        }
        patterns.iter_mut().for_each(|pattern| pattern.binding = Some(binding));
        binding
    }

    /// The tested value's own type, or those of its members that the pattern names.
    fn matched_types(&mut self, pattern: &Pattern, tested: Ty) -> Vec<Ty> {
        let named = self.concrete(pattern.ty);
        if self.types.is_identical(named, tested) {
            return vec![tested];
        }
        self.types
            .members(named)
            .into_iter()
            .filter_map(|member| self.types.member_like(tested, member))
            .collect()
    }

    fn alternatives(
        &mut self,
        pattern: &Pattern,
        matched: &[Ty],
        binding: Option<LocalId>,
        bound: &mut Bound,
    ) -> Vec<ir::Pattern> {
        let mut alternatives = Vec::new();
        for &member in matched {
            let binding = binding.map(|name| self.local_for(name, member, bound));
            let tests = match &pattern.test {
                Test::Any => vec![ir::PatternTest::Any],
                Test::Equals(value) => vec![ir::PatternTest::Equals(self.expression(value))],
                Test::Fields(fields) => self
                    .field_tests(fields, pattern.ty, member, bound)
                    .into_iter()
                    .map(ir::PatternTest::Fields)
                    .collect(),
            };
            let ty = self.part(member);
            alternatives.extend(tests.into_iter().map(|test| ir::Pattern { ty, test, binding }));
        }
        alternatives
    }

    /// The alternatives that bind a name with one type share a local.
    fn local_for(&mut self, name: LocalId, ty: Ty, bound: &mut Bound) -> ir::LocalId {
        let locals = bound.entry(name).or_default();
        if let Some(&(known, _)) = locals.iter().find(|(_, known)| self.part(*known) == self.part(ty)) {
            return known;
        }
        let local = self.declare_as(name, ty);
        locals.push((local, ty));
        local
    }

    /// Every way to choose one alternative for each field.
    fn field_tests(
        &mut self,
        fields: &[(u32, Pattern)],
        named: Ty,
        product: Ty,
        bound: &mut Bound,
    ) -> Vec<Vec<(u32, ir::Pattern)>> {
        let mut choices = vec![Vec::new()];
        for (index, pattern) in fields {
            let Some((index, ty)) = self.same_field(named, *index, product) else { continue };
            let matched = self.matched_types(pattern, ty);
            let alternatives = self.alternatives(pattern, &matched, pattern.binding, bound);
            if choices.len() * alternatives.len() > limits::PATTERN_ALTERNATIVES {
                self.fail(codes::match_too_many_alternatives(limits::PATTERN_ALTERNATIVES), pattern.at);
                return Vec::new();
            }
            if let [only] = &alternatives[..] {
                choices.iter_mut().for_each(|choice| choice.push((index, only.clone())));
                continue;
            }
            let extend = |choice: &Vec<_>| {
                alternatives
                    .iter()
                    .map(|next| [&choice[..], &[(index, next.clone())]].concat())
                    .collect::<Vec<_>>()
            };
            choices = choices.iter().flat_map(extend).collect();
        }
        choices
    }

    /// The index and type in `actual` of a field of `named`. In a copy, the two can be different products.
    fn same_field(&self, named: Ty, index: u32, actual: Ty) -> Option<(u32, Ty)> {
        let (named, actual) = (self.types.as_product(named)?, self.types.as_product(actual)?);
        let index =
            self.model.products[actual.product].fields.get_index_of(&named.fields.get(index as usize)?.0)?;
        Some((index as u32, actual.fields[index].1))
    }
}
