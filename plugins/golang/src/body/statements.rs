//! Statements other than loops and matches.

use super::Body;
use crate::syntax::{Expr, Stmt, falls_through};
use masterbelt_sdk::analysis::own_effects;
use masterbelt_sdk::ir::*;
use std::rc::Rc;

impl Body<'_> {
    pub(super) fn block(&mut self, block: &[Rc<Statement>]) -> Vec<Stmt> {
        self.nested(|body| body.run(block)).0
    }

    /// Adds statements to the current block. Those that `go vet` would call unreachable are left out.
    pub(super) fn run(&mut self, block: &[Rc<Statement>]) {
        let mut declared = Vec::new();
        for statement in block {
            self.statement(statement);
            if let StatementKind::Let { local, .. } = statement.kind {
                declared.push((self.statements.len(), local));
            }
            if !falls_through(&self.statements) {
                break;
            }
        }
        for (position, local) in declared.into_iter().rev().filter(|(_, local)| !self.read.contains(local)) {
            self.statements.insert(position, Stmt::Line(format!("_ = {}", self.local_name(local))));
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Expression(expression) => self.discard(expression),
            StatementKind::Let { local, value } => self.let_statement(*local, value),
            StatementKind::Assign { local, value } => self.assignment(*local, value),
            StatementKind::Return(value) => self.return_statement(value.as_deref()),
            StatementKind::If { condition, then, otherwise } => {
                let header = self.value(condition).code.in_header().to_string();
                let (then, otherwise) = (self.block(then), self.block(otherwise));
                self.statements.push(Stmt::If { header, then, otherwise });
            }
            StatementKind::For { iteration, body } => self.for_loop(iteration, body),
            StatementKind::Match { subject, arms } => self.match_statement(subject, arms),
            StatementKind::Break => self.break_statement(),
            StatementKind::Continue => self.statements.push(Stmt::Jump("continue".into())),
            StatementKind::Fail(message) => {
                let error = Expr::apply("errors.New", [self.value(message).code]);
                self.statements.push(self.failure(error));
            }
            other => unlisted_feature(other),
        }
    }

    fn let_statement(&mut self, local: LocalId, value: &Expression) {
        if own_effects(self.program, value).failable
            && value.ty != Type::Void
            && let Some(call) = self.call(value)
        {
            let name = self.declare(local);
            return self.receive(&name, call);
        }
        let value = self.value(value);
        let name = self.declare(local);
        self.define(&name, &self.program[local].ty, value);
    }

    fn assignment(&mut self, local: LocalId, value: &Expression) {
        let name = self.local_name(local);
        let is_target =
            |code: &Expr| matches!(code, Expr::Atom(text) | Expr::Volatile(text) if *text == name);
        let line = match self.value(value).code {
            // `go vet` reports an assignment of a variable to itself.
            code if is_target(&code) => format!("_ = {name}"),
            Expr::Binary(left, operator, right) if is_target(&left) && value.ty != Type::Bool => {
                match (operator, right.without_parentheses()) {
                    ("+" | "-", one) if *one == "1".into() => format!("{name}{operator}{operator}"),
                    (_, right) => format!("{name} {operator}= {right}"),
                }
            }
            code => format!("{name} = {code}"),
        };
        self.emit(line);
    }

    fn return_statement(&mut self, value: Option<&Expression>) {
        let mut results = Vec::new();
        match value {
            Some(value) if value.ty != self.frame.returns && self.frame.returns == Type::Void => {
                self.discard(value)
            }
            Some(value) if own_effects(self.program, value).failable => {
                let call = self.call(value).map(|call| call.code);
                return self.statements.push(Stmt::Return(Vec::from_iter(call)));
            }
            Some(value) if value.ty == Type::Void => self.discard(value),
            Some(value) => results.push(self.value(value).code),
            None => {}
        }
        results.extend(self.frame.failable.then(|| "nil".into()));
        self.statements.push(Stmt::Return(results));
    }
}
