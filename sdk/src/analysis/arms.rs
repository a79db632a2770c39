//! The arms of a `match`, with what a target must know to print each as a branch.

use super::{Binding, Check, FlatPattern, Test, Walk, flatten_pattern, walk, walk_block};
use crate::ir::{Arm, LocalId, Type};

/// An arm and its flattened patterns.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FlatArm<'a> {
    pub source: &'a Arm,
    /// One for each of the arm's patterns. The first that matches gives the bindings their values.
    pub alternatives: Vec<FlatPattern>,
    /// Whether it is the last arm and has no guard. The arms cover every value, so this one needs no test.
    pub is_fallback: bool,
}

/// Flattens every arm of a `match` on a value of the type `subject`.
pub fn flatten_arms<'a>(arms: &'a [Arm], subject: &Type) -> Vec<FlatArm<'a>> {
    let mut flat = Vec::new();
    for (index, source) in arms.iter().enumerate() {
        let alternatives = source.patterns.iter().map(|pattern| flatten_pattern(pattern, subject)).collect();
        let is_fallback = index + 1 == arms.len() && source.guard.is_none();
        flat.push(FlatArm { source, alternatives, is_fallback });
    }
    flat
}

impl FlatArm<'_> {
    /// The tests of all alternatives.
    pub fn tests(&self) -> impl Iterator<Item = &Test> {
        self.alternatives.iter().flat_map(|alternative| &alternative.tests)
    }

    /// Whether some alternative matches every value. The guard may still turn one down.
    pub fn matches_anything(&self) -> bool {
        self.alternatives.iter().any(|alternative| alternative.tests.is_empty())
    }

    /// Whether no value gets past it to a later arm.
    pub fn takes_everything(&self) -> bool {
        self.source.guard.is_none() && self.matches_anything()
    }

    /// The locals that its patterns bind.
    pub fn bound_locals(&self) -> impl Iterator<Item = LocalId> {
        self.alternatives.iter().take(1).flat_map(|first| &first.bindings).map(|binding| binding.local)
    }

    /// The bound locals, and then the narrowed subject.
    pub fn locals(&self) -> impl Iterator<Item = LocalId> {
        self.bound_locals().chain(self.source.narrowed)
    }

    /// Where each alternative has the value of a local. The narrowed subject has none.
    pub fn bindings_of(&self, local: LocalId) -> impl Iterator<Item = &Binding> {
        let bindings = self.alternatives.iter().flat_map(|alternative| &alternative.bindings);
        bindings.filter(move |binding| binding.local == local)
    }

    /// Whether the way to a local's value depends on which alternative matches.
    pub fn binds_by_several_paths(&self, local: LocalId) -> bool {
        let mut bindings = self.bindings_of(local);
        bindings.next().is_some_and(|first| bindings.any(|other| other.path != first.path))
    }

    /// Whether the guard or the body reads a local.
    pub fn reads(&self, local: LocalId) -> bool {
        self.guard().is_some_and(|guard| guard.reads(local)) || walk_block(&self.source.body).reads(local)
    }

    /// Whether a function literal in the guard assigns to a local.
    pub fn guard_assigns(&self, local: LocalId) -> bool {
        self.guard().is_some_and(|guard| guard.assigns(local))
    }

    fn guard(&self) -> Option<Walk<'_>> {
        self.source.guard.as_ref().map(walk)
    }
}

impl Test {
    /// The member of the subject's own union that it asks for, if that is what it does.
    pub fn member_of_subject(&self) -> Option<&Type> {
        match &self.check {
            Check::Holds { member, .. } => self.path.is_empty().then_some(member),
            Check::Equals(_) => None,
        }
    }
}
