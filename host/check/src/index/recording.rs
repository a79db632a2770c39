//! What the checker notes on its way when an index is wanted, and the members that each receiver has.

use super::DefinitionKind;
use crate::body::handle_methods;
use crate::checker::Checker;
use crate::declare::STAGES;
use crate::model::{LocalId, LocalKind, MasterId, Place, Text};
use crate::types::{INT, Kind, Ty};
use masterbelt_library::BuiltIn;
use masterbelt_syntax::SyntaxKind;
use masterbelt_syntax::ast::{self, AstNode};
use std::collections::BTreeMap;

/// What stands before a dot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Receiver {
    Value(Ty),
    Type(Ty),
    Master(MasterId),
    /// The parameter of a query callback.
    Row(MasterId),
    /// A field of that, by its type.
    Handle(Ty),
}

pub enum Member {
    /// By the place of its name.
    Declared(Place),
    Field(Place, Ty),
    BuiltInField(Ty),
    BuiltInMethod,
    Library(&'static BuiltIn),
}

impl Member {
    pub fn kind(&self) -> DefinitionKind {
        if matches!(self, Self::Field(..) | Self::BuiltInField(_)) {
            DefinitionKind::Field
        } else {
            DefinitionKind::Method
        }
    }
}

#[derive(Default)]
pub struct Recording {
    /// From each use of a name to its declaration.
    pub references: BTreeMap<Place, Place>,
    /// By the place of the dot.
    pub receivers: BTreeMap<Place, Receiver>,
    /// Inner ones come first.
    pub visible_locals: Vec<(Text, LocalId, Place)>,
}

impl Checker<'_> {
    pub fn record_reference(&mut self, name: &ast::Name, definition: Place) {
        self.record_reference_at(self.place(name.range()), definition);
    }

    /// Replaces an earlier record for the same place.
    pub fn record_reference_at(&mut self, at: Place, definition: Place) {
        if let Some(recording) = &mut self.recording {
            recording.references.insert(at, definition);
        }
    }

    pub fn record_local(&mut self, name: &ast::Name, mut local: LocalId) {
        while let LocalKind::Narrowed { original, .. } = self.model.locals[local].kind {
            local = original;
        }
        if self.model.locals[local].kind != LocalKind::Implicit {
            self.record_reference(name, self.model.locals[local].at);
        }
    }

    pub fn record_receiver(&mut self, access: &impl AstNode, receiver: Receiver) {
        let dot = self.recording.as_ref().and_then(|_| access.token(SyntaxKind::Dot));
        if let (Some(at), Some(recording)) =
            (dot.map(|dot| self.place(dot.text_range().into())), &mut self.recording)
        {
            recording.receivers.insert(at, receiver);
        }
    }

    /// Built-in operator methods are left out: people write the operators.
    pub fn members_of(&self, receiver: Receiver) -> Vec<(Text, Member)> {
        let model = &self.model;
        let built_in = |name: &str| (Text::from(name), Member::BuiltInMethod);
        let of_relation = |master: MasterId| {
            let scopes = model.masters[master].scopes.iter();
            let scopes =
                scopes.map(|(name, &scope)| (name.clone(), Member::Declared(model.scopes[scope].head.at)));
            scopes.chain([built_in("toList")])
        };
        match receiver {
            Receiver::Handle(ty) => handle_methods(&self.types, ty).into_iter().map(built_in).collect(),
            Receiver::Row(master) => {
                let record = model.products[model.masters[master].record].own.done();
                let mut members =
                    record.map(|&record| self.members_of(Receiver::Value(record))).unwrap_or_default();
                members.retain(|(_, member)| matches!(member, Member::Field(..)));
                members
            }
            Receiver::Master(master) => {
                let statics = model.masters[master].statics.iter();
                statics
                    .map(|(name, &item)| (name.clone(), Member::Declared(model.head(item).at)))
                    .chain(of_relation(master))
                    .collect()
            }
            Receiver::Type(ty) => match self.types.kind(ty) {
                Kind::Enum(id) => model.enums[*id]
                    .variants
                    .iter()
                    .map(|(name, (head, _))| (name.clone(), Member::Declared(head.at)))
                    .collect(),
                _ => Vec::new(),
            },
            Receiver::Value(ty) => match self.types.kind(ty) {
                Kind::Relation(master) => of_relation(*master).chain(STAGES.map(built_in)).collect(),
                Kind::Product(applied) => {
                    let field = |(index, (name, ty)): (usize, &(Text, Ty))| {
                        (name.clone(), Member::Field(self.field_place(applied.product, index), *ty))
                    };
                    let heads = model.products[applied.product]
                        .methods
                        .iter()
                        .map(|&method| &model.functions[method].head);
                    let methods = heads.map(|head| (head.name.clone(), Member::Declared(head.at)));
                    applied.fields.iter().enumerate().map(field).chain(methods).collect()
                }
                _ => {
                    let length = self.length_name(ty).map(|name| (name.into(), Member::BuiltInField(INT)));
                    let methods = self.built_ins_of(ty).map(|it| (it.method().into(), Member::Library(it)));
                    length.into_iter().chain(methods).collect()
                }
            },
        }
    }
}
