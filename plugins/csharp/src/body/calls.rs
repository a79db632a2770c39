//! Calls, with the dataset, the token and `await` that they need.

use super::Body;
use crate::syntax::{Code, Precedence, call};
use crate::types::insert_token;
use masterbelt_sdk::analysis::Threading;
use masterbelt_sdk::ir::*;
use std::rc::Rc;

impl Body<'_> {
    /// `variadic` counts the arguments that the last parameter gathers.
    fn invoke(
        &self,
        callee: &str,
        mut arguments: Vec<String>,
        variadic: usize,
        threading: Threading,
    ) -> Code {
        if threading.cancellation {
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
            text if threading.effects.asyncable => {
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
        let callee = match receiver {
            Some(receiver) => self.natural(receiver).member(name),
            None => self.member_of(function.master(), name),
        };
        let is_namesake =
            |other: &FunctionId| *other != id && program[other].header.name == function.header.name;
        let is_overloaded =
            function.receiver().is_some_and(|(product, _)| program[product].methods.iter().any(is_namesake));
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
        let callee = self.member_of(constant.owner, &self.place.project.names.constants[constant.id.index()]);
        self.invoke(&callee, Vec::new(), 0, Threading::of_constant(constant))
    }

    fn member_of(&self, owner: Option<MasterId>, name: &str) -> String {
        owner.map_or_else(|| self.place.shared_member(name), |master| self.relation(master).member(name))
    }

    pub(super) fn list_call(&mut self, relation: &Expression) -> Code {
        let callee = self.natural(relation).member("ToList");
        self.invoke(&callee, Vec::new(), 0, Threading::TERMINAL)
    }
}
