//! Literals, names and fields.

use super::{Body, Signature, is_literal, narrows_on_assignment};
use crate::declarations::check_safe_integer;
use crate::item::Item;
use crate::names::Space;
use crate::syntax::{Code, Precedence, array, braced, call, entry, object, string_literal};
use crate::types::is_plain_object;
use masterbelt_sdk::analysis::{Threading, clashing_members};
use masterbelt_sdk::ir::*;
use std::rc::Rc;

type Entries = [(Rc<Expression>, Rc<Expression>)];

impl Body<'_> {
    pub fn expression(&mut self, expression: &Expression) -> Code {
        let (place, ty) = (self.place, &expression.ty);
        match &expression.kind {
            ExpressionKind::Null => Code::primary("null").inexact(),
            ExpressionKind::Bool(value) => Code::primary(value.to_string()).inexact(),
            ExpressionKind::Int(value) if place.project.settings.is_bigint(ty) => number(format!("{value}n")),
            ExpressionKind::Int(value) => {
                check_safe_integer(place, *value, expression.span);
                number(value.to_string())
            }
            ExpressionKind::Float(value) => number(format!("{value:?}")),
            ExpressionKind::String(text) => Code::primary(string_literal(text)).inexact(),
            ExpressionKind::List(items) => Code::primary(array(&self.texts(items))).inexact(),
            ExpressionKind::Map(entries) => self.map(expression, entries).inexact(),
            ExpressionKind::Product(values) => {
                let fields = self.program.fields(ty);
                let entries = values
                    .iter()
                    .map(|(field, value)| entry(&fields[*field].name, &self.expression(value).text));
                Code::primary(object(&entries.collect::<Vec<_>>())).inexact()
            }
            ExpressionKind::Variant(id, variant) => {
                let name = &self.program[id].variants[*variant].name;
                Code::primary(format!("{}.{name}", place.item(Item::Enum(*id), Space::Value))).inexact()
            }
            ExpressionKind::Local(id) => self.read(self.locals[id].clone(), ty),
            ExpressionKind::Constant(id) if !self.program[id].is_stored() => {
                self.constant_call(&self.program[id])
            }
            ExpressionKind::Constant(id) => {
                let name = Code::primary(place.item(Item::Constant(*id), Space::Value));
                self.read(name, ty).exact_if(!narrows_on_assignment(ty))
            }
            ExpressionKind::Function(id) => Code::primary(place.item(Item::Function(*id), Space::Value)),
            ExpressionKind::Literal(callable) => self.arrow_function(callable),
            ExpressionKind::Field { target, field } => {
                let name = &self.program.fields(&target.ty)[*field].name;
                let access = Code::primary(self.anchored(target).member(name));
                self.read(access, ty)
            }
            ExpressionKind::Length(operand) => self.length(operand),
            ExpressionKind::Unary { operator, operand } => self.unary(*operator, operand),
            ExpressionKind::Binary { operator, left, right } => {
                self.binary(expression, *operator, left, right)
            }
            ExpressionKind::Cast(operand) => self.cast(operand, ty),
            ExpressionKind::Inject(operand) | ExpressionKind::Widen(operand) => {
                self.expression(operand).inexact()
            }
            ExpressionKind::Call { function, receiver, arguments } => {
                self.call(*function, receiver.as_ref(), arguments)
            }
            ExpressionKind::CallValue { callee, arguments } => self.call_value(callee, arguments),
            ExpressionKind::Range { start, end } => self.helper_call("Range", &[start, end]),
            ExpressionKind::BuiltIn { name, arguments } => {
                Code::primary(call(&place.built_in(name), &self.texts(arguments)))
            }
            ExpressionKind::Relation(master) => self.relation(*master),
            ExpressionKind::Stage { relation, stage } => self.stage(relation, stage),
            ExpressionKind::ScopeCall { relation, scope, arguments } => {
                self.scope_call(relation, *scope, arguments)
            }
            ExpressionKind::ToList(relation) => self.list_call(relation),
            other => unlisted_feature(other),
        }
    }

    pub(super) fn texts(&mut self, expressions: &[Rc<Expression>]) -> Vec<String> {
        expressions.iter().map(|expression| self.expression(expression).text).collect()
    }

    /// An expression for a place that gives a collection or a product no type.
    pub(super) fn anchored(&mut self, expression: &Expression) -> Code {
        let code = self.expression(expression);
        match &expression.kind {
            ExpressionKind::List(items) if !items.is_empty() && items.iter().all(|item| is_literal(item)) => {
                code
            }
            ExpressionKind::Map(_) if !is_plain_object(&expression.ty) => code,
            ExpressionKind::List(_) | ExpressionKind::Map(_) | ExpressionKind::Product(_) => {
                code.asserted(&self.place.ty(&expression.ty))
            }
            _ => code,
        }
    }

    /// Refuses a union whose values are compared, if two of its members could be equal.
    pub(super) fn check_comparable(&self, ty: &Type, span: Span) {
        if let Some((first, second)) =
            clashing_members(ty, |first, second| self.place.look_alike(first, second))
        {
            self.place.project.refuse_union(span, ty, first, second);
        }
    }

    fn map(&mut self, map: &Expression, entries: &Entries) -> Code {
        let Type::Map(key_type, value_type) = &map.ty else { unlisted_feature(&map.ty) };
        let place = self.place;
        let pairs: Vec<[String; 2]> = entries
            .iter()
            .map(|(key, value)| [self.expression(key).text, self.expression(value).text])
            .collect();
        let tuples = || array(&pairs.iter().map(|pair| array(pair)).collect::<Vec<_>>());
        if **key_type != Type::String {
            self.check_comparable(key_type, map.span);
            let arguments: Vec<String> = (!pairs.is_empty()).then(tuples).into_iter().collect();
            return Code::primary(call(&self.new_map(key_type, value_type), &arguments));
        }
        if entries.iter().all(|(key, _)| is_literal(key)) {
            let entries = pairs.iter().map(|[key, value]| match key == value {
                true if key != "\"__proto__\"" => format!("{key}: {value}"),
                _ => entry(key, value),
            });
            return Code::primary(object(&entries.collect::<Vec<_>>()));
        }
        // In a literal, the compiler rejects computed keys that it can see to be equal.
        let callee = format!("{}.fromEntries<{}>", place.global("Object"), place.ty(value_type));
        Code::primary(call(&callee, &[tuples()]))
    }

    pub(super) fn new_map(&self, key: &Type, value: &Type) -> String {
        format!("new {}{}", self.place.global("Map"), self.place.type_arguments([key, value]))
    }

    fn length(&mut self, operand: &Expression) -> Code {
        let code = self.anchored(operand);
        Code::primary(match &operand.ty {
            Type::String => format!("[...{}].length", code.at(Precedence::Unary)),
            Type::List(_) => code.member("length"),
            ty if is_plain_object(ty) => {
                format!("{}.keys({}).length", self.place.global("Object"), code.text)
            }
            Type::Map(..) => code.member("size"),
            other => unlisted_feature(other),
        })
    }

    fn arrow_function(&mut self, callable: &Callable) -> Code {
        let signature =
            Signature { receiver: None, callable, threading: Threading::of_value(callable.effects) };
        let (head, lines) = self.callable(&signature, false);
        let head = format!("{}{head} =>", if callable.effects.asyncable { "async " } else { "" });
        let returned = lines.strip_prefix("return ").and_then(|rest| rest.strip_suffix(";\n"));
        let text = match returned.filter(|_| callable.body.len() == 1) {
            Some(value) if value.starts_with('{') => format!("{head} ({value})"),
            Some(value) => format!("{head} {value}"),
            None => braced(&head, &lines),
        };
        Code::new(text, Precedence::Lowest)
    }
}

fn number(text: String) -> Code {
    let precedence = if text.starts_with('-') { Precedence::Unary } else { Precedence::Primary };
    Code::new(text, precedence).inexact()
}
