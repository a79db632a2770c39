//! The entry points for checking an expression.

use super::Resolved;
use crate::checker::Checker;
use crate::codes;
use crate::model::Place;
use crate::tree::{Expr, ExprKind};
use crate::types::{ERROR, Kind, Ty, VOID};
use masterbelt_diagnostics::Diagnostic;
use masterbelt_syntax::ast;

pub fn without_parentheses(mut node: Option<ast::Expr>) -> Option<ast::Expr> {
    while let Some(ast::Expr::Paren(outer)) = &node {
        node = outer.inner();
    }
    node
}

impl Checker<'_> {
    /// The hint is the type that is wanted. Literals adopt it, and nothing enforces it.
    pub fn expression(&mut self, node: Option<ast::Expr>, hint: Option<Ty>) -> Expr {
        let Some(node) = node else { return Expr::error(self.place(0..0)) };
        let at = self.at(&node);
        if let Some(early) = self.frame.checked_early.remove(&at) {
            return early;
        }
        let checked = self.deeper(at, |checker| checker.expression_of_kind(node, hint, at));
        let checked = checked.unwrap_or(Expr::error(at));
        self.note_type(checked.ty);
        checked
    }

    fn expression_of_kind(&mut self, node: ast::Expr, hint: Option<Ty>, at: Place) -> Expr {
        match node {
            ast::Expr::Literal(literal) => self.literal(&literal, false, hint, at),
            ast::Expr::Paren(outer) => self.expression(outer.inner(), hint),
            ast::Expr::Unary(unary) => self.unary(&unary, hint, at),
            ast::Expr::Binary(binary) => self.binary(&binary, hint, at),
            ast::Expr::Collection(collection) => self.collection(&collection, hint, at),
            ast::Expr::Product(product) => self.product_literal(&product, hint, at),
            ast::Expr::Function(function) => self.function_literal(&function, hint, at),
            ast::Expr::Call(call) => self.call(&call, at),
            ast::Expr::Cast(cast) => {
                let target = cast.ty().map(|ty| (self.named_type(&ty), self.at(&ty)));
                self.cast(target.unwrap_or((ERROR, at)), cast.value(), at)
            }
            ast::Expr::Name(_) | ast::Expr::SelfValue(_) | ast::Expr::Member(_) => {
                let resolved = self.resolve(Some(node));
                self.as_value(resolved, hint, at)
            }
        }
    }

    /// An expression that must have a value.
    pub fn value(&mut self, node: Option<ast::Expr>, hint: Option<Ty>) -> Expr {
        let value = self.expression(node, hint);
        self.refusing_void(value)
    }

    pub(super) fn refusing_void(&mut self, value: Expr) -> Expr {
        if value.ty == VOID { self.refuse(codes::void_value(), value.at) } else { value }
    }

    /// Reports an error, and gives what stands in for the expression.
    pub(super) fn refuse(&mut self, error: Diagnostic, at: Place) -> Expr {
        self.report(error, at);
        Expr::error(at)
    }

    /// A value of type `ty`. `mismatch` is given the expected and the actual type.
    pub fn expect(
        &mut self,
        node: Option<ast::Expr>,
        ty: Ty,
        mismatch: impl FnOnce(String, String) -> Diagnostic,
    ) -> Expr {
        let value = self.value(node, Some(ty));
        self.coerce(value, ty, mismatch)
    }

    pub fn coerce(
        &mut self,
        value: Expr,
        ty: Ty,
        mismatch: impl FnOnce(String, String) -> Diagnostic,
    ) -> Expr {
        if !self.types.is_assignable(value.ty, ty) {
            let error = self.with_advice(mismatch(self.show(ty), self.show(value.ty)), value.ty, ty);
            self.report(error, value.at);
        }
        self.convert(value, ty)
    }

    pub(super) fn convert(&mut self, value: Expr, ty: Ty) -> Expr {
        if value.ty == ty {
            return value;
        }
        self.note_conversion(value.ty, ty);
        self.note_type(ty);
        Expr { at: value.at, kind: ExprKind::Convert(Box::new(value)), ty }
    }

    /// Adds what would turn a value of one type into the other, where that is plain.
    pub(super) fn with_advice(&self, error: Diagnostic, actual: Ty, expected: Ty) -> Diagnostic {
        let types = &self.types;
        let wanted = types.nullable_base(expected).unwrap_or(expected);
        let is_enum = matches!(types.kind(actual), Kind::Enum(_));
        if types.nullable_base(actual).is_some_and(|base| types.is_assignable(base, expected)) {
            error.with_note(codes::may_be_null())
        } else if types.is_numeric(wanted) && (types.is_numeric(actual) || is_enum) {
            error.with_note(codes::use_cast(self.show(wanted)))
        } else {
            error
        }
    }

    /// Still checks expressions whose place has been found wrong, for the index and for their own mistakes.
    pub(super) fn check_stranded(&mut self, nodes: impl IntoIterator<Item = ast::Expr>) {
        for node in nodes {
            self.expression(Some(node), Some(ERROR));
        }
    }

    pub(super) fn as_value(&mut self, resolved: Resolved, hint: Option<Ty>, at: Place) -> Expr {
        match resolved {
            Resolved::Value(value) => value,
            Resolved::Master(master) => self.all_rows(master, at),
            Resolved::Function(function) => self.function_value(function, None, at),
            Resolved::Methods(receiver, methods) => self.bound_method(receiver, &methods, hint, at),
            Resolved::Range => Expr { kind: ExprKind::RangeValue, ty: self.range_type(), at },
            Resolved::Type(ERROR) => Expr::error(at),
            Resolved::Type(_) => self.refuse(codes::type_used_as_value(self.text(at)), at),
            Resolved::Operator(..)
            | Resolved::Scope(..)
            | Resolved::Stage(..)
            | Resolved::ToList(_)
            | Resolved::BuiltIn(..) => {
                let name = self.text(at).rsplit('.').next().unwrap_or_default().trim();
                self.refuse(codes::call_required(name), at)
            }
        }
    }
}
