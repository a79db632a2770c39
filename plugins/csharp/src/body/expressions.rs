//! Expressions, but for operators, calls and queries.

use super::Body;
use crate::declarations::literal_value;
use crate::syntax::{Code, Known, Precedence, call, indented, initializer, string_literal};
use masterbelt_sdk::analysis::Threading;
use masterbelt_sdk::code::built_in_helper;
use masterbelt_sdk::ir::*;
use std::rc::Rc;

impl Body<'_> {
    /// For a place that has the expression's type and converts to it, so that `null`, `[]` and `new()` will do.
    pub fn converted(&mut self, expression: &Expression) -> Code {
        self.expression(expression, true)
    }

    /// For a place that needs the expression to have a type of its own, which may be a narrower one.
    pub(super) fn natural(&mut self, expression: &Expression) -> Code {
        self.expression(expression, false)
    }

    /// For a place where the C# type decides something.
    pub(super) fn exact(&mut self, expression: &Expression) -> Code {
        let code = self.natural(expression);
        self.make_exact(code, &expression.ty)
    }

    pub(super) fn make_exact(&self, code: Code, ty: &Type) -> Code {
        if code.exact { code } else { code.cast(&self.place.ty(ty)) }
    }

    /// The items of a list with commas, where `a < b, c > (d)` would read as a generic call.
    pub(super) fn items(&mut self, items: &[Rc<Expression>], exact: bool) -> Vec<String> {
        let codes: Vec<Code> =
            items.iter().map(|it| if exact { self.exact(it) } else { self.converted(it) }).collect();
        let last_greater = codes.iter().rposition(|code| code.text.contains(" > ")).unwrap_or(0);
        let guard = |(index, code): (usize, Code)| match index < last_greater && code.text.contains(" < ") {
            true => code.at(Precedence::Shift),
            false => code.text,
        };
        codes.into_iter().enumerate().map(guard).collect()
    }

    fn expression(&mut self, expression: &Expression, is_expected: bool) -> Code {
        let (place, ty) = (self.place, &expression.ty);
        let names = &place.project.names;
        // For what has no type of its own.
        let typed = |code: Code| if is_expected { code.inexact() } else { code.cast(&place.ty(ty)) };
        let delegate = |code: Code| match is_expected {
            true => code.inexact(),
            false => Code::primary(format!("new {}({code})", place.ty(ty))),
        };
        match &expression.kind {
            ExpressionKind::Null => typed(Code::literal("null".to_owned(), Known::Other)),
            ExpressionKind::Bool(value) => Code::literal(value.to_string(), Known::Other),
            ExpressionKind::Int(value) => self.integer(*value, ty),
            ExpressionKind::Float(value) => Code::literal(format!("{value:?}"), Known::Float(*value)),
            ExpressionKind::String(text) => Code::literal(string_literal(text), Known::Other),
            ExpressionKind::List(items) => {
                let (item, items) = (ty.parts()[0], self.items(items, false));
                let text = match is_expected && !place.project.settings.unity {
                    true => crate::syntax::collection(&items),
                    false => place.array(&place.ty(item), &items),
                };
                Code::primary(text).inexact()
            }
            ExpressionKind::Map(entries) => {
                let head = format!("new {}", place.map_class(ty.parts()[0], ty.parts()[1]));
                let entries = entries
                    .iter()
                    .map(|(key, value)| format!("[{}] = {}", self.converted(key), self.converted(value)));
                let entries: Vec<String> = entries.collect();
                Code::primary(if entries.is_empty() { head + "()" } else { initializer(&head, &entries) })
                    .inexact()
            }
            ExpressionKind::Product(fields) => {
                let fields = fields.iter().map(|(field, value)| {
                    format!("{} = {}", self.field_name(ty, *field), self.converted(value))
                });
                let fields: Vec<String> = fields.collect();
                match is_expected {
                    true if fields.is_empty() => Code::primary("new()").inexact(),
                    true => Code::primary(initializer("new()", &fields)).inexact(),
                    false if fields.is_empty() => Code::primary(format!("new {}()", place.ty(ty))),
                    false => Code::primary(initializer(&format!("new {}", place.ty(ty)), &fields)),
                }
            }
            ExpressionKind::Variant(id, variant) => {
                let declared = &names.enums[id.index()];
                let value = Known::Integer(self.program[id].variants[*variant].value);
                Code::literal(place.static_member(&declared.name, &declared.fields[*variant]), value)
            }
            ExpressionKind::Local(local) => self.locals[local].clone(),
            ExpressionKind::Constant(id) if !self.program[id].is_stored() => {
                self.constant_call(&self.program[id])
            }
            ExpressionKind::Constant(id) => {
                let name = place.shared_member(&names.constants[id.index()]);
                Code { constant: literal_value(&self.program[id]), ..Code::primary(name) }
            }
            ExpressionKind::Function(id) => {
                delegate(Code::primary(place.shared_member(&names.functions[id.index()])))
            }
            ExpressionKind::Literal(callable) => delegate(self.lambda(callable, ty)),
            ExpressionKind::Field { target, field } => {
                Code::primary(self.natural(target).member(&self.field_name(&target.ty, *field)))
            }
            ExpressionKind::Length(operand) => self.length(operand),
            ExpressionKind::Unary { operator, operand } => self.unary(*operator, operand),
            ExpressionKind::Binary { operator, left, right } => self.binary(*operator, left, right),
            ExpressionKind::Cast(operand) => self.cast(operand, ty),
            ExpressionKind::Inject(member) if member.kind == ExpressionKind::Null => {
                typed(Code::primary("null"))
            }
            ExpressionKind::Inject(member) if member.ty == Type::Null => {
                self.natural(member).cast(&place.ty(ty))
            }
            ExpressionKind::Inject(member) => place.wrap(ty, &member.ty, &self.converted(member).text),
            ExpressionKind::Widen(union) => {
                Code::primary(place.convert(&self.natural(union).text, &union.ty, ty))
            }
            ExpressionKind::Range { start, end } => Code::primary(call(
                &place.helper("MasterbeltRange"),
                &[self.converted(start).text, self.converted(end).text],
            )),
            ExpressionKind::Call { function, receiver, arguments } => {
                self.call(*function, receiver.as_deref(), arguments)
            }
            ExpressionKind::CallValue { callee, arguments } => self.call_value(callee, arguments),
            ExpressionKind::BuiltIn { name, arguments } => {
                let helper = place.static_member(&names.library, &built_in_helper(name));
                Code::primary(call(&helper, &self.items(arguments, false)))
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

    fn field_name(&self, ty: &Type, field: usize) -> String {
        match ty {
            Type::Product(used) => {
                self.place.project.names.products[used.product.index()].fields[field].clone()
            }
            other => unlisted_feature(other),
        }
    }

    fn length(&mut self, operand: &Expression) -> Code {
        let code = self.natural(operand);
        match &operand.ty {
            Type::String => Code::primary(call(&self.place.helper("MasterbeltStringLength"), &[code.text])),
            // The only list that is not exactly one is an array.
            Type::List(_) if !code.exact => Code::primary(code.member("Length")).inexact(),
            Type::List(_) | Type::Map(..) => Code::primary(code.member("Count")).inexact(),
            other => unlisted_feature(other),
        }
    }

    fn lambda(&mut self, callable: &Callable, ty: &Type) -> Code {
        let effects = if let Type::Function(function) = ty { function.effects } else { callable.effects };
        let outer = self.context;
        self.context.has_token |= effects.cancellable;
        let (parameters, body) = self.nested(|body| {
            let parameters = body.parameters(callable, Threading::of_value(effects));
            (parameters.names, body.callable_body(callable, effects, parameters.prologue))
        });
        self.context = outer;
        let parameters =
            if let [only] = &parameters[..] { only.clone() } else { format!("({})", parameters.join(", ")) };
        let head = format!("{}{parameters} =>", if effects.asyncable { "async " } else { "" });
        let text = match body {
            Ok(value) => format!("{head} {value}"),
            Err(statements) if statements.is_empty() => format!("{head} {{ }}"),
            Err(statements) => format!("{head}\n{{\n{}\n}}", indented(statements.as_str())),
        };
        Code::new(text, Precedence::Lambda)
    }
}
