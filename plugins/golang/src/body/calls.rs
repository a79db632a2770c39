//! Calls, and how their failures reach the caller.

use super::Body;
use super::value::Value;
use crate::names::{ConstantForm, constant_takes_context};
use crate::syntax::Expr;
use masterbelt_sdk::analysis::{Threading, own_effects};
use masterbelt_sdk::ir::*;
use std::rc::Rc;

/// A call whose operands are ready.
pub(super) struct Call {
    pub code: Expr,
    /// Whether it also returns an error.
    pub failable: bool,
    /// What to call a variable that takes its result.
    result: &'static str,
}

impl Body<'_> {
    /// Nothing for an expression that is no call in Go.
    pub(super) fn call(&mut self, expression: &Expression) -> Option<Call> {
        let (program, names) = (self.program, &self.package.names);
        let effects = own_effects(program, expression);
        let (callee, takes_context, mut arguments) = match &expression.kind {
            ExpressionKind::Constant(id) => {
                let declared = &names.constants[id.index()];
                if !matches!(declared.form, ConstantForm::Function) {
                    return None;
                }
                (
                    self.member_of(program[id].owner, &declared.name),
                    constant_takes_context(&program[id]),
                    Vec::new(),
                )
            }
            ExpressionKind::Call { function, receiver, arguments } => {
                let name = &names.functions[function.index()];
                let (callee, arguments) = match receiver {
                    Some(receiver) => self.method(receiver, name, arguments),
                    None => (self.member_of(program[function].master(), name), self.codes(arguments)),
                };
                (callee, Threading::of_function(&program[function]).cancellation, arguments)
            }
            ExpressionKind::CallValue { callee, arguments } => {
                let mut arguments = self.codes([callee].into_iter().chain(arguments));
                (arguments.remove(0), effects.cancellable, arguments)
            }
            ExpressionKind::ScopeCall { relation, scope, arguments } => {
                let (callee, arguments) = self.method(relation, &names.scopes[scope.index()], arguments);
                (callee, false, arguments)
            }
            ExpressionKind::ToList(relation) => {
                (self.value(relation).code.member("ToSlice"), true, Vec::new())
            }
            _ => return None,
        };
        if takes_context {
            arguments.insert(0, self.context());
        }
        let result = if matches!(expression.kind, ExpressionKind::ToList(_)) { "records" } else { "result" };
        Some(Call { code: callee.call(arguments), failable: effects.failable, result })
    }

    fn method(
        &mut self,
        receiver: &Rc<Expression>,
        name: &str,
        arguments: &[Rc<Expression>],
    ) -> (Expr, Vec<Expr>) {
        let mut arguments = self.codes([receiver].into_iter().chain(arguments));
        (arguments.remove(0).member(name), arguments)
    }

    fn member_of(&self, owner: Option<MasterId>, name: &str) -> Expr {
        owner.map_or_else(|| name.into(), |master| self.relation_of(master).member(name))
    }

    pub(super) fn relation_of(&self, master: MasterId) -> Expr {
        if self.owner == Some(master) { "r" } else { &self.package.names.masters[master.index()].variable }
            .into()
    }

    pub(super) fn result_of(&mut self, call: Call, ty: &Type) -> Value {
        if *ty == Type::Void {
            self.perform(call, ty);
            return Value::assignable("nil");
        }
        if !call.failable {
            return Value::exact(call.code);
        }
        let name = self.scope.fresh(call.result);
        self.receive(&name, call);
        Value::exact(name)
    }

    /// Declares a variable for the result of a failable call.
    pub(super) fn receive(&mut self, name: &str, call: Call) {
        self.emit(format!("{name}, err := {}", call.code));
        self.propagate("err != nil");
    }

    fn perform(&mut self, call: Call, ty: &Type) {
        match (call.failable, ty) {
            (true, Type::Void) => self.propagate(&format!("err := {}; err != nil", call.code.in_header())),
            (true, _) => self.propagate(&format!("_, err := {}; err != nil", call.code.in_header())),
            (false, Type::Void) => self.emit(call.code.to_string()),
            (false, _) => self.emit(format!("_ = {}", call.code)),
        }
    }

    /// Evaluates an expression whose value nothing needs.
    pub(super) fn discard(&mut self, expression: &Expression) {
        if let Some(call) = self.call(expression) {
            return self.perform(call, &expression.ty);
        }
        let value = self.value(expression);
        if value.constant.is_none() && !value.is_nil() {
            self.emit(format!("_ = {}", value.code));
        }
    }
}
