//! Infers effects and the use of master data, and enforces the rules that rest on them.

use crate::checker::Checker;
use crate::codes;
use crate::model::Place;
use crate::types::{Ty, effect_words, listed};
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::{Arena, DatasetUse, Effects, Id};
use std::collections::HashSet;

pub type UnitId = Id<Unit>;

/// A body: of a function, a literal, a constant, a scope, a filter or an option.
pub struct Unit {
    pub at: Place,
    /// A lower bound while bodies are checked, and exact afterwards.
    pub effects: Effects,
    pub dataset: DatasetUse,
    /// The function type that a literal is given to.
    pub given_to: Option<Ty>,
    uses: Vec<(Use, Place)>,
}

#[derive(Clone, Copy)]
pub enum Use {
    /// Calls a function or reads a constant.
    Runs(UnitId),
    /// Makes a function value.
    Holds(UnitId),
    AppliesScope(UnitId),
    /// Calls a function value.
    Incurs(Effects),
    NamesStatic,
    ReadsRows,
}

impl Use {
    fn target(self) -> Option<UnitId> {
        match self {
            Self::Runs(unit) | Self::Holds(unit) | Self::AppliesScope(unit) => Some(unit),
            _ => None,
        }
    }

    /// What it hands to the body that it is in.
    fn cost(self, units: &Arena<Unit>) -> (Effects, DatasetUse) {
        match self {
            Self::Runs(unit) => (units[unit].effects, units[unit].dataset),
            Self::Holds(unit) => (Effects::NONE, units[unit].dataset),
            Self::AppliesScope(_) => (Effects::NONE, DatasetUse::None),
            Self::Incurs(effects) => (effects, DatasetUse::None),
            Self::NamesStatic => (Effects::NONE, DatasetUse::Passes),
            Self::ReadsRows => (Effects::ALL, DatasetUse::Reads),
        }
    }
}

/// Whether that changed anything.
fn charge(units: &mut Arena<Unit>, user: UnitId, used: Use) -> bool {
    let (effects, dataset) = used.cost(units);
    let unit = &mut units[user];
    let before = (unit.effects, unit.dataset);
    (unit.effects, unit.dataset) = (unit.effects.union(effects), unit.dataset.max(dataset));
    before != (unit.effects, unit.dataset)
}

impl Checker<'_> {
    pub fn new_unit(&mut self, at: Place, declared: Effects) -> UnitId {
        let effects = declared.union(self.learned.get(&at).copied().unwrap_or_default());
        self.model.units.push(Unit {
            at,
            effects,
            dataset: DatasetUse::None,
            given_to: None,
            uses: Vec::new(),
        })
    }

    pub fn note_use(&mut self, used: Use, at: Place) {
        if let Some(user) = self.frame.unit {
            self.model.units[user].uses.push((used, at));
            charge(&mut self.model.units, user, used);
        }
    }

    /// A body's effects as far as they are known, to be confirmed when the pass ends.
    pub fn assume_effects(&mut self, unit: UnitId) -> Effects {
        let effects = self.model.units[unit].effects;
        self.assumptions.push((unit, effects));
        effects
    }

    pub fn infer_effects(&mut self) {
        let units = &mut self.model.units;
        let mut users = vec![Vec::new(); units.len()];
        for (user, unit) in units.iter() {
            for (used, _) in &unit.uses {
                used.target().into_iter().for_each(|target| users[target.index()].push((user, *used)));
            }
        }
        let mut changed: Vec<_> = units.ids().collect();
        while let Some(unit) = changed.pop() {
            let grown = users[unit.index()].iter().filter(|&&(user, used)| charge(units, user, used));
            changed.extend(grown.map(|(user, _)| *user));
        }
    }

    pub fn enforce_effect_rules(&mut self) {
        let mut errors = self.cycle_errors();
        let model = &self.model;
        let costs =
            |unit: UnitId| model.units[unit].uses.iter().map(|(used, at)| (used.cost(&model.units), *at));
        for unit in model.units.values() {
            let Some(ty) = unit.given_to else { continue };
            let allowed = self.types.as_function(ty).map_or(Effects::ALL, |function| function.effects);
            let excess = listed(
                effect_words(unit.effects).filter(|word| effect_words(allowed).all(|other| other != *word)),
            );
            if !excess.is_empty() {
                errors.push((codes::function_literal_effect_mismatch(excess, self.show(ty)), unit.at));
            }
        }
        for scope in model.scopes.values() {
            let (master, name) = (&model.masters[scope.master].path, &scope.head.name);
            for ((effects, dataset), at) in costs(scope.unit) {
                if effects != Effects::NONE {
                    errors.push((
                        codes::scope_forbidden_effect(master, name, listed(effect_words(effects))),
                        at,
                    ));
                } else if dataset == DatasetUse::Reads {
                    errors.push((codes::scope_reads_data(master, name), at));
                    break;
                }
            }
        }
        for master in model.masters.values() {
            let reads = master.filters.iter().flat_map(|filter| costs(filter.unit));
            let reads = reads.filter(|((_, dataset), _)| *dataset == DatasetUse::Reads);
            errors.extend(reads.map(|(_, at)| (codes::filter_reads_data(&master.path), at)));
            for (name, value, unit) in master.sources.iter().flat_map(|source| &source.options) {
                if model.units[*unit].effects != Effects::NONE
                    || model.units[*unit].dataset == DatasetUse::Reads
                {
                    errors.push((codes::master_source_option_not_constant(name), value.at));
                }
            }
        }
        errors.into_iter().for_each(|(error, at)| self.report(error, at));
    }

    /// One error for each knot of bodies that holds a constant or a scope, at the use that closes it.
    fn cycle_errors(&self) -> Vec<(Diagnostic, Place)> {
        let model = &self.model;
        let knots = strongly_connected(&model.units);
        let mut closing = vec![None; model.units.len()];
        for (user, unit) in model.units.iter() {
            for (used, at) in &unit.uses {
                if let Some(target) =
                    used.target().filter(|target| knots[target.index()] == knots[user.index()])
                {
                    closing[target.index()] = Some(*at);
                }
            }
        }
        let mut reported = HashSet::new();
        let mut first_in_knot =
            |unit: UnitId| closing[unit.index()].filter(|_| reported.insert(knots[unit.index()]));
        let mut errors = Vec::new();
        for scope in model.scopes.values() {
            let error = || codes::cyclic_scope(&model.masters[scope.master].path, &scope.head.name);
            errors.extend(first_in_knot(scope.unit).map(|at| (error(), at)));
        }
        for constant in model.constants.values() {
            errors.extend(
                first_in_knot(constant.unit).map(|at| (codes::cyclic_const(&constant.head.name), at)),
            );
        }
        errors
    }
}

/// A number for each unit, equal where two reach each other. Tarjan's algorithm, without recursion.
fn strongly_connected(units: &Arena<Unit>) -> Vec<usize> {
    const NONE: usize = usize::MAX;
    let (mut order, mut lowest, mut knots) =
        (vec![NONE; units.len()], vec![0; units.len()], vec![NONE; units.len()]);
    let (mut open, mut path, mut count) = (Vec::new(), Vec::new(), 0);
    for root in 0..units.len() {
        path.extend((order[root] == NONE).then_some((root, 0)));
        while let Some((unit, next)) = path.pop() {
            if next == 0 {
                (order[unit], lowest[unit]) = (count, count);
                count += 1;
                open.push(unit);
            }
            if let Some((used, _)) = units[Id::new(unit)].uses.get(next) {
                path.push((unit, next + 1));
                match used.target().map(Id::index) {
                    Some(target) if order[target] == NONE => path.push((target, 0)),
                    Some(target) if knots[target] == NONE => lowest[unit] = lowest[unit].min(order[target]),
                    _ => {}
                }
                continue;
            }
            while lowest[unit] == order[unit] && knots[unit] == NONE {
                knots[open.pop().unwrap_or(unit)] = unit;
            }
            if let Some(&(parent, _)) = path.last() {
                lowest[parent] = lowest[parent].min(lowest[unit]);
            }
        }
    }
    knots
}
