//! Lowers expressions and queries.

use super::{FunctionKey, Lowering};
use crate::model::{FunctionId, Place};
use crate::tree::{Constant, Expr, ExprKind, Predicate, Stage};
use masterbelt_ir as ir;
use std::collections::HashMap;

impl Lowering<'_> {
    /// Gives made-up nodes the span of `at` meanwhile.
    pub(super) fn placed<T>(&mut self, at: Place, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.body.at, at);
        let result = work(self);
        self.body.at = outer;
        result
    }

    pub(super) fn expression(&mut self, expression: &Expr) -> ir::ExprId {
        self.placed(expression.at, |lowering| lowering.expression_in_place(expression))
    }

    fn expressions(&mut self, expressions: &[Expr]) -> Vec<ir::ExprId> {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    fn expression_in_place(&mut self, expression: &Expr) -> ir::ExprId {
        use ir::ExprKind as To;
        let checked = self.concrete(expression.ty);
        let ty = self.ty(checked);
        let kind = match &expression.kind {
            ExprKind::Constant(Constant::Null | Constant::Variant(_)) => To::Null,
            ExprKind::Constant(Constant::Bool(value)) => To::Bool(*value),
            ExprKind::Constant(Constant::Int(value)) => To::Int(*value),
            ExprKind::Constant(Constant::Float(bits)) => To::Float(f64::from_bits(*bits)),
            ExprKind::Constant(Constant::String(value)) => To::String(value.clone()),
            ExprKind::Variant { index, .. } => To::Variant(*index),
            ExprKind::List(items) => To::List(self.expressions(items)),
            ExprKind::Map(entries) => return self.map(entries, ty),
            ExprKind::Product(fields) => {
                To::Product(fields.iter().map(|(index, value)| (*index, self.expression(value))).collect())
            }
            ExprKind::Local(local) => {
                if let Some(&(function, subject)) = self.body.uneven.get(local) {
                    let arguments = vec![self.read(subject)];
                    return self.node(To::Call { function, receiver: None, arguments }, ty);
                }
                let Some(&(local, actual)) = self.body.locals.get(local) else {
                    return self.node(To::Null, ty);
                };
                let value = self.read(local);
                return self.convert(value, actual, checked);
            }
            ExprKind::Convert(inner) => {
                let (value, from) = (self.expression(inner), self.concrete(inner.ty));
                return self.convert(value, from, checked);
            }
            ExprKind::Const(id) => To::Const(ir::Id::new(id.index())),
            ExprKind::FunctionValue { function, receiver } => {
                return self.function_value(*function, receiver.as_deref(), checked);
            }
            ExprKind::RangeValue => return self.range_value(checked),
            ExprKind::Literal(callable) => {
                let effects = self.types.as_function(checked).map(|function| function.effects);
                To::Literal(Box::new(self.callable(callable, effects.unwrap_or_default())))
            }
            ExprKind::Field(target, field) => To::Field { target: self.expression(target), field: *field },
            ExprKind::Length(target) => To::Length(self.expression(target)),
            ExprKind::Unary(operator, operand) => {
                To::Unary { operator: *operator, operand: self.expression(operand) }
            }
            ExprKind::Binary(operator, operands) => To::Binary {
                operator: *operator,
                left: self.expression(&operands[0]),
                right: self.expression(&operands[1]),
            },
            ExprKind::Cast(value) => To::Cast(self.expression(value)),
            ExprKind::Call { function, receiver, arguments } => {
                let receiver = receiver.as_ref().map(|receiver| self.expression(receiver));
                To::Call {
                    function: self.callee(*function, receiver, false),
                    receiver,
                    arguments: self.expressions(arguments),
                }
            }
            ExprKind::CallValue { callee, arguments } => {
                To::CallValue { callee: self.expression(callee), arguments: self.expressions(arguments) }
            }
            ExprKind::Range(bounds) => {
                To::Range { start: self.expression(&bounds[0]), end: self.expression(&bounds[1]) }
            }
            ExprKind::Relation(master) => To::Relation(ir::Id::new(master.index())),
            ExprKind::Stage(relation, stage) => {
                To::Stage { relation: self.expression(relation), stage: self.stage(stage) }
            }
            ExprKind::ScopeCall { relation, scope, arguments } => To::ScopeCall {
                relation: self.expression(relation),
                scope: ir::Id::new(scope.index()),
                arguments: self.expressions(arguments),
            },
            ExprKind::ToList(relation) => To::ToList(self.expression(relation)),
            ExprKind::BuiltIn(built_in, arguments) => {
                To::BuiltIn { built_in, arguments: self.expressions(arguments) }
            }
        };
        self.node(kind, ty)
    }

    /// A function, or its method on the very product that the receiver has.
    pub(super) fn callee(
        &mut self,
        function: FunctionId,
        receiver: Option<ir::ExprId>,
        takes_list: bool,
    ) -> ir::FunctionId {
        let owner =
            receiver.and_then(|receiver| match &self.program.types[self.program.expressions[receiver].ty] {
                ir::Type::Product(applied) => Some(applied.product),
                _ => None,
            });
        self.function(FunctionKey { function, owner, takes_list })
    }

    /// Merges equal literal keys. A computed key between two may equal them both, so there the later one
    /// starts a second map, which is added to the first.
    fn map(&mut self, entries: &[(Expr, Expr)], ty: ir::TypeId) -> ir::ExprId {
        let (mut runs, mut run) = (Vec::new(), Vec::<(&Expr, &Expr)>::new());
        let (mut positions, mut has_computed) = (HashMap::new(), false);
        for (key, value) in entries {
            let identity = key.constant().map(|constant| (constant, self.types.shape(unconverted(key).ty)));
            match identity.as_ref().and_then(|identity| positions.get(identity).copied()) {
                Some(position) if !has_computed => {
                    run[position] = (key, value);
                    continue;
                }
                Some(_) => {
                    runs.push(std::mem::take(&mut run));
                    (positions, has_computed) = (HashMap::new(), false);
                }
                None => {}
            }
            match identity {
                Some(identity) => drop(positions.insert(identity, run.len())),
                None => has_computed = true,
            }
            run.push((key, value));
        }
        runs.push(run);
        self.sum_of_maps(&runs, ty)
    }

    fn sum_of_maps(&mut self, runs: &[Vec<(&Expr, &Expr)>], ty: ir::TypeId) -> ir::ExprId {
        if let [run] = runs {
            let entries =
                run.iter().map(|(key, value)| (self.expression(key), self.expression(value))).collect();
            return self.node(ir::ExprKind::Map(entries), ty);
        }
        let (left, right) = runs.split_at(runs.len() / 2);
        let (left, right) = (self.sum_of_maps(left, ty), self.sum_of_maps(right, ty));
        self.joined(left, right)
    }

    fn stage(&mut self, stage: &Stage) -> ir::Stage {
        match stage {
            Stage::Where(predicate) => ir::Stage::Where(self.predicate(predicate)),
            Stage::OrderBy(ordering) => ir::Stage::OrderBy(*ordering),
            Stage::ThenBy(ordering) => ir::Stage::ThenBy(*ordering),
            Stage::Skip(count) => ir::Stage::Skip(self.expression(count)),
            Stage::Take(count) => ir::Stage::Take(self.expression(count)),
        }
    }

    fn predicate(&mut self, predicate: &Predicate) -> ir::Predicate {
        use ir::Predicate as To;
        match predicate {
            Predicate::Compare(field, comparison, operand) => {
                To::Compare { field: *field, comparison: *comparison, operand: self.expression(operand) }
            }
            Predicate::In(field, operands) => To::In { field: *field, operands: self.expressions(operands) },
            Predicate::Between(field, bounds) => To::Between {
                field: *field,
                low: self.expression(&bounds[0]),
                high: self.expression(&bounds[1]),
            },
            Predicate::IsNull(field) => To::IsNull { field: *field },
            Predicate::IsNotNull(field) => To::IsNotNull { field: *field },
            Predicate::And(parts) => To::And(parts.iter().map(|part| self.predicate(part)).collect()),
            Predicate::Or(parts) => To::Or(parts.iter().map(|part| self.predicate(part)).collect()),
            Predicate::Not(inner) => To::Not(Box::new(self.predicate(inner))),
        }
    }
}

fn unconverted(expression: &Expr) -> &Expr {
    if let ExprKind::Convert(inner) = &expression.kind { unconverted(inner) } else { expression }
}
