//! Checks bodies: the frame that one is checked in, and its locals.

mod advice;
mod built_ins;
mod calls;
mod coverage;
mod expressions;
mod function_values;
mod literals;
mod matches;
mod members;
mod operators;
mod overloads;
mod patterns;
mod queries;
mod statements;

pub use literals::signed;
pub use members::Resolved;
pub use queries::handle_methods;

use crate::checker::Checker;
use crate::codes;
use crate::effects::UnitId;
use crate::model::{ConstId, Head, Local, LocalId, LocalKind, MasterId, Place, ProductId, ScopeId, Text};
use crate::tree::{Block, Callable, Expr, Statement, StatementKind, always_leaves};
use crate::types::{ERROR, FunctionType, Kind, Ty, VOID};
use masterbelt_ir::ValidatorScope;
use masterbelt_syntax::ast::{self, HasName, HasSignature};
use std::collections::HashMap;
use std::rc::Rc;

/// The kind of declaration that is being checked.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Site {
    #[default]
    Plain,
    Const(ConstId),
    Scope,
    Filter,
    Validator(ValidatorScope),
}

/// What `return` means in the innermost body.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Exit {
    #[default]
    Forbidden,
    Validator,
    Returns(Ty),
    /// An arrow body gives the result its type.
    Inferred,
    Scope(ScopeId, Ty),
}

/// Where the checker is.
#[derive(Default)]
pub struct Frame {
    pub module: usize,
    pub site: Site,
    /// What an anonymous product here would be called, and whether it would be public.
    pub hoisted_name: String,
    pub is_public: bool,
    pub type_parameters: Rc<[Text]>,
    /// The product whose method this is.
    pub product: Option<ProductId>,
    /// The master whose static member this is.
    pub statics: Option<MasterId>,
    pub unit: Option<UnitId>,
    pub exit: Exit,
    may_fail: bool,
    /// The loops that are open, and how many of them are outside the innermost function literal.
    loops: usize,
    outer_loops: usize,
    locals: HashMap<Text, LocalId>,
    /// Each name that was bound, with what it meant before and the offset from which it is visible.
    bound: Vec<(Text, Option<LocalId>, u32)>,
    /// Arguments that were checked to choose an overload, until they are used.
    checked_early: HashMap<Place, Expr>,
}

impl Frame {
    pub fn new(module: usize, hoisted_name: &str) -> Self {
        Self { module, hoisted_name: hoisted_name.to_owned(), ..Self::default() }
    }

    pub fn of_declaration(head: &Head, hoisted_name: &str, type_parameters: Rc<[Text]>) -> Self {
        Self { is_public: head.public, type_parameters, ..Self::new(head.at.module, hoisted_name) }
    }
}

/// How a body is entered.
pub struct Entry {
    /// The type of `self`.
    pub receiver: Option<Ty>,
    pub exit: Exit,
    pub unit: UnitId,
    /// Where to report a missing `return`.
    pub at: Place,
}

impl Checker<'_> {
    /// Checks the body of a function, a literal or a scope. The result in `signature` is not read.
    pub fn callable(
        &mut self,
        node: &impl HasSignature,
        body: Option<ast::Body>,
        signature: &FunctionType,
        entry: Entry,
    ) -> Callable {
        let frame = &mut self.frame;
        // A product that is written inside a body is no part of the signature.
        let was_public = std::mem::replace(&mut frame.is_public, false);
        let outer = (frame.unit, frame.exit, frame.may_fail, frame.outer_loops);
        (frame.unit, frame.exit, frame.may_fail, frame.outer_loops) =
            (Some(entry.unit), entry.exit, signature.effects.failable, frame.loops);
        let callable = self.scoped(self.at(node), |checker| {
            let receiver = entry.receiver.map(|ty| checker.implicit_local(&["self"], ty, entry.at));
            let parameters = checker.declare_parameters(node, signature);
            let (body, result) = checker.callable_body(body, &entry);
            checker.note_type(result);
            Callable { receiver, parameters, variadic: signature.variadic, result, body }
        });
        let frame = &mut self.frame;
        (frame.unit, frame.exit, frame.may_fail, frame.outer_loops) = outer;
        frame.is_public = was_public;
        callable
    }

    fn declare_parameters(&mut self, node: &impl HasSignature, signature: &FunctionType) -> Vec<LocalId> {
        let first_own = self.model.locals.len();
        let mut parameters = Vec::new();
        for (parameter, (_, ty)) in node.parameters().zip(&signature.parameters) {
            let Some(name) = parameter.name() else { continue };
            let at = self.place(name.range());
            let ty = if parameter.is_variadic() { self.make_type(Kind::List(*ty), at) } else { *ty };
            // The signature has reported a repeat within the list.
            if self.frame.locals.get(name.text()).is_none_or(|known| known.index() < first_own) {
                parameters.push(self.declare_local(&name, ty, LocalKind::Parameter, at.end));
            }
        }
        parameters
    }

    fn callable_body(&mut self, body: Option<ast::Body>, entry: &Entry) -> (Block, Ty) {
        let declared = match entry.exit {
            Exit::Returns(ty) | Exit::Scope(_, ty) => ty,
            _ => ERROR,
        };
        match body {
            None => (Vec::new(), declared),
            Some(ast::Body::Arrow(node)) => {
                let value = match entry.exit {
                    Exit::Inferred | Exit::Returns(VOID) => self.expression(Some(node), None),
                    _ => self.returned_value(Some(node)),
                };
                let (result, at) = (if entry.exit == Exit::Inferred { value.ty } else { declared }, value.at);
                let kind = if result == VOID {
                    StatementKind::Expression(value)
                } else {
                    StatementKind::Return(Some(value))
                };
                (vec![Statement { kind, at }], result)
            }
            Some(ast::Body::Block(node)) => {
                let is_damaged = self.is_damaged(self.at(&node));
                let block = self.block(Some(node));
                if !matches!(declared, VOID | ERROR) && !is_damaged && !always_leaves(&block) {
                    let error = match entry.exit {
                        Exit::Scope(id, _) => {
                            let scope = &self.model.scopes[id];
                            codes::scope_missing_return(
                                &self.model.masters[scope.master].path,
                                &scope.head.name,
                            )
                        }
                        _ => codes::missing_return(self.show(declared)),
                    };
                    self.report(error, entry.at);
                }
                (block, declared)
            }
        }
    }

    /// Forgets the locals that `work` declares, which are visible to the end of `extent`.
    pub fn scoped<T>(&mut self, extent: Place, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.frame.bound.len();
        let result = work(self);
        for (name, before, start) in self.frame.bound.split_off(outer).into_iter().rev() {
            let local = match before {
                Some(before) => self.frame.locals.insert(name.clone(), before),
                None => self.frame.locals.remove(&name),
            };
            if let (Some(recording), Some(local)) = (&mut self.recording, local) {
                recording.visible_locals.push((name, local, Place { start, ..extent }));
            }
        }
        result
    }

    fn new_local(&mut self, name: Text, ty: Ty, kind: LocalKind, at: Place) -> LocalId {
        self.note_type(ty);
        self.model.locals.push(Local { name, ty, kind, at, is_used: false, is_assigned: false })
    }

    fn bind_local(&mut self, name: Text, local: LocalId, visible_from: u32) {
        let before = self.frame.locals.insert(name.clone(), local);
        self.frame.bound.push((name, before, visible_from));
    }

    fn declare_local(&mut self, name: &ast::Name, ty: Ty, kind: LocalKind, visible_from: u32) -> LocalId {
        let at = self.place(name.range());
        if let Some(&first) = self.frame.locals.get(name.text()) {
            self.report_repeat(codes::local_redeclaration(name), at, self.model.locals[first].at);
        }
        let local = self.new_local(name.text().into(), ty, kind, at);
        self.bind_local(name.text().into(), local, visible_from);
        local
    }

    /// One local under several names, the first of which is its own.
    pub fn implicit_local(&mut self, names: &[&str], ty: Ty, at: Place) -> LocalId {
        let local =
            self.new_local(names.first().copied().unwrap_or_default().into(), ty, LocalKind::Implicit, at);
        names.iter().for_each(|&name| self.bind_local(name.into(), local, at.start));
        local
    }

    fn find_local(&self, name: &str) -> Option<LocalId> {
        let mut local = *self.frame.locals.get(name)?;
        while let LocalKind::Narrowed { original, has_lapsed: true, .. } = self.model.locals[local].kind {
            local = original;
        }
        Some(local)
    }

    /// Lowering decides from these whether a generic product needs a copy for each use.
    fn note_type(&mut self, ty: Ty) {
        if let Some(product) = self.frame.product.filter(|_| self.types.is_generic(ty)) {
            self.model.products[product].generic_mentions.push(ty);
        }
    }

    fn note_conversion(&mut self, from: Ty, to: Ty) {
        let is_generic = self.types.is_generic(from) || self.types.is_generic(to);
        if is_generic && !self.types.is_same_declaration(from, to) {
            self.note_generic_conversion();
        }
    }

    fn note_generic_conversion(&mut self) {
        if let Some(product) = self.frame.product {
            self.model.products[product].converts_generically = true;
        }
    }
}
