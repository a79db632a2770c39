//! The checker's state, and the order in which it works.

use crate::body::Frame;
use crate::declare::Importers;
use crate::effects::UnitId;
use crate::index::Recording;
use crate::model::{Head, MasterId, Model, Place, ProductId, Text};
use crate::modules::Module;
use crate::types::{Fault, Types};
use crate::{codes, limits};
use masterbelt_diagnostics::{Diagnostic, Span, codes as notes};
use masterbelt_ir::{Arena, Effects, Id};
use masterbelt_syntax::ast::{self, AstNode};
use std::collections::HashMap;
use std::ops::Range;

pub struct Checker<'a> {
    pub modules: &'a [Module],
    pub importers: &'a Importers,
    pub types: Types,
    pub model: Model,
    pub frame: Frame,
    pub diagnostics: Vec<Diagnostic>,
    pub recording: Option<Recording>,
    /// The effects that an earlier pass found for the body at each place.
    pub learned: HashMap<Place, Effects>,
    /// The effects that went into the type of a function value before they were certain.
    pub assumptions: Vec<(UnitId, Effects)>,
    /// An annotation may be read twice, and declares its products once.
    pub anonymous_products: HashMap<Place, ProductId>,
    /// The master that has each name in exports.
    pub table_names: HashMap<String, MasterId>,
    depth: usize,
}

impl<'a> Checker<'a> {
    /// Checks all modules. A function's inferred effects are part of its type as a value, so where a pass
    /// finds that it assumed too few, another follows that knows better.
    pub fn settle(modules: &'a [Module], importers: &'a Importers, indexed: bool) -> Self {
        let mut learned = HashMap::new();
        let mut passes = 0;
        loop {
            let mut checker = Self {
                modules,
                importers,
                types: Types::new(),
                model: Model::default(),
                frame: Frame::default(),
                diagnostics: Vec::new(),
                recording: indexed.then(Recording::default),
                learned,
                assumptions: Vec::new(),
                anonymous_products: HashMap::new(),
                table_names: HashMap::new(),
                depth: 0,
            };
            (0..modules.len()).for_each(|module| checker.check_module(module));
            checker.infer_effects();
            passes += 1;
            let units = &checker.model.units;
            match checker.assumptions.iter().find(|(unit, assumed)| units[*unit].effects != *assumed) {
                None => {
                    checker.enforce_effect_rules();
                    return checker;
                }
                Some(&(unit, _)) if passes == limits::EFFECT_PASSES => {
                    let error = codes::effects_unsettled(passes).at(checker.span(units[unit].at));
                    checker.diagnostics = vec![error];
                    return checker;
                }
                Some(_) => learned = units.values().map(|unit| (unit.at, unit.effects)).collect(),
            }
        }
    }

    fn check_module(&mut self, module: usize) {
        let model = &self.model;
        let (aliases, enums, masters) = (model.aliases.len(), model.enums.len(), model.masters.len());
        let (products, constants) = (model.products.len(), model.constants.len());
        let (functions, scopes) = (model.functions.len(), model.scopes.len());
        self.frame = Frame::new(module, "");
        self.declare_module();

        self.each_from(enums, |model| &model.enums, Self::check_enum);
        self.each_from(aliases, |model| &model.aliases, Self::check_alias);
        self.each_from(products, |model| &model.products, Self::check_product);
        self.each_from(constants, |model| &model.constants, Self::check_const);
        self.each_from(masters, |model| &model.masters, Self::check_master);
        self.each_from(scopes, |model| &model.scopes, Self::check_scope);
        self.check_loose_statements();
        self.check_attributes();
        self.each_from(enums, |model| &model.enums, Self::check_labels);
        // Last, because any annotation may have declared a product with methods.
        self.each_from(functions, |model| &model.functions, Self::check_function);
        self.each_from(products, |model| &model.products, Self::check_overloads);
    }

    /// Also visits what is added on the way.
    fn each_from<T>(&mut self, first: usize, arena: fn(&Model) -> &Arena<T>, check: fn(&mut Self, Id<T>)) {
        let mut next = first;
        while next < arena(&self.model).len() {
            check(self, Id::new(next));
            next += 1;
        }
    }

    pub fn in_frame<T>(&mut self, frame: Frame, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame, frame);
        let result = work(self);
        self.frame = outer;
        result
    }

    /// Runs one level of any recursion, and reports a type that it failed to make. None past the limit.
    pub fn deeper<T>(&mut self, at: Place, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth >= limits::DEPENDENCY_DEPTH {
            self.report(codes::dependency_too_deep(limits::DEPENDENCY_DEPTH), at);
            return None;
        }
        self.depth += 1;
        let outer = self.types.fault.take();
        let result = work(self);
        if let Some(fault) = std::mem::replace(&mut self.types.fault, outer) {
            self.report(self.describe_fault(fault), at);
        }
        self.depth -= 1;
        Some(result)
    }

    pub fn describe_fault(&self, fault: Fault) -> Diagnostic {
        match fault {
            Fault::TooDeep => codes::type_too_deep(limits::TYPE_DEPTH),
            Fault::TooLarge(limit) => codes::type_too_large(limit),
            Fault::TooMany => codes::too_many_types(limits::TYPES),
            Fault::Key(key) => codes::map_key_not_comparable(self.show(key)),
        }
    }

    pub fn place(&self, range: Range<usize>) -> Place {
        Place { module: self.frame.module, start: range.start as u32, end: range.end as u32 }
    }

    pub fn at(&self, node: &impl AstNode) -> Place {
        self.place(node.range())
    }

    pub fn span(&self, at: Place) -> Span {
        self.modules[at.module].source.span(at.range())
    }

    pub fn text(&self, at: Place) -> &'a str {
        self.modules[at.module].source.text().get(at.range()).unwrap_or_default()
    }

    pub fn head(&self, name: &ast::Name, node: &impl AstNode, public: bool, docs: Vec<String>) -> Head {
        Head { name: name.text().into(), public, docs, at: self.place(name.range()), whole: self.at(node) }
    }

    pub fn is_damaged(&self, at: Place) -> bool {
        self.modules[at.module].damage.overlaps(at.range())
    }

    pub fn report(&mut self, diagnostic: Diagnostic, at: Place) {
        if !self.is_damaged(at) {
            self.diagnostics.push(diagnostic.at(self.span(at)));
        }
    }

    pub fn report_repeat(&mut self, diagnostic: Diagnostic, at: Place, first: Place) {
        if !self.is_damaged(first) {
            self.report(diagnostic.with_note(notes::first_declared_here().at(self.span(first))), at);
        }
    }

    /// Reports a name that `module` does not declare, unless a syntax error there may have swallowed it.
    pub fn report_unknown(
        &mut self,
        mut diagnostic: Diagnostic,
        name: &ast::Name,
        module: usize,
        candidates: impl FnOnce(&Self) -> Vec<Text>,
    ) {
        if self.modules[module].damage.has_word(name.text()) {
            return;
        }
        if diagnostic.notes.is_empty() && self.diagnostics.len() < limits::SUGGESTIONS {
            diagnostic = diagnostic.suggesting(name.text(), candidates(self));
        }
        self.report(diagnostic, self.place(name.range()));
    }
}
