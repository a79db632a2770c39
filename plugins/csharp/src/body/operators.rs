//! Integer literals, operators and casts.
//!
//! C# works out constant expressions itself, and refuses one that overflows, where Masterbelt objects only if
//! it runs. It also works out a native integer in 32 bits. So constants are followed here too, and one that
//! C# would refuse or get wrong is left to run time.

use super::Body;
use crate::file::Warning;
use crate::syntax::{Code, Known, Precedence, call};
use crate::types::fixed_width;
use masterbelt_sdk::analysis::{fold_floats, fold_integers};
use masterbelt_sdk::ir::*;
use std::ops::RangeInclusive;

/// The values that a C# constant of an integer type can have.
fn constant_range(kind: IntKind) -> RangeInclusive<i128> {
    match kind {
        IntKind::Int => IntKind::Int32.range(),
        IntKind::Uint => 0..=i32::MAX.into(),
        fixed => fixed.range(),
    }
}

/// Nothing where C# would not get the language's answer.
fn fold(operator: BinaryOperator, left: i128, right: i128, kind: IntKind) -> Option<i128> {
    let range = constant_range(kind);
    let is_wrong = match operator {
        BinaryOperator::Remainder => right == -1,
        BinaryOperator::ShiftLeft | BinaryOperator::ShiftRight => right >= 31 && *range.end() >> 32 == 0,
        _ => false,
    };
    fold_integers(left, operator, right, kind).filter(|value| !is_wrong && range.contains(value))
}

fn precedence(operator: BinaryOperator, ty: &Type) -> (&'static str, Precedence) {
    let precedence = match operator {
        BinaryOperator::And if *ty == Type::Bool => return ("&&", Precedence::AndAlso),
        BinaryOperator::Or if *ty == Type::Bool => return ("||", Precedence::OrElse),
        BinaryOperator::Add | BinaryOperator::Subtract => Precedence::Additive,
        BinaryOperator::Multiply | BinaryOperator::Divide | BinaryOperator::Remainder => {
            Precedence::Multiplicative
        }
        BinaryOperator::Compare(Comparison::Eq | Comparison::Ne) => Precedence::Equality,
        BinaryOperator::Compare(_) => Precedence::Relational,
        BinaryOperator::And => Precedence::And,
        BinaryOperator::Or => Precedence::Or,
        BinaryOperator::Xor => Precedence::Xor,
        BinaryOperator::ShiftLeft | BinaryOperator::ShiftRight => Precedence::Shift,
    };
    (operator.symbol(), precedence)
}

/// Joins two operands, with the parentheses that C# needs and those that a reader would want.
fn infix(left: &Code, (symbol, own): (&str, Precedence), right: &Code) -> Code {
    use Precedence::*;
    let clear = match own {
        OrElse | AndAlso => Equality,
        Or | Xor | And | Shift => Unary,
        Equality | Relational => Additive,
        Additive => Multiplicative,
        _ => Unary,
    };
    let chains = left.precedence == own && !matches!(own, Equality | Relational);
    Code::new(format!("{} {symbol} {}", left.at(if chains { own } else { clear }), right.at(clear)), own)
}

impl Body<'_> {
    pub(super) fn integer(&self, value: i128, ty: &Type) -> Code {
        let literal = |suffix: &str| Code::literal(format!("{value}{suffix}"), Known::Integer(value));
        match ty {
            Type::Int(IntKind::Int32) => literal(""),
            Type::Int(IntKind::Uint32) => literal("U"),
            Type::Int(IntKind::Int64) => literal("L"),
            Type::Int(IntKind::Uint64) => literal("UL"),
            Type::Int(kind) if !constant_range(*kind).contains(&value) => self.at_run_time(literal(""), ty),
            _ => literal("").inexact(),
        }
    }

    fn at_run_time(&self, code: Code, ty: &Type) -> Code {
        let (helper, code) = match ty {
            Type::Int(IntKind::Int) => ("MasterbeltInt", code),
            Type::Int(IntKind::Uint) => ("MasterbeltUint", code),
            _ => ("MasterbeltAtRunTime", self.make_exact(code, ty)),
        };
        Code::primary(call(&self.place.helper(helper), &[code.text]))
    }

    /// C# does arithmetic on narrow integers as `int`.
    fn narrowed(&self, code: Code, kind: IntKind) -> Code {
        if kind.bits() < 32 { code.cast(&self.place.ty(&Type::Int(kind))) } else { code }
    }

    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: &Expression) -> Code {
        let (code, ty) = (self.natural(operand), &operand.ty);
        let prefixed = |sign: &str, code: &Code, constant| Code {
            constant,
            exact: code.exact,
            ..Code::new(format!("{sign}{}", code.after_prefix()), Precedence::Unary)
        };
        match (operator, ty, code.constant) {
            (UnaryOperator::Plus, ..) => code,
            (UnaryOperator::Not, _, constant) => prefixed("!", &code, constant),
            (_, &Type::Int(kind), Some(Known::Integer(value))) if constant_range(kind).contains(&-value) => {
                self.narrowed(prefixed("-", &code, Some(Known::Integer(-value))), kind)
            }
            (_, &Type::Int(kind), Some(_)) => {
                self.narrowed(prefixed("-", &self.at_run_time(code, ty), None), kind)
            }
            (_, &Type::Int(kind), None) => self.narrowed(prefixed("-", &code, None), kind),
            (_, _, Some(Known::Float(value))) => prefixed("-", &code, Some(Known::Float(-value))),
            _ => prefixed("-", &code, None),
        }
    }

    pub(super) fn binary(&mut self, operator: BinaryOperator, left: &Expression, right: &Expression) -> Code {
        let ty = &left.ty;
        if let BinaryOperator::Compare(comparison) = operator {
            return self.comparison(comparison, left, right);
        }
        let (a, b) = (self.natural(left), self.natural(right));
        match ty {
            Type::List(_) => Code::primary(call(&self.place.helper("MasterbeltListAdd"), &[a.text, b.text])),
            Type::Map(..) => Code::primary(call(&self.place.helper("MasterbeltMapAdd"), &[a.text, b.text])),
            Type::Int(kind) => {
                let is_cast = |operand: &Expression| matches!(operand.kind, ExpressionKind::Cast(_));
                if operator == BinaryOperator::Or
                    && (kind.is_signed() && kind.bits() < 32 || is_cast(left) || is_cast(right))
                {
                    self.place.allow(Warning::SignExtended);
                }
                self.arithmetic(operator, a, b, *kind)
            }
            Type::Bool | Type::Float | Type::String => {
                let constant = a.constant.zip(b.constant).map(|operands| match operands {
                    (Known::Float(a), Known::Float(b)) => {
                        fold_floats(a, operator, b).map_or(Known::Other, Known::Float)
                    }
                    _ => Known::Other,
                });
                Code { constant, ..infix(&a, precedence(operator, ty), &b) }
            }
            other => unlisted_feature(other),
        }
    }

    fn arithmetic(&self, operator: BinaryOperator, mut left: Code, mut right: Code, kind: IntKind) -> Code {
        let ty = &Type::Int(kind);
        let is_native = matches!(kind, IntKind::Int | IntKind::Uint);
        let is_shift = matches!(operator, BinaryOperator::ShiftLeft | BinaryOperator::ShiftRight);
        let mut constant = None;
        if let (Some(Known::Integer(a)), Some(Known::Integer(b))) = (left.constant, right.constant) {
            constant = fold(operator, a, b, kind).map(Known::Integer);
            if constant.is_none() {
                left = self.at_run_time(left, ty);
            }
        }
        if matches!(operator, BinaryOperator::Divide | BinaryOperator::Remainder)
            && right.constant == Some(Known::Integer(0))
        {
            right = self.at_run_time(right, ty);
        }
        if is_native && constant.is_none() && (is_shift || !right.exact) {
            left = self.make_exact(left, ty);
        }
        let exact = left.exact || right.exact && !is_shift;
        if is_shift {
            right = match right.constant {
                Some(Known::Integer(count))
                    if right.text.starts_with(|first: char| first.is_ascii_digit()) && count < 64 =>
                {
                    Code::literal(count.to_string(), Known::Integer(count))
                }
                _ if kind.bits() < 32 || kind == IntKind::Int32 || !right.exact => right,
                _ => self.numeric_cast(right, ty, IntKind::Int32),
            };
        }
        self.narrowed(Code { constant, exact, ..infix(&left, precedence(operator, ty), &right) }, kind)
    }

    fn comparison(&mut self, comparison: Comparison, left: &Expression, right: &Expression) -> Code {
        let (ty, is_equality) = (&left.ty, matches!(comparison, Comparison::Eq | Comparison::Ne));
        let operator = precedence(BinaryOperator::Compare(comparison), ty);
        let a = self.natural(left);
        let b = if ty.is_nullable() { self.converted(right) } else { self.natural(right) };
        if *ty == Type::String && !is_equality {
            self.place.project.needs.helpers.set(true);
            let order = call(&self.place.static_member("MasterbeltText", "Compare"), &[a.text, b.text]);
            return infix(&Code::primary(order), operator, &Code::primary("0"));
        }
        let constant = a.constant.and(b.constant).map(|_| Known::Other);
        if a.text == b.text && constant.is_none() {
            self.place.allow(Warning::SelfComparison);
        }
        if exceeds_source(left, &b) || exceeds_source(right, &a) {
            self.place.allow(Warning::OutOfRange);
        }
        Code { constant, ..infix(&a, operator, &b) }
    }

    pub(super) fn cast(&mut self, operand: &Expression, ty: &Type) -> Code {
        let code = self.natural(operand);
        match ty {
            _ if operand.ty == *ty => code,
            // Mono turns a double into a native integer by way of 32 bits.
            Type::Int(kind @ (IntKind::Int | IntKind::Uint))
                if operand.ty == Type::Float && self.place.project.settings.unity =>
            {
                let wide = fixed_width(*kind);
                self.numeric_cast(self.numeric_cast(code, &operand.ty, wide), &Type::Int(wide), *kind)
            }
            Type::Int(kind) => self.numeric_cast(code, &operand.ty, *kind),
            Type::Float => {
                let constant = code.constant.map(|known| match known {
                    Known::Integer(value) => Known::Float(value as f64),
                    other => other,
                });
                Code { constant, ..code.cast("double") }
            }
            other => unlisted_feature(other),
        }
    }

    fn numeric_cast(&self, code: Code, from: &Type, to: IntKind) -> Code {
        let value = code.constant.and_then(|known| match known {
            Known::Integer(value) => Some(value),
            // Near the ends of a 64-bit range, C# rounds the bounds.
            Known::Float(value) => (value.abs() < 9e18).then_some(value as i128),
            Known::Other => None,
        });
        let to_name = self.place.ty(&Type::Int(to));
        match value.filter(|value| constant_range(to).contains(value)) {
            Some(value) => Code { constant: Some(Known::Integer(value)), ..code.cast(&to_name) },
            None if code.constant.is_some() => self.at_run_time(code, from).cast(&to_name),
            None => code.cast(&to_name),
        }
    }
}

/// Whether a widened value meets a constant that it can never be. C# looks through the casts.
fn exceeds_source(operand: &Expression, other: &Code) -> bool {
    let Some(Known::Integer(value)) = other.constant else { return false };
    match &operand.kind {
        ExpressionKind::Cast(source) => {
            matches!(source.ty, Type::Int(kind) if !constant_range(kind).contains(&value))
                || exceeds_source(source, other)
        }
        ExpressionKind::Unary { operator: UnaryOperator::Plus, operand } => exceeds_source(operand, other),
        _ => false,
    }
}
