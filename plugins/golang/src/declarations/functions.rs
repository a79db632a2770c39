//! Functions, methods, scopes and constants.

use crate::body::{Body, Code};
use crate::names::{ConstantForm, ConstantName, constant_takes_context};
use crate::package::Package;
use crate::syntax::{comment, function};
use masterbelt_sdk::analysis::Threading;
use masterbelt_sdk::ir::*;

impl Package<'_> {
    pub fn function(&self, declared: &Function) -> String {
        let (receiver, mut body) = match declared.receiver() {
            None => self.member_of(declared.master()),
            Some((product, receiver)) => {
                let product = &self.program[product];
                let body = Body::new(self).with_receiver(receiver, "self", &product.type_parameters);
                (format!("(self {}) ", self.receiver_type(product)), body)
            }
        };
        let effects = declared.callable.effects;
        let (signature, statements) = body.function(Code {
            takes_context: Threading::of_function(declared).cancellation,
            // What reads data is stopped by its queries.
            polls: effects.cancellable && effects.failable && declared.dataset != DatasetUse::Reads,
            ..Code::of(&declared.callable)
        });
        let name = &self.names.functions[declared.id.index()];
        comment(&declared.header.docs) + &function(&format!("{receiver}{name}{signature}"), &statements)
    }

    /// The receiver, if any, and the context for the body.
    fn member_of(&self, owner: Option<MasterId>) -> (String, Body<'_>) {
        match owner {
            None => (String::new(), Body::new(self)),
            Some(master) => {
                (format!("(r {}) ", self.ty(&Type::Relation(master))), Body::new(self).in_static_of(master))
            }
        }
    }

    pub fn scope(&self, scope: &Scope) -> String {
        let callable = scope.as_callable();
        let (signature, statements) =
            Body::new(self).with_receiver(scope.receiver, "r", &[]).function(Code::of(&callable));
        let name = &self.names.scopes[scope.id.index()];
        comment(&scope.header.docs)
            + &function(&format!("(r {}) {name}{signature}", self.ty(&callable.returns)), &statements)
    }

    pub fn constant(&self, constant: &Constant) -> String {
        let ConstantName { name, form } = &self.names.constants[constant.id.index()];
        let declaration = match form {
            ConstantForm::Const(_) => {
                format!("const {name} {}\n", Body::new(self).initialiser(&constant.value))
            }
            ConstantForm::Var => format!("var {name} {}\n", Body::new(self).initialiser(&constant.value)),
            ConstantForm::Function => self.computed_constant(constant, name),
        };
        comment(&constant.header.docs) + &declaration
    }

    fn computed_constant(&self, constant: &Constant, name: &str) -> String {
        let (receiver, mut body) = self.member_of(constant.owner);
        let takes_context = constant_takes_context(constant);
        let (signature, statements) =
            body.function(Code { takes_context, ..Code::of(&constant.as_callable()) });
        function(&format!("{receiver}{name}{signature}"), &statements)
    }
}
