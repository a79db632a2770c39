//! Finds the features that a plugin must understand to handle a program.

use masterbelt_diagnostics::Span;
use masterbelt_ir::walk::{self, Node, Walk};
use masterbelt_ir::*;
use std::collections::BTreeMap;

/// Each feature with a place that uses it, in alphabetical order.
pub(crate) type FeatureUses = Vec<(&'static str, Span)>;

/// Whether a plugin that lists these features has one. That of a built-in method has a dot.
pub(crate) fn has(listed: &[String], feature: &str) -> bool {
    listed.iter().any(|listed| listed == feature || (listed == "any-built-in" && feature.contains('.')))
}

/// An exporter meets only the types of the records' fields.
pub(crate) fn for_exporter(program: &Program) -> FeatureUses {
    let mut finder = Finder::new(program);
    finder.records_are_products = true;
    for field in program.masters.ids().flat_map(|master| program.record_fields(master)) {
        finder.ty(field.ty, &field.span);
    }
    finder.finish()
}

/// A target meets what is reachable, which leaves out sources, filters and validators.
pub(crate) fn for_target(program: &Program) -> FeatureUses {
    let mut finder = Finder::new(program);
    for Enum { header, .. } in program.enums.values().filter(|it| it.header.reachable) {
        finder.add("enums", &header.span);
    }
    for Alias { header, type_parameters, target } in program.aliases.values().filter(|it| it.header.reachable)
    {
        finder.add_if(!type_parameters.is_empty(), "generics", &header.span);
        finder.ty(*target, &header.span);
    }
    for product in program.products.values().filter(|it| it.header.reachable) {
        finder.add_if(product.record_of.is_none(), "products", &product.header.span);
        finder.add_if(!product.type_parameters.is_empty(), "generics", &product.header.span);
        product.fields.iter().for_each(|field| finder.ty(field.ty, &field.span));
    }
    for constant in program.constants.values().filter(|it| it.header.reachable) {
        finder.add_if(constant.effects != Effects::NONE, "effects", &constant.header.span);
        finder.ty(constant.ty, &constant.header.span);
        finder.body(walk::expression(program, constant.value));
    }
    for Function { header, owner, callable, .. } in
        program.functions.values().filter(|it| it.header.reachable)
    {
        finder.add("functions", &header.span);
        finder.add_if(matches!(owner, FunctionOwner::Product { .. }), "methods", &header.span);
        finder.add_if(callable.effects != Effects::NONE, "effects", &header.span);
        finder.parameters(&callable.parameters);
        finder.ty(callable.result, &header.span);
        finder.body(walk::block(program, &callable.body));
    }
    for master in program.masters.values() {
        finder.add("masters", &master.header.span);
        master.references.iter().for_each(|reference| finder.add("references", &reference.span));
        master.projections.iter().for_each(|projection| finder.add("projections", &projection.span));
    }
    for scope in program.scopes.values().filter(|it| it.header.reachable) {
        finder.add("scopes", &scope.header.span);
        finder.parameters(&scope.parameters);
        finder.body(walk::block(program, &scope.body));
    }
    finder.finish()
}

struct Finder<'a> {
    program: &'a Program,
    /// A target has a record's type from `masters`. To an exporter, one within a field is like any product.
    records_are_products: bool,
    seen_types: Vec<bool>,
    found: BTreeMap<&'static str, &'a Span>,
}

impl<'a> Finder<'a> {
    fn new(program: &'a Program) -> Self {
        let seen_types = vec![false; program.types.len()];
        Self { program, records_are_products: false, seen_types, found: BTreeMap::new() }
    }

    fn finish(self) -> FeatureUses {
        self.found.into_iter().map(|(feature, span)| (feature, span.clone())).collect()
    }

    fn add(&mut self, feature: &'static str, span: &'a Span) {
        self.found.entry(feature).or_insert(span);
    }

    fn add_if(&mut self, is_used: bool, feature: &'static str, span: &'a Span) {
        if is_used {
            self.add(feature, span);
        }
    }

    fn parameters(&mut self, parameters: &[LocalId]) {
        for &parameter in parameters {
            let local = &self.program.locals[parameter];
            self.ty(local.ty, &local.span);
        }
    }

    fn body(&mut self, nodes: Walk<'a>) {
        for node in nodes {
            match node {
                Node::Expression(_, expression) => {
                    if let ExprKind::BuiltIn { built_in, .. } = expression.kind {
                        self.add(built_in.name, &expression.span);
                    }
                    self.ty(expression.ty, &expression.span);
                }
                Node::Statement(Statement { kind: StatementKind::Match { .. }, span }) => {
                    self.add("match", span)
                }
                // A pattern's type is part of its subject's.
                Node::Statement(_) | Node::Pattern(_) => {}
            }
        }
    }

    fn ty(&mut self, id: TypeId, span: &'a Span) {
        if std::mem::replace(&mut self.seen_types[id.index()], true) {
            return;
        }
        let program = self.program;
        match &program.types[id] {
            Type::Void | Type::Bool | Type::Int(_) | Type::String | Type::Relation(_) => {}
            Type::Null => self.add("nullable", span),
            Type::Float => self.add("float", span),
            Type::List(_) => self.add("lists", span),
            Type::Map { .. } => self.add("maps", span),
            Type::Union(_) => self.add_if(program.nullable_base(id).is_none(), "unions", span),
            Type::Enum(_) => self.add("enums", span),
            Type::Product(product) => {
                let is_record = program.products[product.product].record_of.is_some();
                self.add_if(self.records_are_products || !is_record, "products", span);
                self.add_if(!product.arguments.is_empty(), "generics", span);
            }
            Type::Parameter { .. } => self.add("generics", span),
            Type::Function(function) => {
                self.add("function-values", span);
                self.add_if(function.effects != Effects::NONE, "effects", span);
            }
        }
        program.types[id].parts().into_iter().for_each(|part| self.ty(part, span));
    }
}
