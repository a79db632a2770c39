//! Statements other than `match`.

use super::{Exit, expressions::without_parentheses};
use crate::checker::Checker;
use crate::codes;
use crate::model::{LocalId, LocalKind, Meaning, Place, Space};
use crate::tree::{Block, Expr, ExprKind, Statement, StatementKind};
use crate::types::{BOOL, ERROR, Kind, STRING, VOID};
use masterbelt_syntax::ast::{self, HasName};

impl Checker<'_> {
    pub fn block(&mut self, node: Option<ast::Block>) -> Block {
        let mut block = Vec::new();
        if let Some(node) = node {
            self.scoped(self.at(&node), |checker| {
                node.statements().for_each(|statement| checker.statement(&statement, &mut block));
            });
        }
        block
    }

    pub fn statement(&mut self, node: &ast::Statement, block: &mut Block) {
        let at = self.at(node);
        let kind = self.deeper(at, |checker| checker.statement_of_kind(node, at, block));
        block.extend(kind.flatten().map(|kind| Statement { kind, at }));
    }

    fn statement_of_kind(
        &mut self,
        node: &ast::Statement,
        at: Place,
        block: &mut Block,
    ) -> Option<StatementKind> {
        Some(match node {
            ast::Statement::Expr(node) => StatementKind::Expression(self.expression(node.expr(), None)),
            ast::Statement::Return(node) => self.return_statement(node.value(), at),
            ast::Statement::If(node) => self.if_statement(node),
            ast::Statement::Match(node) => self.match_statement(node, at),
            ast::Statement::For(node) => self.for_statement(node),
            ast::Statement::Fail(node) => StatementKind::Fail(self.failure_message(node.value(), at)),
            ast::Statement::Local(node) => self.local_statement(node, at)?,
            ast::Statement::Assign(node) => self.assignment(node, at, block)?,
            ast::Statement::Break(_) | ast::Statement::Continue(_) => {
                let (kind, error) = match node {
                    ast::Statement::Break(_) => (StatementKind::Break, codes::break_outside_loop()),
                    _ => (StatementKind::Continue, codes::continue_outside_loop()),
                };
                if self.frame.loops == self.frame.outer_loops {
                    self.report(error, at);
                }
                kind
            }
            ast::Statement::Assert(node) => {
                if self.frame.exit != Exit::Validator {
                    self.report(codes::assert_outside_validation(), at);
                }
                StatementKind::Assert(
                    self.expect(node.condition(), BOOL, |_, actual| codes::assert_condition_non_bool(actual)),
                )
            }
        })
    }

    fn return_statement(&mut self, value: Option<ast::Expr>, at: Place) -> StatementKind {
        let error = match (self.frame.exit, &value) {
            (Exit::Forbidden, _) => codes::return_outside_function(),
            (Exit::Validator, _) => codes::return_in_validation(),
            (_, Some(_)) => return StatementKind::Return(Some(self.returned_value(value))),
            (Exit::Returns(VOID | ERROR) | Exit::Inferred, None) => return StatementKind::Return(None),
            (Exit::Returns(ty), None) => codes::return_type_mismatch(self.show(ty), self.show(VOID)),
            (Exit::Scope(id, _), None) => codes::scope_return_type_mismatch(
                &self.model.masters[self.model.scopes[id].master].path,
                self.show(VOID),
            ),
        };
        self.report(error, at);
        self.check_stranded(value);
        StatementKind::Return(None)
    }

    pub(super) fn returned_value(&mut self, node: Option<ast::Expr>) -> Expr {
        match self.frame.exit {
            Exit::Scope(id, ty) => {
                let master = self.model.masters[self.model.scopes[id].master].path.clone();
                self.expect(node, ty, |_, actual| codes::scope_return_type_mismatch(master, actual))
            }
            Exit::Returns(ty) if ty != ERROR => self.expect(node, ty, codes::return_type_mismatch),
            _ => self.expression(node, Some(ERROR)),
        }
    }

    fn if_statement(&mut self, node: &ast::IfStatement) -> StatementKind {
        let condition = self.expect(node.condition(), BOOL, |_, actual| codes::if_condition_non_bool(actual));
        let then = self.block(node.then_block());
        let mut otherwise = Vec::new();
        match node.else_branch() {
            Some(ast::ElseBranch::Block(block)) => otherwise = self.block(Some(block)),
            Some(ast::ElseBranch::If(next)) => self.statement(&ast::Statement::If(next), &mut otherwise),
            None => {}
        }
        StatementKind::If { condition, then, otherwise }
    }

    fn for_statement(&mut self, node: &ast::ForStatement) -> StatementKind {
        let mut subject = self.value(node.subject(), None);
        let subject_at = subject.at;
        if matches!(self.types.kind(subject.ty), Kind::Relation(_)) {
            subject = self.rows_of(subject, subject_at);
        }
        let names: Vec<_> = node.bindings().collect();
        let mut types = match self.types.kind(subject.ty) {
            kind @ (Kind::List(_) | Kind::Map(..)) => kind.parts(),
            Kind::Error => Vec::new(),
            _ => {
                let mut error = codes::for_subject_not_iterable(self.show(subject.ty));
                if self.types.nullable_base(subject.ty).is_some() {
                    error = error.with_note(codes::may_be_null());
                }
                self.report(error, subject_at);
                Vec::new()
            }
        };
        if let (Some(first), Some(last), false) = (names.first(), names.last(), types.is_empty())
            && names.len() != types.len()
        {
            let error = codes::for_binding_count_mismatch(self.show(subject.ty), types.len(), names.len());
            self.report(error, self.place(first.range().start..last.range().end));
            types.clear();
        }
        self.scoped(self.at(node), |checker| {
            let bindings = [0, 1].map(|position| {
                let name = names.get(position).filter(|name| !name.is_wildcard())?;
                let ty = types.get(position).copied().unwrap_or(ERROR);
                Some(checker.declare_local(name, ty, LocalKind::Fixed, subject_at.end))
            });
            checker.frame.loops += 1;
            let body = checker.block(node.body());
            checker.frame.loops -= 1;
            StatementKind::For { bindings, subject, body }
        })
    }

    /// The text that `fail` is given, alone or inside an `Error`.
    fn failure_message(&mut self, node: Option<ast::Expr>, at: Place) -> Expr {
        if !self.frame.may_fail {
            self.report(codes::fail_outside_failable(), at);
        }
        let is_literal = matches!(without_parentheses(node.clone()), Some(ast::Expr::Product(_)));
        let hint = if is_literal { self.error_type(at) } else { STRING };
        let value = self.value(node, Some(hint));
        self.message_of(value)
    }

    fn message_of(&mut self, mut value: Expr) -> Expr {
        if self.types.is_assignable(value.ty, STRING) {
            return value;
        }
        let (at, error) = (value.at, self.error_type(value.at));
        if !self.types.is_identical(value.ty, error) {
            return self.refuse(codes::fail_unsupported_argument(self.show(value.ty)), at);
        }
        if let ExprKind::Product(fields) = &mut value.kind {
            return fields.pop().map_or(Expr::error(at), |(_, message)| message);
        }
        Expr { kind: ExprKind::Field(Box::new(value), 0), ty: STRING, at }
    }

    fn local_statement(&mut self, node: &ast::LocalStatement, at: Place) -> Option<StatementKind> {
        let name = node.name()?;
        let mismatch = |expected, actual| codes::const_type_mismatch(&name, expected, actual);
        let value = match node.ty().map(|annotation| self.annotation(Some(annotation), name.text())) {
            Some(ty) => self.expect(node.value(), ty, mismatch),
            None => self.value(node.value(), None),
        };
        let kind = if node.is_mutable() { LocalKind::Let } else { LocalKind::Fixed };
        Some(StatementKind::Let(self.declare_local(&name, value.ty, kind, at.end), value))
    }

    /// Inside an arm that narrows the name, this writes the narrowed local and then each one behind it.
    fn assignment(
        &mut self,
        node: &ast::AssignStatement,
        at: Place,
        block: &mut Block,
    ) -> Option<StatementKind> {
        let name = node.name()?;
        let Some(mut chain) = self.assignable_locals(&name) else {
            self.check_stranded(node.value());
            return None;
        };
        let value = self.value(node.value(), chain.first().map(|&declared| self.model.locals[declared].ty));
        let mut target = chain.pop()?;
        // A value of another member ends the narrowing, unless a loop could come back to code that relied on it.
        while let LocalKind::Narrowed { original, loops, .. } = self.model.locals[target].kind
            && loops == self.frame.loops
            && !self.types.is_assignable(value.ty, self.model.locals[target].ty)
        {
            self.model.locals[target].kind = LocalKind::Narrowed { original, loops, has_lapsed: true };
            target = chain.pop()?;
        }
        let mismatch = |expected, actual| codes::assignment_type_mismatch(&name, expected, actual);
        let mut value = self.coerce(value, self.model.locals[target].ty, mismatch);
        for outer in chain.into_iter().rev() {
            self.model.locals[target].is_assigned = true;
            block.push(Statement { kind: StatementKind::Assign(target, value), at });
            let written = self.read_local(target, at);
            (value, target) = (self.convert(written, self.model.locals[outer].ty), outer);
        }
        self.model.locals[target].is_assigned = true;
        Some(StatementKind::Assign(target, value))
    }

    /// The `let` of a name, then each narrowing of it that is in force. None after a report.
    fn assignable_locals(&mut self, name: &ast::Name) -> Option<Vec<LocalId>> {
        let at = self.place(name.range());
        let Some(innermost) = self.find_local(name.text()) else {
            match self.look_up(Space::Values, name) {
                Some(Meaning::Item(_)) => self.report(codes::assignment_to_const(name), at),
                Some(_) => {}
                None => self.report_unknown(codes::assignment_to_unknown(name), name, at.module, |checker| {
                    checker.frame.locals.keys().cloned().collect()
                }),
            }
            return None;
        };
        self.record_local(name, innermost);
        let mut chain = vec![innermost];
        while let LocalKind::Narrowed { original, .. } = self.model.locals[*chain.last()?].kind {
            chain.push(original);
        }
        chain.reverse();
        let declared = &self.model.locals[chain[0]];
        if declared.kind != LocalKind::Let {
            self.report_repeat(codes::assignment_to_const(name), at, declared.at);
            return None;
        }
        Some(chain)
    }
}
