//! Blocks, variables and branches.

use super::{Body, is_literal, narrows_on_assignment};
use crate::syntax::{Code, Precedence, call, writer};
use masterbelt_sdk::analysis::{is_constant, walk};
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::*;
use std::rc::Rc;

impl Body<'_> {
    pub(super) fn lines(&mut self, block: &[Rc<Statement>]) -> String {
        let mut out = writer();
        self.block(block, &mut out);
        out.finish()
    }

    pub(super) fn block(&mut self, block: &[Rc<Statement>], out: &mut CodeWriter) {
        self.nested(|body| block.iter().for_each(|statement| body.statement(statement, out)));
    }

    fn statement(&mut self, statement: &Statement, out: &mut CodeWriter) {
        match &statement.kind {
            StatementKind::Expression(value) => self.discard(value, out),
            StatementKind::Let { local, value } if self.program[local].read => {
                let code = self.expression(value);
                let is_inferred = (code.exact || is_literal(value)) && !self.may_be_circular(value);
                self.declare(*local, &self.program[local].name, code, is_inferred, out);
            }
            StatementKind::Assign { local, value } if self.locals.contains_key(local) => {
                self.assign(*local, value, out)
            }
            StatementKind::Let { value, .. } | StatementKind::Assign { value, .. } => {
                self.discard(value, out)
            }
            StatementKind::Return(None) => out.line("return;"),
            StatementKind::Return(Some(value)) => emit!(out, "return {};", self.expression(value).text),
            StatementKind::If { condition, then, otherwise } => {
                self.branches(condition, then, otherwise, out)
            }
            StatementKind::For { iteration, body } => self.for_loop(iteration, body, out),
            StatementKind::Match { subject, arms } => self.match_chain(subject, arms, out),
            StatementKind::Break => out.line("break;"),
            StatementKind::Continue => out.line("continue;"),
            StatementKind::Fail(message) => {
                let message = self.expression(message).text;
                emit!(out, "throw new {};", call(&self.place.global("Error"), &[message]));
            }
            other => unlisted_feature(other),
        }
    }

    /// Evaluates an expression whose value nothing reads. What it names still counts as used.
    pub(super) fn discard(&mut self, value: &Expression, out: &mut CodeWriter) {
        if is_constant(value) {
            return;
        }
        let code = self.expression(value);
        match value.kind {
            ExpressionKind::Call { .. } | ExpressionKind::CallValue { .. } => emit!(out, "{};", code.text),
            _ => emit!(out, "void {};", code.at(Precedence::Unary)),
        }
    }

    /// In a loop, the compiler may need a variable's type to infer that very type, through a variable that
    /// is narrowed by what a later statement assigns.
    pub(super) fn may_be_circular(&self, value: &Expression) -> bool {
        self.is_in_loop
            && walk(value).expressions().any(|part| match part.kind {
                ExpressionKind::Local(id) => self.program[id].assigned && narrows_on_assignment(&part.ty),
                _ => false,
            })
    }

    pub(super) fn declare(
        &mut self,
        id: LocalId,
        wanted: &str,
        value: Code,
        is_inferred: bool,
        out: &mut CodeWriter,
    ) {
        let (local, name) = (&self.program[id], self.name(id, wanted));
        let annotation = if is_inferred { String::new() } else { format!(": {}", self.place.ty(&local.ty)) };
        // The name may have been another local's, in a block that has ended.
        self.narrowed.remove(&(name.clone(), local.ty.clone()));
        if !value.exact && (narrows_on_assignment(&local.ty) || (is_inferred && !local.assigned)) {
            self.narrow(&name, &local.ty);
        }
        emit!(out, "{} {name}{annotation} = {};", if local.assigned { "let" } else { "const" }, value.text);
    }

    fn assign(&mut self, id: LocalId, value: &Expression, out: &mut CodeWriter) {
        let name = self.locals[&id].text.clone();
        if let ExpressionKind::Binary {
            operator: operator @ (BinaryOperator::Add | BinaryOperator::Subtract),
            left,
            right,
        } = &value.kind
            && left.kind == ExpressionKind::Local(id)
            && matches!(value.ty, Type::Int(_) | Type::Float | Type::String)
        {
            return emit!(out, "{name} {}= {};", operator.symbol(), self.unsigned_zero(right).text);
        }
        let code = self.expression(value);
        if !code.exact && narrows_on_assignment(&value.ty) {
            self.narrow(&name, &value.ty);
        }
        emit!(out, "{name} = {};", code.text);
    }

    fn branches(
        &mut self,
        condition: &Expression,
        then: &Block,
        mut otherwise: &Block,
        out: &mut CodeWriter,
    ) {
        out.open(format_args!("if ({}) {{", self.expression(condition).text));
        self.block(then, out);
        while let [only] = &otherwise[..]
            && let StatementKind::If { condition, then, otherwise: rest } = &only.kind
        {
            out.reopen(format_args!("}} else if ({}) {{", self.expression(condition).text));
            self.block(then, out);
            otherwise = rest;
        }
        if !otherwise.is_empty() {
            out.reopen("} else {");
            self.block(otherwise, out);
        }
        out.close("}");
    }
}
