//! Builds the index from the checker's tables and its recording.

use super::recording::Member;
use super::{
    Completion, Definition, DefinitionId, DefinitionKind as Kind, Index, ModuleOutline, Reference,
    ResolvedImport,
};
use crate::checker::Checker;
use crate::declare::built_in_type_names;
use crate::model::{DeclaredField, Head, LocalKind, Origin, Owner, Place, Space, Text};
use crate::types::{ERROR, FunctionType, VOID, listed};
use masterbelt_syntax::ast::{AstNode, FieldModifier};
use std::collections::HashMap;
use std::sync::Arc;

struct Builder<'a> {
    checker: &'a Checker<'a>,
    index: Index,
    /// By the place of the name.
    ids: HashMap<Place, DefinitionId>,
}

pub fn build(checker: &Checker) -> Index {
    let mut builder = Builder { checker, index: Index::default(), ids: HashMap::new() };
    builder.define_masters();
    builder.define_types();
    builder.define_values();
    builder.link();
    builder.outline_modules();
    builder.index
}

fn with_parameters(name: &str, parameters: &[Text]) -> String {
    if parameters.is_empty() { name.to_owned() } else { format!("{name}<{}>", parameters.join(", ")) }
}

impl Builder<'_> {
    /// `parent` is the place of its owner's name.
    fn define(&mut self, head: &Head, kind: Kind, parent: Option<Place>, signature: String) -> DefinitionId {
        let id = self.index.definitions.push(Definition {
            name: head.name.to_string(),
            kind,
            name_span: self.checker.span(head.at),
            full_span: self.checker.span(head.whole),
            docs: head.docs.clone(),
            signature,
            public: head.public,
            parent: parent.and_then(|parent| self.ids.get(&parent).copied()),
            original: None,
        });
        self.ids.insert(head.at, id);
        id
    }

    fn define_masters(&mut self) {
        let model = &self.checker.model;
        for master in model.masters.values() {
            let (parent, here) =
                (master.parent.map(|parent| model.masters[parent].head.at), Some(master.head.at));
            self.define(&master.head, Kind::Master, parent, format!("master {}", master.path));
            for rule in &master.validators {
                self.define(&rule.head, Kind::Validator, here, format!("validate {}", rule.head.name));
            }
            for (head, _) in &master.projections {
                self.define(head, Kind::Projection, here, format!("select {}", head.name));
            }
        }
        for scope in model.scopes.values() {
            let Some(signature) = &scope.signature else { continue };
            let shown = self
                .checker
                .show_function(&scope.head.name, &FunctionType { result: VOID, ..signature.ty.clone() });
            let keyword = if scope.node.is_indexed() { "indexed scope" } else { "scope" };
            self.define(
                &scope.head,
                Kind::Scope,
                Some(model.masters[scope.master].head.at),
                shown.replacen("fn", keyword, 1),
            );
        }
    }

    fn define_types(&mut self) {
        let (checker, model) = (self.checker, &self.checker.model);
        for alias in model.aliases.values() {
            let target = checker.show(alias.target.done().map_or(ERROR, |&ty| checker.types.target(ty)));
            let name = with_parameters(&alias.head.name, &alias.parameters);
            self.define(&alias.head, Kind::Type, None, format!("type {name} = {target}"));
        }
        for declared in model.enums.values() {
            let name = &declared.head.name;
            self.define(
                &declared.head,
                Kind::Enum,
                None,
                format!("enum {name}: {}", declared.storage.name()),
            );
            for (head, value) in declared.variants.values() {
                self.define(
                    head,
                    Kind::Variant,
                    Some(declared.head.at),
                    format!("{name}.{} = {value}", head.name),
                );
            }
        }
        for product in model.products.values().filter(|product| product.origin != Origin::BuiltIn) {
            let describe = |field: &DeclaredField| {
                let modifier = match field.modifier {
                    Some(FieldModifier::Primary) => "primary ",
                    Some(FieldModifier::Readonly) => "readonly ",
                    _ => "",
                };
                format!(
                    "{modifier}{}: {}",
                    field.head.name,
                    checker.show(field.ty.done().copied().unwrap_or(ERROR))
                )
            };
            if product.origin == Origin::Declared {
                let name = with_parameters(&product.head.name, &product.parameters);
                let fields = listed(product.declared.iter().map(describe));
                self.define(&product.head, Kind::Type, None, format!("type {name} = {{ {fields} }}"));
            }
            for field in &product.declared {
                self.define(&field.head, Kind::Field, Some(product.head.at), describe(field));
            }
        }
    }

    fn define_values(&mut self) {
        let (checker, model) = (self.checker, &self.checker.model);
        for constant in model.constants.values() {
            let ty = checker.show(constant.value.done().map_or(ERROR, |value| value.ty));
            let parent = constant.owner.map(|master| model.masters[master].head.at);
            self.define(&constant.head, Kind::Const, parent, format!("const {}: {ty}", constant.head.name));
        }
        for function in model.functions.values() {
            let (Some(signature), Some(body)) = (&function.signature, function.body.done()) else { continue };
            let ty = FunctionType {
                result: body.result,
                effects: model.units[function.unit].effects,
                ..signature.ty.clone()
            };
            let (kind, parent) = match function.owner {
                Owner::Module => (Kind::Function, None),
                Owner::Master(master) => (Kind::Function, Some(model.masters[master].head.at)),
                Owner::Product(product) => (Kind::Method, Some(model.products[product].head.at)),
            };
            self.define(&function.head, kind, parent, checker.show_function(&function.head.name, &ty));
        }
        for (head, item) in model.namespaces.iter().flat_map(|namespace| &namespace.renames) {
            let Some(&original) = self.ids.get(&model.head(*item).at) else { continue };
            let id = self.define(
                head,
                Kind::ImportAlias,
                None,
                self.index.definitions[original].signature.clone(),
            );
            self.index.definitions[id].original = Some(original);
        }
        for local in model.locals.values() {
            let (kind, keyword) = match local.kind {
                LocalKind::Implicit | LocalKind::Narrowed { .. } => continue,
                // A narrowed constant.
                _ if self.ids.contains_key(&local.at) => continue,
                LocalKind::Let => (Kind::Variable, "let "),
                LocalKind::Fixed => (Kind::Binding, "const "),
                LocalKind::Parameter | LocalKind::QueryRow => (Kind::Parameter, ""),
            };
            let head = Head {
                name: local.name.clone(),
                public: false,
                docs: Vec::new(),
                at: local.at,
                whole: local.at,
            };
            self.define(&head, kind, None, format!("{keyword}{}: {}", local.name, checker.show(local.ty)));
        }
    }

    fn completion(
        &self,
        name: &str,
        declared: Option<Place>,
        kind: Kind,
        detail: Option<String>,
    ) -> Completion {
        let definition = declared.and_then(|at| self.ids.get(&at).copied());
        let found =
            definition.map(|id| &self.index.definitions[self.index.definitions[id].original.unwrap_or(id)]);
        let detail = detail.or_else(|| found.map(|found| found.signature.clone())).unwrap_or_default();
        Completion {
            name: name.to_owned(),
            kind: found.map_or(kind, |found| found.kind),
            detail,
            definition,
            help: None,
        }
    }

    fn outline_modules(&mut self) {
        for module in self.checker.modules {
            let imports = module.imports.iter().filter_map(|(declaration, loaded)| {
                Some(ResolvedImport { start: declaration.range().start, module: (*loaded)? })
            });
            let outline = ModuleOutline { parse: module.parse.clone(), imports: imports.collect() };
            self.index.modules.push(outline);
        }
        let mut start = 0;
        for run in self.index.references.chunk_by(|a, b| a.span.file == b.span.file) {
            self.index.reference_ranges.insert(run[0].span.file.clone(), start..start + run.len());
            start += run.len();
        }
    }

    fn link(&mut self) {
        let checker = self.checker;
        let Some(recording) = &checker.recording else { return };
        for (at, declared) in &recording.references {
            let reference =
                self.ids.get(declared).map(|&definition| Reference { span: checker.span(*at), definition });
            self.index.references.extend(reference);
        }
        let mut known = HashMap::new();
        for (at, receiver) in &recording.receivers {
            let complete = |(name, member): (Text, Member)| match member {
                Member::Declared(at) => self.completion(&name, Some(at), member.kind(), None),
                Member::Field(at, ty) => {
                    self.completion(&name, Some(at), member.kind(), Some(checker.show(ty)))
                }
                Member::BuiltInField(ty) => {
                    self.completion(&name, None, member.kind(), Some(checker.show(ty)))
                }
                Member::BuiltInMethod => self.completion(&name, None, member.kind(), None),
                Member::Library(built_in) => Completion {
                    help: Some(built_in.help),
                    ..self.completion(
                        &name,
                        None,
                        member.kind(),
                        Some(format!("fn {}", built_in.signature())),
                    )
                },
            };
            let members = known
                .entry(*receiver)
                .or_insert_with(|| checker.members_of(*receiver).into_iter().map(complete).collect());
            self.index.member_accesses.push((checker.span(*at), Arc::clone(members)));
        }
        for (name, local, extent) in &recording.visible_locals {
            let local = &checker.model.locals[*local];
            let declared = (local.kind != LocalKind::Implicit).then_some(local.at);
            let completion = self.completion(name, declared, Kind::Binding, Some(checker.show(local.ty)));
            self.index.visible_names.push((checker.span(*extent), completion));
        }
        for (index, module) in checker.modules.iter().enumerate() {
            let declared =
                checker.names_in(index, Space::Values).chain(checker.names_in(index, Space::Types));
            let names: Vec<_> = declared
                .map(|(name, binding)| self.completion(name, Some(binding.definition), Kind::Const, None))
                .chain([self.completion(
                    "range",
                    None,
                    Kind::Function,
                    Some("fn range(start: int, end: int): list<int>".to_owned()),
                )])
                .chain(built_in_type_names().map(|name| self.completion(name, None, Kind::Type, None)))
                .collect();
            let whole = module.source.span(0..module.source.text().len());
            self.index.visible_names.extend(names.into_iter().map(|name| (whole.clone(), name)));
        }
    }
}
