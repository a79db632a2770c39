//! Builds the flat list of nodes into trees. Parts come first, so a shared node is built once.

use super::messages::span;
use super::types::{effects, integer};
use super::{convert, ir as wire, unknown};
use crate::ir::*;
use std::rc::Rc;

enum Built {
    Expression(Rc<Expression>),
    Statement(Rc<Statement>),
    Pattern(Rc<Pattern>),
    Predicate(Rc<Predicate>),
}

/// The types and nodes of a program, by their ids on the wire.
pub struct Bodies {
    types: Vec<Type>,
    nodes: Vec<Built>,
}

macro_rules! node_getters {
    ($($getter:ident $case:ident;)*) => {$(
        pub fn $getter(&self, id: u32) -> Rc<$case> {
            match &self.nodes[id as usize] {
                Built::$case(node) => node.clone(),
                _ => panic!("node {id} is no {}", stringify!($getter)),
            }
        }
    )*};
}

impl Bodies {
    pub fn new(types: Vec<Type>, nodes: Vec<wire::Node>) -> Self {
        let mut bodies = Self { types, nodes: Vec::with_capacity(nodes.len()) };
        for node in nodes {
            let built = match node {
                wire::Node::Expression(node) => {
                    let ty = bodies.ty(node.ty);
                    let kind = bodies.expression_kind(node.kind, &ty);
                    Built::Expression(Rc::new(Expression { kind, ty, span: span(node.span) }))
                }
                wire::Node::Statement(node) => {
                    let kind = bodies.statement_kind(node.kind);
                    Built::Statement(Rc::new(Statement { kind, span: span(node.span) }))
                }
                wire::Node::Pattern(node) => Built::Pattern(Rc::new(bodies.build_pattern(node))),
                wire::Node::Predicate(node) => Built::Predicate(Rc::new(bodies.build_predicate(node))),
            };
            bodies.nodes.push(built);
        }
        bodies
    }

    node_getters! {
        expression Expression;
        statement Statement;
        pattern Pattern;
        predicate Predicate;
    }

    pub fn ty(&self, id: u32) -> Type {
        self.types[id as usize].clone()
    }

    pub fn block(&self, ids: Vec<u32>) -> Block {
        convert(ids, |id| self.statement(id))
    }

    pub fn callable(&self, callable: wire::Callable) -> Callable {
        Callable {
            parameters: convert(callable.parameters, LocalId),
            variadic: callable.variadic,
            returns: self.ty(callable.returns),
            effects: effects(callable.effects),
            body: self.block(callable.body),
        }
    }

    pub fn stage(&self, stage: wire::Stage) -> Stage {
        let ordering = |by: wire::Ordering| Ordering { field: by.field as usize, descending: by.descending };
        match stage {
            wire::Stage::Where(id) => Stage::Where(self.predicate(id)),
            wire::Stage::OrderBy(by) => Stage::OrderBy(ordering(by)),
            wire::Stage::ThenBy(by) => Stage::ThenBy(ordering(by)),
            wire::Stage::Skip(id) => Stage::Skip(self.expression(id)),
            wire::Stage::Take(id) => Stage::Take(self.expression(id)),
            wire::Stage::Extension(extension) => {
                unknown::case(extension, Stage::ThenBy(Ordering { field: 0, descending: false }))
            }
        }
    }

    fn expression_kind(&self, kind: wire::ExpressionKind, ty: &Type) -> ExpressionKind {
        use {ExpressionKind as Kind, wire::ExpressionKind as Wire};
        let get = |id| self.expression(id);
        match kind {
            Wire::Null => Kind::Null,
            Wire::Bool(value) => Kind::Bool(value),
            Wire::Int(value) => Kind::Int(integer(value)),
            Wire::Float(value) => Kind::Float(value),
            Wire::String(value) => Kind::String(value),
            Wire::List(items) => Kind::List(convert(items, get)),
            Wire::Map(entries) => Kind::Map(convert(entries, |(key, value)| (get(key), get(value)))),
            Wire::Product(fields) => Kind::Product(convert(fields, |(field, id)| (field as usize, get(id)))),
            Wire::Variant(index) => match ty {
                Type::Enum(id) => Kind::Variant(*id, index as usize),
                other => panic!("a variant has the type {other:?}"),
            },
            Wire::Local(id) => Kind::Local(LocalId(id)),
            Wire::Constant(id) => Kind::Constant(ConstantId(id)),
            Wire::Function(id) => Kind::Function(FunctionId(id)),
            Wire::Literal(callable) => Kind::Literal(self.callable(callable)),
            Wire::Field(node) => Kind::Field { target: get(node.target), field: node.field as usize },
            Wire::Length(id) => Kind::Length(get(id)),
            Wire::Unary(node) => Kind::Unary { operator: unary(node.operator), operand: get(node.operand) },
            Wire::Binary(node) => {
                Kind::Binary { operator: binary(node.operator), left: get(node.left), right: get(node.right) }
            }
            Wire::Cast(id) => Kind::Cast(get(id)),
            Wire::Inject(id) => Kind::Inject(get(id)),
            Wire::Widen(id) => Kind::Widen(get(id)),
            Wire::Call(node) => Kind::Call {
                function: FunctionId(node.function),
                receiver: node.receiver.map(get),
                arguments: convert(node.arguments, get),
            },
            Wire::CallValue(node) => {
                Kind::CallValue { callee: get(node.callee), arguments: convert(node.arguments, get) }
            }
            Wire::Range(range) => Kind::Range { start: get(range.start), end: get(range.end) },
            Wire::Relation(id) => Kind::Relation(MasterId(id)),
            Wire::Stage(node) => Kind::Stage { relation: get(node.relation), stage: self.stage(node.stage) },
            Wire::ScopeCall(node) => Kind::ScopeCall {
                relation: get(node.relation),
                scope: ScopeId(node.scope),
                arguments: convert(node.arguments, get),
            },
            Wire::ToList(id) => Kind::ToList(get(id)),
            Wire::Extension(call) if call.name.contains('.') => Kind::BuiltIn {
                arguments: call.payload.as_chunks().0.iter().map(|&id| get(u32::from_le_bytes(id))).collect(),
                name: call.name,
            },
            Wire::Extension(extension) => unknown::case(extension, Kind::Null),
        }
    }

    fn statement_kind(&self, kind: wire::StatementKind) -> StatementKind {
        use {StatementKind as Kind, wire::StatementKind as Wire};
        let get = |id| self.expression(id);
        match kind {
            Wire::Expression(id) => Kind::Expression(get(id)),
            Wire::Let(node) => Kind::Let { local: LocalId(node.local), value: get(node.value) },
            Wire::Assign(node) => Kind::Assign { local: LocalId(node.local), value: get(node.value) },
            Wire::Return(id) => Kind::Return(id.map(get)),
            Wire::If(node) => Kind::If {
                condition: get(node.condition),
                then: self.block(node.then),
                otherwise: self.block(node.otherwise),
            },
            Wire::For(node) => {
                Kind::For { iteration: self.iteration(node.iteration), body: self.block(node.body) }
            }
            Wire::Match(node) => Kind::Match {
                subject: get(node.subject),
                arms: convert(node.arms, |arm| Arm {
                    patterns: convert(arm.patterns, |id| self.pattern(id)),
                    narrowed: arm.narrowed.map(LocalId),
                    guard: arm.guard.map(get),
                    body: self.block(arm.body),
                    span: span(arm.span),
                }),
            },
            Wire::Break => Kind::Break,
            Wire::Continue => Kind::Continue,
            Wire::Fail(id) => Kind::Fail(get(id)),
            Wire::Assert(node) => Kind::Assert { condition: get(node.condition), text: node.text },
            Wire::Extension(extension) => unknown::case(extension, Kind::Break),
        }
    }

    fn iteration(&self, iteration: wire::Iteration) -> Iteration {
        let get = |id| self.expression(id);
        match iteration {
            wire::Iteration::List(over) => {
                Iteration::List { item: over.item.map(LocalId), items: get(over.items) }
            }
            wire::Iteration::Map(over) => Iteration::Map {
                key: over.key.map(LocalId),
                value: over.value.map(LocalId),
                entries: get(over.entries),
            },
            wire::Iteration::Range(over) => Iteration::Range {
                counter: over.counter.map(LocalId),
                start: get(over.range.start),
                end: get(over.range.end),
            },
            wire::Iteration::Extension(extension) => {
                let nothing =
                    Expression { kind: ExpressionKind::Null, ty: Type::Null, span: Span::default() };
                unknown::case(extension, Iteration::List { item: None, items: nothing.into() })
            }
        }
    }

    fn build_pattern(&self, pattern: wire::Pattern) -> Pattern {
        let test = match pattern.test {
            wire::PatternTest::Any => PatternTest::Any,
            wire::PatternTest::Equals(id) => PatternTest::Equals(self.expression(id)),
            wire::PatternTest::Fields(fields) => {
                PatternTest::Fields(convert(fields, |(field, id)| (field as usize, self.pattern(id))))
            }
            wire::PatternTest::Extension(extension) => unknown::case(extension, PatternTest::Any),
        };
        Pattern { ty: self.ty(pattern.ty), test, binding: pattern.binding.map(LocalId) }
    }

    fn build_predicate(&self, predicate: wire::Predicate) -> Predicate {
        let get = |id| self.expression(id);
        match predicate {
            wire::Predicate::Compare(node) => Predicate::Compare {
                field: node.field as usize,
                comparison: comparison(node.comparison),
                operand: get(node.operand),
            },
            wire::Predicate::In(node) => {
                Predicate::In { field: node.field as usize, operands: convert(node.operands, get) }
            }
            wire::Predicate::Between(node) => {
                Predicate::Between { field: node.field as usize, low: get(node.low), high: get(node.high) }
            }
            wire::Predicate::IsNull(field) => Predicate::IsNull(field as usize),
            wire::Predicate::IsNotNull(field) => Predicate::IsNotNull(field as usize),
            wire::Predicate::And(ids) => Predicate::And(convert(ids, |id| self.predicate(id))),
            wire::Predicate::Or(ids) => Predicate::Or(convert(ids, |id| self.predicate(id))),
            wire::Predicate::Not(id) => Predicate::Not(self.predicate(id)),
            wire::Predicate::Extension(extension) => unknown::case(extension, Predicate::And(Vec::new())),
        }
    }
}

fn unary(operator: wire::UnaryOperator) -> UnaryOperator {
    match operator {
        wire::UnaryOperator::Not => UnaryOperator::Not,
        wire::UnaryOperator::Plus => UnaryOperator::Plus,
        wire::UnaryOperator::Minus => UnaryOperator::Minus,
    }
}

fn binary(operator: wire::BinaryOperator) -> BinaryOperator {
    match operator {
        wire::BinaryOperator::Add => BinaryOperator::Add,
        wire::BinaryOperator::Subtract => BinaryOperator::Subtract,
        wire::BinaryOperator::Multiply => BinaryOperator::Multiply,
        wire::BinaryOperator::Divide => BinaryOperator::Divide,
        wire::BinaryOperator::Remainder => BinaryOperator::Remainder,
        wire::BinaryOperator::Compare(how) => BinaryOperator::Compare(comparison(how)),
        wire::BinaryOperator::And => BinaryOperator::And,
        wire::BinaryOperator::Or => BinaryOperator::Or,
        wire::BinaryOperator::Xor => BinaryOperator::Xor,
        wire::BinaryOperator::ShiftLeft => BinaryOperator::ShiftLeft,
        wire::BinaryOperator::ShiftRight => BinaryOperator::ShiftRight,
    }
}

fn comparison(comparison: wire::Comparison) -> Comparison {
    match comparison {
        wire::Comparison::Eq => Comparison::Eq,
        wire::Comparison::Ne => Comparison::Ne,
        wire::Comparison::Lt => Comparison::Lt,
        wire::Comparison::Le => Comparison::Le,
        wire::Comparison::Gt => Comparison::Gt,
        wire::Comparison::Ge => Comparison::Ge,
    }
}
