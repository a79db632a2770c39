//! Function literals, and functions and methods that are used as values.

use super::{Entry, Exit};
use crate::checker::Checker;
use crate::codes;
use crate::declare::declared_effects;
use crate::effects::Use;
use crate::model::{Function, FunctionId, Owner, Place};
use crate::tree::{Expr, ExprKind};
use crate::types::{ERROR, FunctionType, Kind, Ty, listed};
use masterbelt_syntax::SyntaxKind;
use masterbelt_syntax::ast::{self, AstNode, HasSignature};

impl Checker<'_> {
    pub(super) fn function_literal(&mut self, node: &ast::FunctionExpr, hint: Option<Ty>, at: Place) -> Expr {
        let wanted =
            hint.and_then(|hint| self.types.only_member(hint, |kind| matches!(kind, Kind::Function(_))));
        let count = node.parameters().count();
        let context = wanted
            .and_then(|ty| self.types.as_function(ty))
            .filter(|context| context.parameters.len() == count);
        let mut is_stranded = hint == Some(ERROR);
        if let Some(wanted) = wanted
            .filter(|_| context.is_none() && node.parameters().any(|parameter| parameter.ty().is_none()))
        {
            self.report(codes::function_literal_arity_mismatch(self.show(wanted), count), at);
            is_stranded = true;
        }
        let from_context =
            |position| context.as_ref().and_then(|context| context.parameter_at(position)).unwrap_or(ERROR);
        let has_context = is_stranded || context.is_some();
        let (parameters, variadic) = self.parameter_types(node, has_context.then_some(&from_context));

        let keyword =
            node.token(SyntaxKind::FnKeyword).map_or(at, |token| self.place(token.text_range().into()));
        let exit = match (node.result_type(), &context, node.body()) {
            (Some(annotation), ..) => Exit::Returns(self.annotation(Some(annotation), "Result")),
            (None, Some(context), _) => Exit::Returns(context.result),
            _ if is_stranded => Exit::Returns(ERROR),
            (None, None, Some(ast::Body::Block(_))) => Exit::Returns(self.unstated_result(node, keyword)),
            _ => Exit::Inferred,
        };
        let (declared, allowed) = (declared_effects(node), context.as_ref().map(|context| context.effects));
        let unit = self.new_unit(at, declared);
        self.model.units[unit].given_to = wanted.filter(|_| context.is_some());
        let effects = if is_stranded {
            masterbelt_ir::Effects::ALL
        } else {
            declared.union(allowed.unwrap_or_default())
        };
        let signature = FunctionType { parameters, variadic, result: ERROR, effects };
        let callable =
            self.callable(node, node.body(), &signature, Entry { receiver: None, exit, unit, at: keyword });
        if is_stranded {
            return Expr::error(at);
        }
        self.note_use(Use::Holds(unit), at);
        let effects = allowed.unwrap_or_else(|| self.assume_effects(unit));
        let ty = self.types.function(FunctionType { result: callable.result, effects, ..signature });
        Expr { kind: ExprKind::Literal(Box::new(callable)), ty, at }
    }

    pub(super) fn range_type(&mut self) -> Ty {
        let signature = self.range_signature();
        self.types.function(signature)
    }

    pub(super) fn function_value(&mut self, function: FunctionId, receiver: Option<Expr>, at: Place) -> Expr {
        let Function { owner, unit, .. } = self.model.functions[function];
        if let Owner::Master(master) = owner {
            if self.is_refused_in_filter(master, at) {
                return Expr::error(at);
            }
            self.note_use(Use::NamesStatic, at);
        }
        let result = self.result_of(function, at);
        if result == ERROR || self.is_damaged(self.model.functions[function].head.whole) {
            return Expr::error(at);
        }
        self.note_use(Use::Holds(unit), at);
        let signature = FunctionType {
            result,
            effects: self.assume_effects(unit),
            ..self.signature(function).ty.clone()
        };
        let own = self.types.function(signature);
        let ty = receiver.as_ref().map_or(own, |receiver| self.on_receiver(own, receiver.ty));
        Expr { kind: ExprKind::FunctionValue { function, receiver: receiver.map(Box::new) }, ty, at }
    }

    /// The wanted type chooses among overloads.
    pub(super) fn bound_method(
        &mut self,
        receiver: Expr,
        methods: &[FunctionId],
        hint: Option<Ty>,
        at: Place,
    ) -> Expr {
        let wanted = hint.and_then(|hint| self.types.as_function(hint));
        let parameters =
            |signature: &FunctionType| signature.parameters.iter().map(|(_, ty)| *ty).collect::<Vec<_>>();
        let offered: Vec<_> =
            methods.iter().map(|&method| parameters(&self.method_signature(method, receiver.ty))).collect();
        let shapes = |types: &[Ty]| types.iter().map(|&ty| self.types.shape(ty)).collect::<Vec<_>>();
        let wanted_shapes = wanted.map(|wanted| shapes(&parameters(&wanted)));
        let chosen =
            offered.iter().position(|types| methods.len() == 1 || Some(shapes(types)) == wanted_shapes);
        match chosen {
            Some(chosen) => self.function_value(methods[chosen], Some(receiver), at),
            None if hint == Some(ERROR) => Expr::error(at),
            None => {
                let candidates = listed(offered.iter().map(|types| format!("({})", self.show_all(types))));
                let name = &self.model.functions[methods[0]].head.name;
                self.refuse(codes::overload_ambiguous(self.show(receiver.ty), name, "…", candidates), at)
            }
        }
    }
}
