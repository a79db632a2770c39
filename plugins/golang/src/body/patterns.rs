//! The tests and bindings of one arm of a match.

use super::Body;
use super::value::Value;
use crate::syntax::{Case, Expr, Stmt};
use masterbelt_sdk::analysis::{Check, FlatArm, Scalar, Step, Test};
use masterbelt_sdk::ir::*;
use std::cell::Cell;

/// How an arm gets at the value that is matched.
pub(super) struct Subject<'a> {
    pub expression: &'a Expression,
    /// The variable that has the value.
    pub name: String,
    /// The variable that has its wrapper, where the arm has checked for one member.
    pub wrapper: Option<String>,
    /// Whether printed code mentions `name`, and `wrapper`.
    pub name_used: Cell<bool>,
    pub wrapper_used: Cell<bool>,
}

impl<'a> Subject<'a> {
    pub fn new(expression: &'a Expression, name: &str, wrapper: Option<&str>) -> Self {
        let (name, wrapper) = (name.to_owned(), wrapper.map(str::to_owned));
        Self { expression, name, wrapper, name_used: Cell::new(false), wrapper_used: Cell::new(false) }
    }

    pub fn is_used(&self) -> bool {
        self.name_used.get() || self.wrapper_used.get()
    }
}

impl Body<'_> {
    fn follow(&self, subject: &Subject, path: &[Step]) -> Value {
        let (mut code, steps) = match (path, &subject.wrapper) {
            ([.., Step::Member { member: Type::Null, .. }], _) => return Value::assignable("nil"),
            ([Step::Member { .. }, rest @ ..], Some(wrapper)) => {
                subject.wrapper_used.set(true);
                (Expr::from(wrapper).member("Value"), rest)
            }
            _ => {
                subject.name_used.set(true);
                (Expr::from(&subject.name), path)
            }
        };
        for step in steps {
            code = match step {
                Step::Member { union, member } => self.package.unwrap(union, member, code),
                Step::Field { product, field, .. } => code.member(self.package.field_name(product, *field)),
                other => unlisted_feature(other),
            };
        }
        Value::exact(code)
    }

    /// Adds tests to a condition. Nothing is a condition that always holds.
    pub(super) fn all_of(
        &mut self,
        mut condition: Option<Value>,
        subject: &Subject,
        tests: &[Test],
    ) -> Option<Value> {
        for Test { path, check } in tests {
            let tested = self.follow(subject, path);
            let test = match check {
                Check::Holds { member: Type::Null, .. } => Value::exact(tested.code.binary("==", "nil")),
                Check::Holds { union, member } => {
                    let is = format!("masterbeltIs[{}]", self.package.wrapper(union, member));
                    Value::exact(Expr::apply(is, [tested.code]))
                }
                Check::Equals(literal) => match self.value(literal) {
                    Value { constant: Some(Scalar::Bool(true)), .. } => tested,
                    Value { constant: Some(Scalar::Bool(false)), .. } => {
                        Value::exact(Expr::unary("!", tested.code))
                    }
                    value => self.compare(tested, Comparison::Eq, value, &literal.ty),
                },
                other => unlisted_feature(other),
            };
            condition = Some(self.both(condition, test));
        }
        condition
    }

    pub(super) fn both(&self, first: Option<Value>, second: Value) -> Value {
        match first {
            Some(first) => self.logical(first, "&&", second),
            None => second,
        }
    }

    /// Names an arm's locals, before its guard and body are printed.
    pub(super) fn declare_bindings(&mut self, subject: &Expression, arm: &FlatArm) {
        for local in arm.bound_locals() {
            self.declare(local);
        }
        let Some(narrowed) = arm.source.narrowed else { return };
        match subject.kind {
            // As in the source, the narrowed value hides the subject, if the arm has no other use for that.
            ExpressionKind::Local(outer) if !self.program[outer].assigned && !arm.reads(outer) => {
                self.scope.bind(narrowed, self.local_name(outer));
            }
            _ => drop(self.declare(narrowed)),
        }
    }

    pub(super) fn is_needed(&self, local: LocalId) -> bool {
        self.read.contains(&local) || self.program[local].assigned
    }

    /// The statements that give values to those of an arm's locals that its printed code needs.
    pub(super) fn bindings(&mut self, subject: &Subject, arm: &FlatArm) -> Vec<Stmt> {
        let write = |body: &mut Self| {
            match arm.alternatives.as_slice() {
                [only] => {
                    for binding in &only.bindings {
                        body.bind(binding.local, |body| body.follow(subject, &binding.path));
                    }
                }
                _ => body.bind_alternatives(subject, arm),
            }
            // Last, since it may hide the subject.
            if let Some(narrowed) = arm.source.narrowed {
                body.bind(narrowed, |body| body.narrowed(subject, &body.program[narrowed].ty));
            }
        };
        self.apart(write).0
    }

    fn bind(&mut self, local: LocalId, value: impl FnOnce(&Self) -> Value) {
        if self.is_needed(local) {
            let name = self.local_name(local);
            self.define(&name, &self.program[local].ty, value(self));
            if !self.read.contains(&local) {
                self.emit(format!("_ = {name}"));
            }
        }
    }

    fn narrowed(&self, subject: &Subject, ty: &Type) -> Value {
        let union = &subject.expression.ty;
        match ty {
            _ if ty == union && subject.wrapper.is_some() => {
                Value::assignable(self.follow(subject, &[]).code)
            }
            _ if ty == union => self.follow(subject, &[]),
            Type::Union(_) => Value::exact(self.package.convert(union, ty, self.follow(subject, &[]).code)),
            _ => self.follow(subject, &[Step::Member { union: union.clone(), member: ty.clone() }]),
        }
    }

    /// Each alternative has the values somewhere else, so the first that matches is looked for again.
    fn bind_alternatives(&mut self, subject: &Subject, arm: &FlatArm) {
        let locals: Vec<LocalId> = arm.bound_locals().filter(|local| self.is_needed(*local)).collect();
        if locals.is_empty() {
            return;
        }
        locals.iter().for_each(|local| self.bind(*local, |_| Value::assignable("nil")));
        let mut cases = Vec::new();
        for pattern in &arm.alternatives {
            let condition = self.all_of(None, subject, &pattern.tests);
            let bindings = pattern.bindings.iter().filter(|binding| locals.contains(&binding.local));
            let body = bindings.map(|binding| {
                Stmt::Line(format!(
                    "{} = {}",
                    self.local_name(binding.local),
                    self.follow(subject, &binding.path).code
                ))
            });
            cases.push(Case {
                body: body.collect(),
                values: Vec::from_iter(condition.map(|it| it.code.to_string())),
            });
            if pattern.tests.is_empty() {
                break;
            }
        }
        self.statements.push(Stmt::Switch { header: String::new(), cases });
    }
}
