//! Functions, methods, scopes and constants.

use crate::body::{Body, Code, function_takes_context};
use crate::names::{ConstantForm, ConstantName, constant_takes_context};
use crate::package::Package;
use crate::syntax::{comment, function};
use masterbelt_sdk::ir::*;
use std::rc::Rc;

impl Package<'_> {
    pub fn function(&self, declared: &Function) -> String {
        let (receiver, mut body) = match declared.owner {
            FunctionOwner::Module => self.member_of(None),
            FunctionOwner::Master(master) => self.member_of(Some(master)),
            FunctionOwner::Product { product, receiver, .. } => {
                let product = &self.program[product];
                let body = Body::new(self).with_receiver(receiver, "self", &product.type_parameters);
                (format!("(self {}) ", self.receiver_type(product)), body)
            }
            other => unlisted_feature(other),
        };
        let effects = declared.callable.effects;
        let (signature, statements) = body.function(Code {
            takes_context: function_takes_context(declared),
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
        let relation = Type::Relation(scope.master);
        let (signature, statements) =
            Body::new(self).with_receiver(scope.receiver, "r", &[]).function(Code {
                parameters: &scope.parameters,
                variadic: scope.variadic,
                returns: &relation,
                takes_context: false,
                failable: false,
                polls: false,
                body: &scope.body,
            });
        let name = &self.names.scopes[scope.id.index()];
        comment(&scope.header.docs)
            + &function(&format!("(r {}) {name}{signature}", self.ty(&relation)), &statements)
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
        let kind = StatementKind::Return(Some(constant.value.clone()));
        let (receiver, mut body) = self.member_of(constant.owner);
        let (signature, statements) = body.function(Code {
            parameters: &[],
            variadic: false,
            returns: &constant.ty,
            takes_context: constant_takes_context(constant),
            failable: constant.effects.failable,
            polls: false,
            body: &[Rc::new(Statement { kind, span: constant.value.span })],
        });
        function(&format!("{receiver}{name}{signature}"), &statements)
    }
}
