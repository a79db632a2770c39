//! Checked arithmetic and casts.

use crate::codes;
use crate::fault::{Fault, Outcome};
use crate::value::Scalar;
use masterbelt_ir::{BinaryOperator, IntKind};

/// None for an evaluation error. Both operands fit `kind`, so only a product can leave an `i128`.
#[inline]
pub(crate) fn integer(operator: BinaryOperator, kind: IntKind, left: i128, right: i128) -> Option<i128> {
    let places = || u32::try_from(right).ok().filter(|&places| places < kind.bits());
    let result = match operator {
        BinaryOperator::Add => left + right,
        BinaryOperator::Subtract => left - right,
        BinaryOperator::Multiply => left.checked_mul(right)?,
        BinaryOperator::Divide => quotient(left, right)?,
        // The minimum modulo -1 fails with its quotient, as it does in C#.
        BinaryOperator::Remainder => {
            left - right * quotient(left, right).filter(|&whole| kind.holds(whole))?
        }
        BinaryOperator::And => left & right,
        BinaryOperator::Or => left | right,
        BinaryOperator::Xor => left ^ right,
        BinaryOperator::ShiftLeft => left << places()?,
        BinaryOperator::ShiftRight => left >> places()?,
        BinaryOperator::Compare(_) => return None,
    };
    kind.holds(result).then_some(result)
}

/// Tries 64 bits first, which is several times faster.
#[inline]
fn quotient(left: i128, right: i128) -> Option<i128> {
    let narrow = || i64::try_from(left).ok()?.checked_div(i64::try_from(right).ok()?);
    narrow().map(i128::from).or_else(|| left.checked_div(right))
}

/// None for an evaluation error.
#[inline]
pub(crate) fn float(operator: BinaryOperator, left: f64, right: f64) -> Option<f64> {
    let result = match operator {
        BinaryOperator::Add => left + right,
        BinaryOperator::Subtract => left - right,
        BinaryOperator::Multiply => left * right,
        BinaryOperator::Divide => left / right,
        _ => return None,
    };
    result.is_finite().then_some(result)
}

/// Says why [`integer`] or [`float`] gave nothing. A float has no `kind`.
#[cold]
pub(crate) fn fault(operator: BinaryOperator, kind: Option<IntKind>, left: Scalar, right: Scalar) -> Fault {
    use BinaryOperator::*;
    let operation = format!("{left} {} {right}", operator.symbol());
    let diagnostic = match (operator, kind, right) {
        (Divide | Remainder, _, Scalar::Int(0) | Scalar::Float(0.0)) => codes::division_by_zero(&operation),
        (ShiftLeft | ShiftRight, Some(kind), Scalar::Int(places))
            if !(0..kind.bits().into()).contains(&places) =>
        {
            codes::shift_out_of_range(&operation, kind.name(), kind.bits() - 1)
        }
        (_, Some(kind), _) => return overflow(operation, kind),
        (_, None, _) => codes::float_overflow(&operation),
    };
    Fault::new(diagnostic, operation)
}

#[cold]
pub(crate) fn overflow(operation: String, kind: IntKind) -> Fault {
    Fault::new(codes::integer_overflow(&operation, kind.name(), kind.min(), kind.max()), operation)
}

/// A float goes toward zero.
pub(crate) fn cast(value: Scalar, kind: IntKind) -> Outcome<i128> {
    let whole = match value {
        Scalar::Int(value) => value,
        Scalar::Float(value) => value as i128,
        _ => return Err(Fault::invalid()),
    };
    if kind.holds(whole) {
        return Ok(whole);
    }
    let operation = format!("{}({value})", kind.name());
    Err(Fault::new(codes::cast_out_of_range(&operation, kind.name(), kind.min(), kind.max()), operation))
}
