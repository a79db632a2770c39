//! Masters: their members, names and records.

use crate::checker::Checker;
use crate::codes;
use crate::model::{Head, Item, Lazy, Master, MasterId, Origin, Owner, Scope};
use crate::types::{Kind, Ty};
use indexmap::IndexMap;
use masterbelt_ir::Effects;
use masterbelt_syntax::ast::{self, FieldModifier, HasDocs, HasName, HasVisibility};
use std::rc::Rc;

pub const STAGES: [&str; 5] = ["where", "orderBy", "thenBy", "skip", "take"];
/// What generated relations have, although source code can only call the first.
const TERMINALS: [&str; 9] =
    ["toList", "toSlice", "toArray", "iter", "asAsyncEnumerable", "findBy", "firstOrDefault", "count", "any"];

impl Checker<'_> {
    pub(super) fn declare_master(
        &mut self,
        node: ast::MasterDeclaration,
        parent: Option<MasterId>,
    ) -> Option<MasterId> {
        let head = self.head(&node.name()?, &node, node.is_public(), node.docs());
        let path = match parent {
            Some(parent) => format!("{}.{}", self.model.masters[parent].path, head.name),
            None => head.name.to_string(),
        };
        let id = MasterId::new(self.model.masters.len());
        let record_head = Head { name: path.replace('.', "").into(), public: true, ..head.clone() };
        let body = node.record().and_then(|record| record.product());
        let record = self.declare_product(record_head, body, Origin::Record(id), Rc::default());
        self.model.masters.push(Master {
            head,
            node: node.clone(),
            path,
            parent,
            record,
            key: Lazy::Waiting,
            statics: IndexMap::new(),
            scopes: IndexMap::new(),
            sources: Vec::new(),
            filters: Vec::new(),
            validators: Vec::new(),
            projections: Vec::new(),
        });
        for section in node.sections() {
            let mut members = Vec::new();
            match section {
                ast::Section::Master(nested) => {
                    members.extend(self.declare_master(nested, Some(id)).map(Item::Master))
                }
                ast::Section::Static(section) => section.members().for_each(|member| match member {
                    ast::StaticMember::Const(node) => {
                        members.extend(self.declare_constants(&node, Some(id)).into_iter().map(Item::Const));
                    }
                    ast::StaticMember::Function(node) => {
                        members.extend(self.declare_function(node, Owner::Master(id)).map(Item::Function));
                    }
                }),
                _ => {}
            }
            members.into_iter().for_each(|member| self.add_static(id, member));
        }
        node.scopes().for_each(|scope| self.declare_scope(id, scope));
        Some(id)
    }

    fn add_static(&mut self, id: MasterId, member: Item) {
        let Head { name, at, .. } = self.model.head(member).clone();
        let master = &self.model.masters[id];
        match master.statics.get(&name) {
            _ if &*name == "toList" => self.report(codes::static_member_reserved(&master.path, name), at),
            Some(&first) => {
                let error = match (first, member) {
                    (Item::Master(_), Item::Master(_)) => codes::nested_master_duplicate(&master.path, name),
                    _ => codes::static_member_duplicate(&master.path, name),
                };
                self.report_repeat(error, at, self.model.head(first).at);
            }
            None => drop(self.model.masters[id].statics.insert(name, member)),
        }
    }

    fn declare_scope(&mut self, id: MasterId, node: ast::ScopeDeclaration) {
        let Some(name) = node.name() else { return };
        let head = self.head(&name, &node, node.is_public(), node.docs());
        let (name, at) = (head.name.clone(), head.at);
        let unit = self.new_unit(at, Effects::NONE);
        let scope =
            self.model.scopes.push(Scope { head, node, master: id, unit, signature: None, body: None });
        let master = &self.model.masters[id];
        if let Some(&first) = master.scopes.get(&name) {
            let error = codes::duplicate_scope(&master.path, name);
            return self.report_repeat(error, at, self.model.scopes[first].head.at);
        }
        if STAGES.contains(&&*name) || TERMINALS.contains(&&*name) || master.statics.contains_key(&name) {
            self.report(codes::scope_name_conflict(&master.path, &name), at);
        }
        self.model.masters[id].scopes.insert(name, scope);
    }

    /// A constant, function or nested master. Reports one that this module may not use.
    pub fn static_member(&mut self, master: MasterId, name: &ast::Name) -> Option<Item> {
        let member = *self.model.masters[master].statics.get(name.text())?;
        let Head { public, at, .. } = *self.model.head(member);
        self.record_reference(name, at);
        if !public && at.module != self.frame.module {
            let error = codes::member_private(&self.model.masters[master].path, name);
            self.report_repeat(error, self.place(name.range()), at);
        }
        Some(member)
    }

    pub fn check_master(&mut self, id: MasterId) {
        let master = &self.model.masters[id];
        let record = self.product_type(master.record, master.head.at);
        self.check_table_name(id);
        self.check_record(id);
        self.check_sources(id);
        self.check_filters(id, record);
        self.check_validators(id, record);
        self.check_projections(id, record);
    }

    fn check_table_name(&mut self, id: MasterId) {
        let master = &self.model.masters[id];
        let mut table = master.path.replace('.', "");
        if let Some(first) = table.get_mut(..1) {
            first.make_ascii_lowercase();
        }
        let first = &self.model.masters[*self.table_names.entry(table.clone()).or_insert(id)];
        // The same path twice in one module is a duplicate name, which has been reported.
        if first.path != master.path || first.head.at.module != master.head.at.module {
            let error = codes::master_name_collision(&master.path, &first.path, table);
            self.report_repeat(error, master.head.at, first.head.at);
        }
    }

    fn check_record(&mut self, id: MasterId) {
        let master = &self.model.masters[id];
        let fields = &self.model.products[master.record].declared;
        let mut errors = Vec::new();
        let is_primary = |modifier| modifier == Some(FieldModifier::Primary);
        if master.node.record().is_some_and(|section| !self.is_damaged(self.at(&section)))
            && !fields.iter().any(|field| is_primary(field.modifier))
        {
            errors.push((codes::master_primary_missing(&master.path), master.head.at));
        }
        for field in fields {
            let (Some(&ty), Some(node)) = (field.ty.done(), &field.node) else { continue };
            let name = &field.head.name;
            if is_primary(field.modifier) && !self.types.is_key(ty) && self.types.reference(ty).is_none() {
                errors.push((codes::master_primary_not_comparable(name, self.show(ty)), self.at(node)));
            } else if !self.is_data(ty) {
                errors.push((codes::master_field_unsupported_type(name, self.show(ty)), self.at(node)));
            }
        }
        errors.into_iter().for_each(|(error, at)| self.report(error, at));
    }

    /// Whether a file could hold a value of the type.
    fn is_data(&self, ty: Ty) -> bool {
        match self.types.kind(ty) {
            Kind::Function(_) => false,
            Kind::Product(product) => product.fields.iter().all(|(_, field)| self.is_data(*field)),
            kind => kind.parts().into_iter().all(|part| self.is_data(part)),
        }
    }
}
