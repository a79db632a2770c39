//! Calls and casts.

use super::operators::negated_number;
use super::{Resolved, Site, expressions::without_parentheses};
use crate::checker::Checker;
use crate::codes;
use crate::effects::Use;
use crate::model::{Function, FunctionId, MasterId, Owner, Place, Scope, ScopeId};
use crate::tree::{Expr, ExprKind};
use crate::types::{ERROR, FunctionType, INT, Kind, Ty, VOID};
use masterbelt_diagnostics::excerpt;
use masterbelt_ir::Effects;
use masterbelt_syntax::ast::{self, HasName};

/// A call as it was written.
pub struct Call {
    pub arguments: Vec<ast::Expr>,
    /// The last name before the parentheses, or else the whole callee.
    pub name: Place,
    pub at: Place,
}

/// A built-in signature without effects.
pub fn plain_signature(parameters: &[(&str, Ty)], result: Ty) -> FunctionType {
    let parameters = parameters.iter().map(|&(name, ty)| (name.into(), ty)).collect();
    FunctionType { parameters, variadic: false, result, effects: Effects::NONE }
}

impl Checker<'_> {
    pub(super) fn written_call(&self, node: &ast::CallExpr) -> Call {
        let at = self.at(node);
        let name = match node.callee() {
            Some(ast::Expr::Member(member)) => member.name().map(|name| self.place(name.range())),
            other => other.map(|callee| self.at(&callee)),
        };
        Call { arguments: node.arguments().collect(), name: name.unwrap_or(at), at }
    }

    pub(super) fn call(&mut self, node: &ast::CallExpr, at: Place) -> Expr {
        let call = self.written_call(node);
        match self.resolve(node.callee()) {
            Resolved::Function(function) => self.call_function(function, call),
            Resolved::Value(callee) => self.call_value(callee, call),
            Resolved::Methods(receiver, methods) => {
                self.call_method(receiver, &methods, call.arguments, call.name, at)
            }
            Resolved::Operator(left, operator) => {
                self.built_in_operator(left, operator, call.arguments, call.name, at)
            }
            Resolved::BuiltIn(receiver, built_in) => self.call_built_in(receiver, built_in, call),
            Resolved::Scope(relation, scope) => self.call_scope(relation, scope, call),
            Resolved::Stage(relation, master, name) => self.stage(relation, master, &name, call),
            Resolved::ToList(relation) => {
                self.arguments(&plain_signature(&[], VOID), call);
                self.rows_of(relation, at)
            }
            Resolved::Range => {
                let signature = self.range_signature();
                match self.arguments(&signature, call).try_into() {
                    Ok(bounds) => Expr { kind: ExprKind::Range(bounds), ty: signature.result, at },
                    Err(_) => Expr::error(at),
                }
            }
            Resolved::Type(ty) => self.call_type(ty, call),
            Resolved::Master(master) => {
                let record = self.product_type(self.model.masters[master].record, at);
                self.call_type(record, call)
            }
        }
    }

    pub fn range_signature(&mut self) -> FunctionType {
        plain_signature(&[("start", INT), ("end", INT)], self.types.make(Kind::List(INT)))
    }

    /// Empty if their number is wrong.
    pub(super) fn arguments(&mut self, signature: &FunctionType, call: Call) -> Vec<Expr> {
        let name = excerpt(self.text(call.name));
        if !signature.takes(call.arguments.len()) {
            let least = signature.parameters.len() - usize::from(signature.variadic);
            let expected = format!("{least}{}", if signature.variadic { "+" } else { "" });
            self.report(codes::call_argument_count_mismatch(name, expected, call.arguments.len()), call.at);
            self.check_stranded(call.arguments);
            return Vec::new();
        }
        let check = |(position, node)| {
            let mismatch =
                |expected, actual| codes::call_argument_type_mismatch(&name, position + 1, expected, actual);
            self.expect(Some(node), signature.parameter_at(position).unwrap_or(ERROR), mismatch)
        };
        call.arguments.into_iter().enumerate().map(check).collect()
    }

    fn call_function(&mut self, function: FunctionId, call: Call) -> Expr {
        let (name, at) = (call.name, call.at);
        let Function { owner, unit, ref head, .. } = self.model.functions[function];
        let master = if let Owner::Master(master) = owner { Some(master) } else { None };
        if self.is_damaged(head.whole) || master.is_some_and(|master| self.is_refused_in_filter(master, name))
        {
            self.check_stranded(call.arguments);
            return Expr::error(at);
        }
        let signature = self.signature(function);
        let arguments = self.arguments(&signature.ty, call);
        let ty = self.result_of(function, name);
        if ty != ERROR {
            self.note_use(Use::Runs(unit), name);
        }
        if master.is_some() {
            self.note_use(Use::NamesStatic, name);
        }
        Expr { kind: ExprKind::Call { function, receiver: None, arguments }, ty, at }
    }

    /// Reports a use of a master's function or scope, if this is a filter.
    pub(super) fn is_refused_in_filter(&mut self, master: MasterId, name: Place) -> bool {
        if self.frame.site == Site::Filter {
            let member = self.text(name).rsplit('.').next().unwrap_or_default().trim();
            self.report(codes::static_call_from_filter(&self.model.masters[master].path, member), name);
        }
        self.frame.site == Site::Filter
    }

    fn call_value(&mut self, callee: Expr, call: Call) -> Expr {
        let at = call.at;
        let Some(signature) = self.types.as_function(callee.ty) else {
            if callee.ty != ERROR {
                self.report(
                    codes::not_callable(excerpt(self.text(call.name)), self.show(callee.ty)),
                    call.name,
                );
            }
            self.check_stranded(call.arguments);
            return Expr::error(at);
        };
        self.note_use(Use::Incurs(signature.effects), call.name);
        let arguments = self.arguments(&signature, call);
        Expr { kind: ExprKind::CallValue { callee: Box::new(callee), arguments }, ty: signature.result, at }
    }

    fn call_scope(&mut self, relation: Expr, scope: ScopeId, call: Call) -> Expr {
        let at = call.at;
        let Scope { master, unit, ref head, .. } = self.model.scopes[scope];
        if self.is_damaged(head.whole) || self.is_refused_in_filter(master, call.name) {
            self.check_stranded(call.arguments);
            return Expr::error(at);
        }
        self.note_use(Use::AppliesScope(unit), call.name);
        let signature = self.scope_signature(scope);
        let arguments = self.arguments(&signature.ty, call);
        Expr {
            kind: ExprKind::ScopeCall { relation: Box::new(relation), scope, arguments },
            ty: signature.ty.result,
            at,
        }
    }

    /// The records of a relation, as a list.
    pub(super) fn rows_of(&mut self, relation: Expr, at: Place) -> Expr {
        let Kind::Relation(master) = *self.types.kind(relation.ty) else { return Expr::error(at) };
        self.note_use(Use::ReadsRows, at);
        let record = self.product_type(self.model.masters[master].record, at);
        Expr { kind: ExprKind::ToList(Box::new(relation)), ty: self.make_type(Kind::List(record), at), at }
    }

    fn call_type(&mut self, ty: Ty, mut call: Call) -> Expr {
        if call.arguments.len() == 1 || !self.types.is_numeric(ty) {
            let value = call.arguments.pop();
            self.check_stranded(call.arguments);
            return self.cast((ty, call.name), value, call.at);
        }
        let at = call.at;
        self.arguments(&plain_signature(&[("value", ty)], ty), call);
        Expr { ty, ..Expr::error(at) }
    }

    pub(super) fn cast(&mut self, (ty, ty_at): (Ty, Place), value: Option<ast::Expr>, at: Place) -> Expr {
        if !self.types.is_numeric(ty) {
            if ty != ERROR {
                self.report(codes::cast_non_numeric_target(self.show(ty)), ty_at);
            }
            self.check_stranded(value);
            return Expr::error(at);
        }
        // Only a lone literal adopts the target: `int8(300 - 200)` is worked out as an `int`.
        let is_literal = match without_parentheses(value.clone()) {
            Some(ast::Expr::Unary(unary)) => negated_number(&unary).is_some(),
            other => matches!(other, Some(ast::Expr::Literal(_))),
        };
        let value = self.value(value, is_literal.then_some(ty));
        if !matches!(self.types.kind(value.ty), Kind::Int(_) | Kind::Float | Kind::Enum(_) | Kind::Error) {
            let mut error = codes::cast_non_numeric_value(self.show(ty), self.show(value.ty));
            if self.types.nullable_base(value.ty).is_some() {
                error = error.with_note(codes::may_be_null());
            }
            self.report(error, value.at);
        }
        if self.types.is_identical(value.ty, ty) {
            return Expr { ty, at, ..value };
        }
        Expr { kind: ExprKind::Cast(Box::new(value)), ty, at }
    }
}
