//! Expressions other than operators, calls and queries.

use super::value::{Typing, Value, literal_constant};
use super::{Body, Code};
use crate::names::ConstantForm;
use crate::syntax::{Expr, Stmt};
use masterbelt_sdk::code::built_in_helper;
use masterbelt_sdk::ir::*;
use std::collections::HashSet;
use std::rc::Rc;

impl Body<'_> {
    pub(super) fn value(&mut self, expression: &Expression) -> Value {
        if let Some(call) = self.call(expression) {
            return self.result_of(call, &expression.ty);
        }
        let (package, ty) = (self.package, &expression.ty);
        let constant = literal_constant(self.program, expression);
        match &expression.kind {
            ExpressionKind::Null => Value::assignable("nil"),
            ExpressionKind::Bool(_)
            | ExpressionKind::Int(_)
            | ExpressionKind::Float(_)
            | ExpressionKind::String(_) => {
                constant.map_or_else(|| Value::exact("math.Copysign(0, -1)"), Value::literal)
            }
            ExpressionKind::Variant(id, index) => {
                Value { constant, ..Value::exact(&package.names.enums[id.index()].variants[*index]) }
            }
            ExpressionKind::List(items) => {
                let element = package.ty(ty.parts()[0]);
                let items = self.codes(items).into_iter().map(|item| item.within_collection_of(&element));
                Value::exact(Expr::listed(package.ty(ty), items))
            }
            ExpressionKind::Map(entries) => self.map(entries, ty),
            ExpressionKind::Product(fields) => {
                let values = self.codes(fields.iter().map(|(_, value)| value));
                let names = fields.iter().map(|(field, _)| package.field_name(ty, *field));
                Value::exact(Expr::keyed(package.ty(ty), names.zip(values)))
            }
            ExpressionKind::Local(local) => {
                self.read.insert(*local);
                let name = self.local_name(*local);
                Value::exact(if package.volatile.contains(local) {
                    Expr::Volatile(name)
                } else {
                    name.into()
                })
            }
            ExpressionKind::Constant(id) => {
                let declared = &package.names.constants[id.index()];
                let constant =
                    if let ConstantForm::Const(value) = &declared.form { Some(value.clone()) } else { None };
                Value { constant, ..Value::exact(&declared.name) }
            }
            ExpressionKind::Function(id) => Value::exact(&package.names.functions[id.index()]),
            ExpressionKind::Literal(callable) => {
                let (signature, body) = self.function(Code::of(callable));
                Value::exact(Expr::Function { signature, body })
            }
            ExpressionKind::Field { target, field } => {
                Value::exact(self.value(target).code.member(package.field_name(&target.ty, *field)))
            }
            ExpressionKind::Length(operand) => {
                let count = match &operand.ty {
                    Type::String => "utf8.RuneCountInString",
                    Type::List(_) | Type::Map(..) => "len",
                    other => unlisted_feature(other),
                };
                Value::exact(Expr::apply(count, [self.value(operand).code]))
            }
            ExpressionKind::Unary { operator, operand } => self.unary(*operator, operand),
            ExpressionKind::Binary { operator, left, right } => self.binary(*operator, left, right),
            ExpressionKind::Cast(operand) => self.cast(operand, ty),
            ExpressionKind::Inject(operand) if operand.ty == Type::Null => {
                self.discard(operand);
                Value::assignable("nil")
            }
            ExpressionKind::Inject(operand) => {
                Value::assignable(package.wrap(ty, &operand.ty, self.value(operand).code))
            }
            ExpressionKind::Widen(operand) => {
                Value::exact(package.convert(&operand.ty, ty, self.value(operand).code))
            }
            ExpressionKind::Range { start, end } => {
                Value::exact(Expr::apply("masterbeltRange", self.codes([start, end])))
            }
            ExpressionKind::BuiltIn { name, arguments } => Value::exact(Expr::apply(
                format!("masterbelt{}", built_in_helper(name)),
                self.codes(arguments),
            )),
            ExpressionKind::Relation(master) => Value::exact(self.relation_of(*master)),
            ExpressionKind::Stage { relation, stage } => self.stage(relation, stage),
            other => unlisted_feature(other),
        }
    }

    pub(super) fn local_name(&self, local: LocalId) -> String {
        self.scope.name_of(local).expect("a local is declared before its uses").to_owned()
    }

    pub(super) fn codes<'e>(&mut self, operands: impl IntoIterator<Item = &'e Rc<Expression>>) -> Vec<Expr> {
        self.operands(operands).into_iter().map(|value| value.code).collect()
    }

    /// Prints operands so that they are evaluated from left to right. One is held in a variable when a later
    /// one would otherwise overtake it, and that could show.
    pub(super) fn operands<'e>(
        &mut self,
        operands: impl IntoIterator<Item = &'e Rc<Expression>>,
    ) -> Vec<Value> {
        let print = |operand: &'e Rc<Expression>| {
            let (statements, value) = self.apart(|body| body.value(operand));
            (statements, value, &operand.ty)
        };
        let printed: Vec<(Vec<Stmt>, Value, &Type)> = operands.into_iter().map(print).collect();
        let mut held = vec![false; printed.len()];
        if !self.package.volatile.is_empty() || printed.iter().any(|(statements, ..)| !statements.is_empty())
        {
            let (mut statements_follow, mut calls_follow, mut reads_follow) = (false, false, false);
            for ((statements, value, _), held) in printed.iter().zip(&mut held).rev() {
                let calls = value.code.any(&|part| matches!(part, Expr::Call { runs_code: true, .. }));
                let reads = value.code.any(&|part| matches!(part, Expr::Volatile(_)));
                *held = (calls && (statements_follow || reads_follow))
                    || (reads && (statements_follow || calls_follow));
                statements_follow |= *held || !statements.is_empty();
                calls_follow |= calls;
                reads_follow |= reads;
            }
        }
        let place = |((statements, value, ty), held)| {
            self.statements.extend::<Vec<Stmt>>(statements);
            if held { self.hold("operand", ty, value) } else { value }
        };
        printed.into_iter().zip(held).map(place).collect()
    }

    fn map(&mut self, entries: &[(Rc<Expression>, Rc<Expression>)], ty: &Type) -> Value {
        let (key_type, value_type) = (self.package.ty(ty.parts()[0]), self.package.ty(ty.parts()[1]));
        let values = self.operands(entries.iter().flat_map(|(key, value)| [key, value]));
        let mut keys = HashSet::new();
        let mut pairs = entries.iter().zip(values.chunks(2));
        let are_distinct =
            pairs.all(|((key, _), pair)| self.known_key(key, &pair[0]).is_some_and(|key| keys.insert(key)));
        let pairs = values.chunks(2).map(|pair| (pair[0].code.clone(), pair[1].code.clone()));
        if are_distinct || entries.len() == 1 {
            let pairs = pairs.map(|(key, value)| (key, value.within_collection_of(&value_type)));
            return Value::exact(Expr::keyed(self.package.ty(ty), pairs));
        }
        // Go refuses equal constant keys, and leaves open which of two equal computed ones wins.
        let entries = pairs.map(|(key, value)| Expr::listed("", [key, value]));
        let entries = Expr::listed(format!("[]masterbeltEntry[{key_type}, {value_type}]"), entries);
        Value::exact(Expr::apply("masterbeltMapOf", [entries]))
    }

    /// A text that is the same for two keys exactly when they are equal, if the key is known by now.
    fn known_key(&self, key: &Expression, printed: &Value) -> Option<String> {
        match &key.kind {
            _ if printed.typing == Typing::Assignable && printed.is_nil() => Some(String::new()),
            ExpressionKind::Inject(member) => {
                literal_constant(self.program, member).map(|value| format!("{:?} {value:?}", member.ty))
            }
            _ => printed.constant.as_ref().map(|value| format!("{value:?}")),
        }
    }
}
