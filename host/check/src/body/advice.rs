//! Says what to write instead, for the mistakes that people make most.

use super::operators::Operator;
use crate::checker::Checker;
use crate::index::Receiver;
use crate::model::{Item, Meaning, ProductId, Space};
use crate::tree::{Expr, ExprKind};
use crate::types::{Kind, Ty, listed};
use crate::{codes, limits};
use masterbelt_diagnostics::{Diagnostic, codes::did_you_mean};
use masterbelt_ir::BinaryOperator as Binary;
use masterbelt_syntax::ast;

impl Checker<'_> {
    /// Suggests `row.name` for a field that stands alone.
    pub(super) fn field_advice(&self, name: &str) -> Option<Diagnostic> {
        ["row", "self"].into_iter().find_map(|receiver| {
            let applied = self.types.as_product(self.model.locals[self.find_local(receiver)?].ty)?;
            let has_field = self.model.products[applied.product].fields.contains_key(name);
            has_field.then(|| did_you_mean(format!("{receiver}.{name}")))
        })
    }

    /// Suggests `Rank.Gold` for a variant that stands alone, unless several enums have it.
    pub fn variant_advice(&self, name: &str) -> Option<Diagnostic> {
        if self.diagnostics.len() >= limits::SUGGESTIONS {
            return None;
        }
        let mut owners = self.names_in(self.frame.module, Space::Types).filter(|(_, binding)| {
            matches!(binding.meaning, Meaning::Item(Item::Enum(id)) if self.model.enums[id].variants.contains_key(name))
        });
        let (owner, _) = owners.next()?;
        owners.next().is_none().then(|| did_you_mean(format!("{owner}.{name}")))
    }

    pub(super) fn report_unknown_member(&mut self, receiver: Receiver, ty: Ty, name: &ast::Name) {
        let home = match self.types.kind(ty) {
            Kind::Product(applied) => self.model.products[applied.product].head.at.module,
            Kind::Enum(id) => self.model.enums[*id].head.at.module,
            Kind::Relation(master) => self.model.masters[*master].head.at.module,
            _ => self.frame.module,
        };
        let owner = match receiver {
            Receiver::Master(master) => self.model.masters[master].path.clone(),
            _ => self.show(ty),
        };
        let mut error = codes::unknown_member(owner, name);
        match (self.types.kind(ty), name.text()) {
            (Kind::Product(applied), _) if !matches!(receiver, Receiver::Type(_)) => {
                error = self.with_ref_advice(error, applied.product, name);
            }
            (Kind::Union(_), _) if self.types.nullable_base(ty).is_some() => {
                error = error.with_note(codes::may_be_null())
            }
            (_, "size" | "length" | "len" | "count") if let Some(name) = self.length_name(ty) => {
                error = error.with_note(did_you_mean(name))
            }
            (Kind::Relation(_), "all") => error = error.with_note(did_you_mean("toList")),
            (Kind::Relation(_), "size" | "length" | "count") => {
                error = error.with_note(did_you_mean("toList().size"))
            }
            _ => {}
        }
        self.report_unknown(error, name, home, |checker| {
            checker.members_of(receiver).into_iter().map(|(name, _)| name).collect()
        });
    }

    /// If the name is that of a ref, says which fields stand for it.
    fn with_ref_advice(&self, error: Diagnostic, product: ProductId, name: &ast::Name) -> Diagnostic {
        let product = &self.model.products[product];
        let expanded =
            product.fields.iter().filter(|(_, origin)| *product.declared[**origin].head.name == *name.text());
        match listed(expanded.map(|(name, _)| name)) {
            fields if fields.is_empty() => error,
            fields => error.with_note(codes::ref_is_expanded(name, fields)),
        }
    }

    pub fn report_unknown_field(&mut self, error: Diagnostic, product: ProductId, name: &ast::Name) {
        let error = self.with_ref_advice(error, product, name);
        self.report_unknown(error, name, self.model.products[product].head.at.module, |checker| {
            checker.model.products[product].fields.keys().cloned().collect()
        });
    }

    /// What to write when `left` does not have the operator.
    pub(super) fn missing_operator_advice(&self, left: &Expr, operator: Operator) -> Option<Diagnostic> {
        let is_comparison = matches!(operator, Operator::Binary(Binary::Compare(_)));
        match (self.types.kind(left.ty), &left.kind) {
            _ if self.types.nullable_base(left.ty).is_some() => Some(codes::may_be_null()),
            (Kind::Enum(_), _) => Some(codes::use_cast("int")),
            (_, ExprKind::Binary(Binary::Compare(_), _)) if is_comparison => {
                Some(codes::chained_comparison())
            }
            _ => None,
        }
    }
}
