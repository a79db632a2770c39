//! Flattens expressions, statements, patterns and predicates into nodes, parts first.

use super::program::{Converter, index, indexes};
use super::{common, ir as wire, types};
use masterbelt_ir::*;

/// A view that shows some code shows all that it names.
fn shown(index: Option<u32>) -> u32 {
    index.unwrap_or(u32::MAX)
}

impl Converter<'_> {
    pub fn callable(&mut self, callable: &Callable) -> wire::Callable {
        wire::Callable {
            parameters: indexes(&callable.parameters),
            variadic: callable.variadic,
            returns: index(callable.result),
            effects: types::effects(callable.effects),
            body: self.block(&callable.body),
        }
    }

    pub fn expression(&mut self, id: ExprId) -> u32 {
        if let Some(node) = self.expression_nodes[id.index()] {
            return node;
        }
        let Expr { kind, ty, span } = &self.program.expressions[id];
        let expression =
            wire::Expression { kind: self.expression_kind(kind), ty: index(*ty), span: self.span(span) };
        let node = self.push(wire::Node::Expression(expression));
        self.expression_nodes[id.index()] = Some(node);
        node
    }

    fn expressions(&mut self, ids: &[ExprId]) -> Vec<u32> {
        ids.iter().map(|&id| self.expression(id)).collect()
    }

    fn expression_kind(&mut self, kind: &ExprKind) -> wire::ExpressionKind {
        use wire::ExpressionKind as Kind;
        match *kind {
            ExprKind::Null => Kind::Null,
            ExprKind::Bool(value) => Kind::Bool(value),
            ExprKind::Int(value) => Kind::Int(types::integer(value)),
            ExprKind::Float(value) => Kind::Float(value),
            ExprKind::String(ref value) => Kind::String(value.clone()),
            ExprKind::List(ref items) => Kind::List(self.expressions(items)),
            ExprKind::Map(ref entries) => Kind::Map(
                entries.iter().map(|&(key, value)| (self.expression(key), self.expression(value))).collect(),
            ),
            ExprKind::Product(ref fields) => {
                Kind::Product(fields.iter().map(|&(field, value)| (field, self.expression(value))).collect())
            }
            ExprKind::Variant(variant) => Kind::Variant(variant),
            ExprKind::Local(local) => Kind::Local(index(local)),
            ExprKind::Const(constant) => Kind::Constant(shown(self.view.constant(constant))),
            ExprKind::Function(function) => Kind::Function(shown(self.view.function(function))),
            ExprKind::Literal(ref callable) => Kind::Literal(self.callable(callable)),
            ExprKind::Field { target, field } => {
                Kind::Field(wire::FieldAccess { target: self.expression(target), field })
            }
            ExprKind::Length(operand) => Kind::Length(self.expression(operand)),
            ExprKind::Unary { operator, operand } => Kind::Unary(wire::Unary {
                operator: types::unary_operator(operator),
                operand: self.expression(operand),
            }),
            ExprKind::Binary { operator, left, right } => Kind::Binary(wire::Binary {
                operator: types::binary_operator(operator),
                left: self.expression(left),
                right: self.expression(right),
            }),
            ExprKind::Cast(operand) => Kind::Cast(self.expression(operand)),
            ExprKind::Inject(operand) => Kind::Inject(self.expression(operand)),
            ExprKind::Widen(operand) => Kind::Widen(self.expression(operand)),
            ExprKind::Call { function, receiver, ref arguments } => Kind::Call(wire::Call {
                function: shown(self.view.function(function)),
                receiver: receiver.map(|receiver| self.expression(receiver)),
                arguments: self.expressions(arguments),
            }),
            ExprKind::CallValue { callee, ref arguments } => Kind::CallValue(wire::ValueCall {
                callee: self.expression(callee),
                arguments: self.expressions(arguments),
            }),
            ExprKind::Range { start, end } => Kind::Range(self.range(start, end)),
            ExprKind::Relation(master) => Kind::Relation(index(master)),
            ExprKind::Stage { relation, ref stage } => {
                Kind::Stage(wire::Staged { relation: self.expression(relation), stage: self.stage(stage) })
            }
            ExprKind::ScopeCall { relation, scope, ref arguments } => Kind::ScopeCall(wire::ScopeCall {
                relation: self.expression(relation),
                scope: shown(self.view.scope(scope)),
                arguments: self.expressions(arguments),
            }),
            ExprKind::ToList(relation) => Kind::ToList(self.expression(relation)),
            ExprKind::BuiltIn { built_in, ref arguments } => Kind::Extension(common::Extension {
                name: built_in.name.into(),
                payload: self.expressions(arguments).into_iter().flat_map(u32::to_le_bytes).collect(),
            }),
        }
    }

    fn range(&mut self, start: ExprId, end: ExprId) -> wire::Range {
        wire::Range { start: self.expression(start), end: self.expression(end) }
    }

    pub fn block(&mut self, block: &[Statement]) -> wire::Block {
        block.iter().map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &Statement) -> u32 {
        use wire::StatementKind as Kind;
        let kind = match statement.kind {
            StatementKind::Expression(value) => Kind::Expression(self.expression(value)),
            StatementKind::Let { local, value } => Kind::Let(self.assignment(local, value)),
            StatementKind::Assign { local, value } => Kind::Assign(self.assignment(local, value)),
            StatementKind::Return(value) => Kind::Return(value.map(|value| self.expression(value))),
            StatementKind::If { condition, ref then, ref otherwise } => Kind::If(wire::Conditional {
                condition: self.expression(condition),
                then: self.block(then),
                otherwise: self.block(otherwise),
            }),
            StatementKind::For { ref iteration, ref body } => {
                Kind::For(wire::ForLoop { iteration: self.iteration(iteration), body: self.block(body) })
            }
            StatementKind::Match { subject, ref arms } => Kind::Match(wire::Selection {
                subject: self.expression(subject),
                arms: arms.iter().map(|arm| self.arm(arm)).collect(),
            }),
            StatementKind::Break => Kind::Break,
            StatementKind::Continue => Kind::Continue,
            StatementKind::Fail(message) => Kind::Fail(self.expression(message)),
            StatementKind::Assert { condition, ref text } => {
                Kind::Assert(wire::Assertion { condition: self.expression(condition), text: text.clone() })
            }
        };
        let span = self.span(&statement.span);
        self.push(wire::Node::Statement(wire::Statement { kind, span }))
    }

    fn assignment(&mut self, local: LocalId, value: ExprId) -> wire::Assignment {
        wire::Assignment { local: index(local), value: self.expression(value) }
    }

    fn iteration(&mut self, iteration: &Iteration) -> wire::Iteration {
        match *iteration {
            Iteration::List { item, list } => wire::Iteration::List(wire::ListIteration {
                item: item.map(index),
                items: self.expression(list),
            }),
            Iteration::Map { key, value, map } => wire::Iteration::Map(wire::MapIteration {
                key: key.map(index),
                value: value.map(index),
                entries: self.expression(map),
            }),
            Iteration::Range { counter, start, end } => wire::Iteration::Range(wire::RangeIteration {
                counter: counter.map(index),
                range: self.range(start, end),
            }),
        }
    }

    fn arm(&mut self, arm: &Arm) -> wire::Arm {
        wire::Arm {
            patterns: arm.patterns.iter().map(|pattern| self.pattern(pattern)).collect(),
            narrowed: arm.narrowed.map(index),
            guard: arm.guard.map(|guard| self.expression(guard)),
            body: self.block(&arm.body),
            span: self.span(&arm.span),
        }
    }

    fn pattern(&mut self, pattern: &Pattern) -> u32 {
        let test = match &pattern.test {
            PatternTest::Any => wire::PatternTest::Any,
            PatternTest::Equals(value) => wire::PatternTest::Equals(self.expression(*value)),
            PatternTest::Fields(fields) => wire::PatternTest::Fields(
                fields.iter().map(|(field, pattern)| (*field, self.pattern(pattern))).collect(),
            ),
        };
        let binding = pattern.binding.map(index);
        self.push(wire::Node::Pattern(wire::Pattern { ty: index(pattern.ty), test, binding }))
    }

    pub fn stage(&mut self, stage: &Stage) -> wire::Stage {
        let ordering = |&Ordering { field, descending }| wire::Ordering { field, descending };
        match stage {
            Stage::Where(predicate) => wire::Stage::Where(self.predicate(predicate)),
            Stage::OrderBy(by) => wire::Stage::OrderBy(ordering(by)),
            Stage::ThenBy(by) => wire::Stage::ThenBy(ordering(by)),
            Stage::Skip(count) => wire::Stage::Skip(self.expression(*count)),
            Stage::Take(count) => wire::Stage::Take(self.expression(*count)),
        }
    }

    fn predicate(&mut self, predicate: &Predicate) -> u32 {
        let predicate = match *predicate {
            Predicate::Compare { field, comparison, operand } => {
                wire::Predicate::Compare(wire::FieldComparison {
                    field,
                    comparison: types::comparison(comparison),
                    operand: self.expression(operand),
                })
            }
            Predicate::In { field, ref operands } => {
                wire::Predicate::In(wire::Membership { field, operands: self.expressions(operands) })
            }
            Predicate::Between { field, low, high } => wire::Predicate::Between(wire::Between {
                field,
                low: self.expression(low),
                high: self.expression(high),
            }),
            Predicate::IsNull { field } => wire::Predicate::IsNull(field),
            Predicate::IsNotNull { field } => wire::Predicate::IsNotNull(field),
            Predicate::And(ref parts) => wire::Predicate::And(self.predicates(parts)),
            Predicate::Or(ref parts) => wire::Predicate::Or(self.predicates(parts)),
            Predicate::Not(ref inner) => wire::Predicate::Not(self.predicate(inner)),
        };
        self.push(wire::Node::Predicate(predicate))
    }

    fn predicates(&mut self, parts: &[Predicate]) -> Vec<u32> {
        parts.iter().map(|part| self.predicate(part)).collect()
    }
}
