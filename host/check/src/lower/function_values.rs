//! Wraps in a literal each function value that the IR cannot name directly.

use super::Lowering;
use crate::model::{FunctionId, Owner};
use crate::tree::Expr;
use crate::types::{Kind, Ty, VOID};
use masterbelt_ir as ir;

impl Lowering<'_> {
    pub(super) fn function_value(
        &mut self,
        function: FunctionId,
        receiver: Option<&Expr>,
        ty: Ty,
    ) -> ir::ExprId {
        let source = &self.model.functions[function];
        let lowered = self.ty(ty);
        let Some(receiver) = receiver else {
            if source.owner == Owner::Module && self.model.units[source.unit].dataset == ir::DatasetUse::None
            {
                let function = self.callee(function, None, false);
                return self.node(ir::ExprKind::Function(function), lowered);
            }
            return self.forwarder(function, None, ty);
        };
        // The receiver is evaluated once, now: `(fn(receiver) => fn(…) => receiver.method(…))(value)`.
        let value = self.expression(receiver);
        let receiver_type = self.concrete(receiver.ty);
        let receiver_type = self.part(receiver_type);
        let held = self.fresh_local("receiver", receiver_type);
        let method = self.forwarder(function, Some(held), ty);
        let (result, effects) = (self.part(ty), ir::Effects::NONE);
        let parameters = vec![("receiver".to_owned(), receiver_type)];
        let binder_type = self.intern(ir::Type::Function(ir::FunctionType {
            parameters,
            variadic: false,
            result,
            effects,
        }));
        let body = vec![self.returning(method)];
        let binder = ir::Callable { parameters: vec![held], variadic: false, result, effects, body };
        let callee = self.node(ir::ExprKind::Literal(Box::new(binder)), binder_type);
        self.node(ir::ExprKind::CallValue { callee, arguments: vec![value] }, lowered)
    }

    fn forwarder(&mut self, function: FunctionId, receiver: Option<ir::LocalId>, ty: Ty) -> ir::ExprId {
        let takes_list = self.types.as_function(ty).is_some_and(|signature| signature.variadic);
        self.wrapper(ty, |lowering, arguments, result| {
            let receiver = receiver.map(|local| lowering.read(local));
            let function = lowering.callee(function, receiver, takes_list);
            lowering.node(ir::ExprKind::Call { function, receiver, arguments }, result)
        })
    }

    pub(super) fn range_value(&mut self, ty: Ty) -> ir::ExprId {
        self.wrapper(ty, |lowering, bounds, result| {
            lowering.node(ir::ExprKind::Range { start: bounds[0], end: bounds[1] }, result)
        })
    }

    /// A literal of a function type. `compute` is given its parameters and the type of its result.
    pub(super) fn wrapper(
        &mut self,
        ty: Ty,
        compute: impl FnOnce(&mut Self, Vec<ir::ExprId>, ir::TypeId) -> ir::ExprId,
    ) -> ir::ExprId {
        let lowered = self.ty(ty);
        let Kind::Function(signature) = self.types.kind(ty).clone() else {
            return self.node(ir::ExprKind::Null, lowered);
        };
        let mut parameters = Vec::new();
        for (position, (name, ty)) in signature.parameters.iter().enumerate() {
            let mut ty = self.part(*ty);
            if signature.variadic && position + 1 == signature.parameters.len() {
                ty = self.intern(ir::Type::List(ty));
            }
            parameters.push(self.fresh_local(name, ty));
        }
        let arguments = parameters.iter().map(|&parameter| self.read(parameter)).collect();
        let result = self.part(signature.result);
        let value = compute(self, arguments, result);
        let kind = match signature.result {
            VOID => ir::StatementKind::Expression(value),
            _ => ir::StatementKind::Return(Some(value)),
        };
        let body = vec![self.statement_here(kind)];
        let callable = ir::Callable {
            parameters,
            variadic: signature.variadic,
            result,
            effects: signature.effects,
            body,
        };
        self.node(ir::ExprKind::Literal(Box::new(callable)), lowered)
    }
}
