//! Operators and casts.
//!
//! Go works out constant expressions exactly, and refuses some that the language only fails on when they
//! run. So each operator follows the constants as Go will, and hides them from it where the two differ.

use super::Body;
use super::value::{Typing, Value, float_constant, int_constant};
use crate::syntax::{Expr, Stmt};
use masterbelt_sdk::analysis::{Scalar, fold_floats, fold_integers};
use masterbelt_sdk::ir::{BinaryOperator as Binary, *};
use std::collections::HashSet;
use std::rc::Rc;

impl Body<'_> {
    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: &Expression) -> Value {
        let mut value = self.value(operand);
        let (symbol, constant) = match (operator, &value.constant) {
            (UnaryOperator::Plus, _) => return value,
            (UnaryOperator::Not, Some(Scalar::Bool(flag))) => ("!", Some(Scalar::Bool(!flag))),
            (UnaryOperator::Not, _) => ("!", None),
            (UnaryOperator::Minus, Some(Scalar::Int(number))) => ("-", int_constant(-number, &operand.ty)),
            (UnaryOperator::Minus, Some(Scalar::Float(number))) => ("-", float_constant(-number)),
            (UnaryOperator::Minus, _) => ("-", None),
        };
        if value.constant.is_some() && constant.is_none() {
            value = self.at_run_time(value, &operand.ty);
        }
        Value { code: Expr::unary(symbol, value.code), constant, typing: value.typing }
    }

    pub(super) fn cast(&mut self, operand: &Expression, ty: &Type) -> Value {
        let value = self.value(operand);
        if operand.ty == *ty {
            return value;
        }
        let mut value = without_rounding(operand, value);
        let constant = match (&value.constant, ty) {
            (Some(Scalar::Int(number)), Type::Float) => float_constant(*number as f64),
            (Some(Scalar::Int(number)), _) => int_constant(*number, ty),
            // Beyond this, the shortest digits of a float are not its exact value.
            (Some(Scalar::Float(number)), _) if number.fract() == 0.0 && number.abs() < 1e15 => {
                int_constant(*number as i128, ty)
            }
            _ => None,
        };
        if value.constant.is_some() && constant.is_none() {
            value = self.at_run_time(value, &operand.ty);
        }
        self.converted(Value { constant, ..value }, ty)
    }

    pub(super) fn binary(
        &mut self,
        operator: Binary,
        left: &Rc<Expression>,
        right: &Rc<Expression>,
    ) -> Value {
        let ty = &left.ty;
        match (operator, ty) {
            (Binary::And, Type::Bool) => return self.short_circuit("&&", left, right),
            (Binary::Or, Type::Bool) => return self.short_circuit("||", left, right),
            (Binary::Add, Type::List(_)) => {
                return Value::exact(Expr::apply("masterbeltListAdd", self.codes([left, right])));
            }
            (Binary::Add, Type::Map(..)) => {
                return Value::exact(Expr::apply("masterbeltMapAdd", self.codes([left, right])));
            }
            _ => {}
        }
        let Ok([mut first, mut second]) = <[Value; 2]>::try_from(self.operands([left, right])) else {
            unreachable!("two operands give two values")
        };
        if !matches!(operator, Binary::Add | Binary::Subtract) {
            (first, second) = (without_rounding(left, first), without_rounding(right, second));
        }
        match (operator, ty) {
            (Binary::Compare(comparison), _) => self.compare(first, comparison, second, ty),
            (Binary::Xor, Type::Bool) => self.compare(first, Comparison::Ne, second, ty),
            (_, Type::Int(_) | Type::Float | Type::String) => self.arithmetic(first, operator, second, ty),
            other => unlisted_feature(other),
        }
    }

    fn arithmetic(&mut self, mut left: Value, operator: Binary, mut right: Value, ty: &Type) -> Value {
        let constants = left.constant.as_ref().zip(right.constant.as_ref());
        let constant = constants.and_then(|(left, right)| fold(left, operator, right, ty));
        let is_shift = matches!(operator, Binary::ShiftLeft | Binary::ShiftRight);
        let is_refused = match (&right.constant, ty) {
            (Some(Scalar::Int(count)), Type::Int(kind)) if is_shift => {
                !(0..kind.bits().into()).contains(count)
            }
            (Some(Scalar::Int(0)), _) => matches!(operator, Binary::Divide | Binary::Remainder),
            _ => false,
        };
        if is_refused || (constants.is_some() && constant.is_none()) {
            right = self.at_run_time(right, ty);
        }
        // An untyped constant would be shifted in the type of its context, and added without rounding.
        let needs_type =
            if is_shift { constant.is_none() } else { *ty == Type::Float && right.typing == Typing::Untyped };
        if left.typing == Typing::Untyped && needs_type {
            left = self.converted(left, ty);
        }
        let typing = if is_shift || right.typing == Typing::Untyped { left.typing } else { Typing::Exact };
        let value = Value { code: left.code.binary(operator.symbol(), right.code), constant, typing };
        if (operator, ty) == (Binary::Multiply, &Type::Float) && value.constant.is_none() {
            // Without the conversion, Go may fuse the product with a later sum and skip its rounding.
            return self.converted(value, ty);
        }
        value
    }

    pub(super) fn compare(
        &mut self,
        mut left: Value,
        comparison: Comparison,
        right: Value,
        ty: &Type,
    ) -> Value {
        if left.typing == Typing::Assignable && right.typing == Typing::Assignable {
            left = self.converted(left, ty);
        }
        let constants = left.constant.as_ref().zip(right.constant.as_ref());
        let constant = constants.and_then(|(left, right)| left.compare(comparison, right));
        let other = match (&left.constant, &right.constant) {
            _ if !matches!(comparison, Comparison::Eq | Comparison::Ne) => None,
            (_, Some(_)) => Some(left.code.to_string()),
            (Some(_), None) => Some(right.code.to_string()),
            (None, None) => None,
        };
        let code = left.code.binary(comparison.symbol(), right.code);
        self.compared_with_constant.extend(other.map(|other| (code.to_string(), other)));
        Value { constant: constant.map(Scalar::Bool), ..Value::exact(code) }
    }

    fn short_circuit(&mut self, symbol: &'static str, left: &Expression, right: &Expression) -> Value {
        let left = self.value(left);
        let (mut statements, right) = self.apart(|body| body.value(right));
        if statements.is_empty() {
            return self.logical(left, symbol, right);
        }
        let result = self.hold(if symbol == "&&" { "both" } else { "either" }, &Type::Bool, left);
        statements.push(Stmt::Line(format!("{} = {}", result.code, right.code)));
        let negation = if symbol == "&&" { "" } else { "!" };
        self.statements.push(Stmt::when(format!("{negation}{}", result.code), statements));
        result
    }

    /// `&&` or `||`. `go vet` reports a chain that repeats a term, or asks one value to equal two constants.
    pub(super) fn logical(&self, left: Value, symbol: &'static str, mut right: Value) -> Value {
        let suspect = if symbol == "&&" { "==" } else { "!=" };
        let marks = |chain: &Expr| -> HashSet<(bool, String)> {
            let mut marks = HashSet::new();
            let mut pending = vec![chain];
            while let Some(term) = pending.pop().map(Expr::without_parentheses) {
                match term {
                    Expr::Binary(left, operator, right) if *operator == symbol => {
                        pending.extend([&**left, &**right])
                    }
                    _ if term.any(&|part| matches!(part, Expr::Call { runs_code: true, .. })) => {}
                    _ => {
                        let text = term.to_string();
                        if matches!(term, Expr::Binary(_, operator, _) if *operator == suspect) {
                            marks.extend(
                                self.compared_with_constant.get(&text).map(|other| (true, other.clone())),
                            );
                        }
                        marks.insert((false, text));
                    }
                }
            }
            marks
        };
        if !marks(&left.code).is_disjoint(&marks(&right.code)) {
            right = self.at_run_time(right, &Type::Bool);
        }
        let constant = match (&left.constant, &right.constant) {
            (Some(Scalar::Bool(left)), Some(Scalar::Bool(right))) => {
                Some(Scalar::Bool(if symbol == "&&" { *left && *right } else { *left || *right }))
            }
            _ => None,
        };
        Value { constant, ..Value::exact(left.code.binary(symbol, right.code)) }
    }
}

/// Drops the conversion around a product of floats, where no sum could fuse with it.
fn without_rounding(expression: &Expression, value: Value) -> Value {
    let is_product = matches!(expression.kind, ExpressionKind::Binary { operator: Binary::Multiply, .. });
    match value.code {
        Expr::Call { mut arguments, .. } if is_product && expression.ty == Type::Float => {
            Value { code: arguments.remove(0), ..value }
        }
        _ => value,
    }
}

/// Nothing where Go would refuse the constant expression, or give another result than at run time.
fn fold(left: &Scalar, operator: Binary, right: &Scalar, ty: &Type) -> Option<Scalar> {
    match (left, right, ty) {
        (Scalar::String(left), Scalar::String(right), _) => Some(Scalar::String(format!("{left}{right}"))),
        (Scalar::Float(left), Scalar::Float(right), _) => {
            float_constant(fold_floats(*left, operator, *right)?)
        }
        (Scalar::Int(left), Scalar::Int(right), Type::Int(kind)) => {
            fold_integers(*left, operator, *right, *kind).map(Scalar::Int)
        }
        _ => None,
    }
}
