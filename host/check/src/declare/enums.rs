//! Enums: their storage, and the values of their variants.

use crate::body::signed;
use crate::checker::Checker;
use crate::codes;
use crate::model::{Enum, EnumId};
use crate::types::Kind;
use indexmap::IndexMap;
use masterbelt_ir::IntKind;
use masterbelt_syntax::ast::{self, HasDocs, HasName, HasVisibility, LiteralValue};

impl Checker<'_> {
    pub(super) fn declare_enum(&mut self, node: ast::EnumDeclaration) -> Option<EnumId> {
        let head = self.head(&node.name()?, &node, node.is_public(), node.docs());
        Some(self.model.enums.push(Enum { head, node, storage: IntKind::Int8, variants: IndexMap::new() }))
    }

    pub fn check_enum(&mut self, id: EnumId) {
        let (node, head) = (self.model.enums[id].node.clone(), self.model.enums[id].head.clone());
        let mut storage = Some(IntKind::Int8);
        if let Some(annotation) = node.storage() {
            let (at, ty) = (self.at(&annotation), self.annotation(Some(annotation), ""));
            storage = if let Kind::Int(kind) = self.types.kind(ty) { Some(*kind) } else { None };
            if storage.is_none() && !self.types.is_broken(ty) {
                self.report(codes::enum_non_numeric_storage(&head.name, self.show(ty)), at);
            }
        }
        let mut variants = IndexMap::new();
        let (mut next, mut previous_fits) = (0i128, true);
        for variant in node.variants() {
            let Some(name) = variant.name() else { continue };
            let head = self.head(&name, &variant, true, variant.docs());
            let literal = variant.value();
            let value =
                match literal.as_ref().and_then(|literal| Some((literal.value()?, literal.is_negative()))) {
                    Some((LiteralValue::Integer(magnitude), is_negative)) => signed(magnitude, is_negative),
                    _ => next,
                };
            let fits = storage.is_none_or(|kind| kind.holds(value));
            // The variants that count on from a bad value share its mistake.
            if let Some(kind) = storage.filter(|_| !fits && (previous_fits || literal.is_some())) {
                let at = literal.as_ref().map(|literal| self.at(literal));
                let shown = at.map_or_else(|| value.to_string(), |at| self.text(at).to_owned());
                self.report_out_of_range(&shown, kind, at.unwrap_or(head.at));
            }
            (next, previous_fits) = (value.saturating_add(1), fits);
            variants.entry(head.name.clone()).or_insert((head, value));
        }
        if variants.is_empty() {
            self.report(codes::enum_empty(&head.name), head.at);
        }
        self.model.enums[id].storage = storage.unwrap_or(IntKind::Int);
        self.model.enums[id].variants = variants;
    }
}
