//! Statements.

use super::Body;
use crate::file::Warning;
use crate::syntax::braced;
use masterbelt_sdk::analysis::{completes_normally, is_constant};
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::BinaryOperator::{Add, Multiply, Subtract};
use masterbelt_sdk::ir::{
    Block, Expression, ExpressionKind, LocalId, Statement, StatementKind, Type, unlisted_feature,
};
use std::rc::Rc;

impl Body<'_> {
    /// Writes the statements of a block, without its braces.
    pub(super) fn block(&mut self, block: &[Rc<Statement>], out: &mut CodeWriter) {
        self.nested(|body| {
            // A C# local is in scope from the start of its block.
            for statement in block {
                if let StatementKind::Let { local, .. } = statement.kind
                    && body.program[local].read
                {
                    body.declare(local);
                }
            }
            block.iter().for_each(|statement| body.statement(statement, out));
        });
        if block.split_last().is_some_and(|(_, before)| !completes_normally(before)) {
            self.place.allow(Warning::Unreachable);
        }
    }

    fn statement(&mut self, statement: &Statement, out: &mut CodeWriter) {
        match &statement.kind {
            StatementKind::Expression(value) => self.discard(value, out),
            StatementKind::Let { local, value } | StatementKind::Assign { local, value }
                if !self.program[local].read =>
            {
                self.discard(value, out);
            }
            StatementKind::Let { local, value } => {
                let code = if matches!(value.kind, ExpressionKind::Product(_)) {
                    self.natural(value)
                } else {
                    self.converted(value)
                };
                let ty = if code.exact { "var".to_owned() } else { self.place.ty(&self.program[local].ty) };
                emit!(out, "{ty} {} = {code};", self.locals[local]);
            }
            StatementKind::Assign { local, value } => self.assign(*local, value, out),
            StatementKind::Return(Some(value)) if value.ty == Type::Void => {
                emit!(out, "{};\nreturn;", self.natural(value))
            }
            StatementKind::Return(Some(value)) => emit!(out, "return {};", self.converted(value)),
            StatementKind::Return(None) => out.line("return;"),
            StatementKind::If { condition, then, otherwise } => {
                self.branches("if", condition, then, otherwise, out)
            }
            StatementKind::For { iteration, body } => self.for_loop(iteration, body, out),
            StatementKind::Match { subject, arms } => self.match_statement(subject, arms, out),
            StatementKind::Break => out.line("break;"),
            StatementKind::Continue => out.line("continue;"),
            StatementKind::Fail(message) => {
                emit!(
                    out,
                    "throw new {}({});",
                    self.place.library("InvalidOperationException"),
                    self.converted(message)
                );
            }
            other => unlisted_feature(other),
        }
    }

    fn assign(&mut self, local: LocalId, value: &Expression, out: &mut CodeWriter) {
        let (code, name) = (self.converted(value), &self.locals[&local].text);
        if code.text == *name {
            self.place.allow(Warning::SelfAssignment);
        }
        if let ExpressionKind::Binary { operator: operator @ (Add | Subtract | Multiply), left, .. } =
            &value.kind
            && left.kind == ExpressionKind::Local(local)
            && let Some(operand) = code.text.strip_prefix(&format!("{name} {} ", operator.symbol()))
        {
            return emit!(out, "{name} {}= {operand};", operator.symbol());
        }
        emit!(out, "{name} = {code};");
    }

    /// Evaluates an expression for what it does, and so that the locals in it count as used.
    pub(super) fn discard(&mut self, value: &Expression, out: &mut CodeWriter) {
        match value.kind {
            ExpressionKind::Call { .. } | ExpressionKind::CallValue { .. } | ExpressionKind::ToList(_) => {
                emit!(out, "{};", self.natural(value));
            }
            _ if is_constant(value) => {}
            _ => emit!(out, "_ = {};", self.natural(value)),
        }
    }

    fn branches(
        &mut self,
        keyword: &str,
        condition: &Expression,
        then: &Block,
        otherwise: &Block,
        out: &mut CodeWriter,
    ) {
        let condition = self.converted(condition);
        if condition.constant.is_some() {
            self.place.allow(Warning::Unreachable);
        }
        braced(out, format_args!("{keyword} ({condition})"), |out| self.block(then, out));
        match &otherwise[..] {
            [] => {}
            [only] if let StatementKind::If { condition, then, otherwise } = &only.kind => {
                self.branches("else if", condition, then, otherwise, out);
            }
            _ => braced(out, "else", |out| self.block(otherwise, out)),
        }
    }
}
