//! Constants, functions, methods and scopes.

use super::capitalised;
use crate::body::{Entry, Exit, Frame, Site};
use crate::checker::Checker;
use crate::codes;
use crate::model::{ConstId, FunctionId, Head, Lazy, MasterId, Owner, Place, ScopeId, Signature};
use crate::types::{ERROR, FunctionType, Kind, Ty, VOID};
use masterbelt_ir::Effects;
use masterbelt_syntax::ast::{self, AstNode, HasSignature};
use masterbelt_syntax::{SyntaxKind, SyntaxNode};
use std::rc::Rc;

pub fn declared_effects(node: &impl HasSignature) -> Effects {
    let ast::Effects { asyncable, failable, cancellable } = node.effects();
    Effects { asyncable, cancellable, failable }
}

impl Checker<'_> {
    /// The frame of a declaration that may belong to a master.
    fn member_frame(&self, head: &Head, master: Option<MasterId>) -> Frame {
        let prefix = master.map_or("", |id| &self.model.products[self.model.masters[id].record].head.name);
        let mut frame =
            Frame::of_declaration(head, &format!("{prefix}{}", capitalised(&head.name)), Rc::default());
        frame.statics = master;
        frame
    }

    fn const_annotation(&mut self, id: ConstId) -> Option<Ty> {
        let constant = &self.model.constants[id];
        if let (None, Some(node)) = (constant.annotation, constant.node.ty()) {
            let frame = self.member_frame(&constant.head, constant.owner);
            let ty = self.in_frame(frame, |checker| checker.annotation(Some(node), "Type"));
            self.model.constants[id].annotation = Some(ty);
        }
        self.model.constants[id].annotation
    }

    pub fn const_type(&mut self, id: ConstId, at: Place) -> Ty {
        if let Some(ty) = self.const_annotation(id) {
            return ty;
        }
        self.check_const(id);
        let constant = &self.model.constants[id];
        let ty = constant.value.done().map(|value| value.ty);
        if ty.is_none() {
            self.report(codes::cyclic_const(&constant.head.name), at);
        }
        ty.unwrap_or(ERROR)
    }

    pub fn check_const(&mut self, id: ConstId) {
        if !matches!(self.model.constants[id].value, Lazy::Waiting) {
            return;
        }
        self.model.constants[id].value = Lazy::Running;
        let annotation = self.const_annotation(id);
        let constant = &self.model.constants[id];
        let mut frame = self.member_frame(&constant.head, constant.owner);
        (frame.site, frame.unit) = (Site::Const(id), Some(constant.unit));
        let (node, name) = (constant.node.value(), constant.head.name.clone());
        let value = self.in_frame(frame, |checker| match annotation {
            Some(ty) => checker
                .expect(node, ty, |expected, actual| codes::const_type_mismatch(name, expected, actual)),
            None => checker.value(node, None),
        });
        self.model.constants[id].value = Lazy::Done(value);
    }

    fn function_frame(&self, id: FunctionId) -> Frame {
        let function = &self.model.functions[id];
        match function.owner {
            Owner::Module => self.member_frame(&function.head, None),
            Owner::Master(master) => self.member_frame(&function.head, Some(master)),
            Owner::Product(owner) => {
                let product = &self.model.products[owner];
                let name = format!("{}{}", product.head.name, capitalised(&function.head.name));
                let mut frame = Frame::of_declaration(&product.head, &name, product.parameters.clone());
                frame.product = Some(owner);
                frame
            }
        }
    }

    pub fn signature(&mut self, id: FunctionId) -> Rc<Signature> {
        if let Some(known) = &self.model.functions[id].signature {
            return known.clone();
        }
        let (node, at) = (self.model.functions[id].node.clone(), self.model.functions[id].head.at);
        let signature = self.in_frame(self.function_frame(id), |checker| {
            let (parameters, variadic) = checker.parameter_types(&node, None);
            let annotation = node.result_type().map(|result| checker.annotation(Some(result), "Result"));
            let infers_result = annotation.is_none() && !matches!(node.body(), Some(ast::Body::Block(_)));
            let result = annotation.unwrap_or_else(|| checker.unstated_result(&node, at));
            let effects = declared_effects(&node);
            Rc::new(Signature { ty: FunctionType { parameters, variadic, result, effects }, infers_result })
        });
        self.model.functions[id].signature = Some(signature.clone());
        signature
    }

    /// The result of a block body that names none: it has none, and must return none.
    pub fn unstated_result(&mut self, function: &impl AstNode, at: Place) -> Ty {
        if !returns_a_value(function.syntax()) {
            return VOID;
        }
        self.report(codes::function_missing_return_type(), at);
        ERROR
    }

    /// The result for a use at `at`, which checks the body first if it has to.
    pub fn result_of(&mut self, id: FunctionId, at: Place) -> Ty {
        let signature = self.signature(id);
        if self.is_damaged(self.model.functions[id].head.whole) && signature.ty.result == VOID {
            return ERROR;
        }
        if !signature.infers_result {
            return signature.ty.result;
        }
        self.check_function(id);
        let function = &self.model.functions[id];
        let result = function.body.done().map(|callable| callable.result);
        if result.is_none() {
            let note = codes::recursive_use().at(self.span(at));
            self.report(codes::function_missing_return_type().with_note(note), function.head.at);
        }
        result.unwrap_or(ERROR)
    }

    pub fn check_function(&mut self, id: FunctionId) {
        if !matches!(self.model.functions[id].body, Lazy::Waiting) {
            return;
        }
        self.model.functions[id].body = Lazy::Running;
        let signature = self.signature(id);
        let function = &self.model.functions[id];
        let (node, owner, unit, at) =
            (function.node.clone(), function.owner, function.unit, function.head.at);
        let callable = self.in_frame(self.function_frame(id), |checker| {
            let receiver = if let Owner::Product(product) = owner {
                Some(checker.product_type(product, at))
            } else {
                None
            };
            let exit =
                if signature.infers_result { Exit::Inferred } else { Exit::Returns(signature.ty.result) };
            checker.callable(&node, node.body(), &signature.ty, Entry { receiver, exit, unit, at })
        });
        self.model.functions[id].body = Lazy::Done(callable);
    }

    fn scope_frame(&self, id: ScopeId) -> Frame {
        let scope = &self.model.scopes[id];
        let mut frame = self.member_frame(&scope.head, Some(scope.master));
        (frame.site, frame.statics) = (Site::Scope, None);
        frame
    }

    pub fn scope_signature(&mut self, id: ScopeId) -> Rc<Signature> {
        let scope = &self.model.scopes[id];
        if let Some(known) = &scope.signature {
            return known.clone();
        }
        let (node, master, at) = (scope.node.clone(), scope.master, scope.head.at);
        let (parameters, variadic) =
            self.in_frame(self.scope_frame(id), |checker| checker.parameter_types(&node, None));
        let result = self.make_type(Kind::Relation(master), at);
        let ty = FunctionType { parameters, variadic, result, effects: Effects::NONE };
        self.model.scopes[id].signature.insert(Rc::new(Signature { ty, infers_result: false })).clone()
    }

    pub fn check_scope(&mut self, id: ScopeId) {
        let signature = self.scope_signature(id);
        let scope = &self.model.scopes[id];
        let (node, relation) = (scope.node.clone(), signature.ty.result);
        let exit = Exit::Scope(id, relation);
        let entry = Entry { receiver: Some(relation), exit, unit: scope.unit, at: scope.head.at };
        let frame = self.scope_frame(id);
        let callable =
            self.in_frame(frame, |checker| checker.callable(&node, node.body(), &signature.ty, entry));
        self.model.scopes[id].body = Some(callable);
    }
}

/// Whether a body has a `return` with a value, outside the function literals and methods in it.
fn returns_a_value(node: &SyntaxNode) -> bool {
    node.children().any(|child| match ast::ReturnStatement::cast(child.clone()) {
        Some(statement) => statement.value().is_some(),
        None if matches!(child.kind(), SyntaxKind::FunctionExpr | SyntaxKind::ProductType) => false,
        None => returns_a_value(&child),
    })
}
