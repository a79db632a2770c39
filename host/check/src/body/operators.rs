//! Operators, which are methods of their left operand.

use super::expressions::without_parentheses;
use crate::checker::Checker;
use crate::codes;
use crate::model::Place;
use crate::tree::{Expr, ExprKind};
use crate::types::{BOOL, ERROR, Kind, Ty};
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::{BinaryOperator as Binary, Comparison, UnaryOperator as Unary};
use masterbelt_syntax::ast::{self, LiteralValue};
use masterbelt_syntax::{SyntaxKind, SyntaxToken};

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Unary(Unary),
    Binary(Binary),
}

const EQUAL: Binary = Binary::Compare(Comparison::Eq);
const NOT_EQUAL: Binary = Binary::Compare(Comparison::Ne);

/// Each operator with its token and its method.
const OPERATORS: [(Operator, SyntaxKind, &str); 19] = [
    (Operator::Unary(Unary::Not), SyntaxKind::Bang, "not"),
    (Operator::Unary(Unary::Plus), SyntaxKind::Plus, "plus"),
    (Operator::Unary(Unary::Minus), SyntaxKind::Minus, "minus"),
    (Operator::Binary(Binary::Add), SyntaxKind::Plus, "add"),
    (Operator::Binary(Binary::Subtract), SyntaxKind::Minus, "sub"),
    (Operator::Binary(Binary::Multiply), SyntaxKind::Star, "mul"),
    (Operator::Binary(Binary::Divide), SyntaxKind::Slash, "div"),
    (Operator::Binary(Binary::Remainder), SyntaxKind::Percent, "mod"),
    (Operator::Binary(EQUAL), SyntaxKind::EqualEqual, "eql"),
    (Operator::Binary(NOT_EQUAL), SyntaxKind::BangEqual, "neq"),
    (Operator::Binary(Binary::Compare(Comparison::Lt)), SyntaxKind::Less, "lt"),
    (Operator::Binary(Binary::Compare(Comparison::Le)), SyntaxKind::LessEqual, "lteq"),
    (Operator::Binary(Binary::Compare(Comparison::Gt)), SyntaxKind::Greater, "gt"),
    (Operator::Binary(Binary::Compare(Comparison::Ge)), SyntaxKind::GreaterEqual, "gteq"),
    (Operator::Binary(Binary::And), SyntaxKind::Ampersand, "and"),
    (Operator::Binary(Binary::Or), SyntaxKind::Pipe, "or"),
    (Operator::Binary(Binary::Xor), SyntaxKind::Caret, "xor"),
    (Operator::Binary(Binary::ShiftLeft), SyntaxKind::ShiftLeft, "lshift"),
    (Operator::Binary(Binary::ShiftRight), SyntaxKind::ShiftRight, "rshift"),
];

impl Operator {
    pub fn named(method: &str) -> Option<Self> {
        OPERATORS.iter().find(|(.., name)| *name == method).map(|(operator, ..)| *operator)
    }

    fn of_token(token: &SyntaxToken, is_unary: bool) -> Option<Self> {
        let mut known =
            OPERATORS.iter().filter(|(operator, ..)| matches!(operator, Self::Unary(_)) == is_unary);
        known.find(|(_, kind, _)| *kind == token.kind()).map(|(operator, ..)| *operator)
    }

    pub fn method(self) -> &'static str {
        OPERATORS.iter().find(|(operator, ..)| *operator == self).map_or("", |(.., name)| name)
    }
}

/// Whether it is made of integer literals alone, and so takes its type from around it.
pub fn is_untyped_integer(node: Option<ast::Expr>) -> bool {
    match without_parentheses(node) {
        Some(ast::Expr::Literal(literal)) => matches!(literal.value(), Some(LiteralValue::Integer(_))),
        Some(ast::Expr::Unary(unary)) => is_untyped_integer(unary.operand()),
        Some(ast::Expr::Binary(binary)) => {
            let operator = binary.operator_token().and_then(|token| Operator::of_token(&token, false));
            !matches!(operator, Some(Operator::Binary(Binary::Compare(_))))
                && is_untyped_integer(binary.right())
                && is_untyped_integer(binary.left())
        }
        _ => false,
    }
}

/// The number that a minus sign stands directly before.
pub fn negated_number(node: &ast::UnaryExpr) -> Option<ast::Literal> {
    let Some(ast::Expr::Literal(literal)) = node.operand() else { return None };
    let is_number = matches!(literal.value(), Some(LiteralValue::Integer(_) | LiteralValue::Float(_)));
    (is_number && node.operator() == Some(ast::UnaryOperator::Minus)).then_some(literal)
}

/// Whether a literal cannot be checked without a type from around it.
fn needs_context(node: &Option<ast::Expr>) -> bool {
    matches!(node, Some(ast::Expr::Collection(collection)) if collection.items().next().is_none())
}

impl Checker<'_> {
    pub(super) fn has_operator(&self, ty: Ty, operator: Operator) -> bool {
        use Binary::*;
        match (operator, self.types.kind(ty)) {
            (Operator::Unary(Unary::Not), kind) => *kind == Kind::Bool,
            (Operator::Unary(Unary::Minus), Kind::Int(kind)) => kind.is_signed(),
            (Operator::Unary(_), _) => self.types.is_numeric(ty),
            (Operator::Binary(EQUAL | NOT_EQUAL), _) => self.types.has_equality(ty),
            (Operator::Binary(_), Kind::Int(_))
            | (Operator::Binary(Add | Subtract | Multiply | Divide | Compare(_)), Kind::Float)
            | (Operator::Binary(And | Or | Xor), Kind::Bool)
            | (Operator::Binary(Add | Compare(_)), Kind::String)
            | (Operator::Binary(Add), Kind::List(_) | Kind::Map(..)) => true,
            _ => false,
        }
    }

    pub(super) fn unary(&mut self, node: &ast::UnaryExpr, hint: Option<Ty>, at: Place) -> Expr {
        if let Some(literal) = negated_number(node) {
            return self.literal(&literal, true, hint, at);
        }
        let operand = self.value(node.operand(), hint.filter(|_| is_untyped_integer(node.operand())));
        self.operate(operand, node.operator_token(), None, at)
    }

    pub(super) fn binary(&mut self, node: &ast::BinaryExpr, hint: Option<Ty>, at: Place) -> Expr {
        let token = node.operator_token();
        let operator = token.as_ref().and_then(|token| Operator::of_token(token, false));
        let hint = hint.filter(|_| !matches!(operator, Some(Operator::Binary(Binary::Compare(_)))));
        let Some(right) = node.right() else {
            self.check_stranded(node.left());
            return Expr::error(at);
        };
        // In `1 + level` the literal takes its type from the right, as it does from the left in `level + 1`.
        let is_led_by_right = !is_untyped_integer(node.right())
            && !needs_context(&node.right())
            && (needs_context(&node.left()) || is_untyped_integer(node.left()));
        let left_hint = if is_led_by_right { Some(self.check_early(&right)) } else { hint };
        let left = self.value(node.left(), left_hint);
        self.operate(left, token, Some(right), at)
    }

    fn operate(
        &mut self,
        left: Expr,
        token: Option<SyntaxToken>,
        right: Option<ast::Expr>,
        at: Place,
    ) -> Expr {
        let operator = token.as_ref().and_then(|token| Operator::of_token(token, right.is_none()));
        if let (Some(operator), Some(token), false) = (operator, token, left.ty == ERROR) {
            let token_at = self.place(token.text_range().into());
            let product = self.types.as_product(left.ty).map(|applied| &self.model.products[applied.product]);
            if let Some(methods) =
                product.and_then(|product| product.overloads.get(operator.method())).cloned()
            {
                return self.call_method(left, &methods, Vec::from_iter(right), token_at, at);
            }
            if self.has_operator(left.ty, operator) {
                return self.built_in_operator(left, operator, Vec::from_iter(right), token_at, at);
            }
            if !product.is_some_and(|product| self.is_damaged(product.head.whole)) {
                let mut error = codes::unknown_member(self.show(left.ty), operator.method())
                    .with_note(codes::operator_is_method(token.text(), operator.method()));
                error = self
                    .missing_operator_advice(&left, operator)
                    .into_iter()
                    .fold(error, Diagnostic::with_note);
                self.report(error, token_at);
            }
        }
        self.check_stranded(right);
        Expr::error(at)
    }

    pub(super) fn built_in_operator(
        &mut self,
        left: Expr,
        operator: Operator,
        arguments: Vec<ast::Expr>,
        name: Place,
        at: Place,
    ) -> Expr {
        let own = left.ty;
        let mut given: Vec<_> = arguments.into_iter().map(|node| self.value(Some(node), Some(own))).collect();
        let types: Vec<_> = given.iter().map(|value| value.ty).collect();
        match (operator, given.pop().filter(|_| given.is_empty())) {
            (Operator::Unary(operator), _) if types.is_empty() => {
                return Expr { kind: ExprKind::Unary(operator, Box::new(left)), ty: own, at };
            }
            (Operator::Binary(operator), Some(right)) => {
                let is_widened = matches!(operator, EQUAL | NOT_EQUAL)
                    && self.types.has_equality(right.ty)
                    && !self.types.is_assignable(right.ty, own);
                let ty = if is_widened { right.ty } else { own };
                if self.types.is_assignable(own, ty) && self.types.is_assignable(right.ty, ty) {
                    let operands = Box::new([self.convert(left, ty), self.convert(right, ty)]);
                    let ty = if matches!(operator, Binary::Compare(_)) { BOOL } else { ty };
                    return Expr { kind: ExprKind::Binary(operator, operands), ty, at };
                }
            }
            _ => {}
        }
        let expected = if matches!(operator, Operator::Unary(_)) { String::new() } else { self.show(own) };
        let mut error = codes::overload_no_match(
            self.show(own),
            self.text(name),
            self.show_all(&types),
            format!("({expected})"),
        );
        if let [actual] = types[..] {
            // Making the float an integer would cut off its fraction.
            let is_mixed =
                matches!(self.types.kind(own), Kind::Int(_)) && *self.types.kind(actual) == Kind::Float;
            error = if is_mixed {
                error.with_note(codes::mixed_arithmetic())
            } else {
                self.with_advice(error, actual, own)
            };
        }
        self.refuse(error, at)
    }
}
