//! Writes expressions.

use crate::body::Body;
use crate::declarations::is_called;
use crate::names::is_tagged;
use crate::syntax::{self, Code, Level, key, member, table};
use masterbelt_sdk::ir::*;
use std::rc::Rc;

impl Body<'_> {
    pub fn expression(&mut self, expression: &Expression) -> Code {
        use ExpressionKind as Kind;
        let (program, names) = (self.program, self.names);
        let prefix = |text: &str| Code::new(Level::Prefix, text);
        let literal = |text: String| Code::new(Level::Literal, text);
        match &expression.kind {
            Kind::Null => prefix("values.null"),
            Kind::Bool(value) => literal(value.to_string()),
            Kind::Int(value) => syntax::integer(*value),
            Kind::Float(value) => syntax::number(format!("{value:?}")),
            Kind::String(text) => literal(syntax::string(text)),
            Kind::List(items) => literal(table(self.each(items))),
            Kind::Map(entries) => {
                let parts = entries.iter().flat_map(|(key, value)| [key, value]);
                Code::call("values.map", [table(self.each(parts))])
            }
            Kind::Product(given) => {
                let fields = program.fields(&expression.ty);
                literal(table(given.iter().map(|(field, value)| {
                    format!("{} = {}", key(&fields[*field].name), self.expression(value))
                })))
            }
            Kind::Variant(id, variant) => {
                prefix(&member(names.of(Symbol::Enum(*id)), &program[id].variants[*variant].name))
            }
            Kind::Local(local) => prefix(&self.local(*local)),
            Kind::Constant(id) if is_called(&program[id]) => {
                let receiver = program[id].owner.map(|master| self.relation(master));
                self.call(names.of(Symbol::Constant(*id)), receiver, program[id].dataset, &[])
            }
            Kind::Constant(id) => prefix(names.of(Symbol::Constant(*id))),
            Kind::Function(id) => prefix(names.of(Symbol::Function(*id))),
            Kind::Literal(it) => self.function(Vec::new(), &it.parameters, it.variadic, &it.body),
            Kind::Field { target, field } => {
                let name = &program.fields(&target.ty)[*field].name;
                prefix(&member(&self.expression(target).at(Level::Prefix), name))
            }
            Kind::Length(text) if text.ty == Type::String => Code::call("utf8.len", [self.expression(text)]),
            Kind::Length(items) => self.prefixed("#", items),
            Kind::Unary { operator: UnaryOperator::Not, operand } => self.prefixed("not ", operand),
            Kind::Unary { operator: UnaryOperator::Minus, operand } => self.prefixed("-", operand),
            Kind::Unary { operator: UnaryOperator::Plus, operand } => self.expression(operand),
            Kind::Binary { operator, left, right } => self.binary(*operator, left, right),
            Kind::Cast(operand) => self.cast(operand, &expression.ty),
            Kind::Inject(operand) | Kind::Widen(operand) => match operand.ty.base() {
                Some(member) if is_tagged(&expression.ty) => {
                    Code::call("values.tagged", [names.tag(member), &self.expression(operand).text])
                }
                _ => self.expression(operand),
            },
            Kind::Call { function, receiver, arguments } => {
                let receiver = match program[function].owner {
                    FunctionOwner::Master(master) => Some(self.relation(master)),
                    _ => receiver.as_ref().map(|receiver| self.expression(receiver)),
                };
                self.call(
                    names.of(Symbol::Function(*function)),
                    receiver,
                    program[function].dataset,
                    arguments,
                )
            }
            Kind::CallValue { callee, arguments } => {
                Code::call(&self.expression(callee).at(Level::Prefix), self.each(arguments))
            }
            Kind::BuiltIn { name, arguments } => Code::call(&format!("values.{name}"), self.each(arguments)),
            Kind::Range { start, end } => Code::call("values.range", self.each([start, end])),
            Kind::Relation(master) => self.relation(*master),
            Kind::Stage { relation, stage } => self.stage(relation, stage),
            Kind::ScopeCall { relation, scope, arguments } => {
                Code::call(names.of_scope(*scope), self.each([relation].into_iter().chain(arguments)))
            }
            Kind::ToList(relation) => {
                Code::call(&(self.expression(relation).at(Level::Prefix) + ":list"), [self.data])
            }
            other => unlisted_feature(other),
        }
    }

    fn each<'e>(&mut self, expressions: impl IntoIterator<Item = &'e Rc<Expression>>) -> Vec<Code> {
        expressions.into_iter().map(|expression| self.expression(expression)).collect()
    }

    /// The operand of an operand gets parentheses, as `--` would start a comment.
    fn prefixed(&mut self, symbol: &str, operand: &Expression) -> Code {
        Code::new(Level::Unary, format!("{symbol}{}", self.expression(operand).at(Level::Literal)))
    }

    fn relation(&self, master: MasterId) -> Code {
        let is_own = self.static_of == Some(master);
        Code::new(Level::Prefix, if is_own { "self" } else { self.names.of(Symbol::Master(master)) })
    }

    fn call(
        &mut self,
        path: &str,
        receiver: Option<Code>,
        dataset: DatasetUse,
        rest: &[Rc<Expression>],
    ) -> Code {
        let data = (dataset != DatasetUse::None).then(|| Code::new(Level::Prefix, self.data));
        Code::call(path, receiver.into_iter().chain(data).chain(self.each(rest)))
    }
}
