//! Prints what is inside a function, a constant or a scope.

mod calls;
mod expressions;
mod loops;
mod matches;
mod operators;
mod patterns;
mod queries;
mod statements;

use crate::file::Place;
use crate::syntax::{Code, call};
use masterbelt_sdk::analysis::Threading;
use masterbelt_sdk::code::NameScope;
use masterbelt_sdk::ir::*;
use std::collections::{HashMap, HashSet};

/// A function, a method, a scope, a computed constant or a function literal.
pub struct Signature<'a> {
    pub receiver: Option<LocalId>,
    pub callable: &'a Callable,
    pub threading: Threading,
}

/// Whether `data` or `signal` is in scope, and whether the text has named it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Threaded {
    Absent,
    Unused,
    Used,
}

pub struct Body<'a> {
    place: Place<'a>,
    program: &'a Program,
    /// The master in whose relation class the text stands.
    class: Option<MasterId>,
    /// The master whose name means `this`.
    pub owner: Option<MasterId>,
    scope: NameScope,
    declared: HashSet<String>,
    /// What stands for each local. One without an entry is never read.
    locals: HashMap<LocalId, Code>,
    /// The variables and fields that the compiler may have narrowed by now.
    narrowed: HashSet<(String, Type)>,
    data: Threaded,
    signal: Threaded,
    is_in_loop: bool,
}

impl<'a> Body<'a> {
    /// Prints one declaration, and again under other names if a local hid something that the text needs.
    pub fn print(place: Place<'a>, class: Option<MasterId>, print: impl Fn(&mut Self) -> String) -> String {
        let mut scope = place.project.names.keywords.child();
        loop {
            place.take_mentions();
            let mut body = Self {
                place,
                program: place.program,
                class,
                owner: None,
                scope: scope.child(),
                declared: HashSet::new(),
                locals: HashMap::new(),
                narrowed: HashSet::new(),
                data: Threaded::Absent,
                signal: Threaded::Absent,
                is_in_loop: false,
            };
            let text = print(&mut body);
            let mentions = place.take_mentions();
            if mentions.is_disjoint(&body.declared) {
                return text;
            }
            mentions.into_iter().for_each(|name| scope.reserve(name));
        }
    }

    /// The parameters with the result type, and the lines of the body.
    pub fn callable(&mut self, signature: &Signature, receiver_is_this: bool) -> (String, String) {
        let (place, threading, callable) = (self.place, signature.threading, signature.callable);
        let outer_signal = self.signal;
        if threading.data {
            self.data = Threaded::Unused;
        }
        if threading.cancellation {
            self.signal = Threaded::Unused;
        }
        let (mut parameters, mut lines) = self.nested(|body| {
            let mut parameters = Vec::new();
            match signature.receiver {
                Some(receiver) if receiver_is_this => {
                    _ = body.locals.insert(receiver, Code::primary("this").inexact())
                }
                receiver => parameters.extend(receiver.map(|receiver| body.parameter(receiver))),
            }
            parameters.extend(callable.parameters.iter().map(|parameter| body.parameter(*parameter)));
            (parameters, body.lines(&callable.body))
        });
        if let Some(last) = parameters.last_mut().filter(|_| callable.variadic) {
            last.insert_str(0, "...");
        }
        if threading.effects.cancellable && self.signal == Threaded::Unused {
            lines.insert_str(0, "signal.throwIfAborted();\n");
            self.signal = Threaded::Used;
        }
        let mark = |threaded| if threaded == Threaded::Used { "" } else { "_" };
        if threading.cancellation {
            let position = parameters.len() - usize::from(callable.variadic);
            parameters
                .insert(position, format!("{}signal: {}", mark(self.signal), place.global("AbortSignal")));
            self.signal = outer_signal;
        }
        if threading.data {
            parameters.insert(0, format!("{}data: {}", mark(self.data), place.dataset_type()));
        }
        (
            format!("{}: {}", call("", &parameters), place.result_type(&callable.returns, threading.effects)),
            lines,
        )
    }

    fn parameter(&mut self, id: LocalId) -> String {
        let local = &self.program[id];
        let name =
            if local.read { self.name(id, &local.name) } else { self.fresh(&format!("_{}", local.name)) };
        format!("{name}: {}", self.place.ty(&local.ty))
    }

    fn fresh(&mut self, wanted: &str) -> String {
        let name = self.scope.fresh(wanted);
        self.declared.insert(name.clone());
        name
    }

    fn name(&mut self, local: LocalId, wanted: &str) -> String {
        let name = self.fresh(wanted);
        self.locals.insert(local, Code::primary(name.clone()));
        name
    }

    /// Runs `print` in a block of its own.
    fn nested<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        let inner = self.scope.child();
        let outer = std::mem::replace(&mut self.scope, inner);
        let result = print(self);
        self.scope = outer;
        result
    }

    /// Notes that the compiler may know more of a value than its type from here on.
    fn narrow(&mut self, text: &str, ty: &Type) {
        // It does not narrow what is reached through an assertion.
        if !text.starts_with('(') {
            self.narrowed.insert((text.to_owned(), ty.clone()));
        }
    }

    fn is_narrowed(&self, text: &str, ty: &Type) -> bool {
        self.narrowed.contains(&(text.to_owned(), ty.clone()))
    }

    /// A variable or a field as it is read. Any use of a bool may be a test of it.
    fn read(&mut self, code: Code, ty: &Type) -> Code {
        let is_narrowed = self.is_narrowed(&code.text, ty);
        if *ty == Type::Bool {
            self.narrow(&code.text, ty);
        }
        code.exact_if(!is_narrowed)
    }
}

/// Whether TypeScript takes a type for a union, and so narrows a variable of it at each assignment.
fn narrows_on_assignment(ty: &Type) -> bool {
    matches!(ty, Type::Bool | Type::Enum(_) | Type::Union(_))
}

/// Whether an expression is one literal of a bool, a number or a string.
fn is_literal(expression: &Expression) -> bool {
    use ExpressionKind::*;
    matches!(expression.kind, Bool(_) | Int(_) | Float(_) | String(_))
}
