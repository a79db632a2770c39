//! Lowers masters and their scopes.

use super::Lowering;
use crate::model::{Item, Master, MasterId, Meaning, Scope, Source, Space};
use masterbelt_ir as ir;
use masterbelt_syntax::ast::FieldModifier;

impl Lowering<'_> {
    /// Comes before any type is lowered, because unions are sorted by spellings that name masters.
    /// Records and sections are filled in later.
    pub(super) fn name_masters(&mut self) {
        for (master, entry_paths) in self.model.masters.values().zip(self.entry_paths()) {
            let name = self.model.products[master.record].head.name.to_string();
            let constants = master.statics.values().filter_map(|item| match item {
                Item::Const(id) => Some(ir::Id::new(id.index())),
                _ => None,
            });
            let projections = master.projections.iter().map(|(head, fields)| ir::Projection {
                name: head.name.to_string(),
                fields: fields.clone(),
                span: self.span(head.at),
            });
            let named = ir::Master {
                header: ir::Header { name, ..self.header(&master.head) },
                path: master.path.clone(),
                entry_paths,
                parent: master.parent.map(|parent| ir::Id::new(parent.index())),
                record: ir::Id::new(0),
                record_type: ir::Id::new(0),
                key: Vec::new(),
                references: Vec::new(),
                projections: projections.collect(),
                sources: Vec::new(),
                filters: Vec::new(),
                validators: Vec::new(),
                constants: constants.collect(),
                functions: Vec::new(),
                scopes: master.scopes.values().map(|scope| ir::Id::new(scope.index())).collect(),
            };
            self.program.masters.push(named);
        }
    }

    pub(super) fn masters(&mut self) {
        let model = self.model;
        model.masters.iter().for_each(|(id, master)| self.master(ir::Id::new(id.index()), master));
        model.scopes.values().for_each(|scope| self.scope(scope));
    }

    /// For each master, the paths that the entry module has for it.
    fn entry_paths(&self) -> Vec<Vec<String>> {
        let mut paths = vec![Vec::new(); self.model.masters.len()];
        let Some(entry) = self.model.namespaces.last() else { return paths };
        let is_local = |id: MasterId| self.model.masters[id].head.at.module + 1 == self.modules.len();
        for (name, binding) in &entry.spaces[Space::Types as usize] {
            if let Meaning::Item(Item::Master(id)) = binding.meaning
                && (binding.public || is_local(id))
            {
                paths[id.index()].push(name.to_string());
            }
        }
        for (id, master) in self.model.masters.iter() {
            if let Some(parent) = master.parent {
                paths[id.index()] =
                    paths[parent.index()].iter().map(|path| format!("{path}.{}", master.head.name)).collect();
            }
        }
        paths
    }

    fn master(&mut self, id: ir::MasterId, master: &Master) {
        let product = &self.model.products[master.record];
        let Some(&own) = product.own.done() else { return };
        let record_type = self.ty(own);
        let ir::Type::Product(ir::ProductType { product: record, .. }) = self.program.types[record_type]
        else {
            return;
        };
        let mut key = Vec::new();
        for (declared, fields) in product.declared.iter().zip(product.expansions()) {
            if declared.modifier == Some(FieldModifier::Primary) {
                key.extend(fields);
            }
        }
        let references = self.program.products[record].references.clone();
        let sources = master.sources.iter().map(|source| self.source(source)).collect();
        let mut lowered =
            ir::Master { record, record_type, key, references, sources, ..self.program.masters[id].clone() };
        for filter in &master.filters {
            self.begin(filter.at);
            let (row, body, span) =
                (self.declare(filter.row), self.block(&filter.body), self.span(filter.at));
            lowered.filters.push(ir::Filter {
                keeps_when: filter.keeps_when,
                reason: filter.reason.clone(),
                row,
                body,
                span,
            });
        }
        for rule in &master.validators {
            self.begin(rule.head.at);
            let (subject, body, span) =
                (self.declare(rule.subject), self.block(&rule.body), self.span(rule.head.at));
            lowered.validators.push(ir::Validator {
                name: rule.head.name.to_string(),
                scope: rule.scope,
                subject,
                body,
                span,
            });
        }
        self.program.masters[id] = lowered;
        self.list_symbol(master.head.at, ir::Symbol::Master(id));
    }

    fn source(&mut self, source: &Source) -> ir::Source {
        self.begin(source.at);
        let options = source
            .options
            .iter()
            .map(|(name, value, _)| ir::SourceOption { name: name.clone(), value: self.expression(value) });
        ir::Source {
            options: options.collect(),
            kind: source.kind.clone(),
            path: source.path.clone(),
            span: self.span(source.at),
        }
    }

    fn scope(&mut self, scope: &Scope) {
        let Some((callable, receiver)) = scope.body.as_ref().and_then(|body| Some((body, body.receiver?)))
        else {
            return;
        };
        self.begin(scope.head.at);
        let receiver = self.declare(receiver);
        let ir::Callable { parameters, variadic, body, .. } = self.callable(callable, ir::Effects::NONE);
        let lowered = ir::Scope {
            header: self.header(&scope.head),
            master: ir::Id::new(scope.master.index()),
            indexed: scope.node.is_indexed(),
            receiver,
            parameters,
            variadic,
            body,
            plans: Vec::new(),
            plans_complete: false,
        };
        self.program.scopes.push(lowered);
    }
}
