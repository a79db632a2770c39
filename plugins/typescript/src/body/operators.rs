//! Operators and casts, with the language's meaning where JavaScript's differs.

use super::{Body, is_literal};
use crate::syntax::{Code, Precedence, array, call};
use masterbelt_sdk::ir::*;

impl Body<'_> {
    pub(super) fn helper_call(&mut self, name: &str, operands: &[&Expression]) -> Code {
        let arguments: Vec<String> = operands.iter().map(|operand| self.expression(operand).text).collect();
        Code::primary(call(&self.place.helper(name), &arguments))
    }

    /// Whether a type's values are integers in a `number`, which must never be negative zero.
    fn is_integer_number(&self, ty: &Type) -> bool {
        matches!(ty, Type::Int(_)) && !self.place.project.settings.is_bigint(ty)
    }

    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: &Expression) -> Code {
        let code = self.expression(operand);
        match operator {
            UnaryOperator::Plus => code,
            UnaryOperator::Not => {
                Code::new(format!("!{}", code.at(Precedence::Unary)), Precedence::Unary).inexact()
            }
            UnaryOperator::Minus if self.is_integer_number(&operand.ty) && !is_positive_literal(operand) => {
                infix(&Code::primary("0"), "-", &code, Precedence::Sum)
            }
            UnaryOperator::Minus => negated(&code),
        }
    }

    pub(super) fn cast(&mut self, operand: &Expression, to: &Type) -> Code {
        let (place, from) = (self.place, &operand.ty);
        let code = match from == &Type::Float && to != from {
            true => self.helper_call("Truncate", &[operand]),
            false => self.expression(operand).exact_if(!matches!(from, Type::Enum(_))),
        };
        match (place.project.settings.is_bigint(from), place.project.settings.is_bigint(to)) {
            (false, true) => Code::primary(call(&place.global("BigInt"), &[code.text])),
            (true, false) => Code::primary(call(&place.global("Number"), &[code.text])),
            // The compiler would narrow the operand, under a type that is not the cast's.
            _ => code.inexact(),
        }
    }

    pub(super) fn binary(
        &mut self,
        whole: &Expression,
        operator: BinaryOperator,
        left: &Expression,
        right: &Expression,
    ) -> Code {
        use BinaryOperator::*;
        let ty = &left.ty;
        match (operator, ty) {
            (Compare(Comparison::Eq), _) => return self.equality(left, "===", right, whole.span),
            (Compare(Comparison::Ne), _) | (Xor, Type::Bool) => {
                return self.equality(left, "!==", right, whole.span);
            }
            (Compare(comparison), _) => return self.order(left, comparison, right),
            (And | Or, Type::Bool) => {
                let precedence = if operator == And { Precedence::And } else { Precedence::Or };
                return Code::joined(vec![self.expression(left), self.expression(right)], precedence)
                    .inexact();
            }
            (Add, Type::List(_) | Type::Map(..)) => return self.concatenation(left, right),
            (_, Type::Int(_) | Type::Float | Type::String) => {}
            other => unlisted_feature(other),
        }
        if let Some(helper) = self.integer_helper(operator, left, right) {
            return self.helper_call(helper, &[left, right]);
        }
        let first = self.expression(left);
        let second = if matches!(operator, Add | Subtract) {
            self.unsigned_zero(right)
        } else {
            self.expression(right)
        };
        let precedence = match operator {
            Add | Subtract => Precedence::Sum,
            Multiply | Divide | Remainder => Precedence::Product,
            ShiftLeft | ShiftRight => Precedence::Shift,
            _ => Precedence::Bitwise,
        };
        infix(&first, operator.symbol(), &second, precedence)
    }

    /// The helper for an operation on integers, where the operator could give another value.
    fn integer_helper(
        &self,
        operator: BinaryOperator,
        left: &Expression,
        right: &Expression,
    ) -> Option<&'static str> {
        let Type::Int(kind) = left.ty else { return None };
        let fits_int32 = kind.bits() < 32 || kind == IntKind::Int32;
        match operator {
            _ if !self.is_integer_number(&left.ty) => None,
            BinaryOperator::Multiply if !kind.is_signed() || is_positive_literal(left) => None,
            BinaryOperator::Multiply => (!is_positive_literal(right)).then_some("Multiply"),
            BinaryOperator::Divide => Some("Divide"),
            BinaryOperator::Remainder => {
                (kind.is_signed() || !is_positive_literal(right)).then_some("Remainder")
            }
            _ if fits_int32 => None,
            BinaryOperator::And => Some("And"),
            BinaryOperator::Or => Some("Or"),
            BinaryOperator::Xor => Some("Xor"),
            BinaryOperator::ShiftLeft => Some("ShiftLeft"),
            BinaryOperator::ShiftRight => Some("ShiftRight"),
            _ => None,
        }
    }

    /// An operand for a place where the sign of an integer zero makes no difference: a comparison, or the right
    /// of a sum or a difference.
    pub(super) fn unsigned_zero(&mut self, operand: &Expression) -> Code {
        match &operand.kind {
            _ if !self.is_integer_number(&operand.ty) => self.expression(operand),
            ExpressionKind::Unary { operator: UnaryOperator::Minus, operand } => {
                negated(&self.unsigned_zero(operand))
            }
            ExpressionKind::Binary { operator, left, right }
                if *operator == BinaryOperator::Multiply
                    || (*operator == BinaryOperator::Remainder && is_positive_literal(right)) =>
            {
                infix(
                    &self.unsigned_zero(left),
                    operator.symbol(),
                    &self.unsigned_zero(right),
                    Precedence::Product,
                )
            }
            _ => self.expression(operand),
        }
    }

    fn equality(&mut self, left: &Expression, symbol: &str, right: &Expression, span: Span) -> Code {
        let mut codes = [self.unsigned_zero(left), self.unsigned_zero(right)];
        if !codes.iter().any(|code| code.text == "null") {
            self.check_comparable(&left.ty, span);
            // The compiler rejects a comparison whose outcome it can see.
            if !codes.iter().any(|code| code.exact) {
                let side = usize::from(is_literal(left) && !is_literal(right));
                codes[side] = codes[side].asserted(&self.place.ty(&left.ty));
            }
        }
        for (code, mut operand) in codes.iter().zip([left, right]) {
            use ExpressionKind::{Cast, Inject, Unary, Widen};
            while let Cast(inner) | Inject(inner) | Widen(inner) | Unary { operand: inner, .. } =
                &operand.kind
            {
                operand = inner;
            }
            self.narrow(&code.text, &operand.ty);
        }
        compared(&codes[0], symbol, &codes[1])
    }

    fn order(&mut self, left: &Expression, comparison: Comparison, right: &Expression) -> Code {
        match &left.ty {
            Type::String => compared(
                &self.helper_call("CompareStrings", &[left, right]),
                comparison.symbol(),
                &Code::primary("0"),
            ),
            Type::Int(_) | Type::Float | Type::Enum(_) => {
                compared(&self.unsigned_zero(left), comparison.symbol(), &self.unsigned_zero(right))
            }
            other => unlisted_feature(other),
        }
    }

    fn concatenation(&mut self, left: &Expression, right: &Expression) -> Code {
        let (helper, item) = match &left.ty {
            Type::List(item) => ("ListAdd", item),
            Type::Map(key, value) if **key == Type::String => ("MapAdd", value),
            Type::Map(key, value) => {
                let parts =
                    [left, right].map(|map| format!("...{}", self.expression(map).at(Precedence::Unary)));
                return Code::primary(call(&self.new_map(key, value), &[array(&parts)])).inexact();
            }
            other => unlisted_feature(other),
        };
        let (first, second) = (self.expression(left), self.expression(right));
        let is_inferred =
            first.exact && (second.exact || matches!(**item, Type::Int(_) | Type::Float | Type::String));
        let type_argument = self.place.type_arguments((!is_inferred).then_some(&**item));
        Code::primary(call(&(self.place.helper(helper) + &type_argument), &[first.text, second.text]))
    }
}

fn is_positive_literal(expression: &Expression) -> bool {
    matches!(expression.kind, ExpressionKind::Int(1..))
}

fn negated(code: &Code) -> Code {
    let needed = if code.text.starts_with('-') { Precedence::Primary } else { Precedence::Unary };
    Code::new(format!("-{}", code.at(needed)), Precedence::Unary).exact_if(code.exact)
}

/// Bit operators get parentheses throughout, since few readers know their precedence.
fn infix(left: &Code, symbol: &str, right: &Code, precedence: Precedence) -> Code {
    let (for_left, for_right) = match precedence {
        Precedence::Sum => (Precedence::Sum, Precedence::Product),
        Precedence::Product => (Precedence::Product, Precedence::Unary),
        _ => (Precedence::Unary, Precedence::Unary),
    };
    Code::new(format!("{} {symbol} {}", left.at(for_left), right.at(for_right)), precedence)
}

pub(super) fn compared(left: &Code, symbol: &str, right: &Code) -> Code {
    Code::new(
        format!("{} {symbol} {}", left.at(Precedence::Sum), right.at(Precedence::Sum)),
        Precedence::Comparison,
    )
}
