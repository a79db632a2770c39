//! Executes statements, and matches patterns.

use super::Machine;
use crate::fault::{Fault, Outcome};
use crate::value::{Data, Value};
use masterbelt_ir::*;

/// How a statement ended.
pub(super) enum Flow<'a> {
    Next,
    Break,
    Continue,
    Return(Value<'a>),
}

impl<'a> Machine<'a> {
    pub(super) fn block(&mut self, block: &'a Block) -> Outcome<Flow<'a>> {
        if block.is_empty() {
            return Ok(Flow::Next);
        }
        self.nested(|machine| {
            for statement in block {
                machine.steps += 1;
                match machine.statement(statement) {
                    Ok(Flow::Next) => {}
                    Ok(flow) => return Ok(flow),
                    Err(fault) => return Err(fault.or_at(&statement.span)),
                }
            }
            Ok(Flow::Next)
        })
    }

    #[inline]
    fn statement(&mut self, statement: &'a Statement) -> Outcome<Flow<'a>> {
        let done = match &statement.kind {
            StatementKind::Expression(value) => self.evaluate(*value).map(drop),
            StatementKind::Let { local, value } => {
                self.evaluate(*value).and_then(|value| self.bind(Some(*local), value))
            }
            StatementKind::Assign { local, value } => {
                self.evaluate(*value).map(|value| self.assign(*local, value))
            }
            StatementKind::Assert { condition, text } => self.assert(*condition, text),
            StatementKind::Fail(message) => {
                self.evaluate(*message).and_then(|message| Err(Fault::failure(message.text()?)))
            }
            StatementKind::Return(None) => return Ok(Flow::Return(Value::default())),
            StatementKind::Return(Some(value)) => return self.evaluate(*value).map(Flow::Return),
            StatementKind::If { condition, then, otherwise } => {
                return self
                    .test(*condition)
                    .and_then(|holds| self.block(if holds { then } else { otherwise }));
            }
            StatementKind::For { iteration, body } => return self.repeat(iteration, body),
            StatementKind::Match { subject, arms } => return self.select_arm(*subject, arms),
            StatementKind::Break => return Ok(Flow::Break),
            StatementKind::Continue => return Ok(Flow::Continue),
        };
        done.map(|()| Flow::Next)
    }

    fn repeat(&mut self, iteration: &Iteration, body: &'a Block) -> Outcome<Flow<'a>> {
        let subject = match *iteration {
            Iteration::List { list: subject, .. } | Iteration::Map { map: subject, .. } => {
                self.evaluate(subject)?
            }
            Iteration::Range { start, end, .. } => self.range(start, end)?,
        };
        let outer_row = self.loop_row;
        let mut result = Flow::Next;
        for index in 0..self.size(&subject)? {
            self.spend(2)?;
            match *iteration {
                Iteration::List { item: local, .. } | Iteration::Range { counter: local, .. } => {
                    let item = self.item(&subject, index)?;
                    if let Data::Row(row) = item.data {
                        self.loop_row = Some(row);
                    }
                    self.bind(local, item)?;
                }
                Iteration::Map { key, value, .. } => {
                    let entry = self.entry(&subject, index)?;
                    self.bind(key, entry.0)?;
                    self.bind(value, entry.1)?;
                }
            }
            match self.block(body)? {
                Flow::Next | Flow::Continue => continue,
                Flow::Break => {}
                returned => result = returned,
            }
            break;
        }
        self.loop_row = outer_row;
        Ok(result)
    }

    fn select_arm(&mut self, subject: ExprId, arms: &'a [Arm]) -> Outcome<Flow<'a>> {
        let subject = self.evaluate(subject)?;
        for arm in arms {
            if !self.matches_any(&arm.patterns, &subject)? {
                continue;
            }
            if let Some(local) = arm.narrowed {
                self.bind(Some(local), self.seen_as(self.program.locals[local].ty, &subject))?;
            }
            if arm.guard.map_or(Ok(true), |guard| self.test(guard))? {
                return self.block(&arm.body);
            }
        }
        Ok(Flow::Next)
    }

    fn matches_any(&mut self, patterns: &[Pattern], value: &Value<'a>) -> Outcome<bool> {
        for pattern in patterns {
            if self.matches(pattern, value)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a value of this type stays a member of a union, if it is one.
    fn keeps_member(&self, ty: TypeId) -> bool {
        matches!(self.program.types[ty], Type::Union(_) | Type::Parameter { .. })
    }

    fn seen_as(&self, ty: TypeId, value: &Value<'a>) -> Value<'a> {
        Value { data: value.data.clone(), member: value.member.filter(|_| self.keeps_member(ty)) }
    }

    fn matches(&mut self, pattern: &Pattern, value: &Value<'a>) -> Outcome<bool> {
        self.steps += 1;
        let wanted = self.layout.canonical_types[pattern.ty.index()];
        if value.member.is_some_and(|member| member != wanted) && !self.keeps_member(pattern.ty) {
            return Ok(false);
        }
        let value = self.seen_as(pattern.ty, value);
        match &pattern.test {
            PatternTest::Any => {}
            PatternTest::Equals(expected) => {
                let expected = self.evaluate(*expected)?;
                if !self.compare(Comparison::Eq, &value, &expected) {
                    return Ok(false);
                }
            }
            PatternTest::Fields(fields) => {
                for (field, pattern) in fields {
                    if !self.matches(pattern, &self.field(&value, *field)?)? {
                        return Ok(false);
                    }
                }
            }
        }
        self.bind(pattern.binding, value).map(|()| true)
    }
}
