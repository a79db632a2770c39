//! Computes small expressions over integers and bools in machine words, without making values.
//!
//! They have no effects, so whatever is unusual here, an error included, is left to the general path.

use super::Machine;
use crate::arithmetic;
use crate::value::{Data, holds};
use masterbelt_data::Values;
use masterbelt_ir::*;

const MOST_NODES: u8 = 64;

/// For each expression that [`Machine::word`] takes, its number of nodes. Zero for any other.
pub(crate) fn word_sizes(program: &Program) -> Vec<u8> {
    let mut sizes: Vec<u8> = Vec::with_capacity(program.expressions.len());
    for expression in program.expressions.values() {
        let size = |id: ExprId| sizes.get(id.index()).copied().filter(|&size| size > 0);
        let is_local = |id: ExprId| matches!(program.expressions[id].kind, ExprKind::Local(_));
        let parts = match expression.kind {
            _ if !matches!(program.types[expression.ty], Type::Int(_) | Type::Bool | Type::Enum(_)) => None,
            ExprKind::Int(_) | ExprKind::Bool(_) | ExprKind::Local(_) => Some(0),
            ExprKind::Field { target, .. } if is_local(target) => Some(1),
            ExprKind::Cast(operand) | ExprKind::Unary { operator: UnaryOperator::Not, operand } => {
                size(operand)
            }
            ExprKind::Binary { left, right, .. } => {
                size(left).zip(size(right)).map(|(left, right)| left + right)
            }
            _ => None,
        };
        sizes.push(parts.filter(|&parts| parts < MOST_NODES).map_or(0, |parts| parts + 1));
    }
    sizes
}

#[inline]
fn word_of(data: &Data<'_>) -> Option<i64> {
    match *data {
        Data::Int(value) => Some(value),
        Data::Bool(value) => Some(value.into()),
        _ => None,
    }
}

impl Machine<'_> {
    /// A bool is 0 or 1.
    #[inline]
    pub(super) fn word(&mut self, id: ExprId) -> Option<i64> {
        let size = self.layout.word_sizes[id.index()];
        let word = if size > 0 { self.compute_word(id)? } else { return None };
        self.steps += u64::from(size);
        Some(word)
    }

    fn compute_word(&self, id: ExprId) -> Option<i64> {
        let expression = &self.program.expressions[id];
        match expression.kind {
            ExprKind::Int(value) => i64::try_from(value).ok(),
            ExprKind::Bool(value) => Some(value.into()),
            ExprKind::Local(local) => word_of(&self.stack[self.slot(local)].data),
            ExprKind::Field { target, field } => {
                let ExprKind::Local(local) = self.program.expressions[target].kind else { return None };
                match &self.stack[self.slot(local)].data {
                    Data::Row(row) => {
                        match &self.dataset.table(row.master).ok()?.columns[field as usize].values {
                            Values::Ints(values) => Some(values[row.index as usize]),
                            Values::Bools(values) => Some(values[row.index as usize].into()),
                            _ => None,
                        }
                    }
                    Data::Items(fields) => word_of(&fields.content[field as usize].data),
                    _ => None,
                }
            }
            ExprKind::Unary { operand, .. } => Some(self.compute_word(operand)? ^ 1),
            ExprKind::Cast(operand) => {
                let Type::Int(kind) = self.program.types[expression.ty] else { return None };
                self.compute_word(operand).filter(|&value| kind.holds(value.into()))
            }
            ExprKind::Binary { operator, left, right } => {
                let (left, right) = (self.compute_word(left)?, self.compute_word(right)?);
                let kind = match (operator, &self.program.types[expression.ty]) {
                    (BinaryOperator::Compare(comparison), _) => {
                        return Some(holds(comparison, left.cmp(&right)).into());
                    }
                    (_, Type::Int(kind)) => *kind,
                    _ => IntKind::Uint8,
                };
                i64::try_from(arithmetic::integer(operator, kind, left.into(), right.into())?).ok()
            }
            _ => None,
        }
    }
}
