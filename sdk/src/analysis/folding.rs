//! Works out operations on literals, for languages whose compilers do so too and refuse some of them.

use crate::ir::{BinaryOperator, Comparison, Expression, ExpressionKind, IntKind, Program};

/// A value that is known before the code runs. An enum's is its number.
#[derive(Debug, Clone, PartialEq)]
pub enum Scalar {
    Bool(bool),
    Int(i128),
    Float(f64),
    String(String),
}

impl Scalar {
    /// Nothing for an expression that is neither a literal of these types nor a variant.
    pub fn of_literal(program: &Program, literal: &Expression) -> Option<Self> {
        match &literal.kind {
            ExpressionKind::Bool(flag) => Some(Self::Bool(*flag)),
            ExpressionKind::Int(number) => Some(Self::Int(*number)),
            ExpressionKind::Float(number) => Some(Self::Float(*number)),
            ExpressionKind::String(text) => Some(Self::String(text.clone())),
            ExpressionKind::Variant(id, index) => Some(Self::Int(program[id].variants[*index].value)),
            _ => None,
        }
    }

    /// Nothing for two values that have no order, such as those of two types.
    pub fn compare(&self, comparison: Comparison, other: &Self) -> Option<bool> {
        let order = match (self, other) {
            (Self::Bool(left), Self::Bool(right)) => left.cmp(right),
            (Self::Int(left), Self::Int(right)) => left.cmp(right),
            (Self::Float(left), Self::Float(right)) => left.partial_cmp(right)?,
            (Self::String(left), Self::String(right)) => left.cmp(right),
            _ => return None,
        };
        Some(match comparison {
            Comparison::Eq => order.is_eq(),
            Comparison::Ne => order.is_ne(),
            Comparison::Lt => order.is_lt(),
            Comparison::Le => order.is_le(),
            Comparison::Gt => order.is_gt(),
            Comparison::Ge => order.is_ge(),
        })
    }
}

/// Nothing for a comparison, a division by zero, a shift by a count outside the type's width, or a result
/// that the type does not hold.
pub fn fold_integers(left: i128, operator: BinaryOperator, right: i128, kind: IntKind) -> Option<i128> {
    let count = u32::try_from(right).ok().filter(|count| *count < kind.bits());
    let result = match operator {
        BinaryOperator::Add => left.checked_add(right)?,
        BinaryOperator::Subtract => left.checked_sub(right)?,
        BinaryOperator::Multiply => left.checked_mul(right)?,
        BinaryOperator::Divide => left.checked_div(right)?,
        BinaryOperator::Remainder => left.checked_rem(right)?,
        BinaryOperator::And => left & right,
        BinaryOperator::Or => left | right,
        BinaryOperator::Xor => left ^ right,
        BinaryOperator::ShiftLeft => left.checked_mul(1 << count?)?,
        BinaryOperator::ShiftRight => left >> count?,
        BinaryOperator::Compare(_) => return None,
    };
    kind.range().contains(&result).then_some(result)
}

/// The result may be infinite, or no number. Nothing for an operator that gives no float.
pub fn fold_floats(left: f64, operator: BinaryOperator, right: f64) -> Option<f64> {
    use BinaryOperator::*;
    match operator {
        Add => Some(left + right),
        Subtract => Some(left - right),
        Multiply => Some(left * right),
        Divide => Some(left / right),
        Remainder | Compare(_) | And | Or | Xor | ShiftLeft | ShiftRight => None,
    }
}
