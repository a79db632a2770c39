//! Checks declarations. Each is entered under its name first, and worked out when something needs it.

mod annotations;
mod attributes;
mod enums;
mod functions;
mod imports;
mod labels;
mod masters;
mod products;
mod projections;
mod rules;
mod sources;

pub use annotations::{TypeName, built_in_type_names, capitalised};
pub use functions::declared_effects;
pub use masters::STAGES;
pub use sources::Importers;

use crate::checker::Checker;
use crate::codes;
use crate::model::{
    Alias, Binding, Const, ConstId, Function, FunctionId, Head, Item, Lazy, MasterId, Meaning, Namespace,
    Origin, Owner, Space, Text,
};
use masterbelt_ir::Effects;
use masterbelt_syntax::ast::{self, HasDocs, HasName, HasVisibility};
use std::collections::HashMap;
use std::rc::Rc;

impl Checker<'_> {
    pub fn declare_module(&mut self) {
        self.model.namespaces.push(Namespace::default());
        let module = &self.modules[self.frame.module];
        let mut imports = module.imports.iter();
        for declaration in module.root.declarations() {
            let item = match declaration {
                ast::Declaration::Use(_) => {
                    imports.next().into_iter().for_each(|(node, from)| self.import_names(node, *from));
                    None
                }
                ast::Declaration::Const(node) => {
                    for id in self.declare_constants(&node, None) {
                        self.bind_item(Item::Const(id));
                    }
                    None
                }
                ast::Declaration::Type(node) => self.declare_type(&node),
                ast::Declaration::Enum(node) => self.declare_enum(node).map(Item::Enum),
                ast::Declaration::Function(node) => {
                    self.declare_function(node, Owner::Module).map(Item::Function)
                }
                ast::Declaration::Master(node) => self.declare_master(node, None).map(Item::Master),
            };
            if let Some(item) = item {
                self.bind_item(item);
            }
        }
        for (node, from) in module.imports.iter().filter(|(node, _)| node.is_star()) {
            self.import_all(node, *from);
        }
    }

    fn bind_item(&mut self, item: Item) {
        let Head { name, public, at, .. } = self.model.head(item).clone();
        let space =
            if matches!(item, Item::Const(_) | Item::Function(_)) { Space::Values } else { Space::Types };
        self.bind(space, name, Binding { meaning: Meaning::Item(item), public, at, definition: at });
    }

    /// False, after a report, if the name is taken.
    fn bind(&mut self, space: Space, name: Text, binding: Binding) -> bool {
        let is_reserved = match space {
            Space::Values => &*name == "range",
            Space::Types => annotations::is_reserved_type_name(&name),
        };
        if is_reserved {
            if matches!(binding.meaning, Meaning::Item(_)) {
                self.report(codes::reserved_name(&name), binding.at);
            }
            return binding.meaning == Meaning::Vacant;
        }
        let names = &mut self.model.namespaces[self.frame.module].spaces[space as usize];
        if let Some(first) = names.get(&name).map(|first| first.at) {
            self.report_repeat(codes::duplicate_name(&name), binding.at, first);
            return false;
        }
        names.insert(name, binding);
        true
    }

    /// What a name means at the top of the current module.
    pub fn look_up(&mut self, space: Space, name: &ast::Name) -> Option<Meaning> {
        let binding = *self.model.namespaces[self.frame.module].spaces[space as usize].get(name.text())?;
        if binding.meaning == Meaning::Vacant {
            return None;
        }
        self.record_reference(name, binding.definition);
        Some(binding.meaning)
    }

    pub fn names_in(&self, module: usize, space: Space) -> impl Iterator<Item = (&Text, &Binding)> {
        let names = self.model.namespaces[module].spaces[space as usize].iter();
        names.filter(|(_, binding)| binding.meaning != Meaning::Vacant)
    }

    fn declare_constants(&mut self, node: &ast::ConstDeclaration, owner: Option<MasterId>) -> Vec<ConstId> {
        let (public, shared_docs) = (node.is_public(), node.docs());
        let declare = |item: ast::ConstItem| {
            let head = self.head(&item.name()?, &item, public, [shared_docs.clone(), item.docs()].concat());
            let unit = self.new_unit(head.at, Effects::NONE);
            let constant = Const { head, node: item, owner, unit, annotation: None, value: Lazy::Waiting };
            Some(self.model.constants.push(constant))
        };
        node.items().filter_map(declare).collect()
    }

    fn declare_function(&mut self, node: ast::FunctionDeclaration, owner: Owner) -> Option<FunctionId> {
        let head = self.head(&node.name()?, &node, node.is_public(), node.docs());
        let unit = self.new_unit(head.at, declared_effects(&node));
        Some(self.model.functions.push(Function {
            head,
            node,
            owner,
            unit,
            signature: None,
            body: Lazy::Waiting,
        }))
    }

    fn declare_type(&mut self, node: &ast::TypeDeclaration) -> Option<Item> {
        let head = self.head(&node.name()?, node, node.is_public(), node.docs());
        let mut seen = HashMap::new();
        for name in node.type_parameters() {
            let at = self.place(name.range());
            if annotations::is_reserved_type_name(name.text()) {
                self.report(codes::reserved_name(&name), at);
            } else if let Some(first) = seen.insert(name.text().to_owned(), at) {
                self.report_repeat(codes::duplicate_name(&name), at, first);
            }
        }
        let parameters: Rc<[Text]> = node.type_parameters().map(|name| name.text().into()).collect();
        Some(match node.ty() {
            Some(ast::TypeExpr::Product(body)) => {
                Item::Product(self.declare_product(head, Some(body), Origin::Declared, parameters))
            }
            node => {
                Item::Alias(self.model.aliases.push(Alias { head, node, parameters, target: Lazy::Waiting }))
            }
        })
    }
}
