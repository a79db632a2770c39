//! Lowers statements and locals.

use super::Lowering;
use super::uneven_bindings::Subject;
use crate::model::LocalId;
use crate::tree::{Block, Expr, ExprKind, Statement, StatementKind};
use crate::types::{Kind, Ty};
use masterbelt_ir as ir;

impl Lowering<'_> {
    pub(super) fn declare(&mut self, local: LocalId) -> ir::LocalId {
        let ty = self.concrete(self.model.locals[local].ty);
        self.declare_as(local, ty)
    }

    /// Gives a local the concrete type of the value that it is bound to. Reads convert where that differs.
    pub(super) fn declare_as(&mut self, local: LocalId, ty: Ty) -> ir::LocalId {
        let (source, lowered) = (&self.model.locals[local], self.ty(ty));
        let id = self.placed(source.at, |lowering| lowering.fresh_local(&source.name, lowered));
        self.body.locals.insert(local, (id, ty));
        id
    }

    pub(super) fn block(&mut self, block: &Block) -> ir::Block {
        let mut lowered = Vec::new();
        for statement in block {
            let last = self.statement(statement, &mut lowered);
            lowered.extend(last);
        }
        lowered
    }

    /// Adds to `block` what has to come before the statement.
    fn statement(&mut self, statement: &Statement, block: &mut ir::Block) -> Option<ir::Statement> {
        use ir::StatementKind as To;
        let kind = match &statement.kind {
            StatementKind::Expression(value) => To::Expression(self.expression(value)),
            StatementKind::Let(local, value) => {
                To::Let { value: self.expression(value), local: self.declare(*local) }
            }
            StatementKind::Assign(local, value) => {
                let (local, actual) = *self.body.locals.get(local)?;
                let (lowered, given) = (self.expression(value), self.concrete(value.ty));
                To::Assign { local, value: self.convert(lowered, given, actual) }
            }
            StatementKind::Return(value) => To::Return(value.as_ref().map(|value| self.expression(value))),
            StatementKind::If { condition, then, otherwise } => To::If {
                condition: self.expression(condition),
                then: self.block(then),
                otherwise: self.block(otherwise),
            },
            StatementKind::For { bindings, subject, body } => {
                To::For { iteration: self.iteration(*bindings, subject), body: self.block(body) }
            }
            StatementKind::Match { subject, arms } => {
                let mut value = self.expression(subject);
                let mut subject = Subject { ty: self.concrete(subject.ty), held: None };
                let arms = arms.iter().map(|arm| self.arm(arm, &mut subject)).collect();
                if let Some(local) = subject.held {
                    block.push(ir::Statement {
                        kind: To::Let { local, value },
                        span: self.span(statement.at),
                    });
                    value = self.read(local);
                }
                To::Match { subject: value, arms }
            }
            StatementKind::Break => To::Break,
            StatementKind::Continue => To::Continue,
            StatementKind::Fail(message) => To::Fail(self.expression(message)),
            StatementKind::Assert(condition) => {
                let text =
                    self.modules[condition.at.module].source.text().get(condition.at.range())?.to_owned();
                To::Assert { condition: self.expression(condition), text }
            }
        };
        Some(ir::Statement { kind, span: self.span(statement.at) })
    }

    fn iteration(&mut self, bindings: [Option<LocalId>; 2], subject: &Expr) -> ir::Iteration {
        let [first, second] = bindings.map(|binding| binding.map(|local| self.declare(local)));
        match (&subject.kind, self.types.kind(subject.ty)) {
            (ExprKind::Range(bounds), _) => ir::Iteration::Range {
                counter: first,
                start: self.expression(&bounds[0]),
                end: self.expression(&bounds[1]),
            },
            (_, Kind::Map(..)) => {
                ir::Iteration::Map { key: first, value: second, map: self.expression(subject) }
            }
            _ => ir::Iteration::List { item: first, list: self.expression(subject) },
        }
    }
}
