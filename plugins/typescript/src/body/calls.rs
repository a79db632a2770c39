//! Calls, with the dataset, the signal and the `await` that they need.

use super::{Body, Threaded};
use crate::item::Item;
use crate::names::Space;
use crate::syntax::{Code, Precedence, call};
use masterbelt_sdk::analysis::Threading;
use masterbelt_sdk::ir::*;
use std::rc::Rc;

impl Body<'_> {
    /// The signal goes at `position` among the arguments: after all but the variadic ones.
    fn invoke(
        &mut self,
        callee: &str,
        mut arguments: Vec<String>,
        position: usize,
        threading: Threading,
    ) -> Code {
        let place = self.place;
        let pass = |threaded: &mut Threaded, name: &str| {
            // Only a scope lacks them, and what it calls reads no rows.
            if *threaded == Threaded::Absent {
                return place.helper("Unused");
            }
            *threaded = Threaded::Used;
            name.to_owned()
        };
        if threading.cancellation {
            arguments.insert(position, pass(&mut self.signal, "signal"));
        }
        if threading.data {
            arguments.insert(0, pass(&mut self.data, "data"));
        }
        match call(callee, &arguments) {
            text if threading.effects.asyncable => Code::new(format!("await {text}"), Precedence::Lowest),
            text => Code::primary(text),
        }
    }

    /// A function by its name, or a static member on its relation.
    fn callee(&mut self, item: Item) -> String {
        let Some(master) = item.class(self.program) else { return self.place.item(item, Space::Value) };
        self.place.project.need(item, self.class != Some(master));
        self.relation(master).member(self.place.project.names.of(item))
    }

    pub(super) fn call(
        &mut self,
        id: FunctionId,
        receiver: Option<&Rc<Expression>>,
        arguments: &[Rc<Expression>],
    ) -> Code {
        let function = &self.program[id];
        let mut callee = self.callee(Item::Function(id));
        if let Some(Type::Product(product)) = receiver.map(|receiver| &receiver.ty) {
            callee += &self.place.type_arguments(&product.arguments);
        }
        let arguments = receiver.into_iter().chain(arguments).map(|it| self.expression(it).text).collect();
        let Callable { parameters, variadic, .. } = &function.callable;
        let position = usize::from(receiver.is_some()) + parameters.len() - usize::from(*variadic);
        self.invoke(&callee, arguments, position, Threading::of_function(function))
    }

    pub(super) fn call_value(&mut self, callee: &Expression, arguments: &[Rc<Expression>]) -> Code {
        let Type::Function(function) = &callee.ty else { unlisted_feature(&callee.ty) };
        let (callee, arguments) = (self.expression(callee).at(Precedence::Primary), self.texts(arguments));
        let position = function.parameters.len() - usize::from(function.variadic);
        self.invoke(&callee, arguments, position, Threading::of_value(function.effects))
    }

    pub(super) fn constant_call(&mut self, constant: &Constant) -> Code {
        let callee = self.callee(Item::Constant(constant.id));
        self.invoke(&callee, Vec::new(), 0, Threading::of_constant(constant))
    }

    /// Its type is a mutable array, which is less than a list's.
    pub(super) fn list_call(&mut self, relation: &Expression) -> Code {
        let callee = self.expression(relation).member("toArray");
        self.invoke(&callee, Vec::new(), 0, Threading::TERMINAL).inexact()
    }
}
