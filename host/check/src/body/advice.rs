//! Notes for the mistakes that people make most in rules.

use super::operators::Operator;
use crate::checker::Checker;
use crate::model::{Item, Meaning, Space};
use crate::tree::{Expr, ExprKind};
use crate::types::Kind;
use crate::{codes, limits};
use masterbelt_diagnostics::{Diagnostic, codes::did_you_mean};
use masterbelt_ir::BinaryOperator as Binary;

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
