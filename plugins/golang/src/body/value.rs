//! A printed expression, with what the Go compiler will make of it.

use super::Body;
use crate::syntax::{Expr, quoted};
use masterbelt_sdk::analysis::Scalar;
use masterbelt_sdk::ir::{Expression, Program, Type};

/// The value of a literal or a variant that Go takes for a constant.
pub fn literal_constant(program: &Program, literal: &Expression) -> Option<Scalar> {
    match Scalar::of_literal(program, literal)? {
        Scalar::Float(number) => float_constant(number),
        other => Some(other),
    }
}

/// Go's constants have no infinity and no negative zero.
pub fn float_constant(number: f64) -> Option<Scalar> {
    (number.is_finite() && (number != 0.0 || number.is_sign_positive())).then_some(Scalar::Float(number))
}

/// Go refuses a constant that its type cannot hold.
pub fn int_constant(number: i128, ty: &Type) -> Option<Scalar> {
    matches!(ty, Type::Int(kind) if kind.range().contains(&number)).then_some(Scalar::Int(number))
}

pub fn integer(number: i128) -> Expr {
    let digits = number.unsigned_abs().to_string().into();
    if number < 0 { Expr::unary("-", digits) } else { digits }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Typing {
    /// Go gives it the expression's type.
    Exact,
    /// A constant that takes its type from where it stands.
    Untyped,
    /// `nil` or a wrapper, which can be assigned to the expression's type.
    Assignable,
}

#[derive(Clone)]
pub struct Value {
    pub code: Expr,
    /// Its value, if Go takes it for a constant expression.
    pub constant: Option<Scalar>,
    pub typing: Typing,
}

impl Value {
    pub fn exact(code: impl Into<Expr>) -> Self {
        Self { code: code.into(), constant: None, typing: Typing::Exact }
    }

    pub fn literal(constant: Scalar) -> Self {
        let code = match &constant {
            Scalar::Bool(flag) => flag.to_string().into(),
            Scalar::Int(number) => integer(*number),
            Scalar::Float(number) if *number < 0.0 => Expr::unary("-", format!("{:?}", -number).into()),
            Scalar::Float(number) => format!("{number:?}").into(),
            Scalar::String(text) => quoted(text).into(),
        };
        Self { code, constant: Some(constant), typing: Typing::Untyped }
    }

    pub fn assignable(code: impl Into<Expr>) -> Self {
        Self { typing: Typing::Assignable, ..Self::exact(code) }
    }

    /// Whether `:=` would give a variable the type.
    pub fn infers(&self, ty: &Type) -> bool {
        match self.typing {
            Typing::Exact => true,
            Typing::Untyped => matches!(ty, Type::Bool | Type::Float | Type::String) || *ty == Type::INT,
            Typing::Assignable => false,
        }
    }

    pub fn is_nil(&self) -> bool {
        self.code == "nil".into()
    }
}

impl Body<'_> {
    pub(super) fn converted(&self, value: Value, ty: &Type) -> Value {
        Value { code: Expr::apply(self.package.ty(ty), [value.code]), typing: Typing::Exact, ..value }
    }

    /// The code for a place where Go infers the type from it.
    pub(super) fn typed(&self, value: Value, ty: &Type) -> Expr {
        if value.infers(ty) { value.code } else { self.converted(value, ty).code }
    }

    /// The same value, which Go then no longer takes for a constant.
    pub(super) fn at_run_time(&self, value: Value, ty: &Type) -> Value {
        Value::exact(Expr::apply("masterbeltValue", [self.typed(value, ty)]))
    }

    pub(super) fn define(&mut self, name: &str, ty: &Type, value: Value) {
        self.emit(match value {
            _ if value.infers(ty) => format!("{name} := {}", value.code),
            _ if value.is_nil() => format!("var {name} {}", self.package.ty(ty)),
            _ => format!("var {name} {} = {}", self.package.ty(ty), value.code),
        });
    }

    /// Evaluates a value now, into a new variable.
    pub(super) fn hold(&mut self, wanted: &str, ty: &Type, value: Value) -> Value {
        let name = self.scope.fresh(wanted);
        self.define(&name, ty, value);
        Value::exact(name)
    }
}
