//! Writes the body of one method or initializer, and keeps the names of its locals apart.

mod calls;
mod expressions;
mod loops;
mod matches;
mod operators;
mod patterns;
mod queries;
mod statements;

use crate::file::{Place, Warning};
use crate::syntax::{Code, writer};
use crate::types::insert_token;
use masterbelt_sdk::analysis::{Threading, effects_of};
use masterbelt_sdk::code::{CodeWriter, NameScope};
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::{Callable, Effects, LocalId, MasterId, Program, StatementKind, Type};
use std::collections::{HashMap, HashSet};

/// What the enclosing method offers.
#[derive(Clone, Copy, Default)]
pub struct Context {
    pub has_data: bool,
    pub has_token: bool,
    /// In a master's static member, the master's name means the relation that the member was called on.
    pub owner: Option<MasterId>,
}

pub struct Body<'a> {
    place: Place<'a>,
    program: &'a Program,
    context: Context,
    /// The names of the blocks that are open.
    scope: NameScope,
    /// Every name so far. C# lets no block declare a name that an earlier block inside it has.
    history: HashSet<String>,
    locals: HashMap<LocalId, Code>,
}

pub struct Parameters {
    pub declarations: Vec<String>,
    pub names: Vec<String>,
    /// What the body must start with.
    pub prologue: CodeWriter,
}

impl<'a> Body<'a> {
    pub fn new(place: Place<'a>, context: Context) -> Self {
        let names = &place.project.names;
        let mut scope = if place.is_shared { names.shared_scope.child() } else { names.scope.child() };
        place.type_parameters.iter().for_each(|name| scope.reserve(name));
        Self {
            place,
            program: place.program,
            context,
            scope,
            history: HashSet::new(),
            locals: HashMap::new(),
        }
    }

    pub fn bind_receiver(&mut self, local: LocalId) {
        self.locals.insert(local, Code::primary("this"));
    }

    /// Runs `write` in a block of its own.
    fn nested<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let inner = self.scope.child();
        let outer = std::mem::replace(&mut self.scope, inner);
        let result = write(self);
        self.scope = outer;
        result
    }

    /// A name for a block that has just been opened.
    fn fresh(&mut self, wanted: &str) -> String {
        let name = self.scope.fresh(wanted);
        self.history.insert(name.clone());
        name
    }

    /// A name for the middle of a block.
    fn fresh_late(&mut self, wanted: &str) -> String {
        loop {
            let name = self.scope.fresh(wanted);
            if self.history.insert(name.clone()) {
                return name;
            }
        }
    }

    /// Names a local of a block that has just been opened.
    fn declare(&mut self, local: LocalId) -> String {
        let name = self.fresh(&self.program[local].name);
        self.locals.insert(local, Code::primary(&name));
        name
    }

    pub fn parameters(&mut self, callable: &Callable, threading: Threading) -> Parameters {
        let (mut declarations, mut names, mut prologue) = (Vec::new(), Vec::new(), writer());
        if threading.data {
            declarations.push("MasterData data".to_owned());
            names.push("data".to_owned());
        }
        for (index, &id) in callable.parameters.iter().enumerate() {
            let (local, name) = (&self.program[id], self.declare(id));
            match &local.ty {
                Type::List(item) if callable.variadic && index + 1 == callable.parameters.len() => {
                    declarations.push(format!("params {}[] {name}", self.place.ty(item)));
                    if local.assigned && local.read {
                        let list = self.declare(id);
                        emit!(prologue, "{} {list} = {name};", self.place.ty(&local.ty));
                    } else {
                        self.locals.insert(id, Code::primary(&name).inexact());
                    }
                }
                ty => declarations.push(format!("{} {name}", self.place.ty(ty))),
            }
            names.push(name);
        }
        if threading.cancellation {
            let declaration = format!("{} cancellationToken", self.place.library("CancellationToken"));
            insert_token(&mut declarations, callable.variadic.into(), declaration);
            insert_token(&mut names, callable.variadic.into(), "cancellationToken".to_owned());
        }
        Parameters { declarations, names, prologue }
    }

    /// One expression where that is all there is, or else the statements.
    pub fn callable_body(
        &mut self,
        callable: &Callable,
        effects: Effects,
        mut out: CodeWriter,
    ) -> Result<String, CodeWriter> {
        let inherited =
            callable.body.iter().fold(Effects::NONE, |all, it| all.union(effects_of(self.program, it)));
        if effects.asyncable && !inherited.asyncable {
            self.place.allow(Warning::NoAwait);
        }
        if effects.cancellable && !inherited.cancellable {
            out.line("cancellationToken.ThrowIfCancellationRequested();");
        }
        if let [only] = &callable.body[..]
            && let StatementKind::Return(Some(value)) = &only.kind
            && out.is_empty()
        {
            return Ok(self.converted(value).text);
        }
        self.block(&callable.body, &mut out);
        Err(out)
    }
}
