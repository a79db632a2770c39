//! Calls, with the dataset, the token and `await` that they need.

use super::Body;
use crate::syntax::{Code, Precedence, call};
use crate::types::insert_token;
use masterbelt_sdk::ir::*;
use std::rc::Rc;

/// What a callable takes and gives besides what it declares.
#[derive(Clone, Copy, Default)]
pub struct Threading {
    pub data: bool,
    pub token: bool,
    pub awaits: bool,
}

impl Threading {
    const TERMINAL: Self = Self { data: true, token: true, awaits: true };

    fn new(effects: Effects, data: bool) -> Self {
        Self { data, token: data || effects.cancellable, awaits: effects.asyncable }
    }

    /// A function value captures the dataset.
    pub fn of_value(effects: Effects) -> Self {
        Self::new(effects, false)
    }

    pub fn of_function(function: &Function) -> Self {
        let is_static = matches!(function.owner, FunctionOwner::Master(_));
        Self::new(function.callable.effects, is_static || function.dataset != DatasetUse::None)
    }

    pub fn of_constant(constant: &Constant) -> Self {
        Self::new(constant.effects, constant.owner.is_some() || constant.dataset != DatasetUse::None)
    }
}

impl Body<'_> {
    /// `variadic` counts the arguments that the last parameter gathers.
    fn invoke(
        &self,
        callee: &str,
        mut arguments: Vec<String>,
        variadic: usize,
        threading: Threading,
    ) -> Code {
        if threading.token {
            let token = match self.context.has_token {
                true => "cancellationToken".to_owned(),
                false => format!("{}.None", self.place.library("CancellationToken")),
            };
            insert_token(&mut arguments, variadic, token);
        }
        if threading.data {
            // Only a scope lacks the dataset, and what it calls reads no rows.
            arguments.insert(0, if self.context.has_data { "data" } else { "null!" }.to_owned());
        }
        match call(callee, &arguments) {
            text if threading.awaits => {
                Code::new(format!("await {text}.ConfigureAwait(false)"), Precedence::Unary)
            }
            text => Code::primary(text),
        }
    }

    /// The arguments for a method, and how many of them its `params` array gathers.
    pub(super) fn arguments(
        &mut self,
        arguments: &[Rc<Expression>],
        parameters: usize,
        variadic: bool,
        is_overloaded: bool,
    ) -> (Vec<String>, usize) {
        let gathered = if variadic { arguments.len() + 1 - parameters } else { 0 };
        // Alone, `null`, `[]` or `new()` would be taken for the array itself.
        let may_be_the_array = gathered == 1
            && arguments.last().is_some_and(|last| {
                last.ty.is_nullable() || matches!(last.ty, Type::List(_) | Type::Product(_))
            });
        (self.items(arguments, is_overloaded || may_be_the_array), gathered)
    }

    pub(super) fn call(
        &mut self,
        id: FunctionId,
        receiver: Option<&Expression>,
        arguments: &[Rc<Expression>],
    ) -> Code {
        let (program, function) = (self.program, &self.program[id]);
        let name = &self.place.project.names.functions[id.index()];
        let callee = match (receiver, function.owner) {
            (Some(receiver), _) => self.natural(receiver).member(name),
            (_, FunctionOwner::Master(master)) => self.relation(master).member(name),
            _ => self.place.shared_member(name),
        };
        let is_overloaded = matches!(function.owner, FunctionOwner::Product { product, .. }
            if program[product].methods.iter().any(|other| *other != id && program[other].header.name == function.header.name));
        let Callable { parameters, variadic, .. } = &function.callable;
        let (arguments, gathered) = self.arguments(arguments, parameters.len(), *variadic, is_overloaded);
        self.invoke(&callee, arguments, gathered, Threading::of_function(function))
    }

    pub(super) fn call_value(&mut self, callee: &Expression, arguments: &[Rc<Expression>]) -> Code {
        let Type::Function(function) = &callee.ty else { unlisted_feature(&callee.ty) };
        let callee = self.natural(callee).at(Precedence::Primary);
        let mut arguments = self.items(arguments, false);
        // A `Func` has no `params`.
        if let Some(((_, item), fixed)) = function.parameters.split_last().filter(|_| function.variadic) {
            let gathered = arguments.split_off(fixed.len());
            arguments.push(self.place.expected_array(&self.place.ty(item), &gathered));
        }
        self.invoke(&callee, arguments, function.variadic.into(), Threading::of_value(function.effects))
    }

    pub(super) fn constant_call(&mut self, constant: &Constant) -> Code {
        let name = &self.place.project.names.constants[constant.id.index()];
        let callee = match constant.owner {
            Some(master) => self.relation(master).member(name),
            None => self.place.shared_member(name),
        };
        self.invoke(&callee, Vec::new(), 0, Threading::of_constant(constant))
    }

    pub(super) fn list_call(&mut self, relation: &Expression) -> Code {
        let callee = self.natural(relation).member("ToList");
        self.invoke(&callee, Vec::new(), 0, Threading::TERMINAL)
    }
}
