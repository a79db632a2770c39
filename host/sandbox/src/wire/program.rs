//! A program in the form that plugins get, and the state of its conversion.

use super::view::View;
use super::{common, ir as wire, types};
use crate::Role;
use crate::features::{self, FeatureUses};
use masterbelt_diagnostics::{Position, Span};
use masterbelt_ir::{Id, Program};
use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::OnceLock;

/// Made once, for all the plugins of a run. Those that can see all of the program share one copy.
pub struct WireProgram<'a> {
    program: &'a Program,
    wire: wire::Program,
    /// For each module, the furthest offset that any span in it reaches.
    extents: Vec<u32>,
    target_features: OnceLock<FeatureUses>,
    exporter_features: OnceLock<FeatureUses>,
}

impl<'a> WireProgram<'a> {
    /// Recurses as deeply as the program nests.
    pub fn new(program: &'a Program) -> Self {
        let (wire, extents) = convert(program, View::default());
        let (target_features, exporter_features) = Default::default();
        Self { program, wire, extents, target_features, exporter_features }
    }

    /// Tells plugins the kind and the options of each configured export.
    pub fn with_exports(mut self, exports: Vec<(String, Vec<(String, String)>)>) -> Self {
        let export = |(kind, options)| wire::ConfiguredExport { kind, options, extensions: Vec::new() };
        self.wire.exports = exports.into_iter().map(export).collect();
        self
    }

    pub fn program(&self) -> &'a Program {
        self.program
    }

    /// What a plugin of this role must understand, in alphabetical order.
    pub fn features(&self, role: Role) -> Vec<&'static str> {
        self.feature_uses(role).iter().map(|(feature, _)| *feature).collect()
    }

    pub(crate) fn feature_uses(&self, role: Role) -> &[(&'static str, Span)] {
        match role {
            Role::Target => self.target_features.get_or_init(|| features::for_target(self.program)),
            Role::Exporter => self.exporter_features.get_or_init(|| features::for_exporter(self.program)),
            Role::Importer => &[],
        }
    }

    /// What a plugin that lists these features sees. It recurses as [`Self::new`] does.
    pub(crate) fn view(&self, listed: &[String]) -> Cow<'_, wire::Program> {
        let Some(view) = View::limited_to(listed, self.program) else { return Cow::Borrowed(&self.wire) };
        Cow::Owned(wire::Program { exports: self.wire.exports.clone(), ..convert(self.program, view).0 })
    }

    /// None unless the span lies within one of the modules.
    pub(crate) fn host_span(&self, span: &common::Span) -> Option<Span> {
        let module = self.wire.modules.get(span.module as usize)?;
        let [start, end] = [span.start, span.end].map(|common::Position { offset, line, column }| {
            (line <= offset && column <= offset).then_some(Position { offset, line, column })
        });
        let (start, end) = (start?, end?);
        let is_in_order = start.offset <= end.offset && (start.line, start.column) <= (end.line, end.column);
        let is_within = end.offset <= self.extents[span.module as usize];
        (is_in_order && is_within).then(|| Span { file: module.path.as_str().into(), start, end })
    }
}

/// Also gives the extent of each module.
fn convert(program: &Program, view: View) -> (wire::Program, Vec<u32>) {
    let mut converter = Converter {
        program,
        view: &view,
        nodes: Vec::with_capacity(program.expressions.len()),
        expression_nodes: vec![None; program.expressions.len()],
        modules: program.modules.iter().map(|(id, module)| (module.path.as_str(), index(id))).collect(),
        extents: vec![0; program.modules.len()],
    };
    let constants = program.constants.iter().filter(|(id, _)| view.constant(*id).is_some());
    let functions = program.functions.iter().filter(|(id, _)| view.function(*id).is_some());
    let scopes = program.scopes.iter().filter(|(id, _)| view.scope(*id).is_some());
    let wire = wire::Program {
        modules: program.modules.values().map(|module| converter.module(module)).collect(),
        types: program.types.values().map(types::ty).collect(),
        locals: program.locals.values().map(|local| converter.local(local)).collect(),
        constants: constants.map(|(_, constant)| converter.constant(constant)).collect(),
        aliases: program.aliases.values().map(|alias| converter.alias(alias)).collect(),
        products: program.products.values().map(|product| converter.product(product)).collect(),
        enums: program.enums.values().map(|enumeration| converter.enumeration(enumeration)).collect(),
        functions: functions.map(|(_, function)| converter.function(function)).collect(),
        masters: program.masters.values().map(|master| converter.master(master)).collect(),
        scopes: scopes.map(|(_, scope)| converter.scope(scope)).collect(),
        nodes: converter.nodes,
        exports: Vec::new(),
        extensions: Vec::new(),
    };
    (wire, converter.extents)
}

pub(super) struct Converter<'a> {
    pub program: &'a Program,
    pub view: &'a View,
    nodes: Vec<wire::Node>,
    /// Where each expression went, so that a shared one is sent once.
    pub expression_nodes: Vec<Option<u32>>,
    modules: HashMap<&'a str, u32>,
    extents: Vec<u32>,
}

impl Converter<'_> {
    pub fn push(&mut self, node: wire::Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    pub fn span(&mut self, span: &Span) -> common::Span {
        let module = self.modules.get(&*span.file).copied().unwrap_or_default();
        if let Some(extent) = self.extents.get_mut(module as usize) {
            *extent = span.end.offset.max(*extent);
        }
        let [start, end] = [span.start, span.end].map(|Position { offset, line, column }| common::Position {
            offset,
            line,
            column,
        });
        common::Span { module, start, end }
    }
}

pub(super) fn index<T>(id: Id<T>) -> u32 {
    id.index() as u32
}

pub(super) fn indexes<T>(ids: &[Id<T>]) -> Vec<u32> {
    ids.iter().copied().map(index).collect()
}
