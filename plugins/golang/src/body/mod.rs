//! Prints the code of one declaration: a function, a scope, or a constant's value.
//!
//! A failable call cannot stand inside a Go expression, so printing an expression may first add statements
//! to the block that is being written.

mod calls;
mod expressions;
mod loops;
mod matches;
mod operators;
mod patterns;
mod queries;
mod statements;
mod value;

pub use value::{integer, literal_constant};

use crate::names::outside_helpers;
use crate::package::Package;
use crate::syntax::{Expr, Stmt, falls_through, terminates};
use crate::types::CONTEXT_PARAMETER;
use masterbelt_sdk::code::NameScope;
use masterbelt_sdk::ir::*;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

pub struct Body<'a> {
    package: &'a Package<'a>,
    program: &'a Program,
    scope: NameScope,
    /// The block that is being written.
    statements: Vec<Stmt>,
    frame: Frame,
    /// The locals that the printed code reads. Go refuses the others.
    read: HashSet<LocalId>,
    /// The master whose static member this is. Its name then means the receiver.
    owner: Option<MasterId>,
    labels: usize,
    /// For each `x == constant` and `x != constant` printed so far, the `x`.
    compared_with_constant: HashMap<String, String>,
}

/// The innermost function or function literal.
struct Frame {
    returns: Type,
    failable: bool,
    has_context: bool,
    loops: Vec<Loop>,
}

#[derive(Default)]
struct Loop {
    label: Option<String>,
    /// How many `switch` statements are open within it. Each would catch a plain `break`.
    switches: usize,
}

/// The signature and body of a function, a scope or a constant.
pub struct Code<'a> {
    pub parameters: &'a [LocalId],
    pub variadic: bool,
    pub returns: &'a Type,
    pub takes_context: bool,
    pub failable: bool,
    /// Whether to look at the context on entry.
    pub polls: bool,
    pub body: &'a [Rc<Statement>],
}

impl<'a> Code<'a> {
    pub fn of(callable: &'a Callable) -> Self {
        Self {
            parameters: &callable.parameters,
            variadic: callable.variadic,
            returns: &callable.returns,
            takes_context: callable.effects.cancellable,
            failable: callable.effects.failable,
            polls: false,
            body: &callable.body,
        }
    }
}

impl<'a> Body<'a> {
    pub fn new(package: &'a Package<'a>) -> Self {
        Self {
            package,
            program: package.program,
            scope: package.names.scope.child(),
            statements: Vec::new(),
            frame: Frame { returns: Type::Void, failable: false, has_context: false, loops: Vec::new() },
            read: HashSet::new(),
            owner: None,
            labels: 0,
            compared_with_constant: HashMap::new(),
        }
    }

    /// Within a static member, whose receiver is `r`.
    pub fn in_static_of(mut self, master: MasterId) -> Self {
        self.owner = Some(master);
        self.scope.reserve("r");
        self
    }

    pub fn with_receiver(mut self, local: LocalId, name: &str, type_parameters: &[String]) -> Self {
        self.scope.reserve(name);
        self.scope.bind(local, name);
        type_parameters.iter().for_each(|name| self.scope.reserve(self.package.names.type_parameter(name)));
        self
    }

    /// The signature, from its opening parenthesis, and the statements.
    pub fn function(&mut self, code: Code) -> (String, Vec<Stmt>) {
        let has_context = code.takes_context || self.frame.has_context;
        let frame =
            Frame { returns: code.returns.clone(), failable: code.failable, has_context, loops: Vec::new() };
        let outer = std::mem::replace(&mut self.frame, frame);
        let (mut statements, parameters) = self.nested(|body| {
            let mut parameters = Vec::from_iter(code.takes_context.then(|| CONTEXT_PARAMETER.to_owned()));
            for (index, local) in code.parameters.iter().enumerate() {
                let ty = match &body.program[local].ty {
                    Type::List(item) if code.variadic && index + 1 == code.parameters.len() => {
                        format!("...{}", body.package.ty(item))
                    }
                    ty => body.package.ty(ty),
                };
                parameters.push(format!("{} {ty}", body.declare(*local)));
            }
            if code.polls {
                body.propagate("err := ctx.Err(); err != nil");
            }
            body.run(code.body);
            parameters
        });
        self.frame = outer;
        match code.returns {
            Type::Void if code.failable && falls_through(&statements) => statements.push(Stmt::give("nil")),
            Type::Void => {}
            // Go cannot know that a match covers every value.
            _ if !terminates(&statements) => statements.push(Stmt::Panic("unreachable")),
            _ => {}
        }
        (self.package.signature(&parameters, code.returns, code.failable), statements)
    }

    /// What follows the name in the declaration of a package's variable.
    pub fn initialiser(&mut self, expression: &Expression) -> String {
        let ty = self.package.ty(&expression.ty);
        let (mut statements, value) = self.nested(|body| body.value(expression));
        if statements.is_empty() {
            return format!("{ty} = {}", value.code);
        }
        statements.push(Stmt::give(value.code));
        format!("= {}", Expr::Function { signature: format!("() {ty}"), body: statements }.call(Vec::new()))
    }

    fn emit(&mut self, line: String) {
        self.statements.push(Stmt::Line(line));
    }

    /// Returns the statements that `write` adds, in place of adding them.
    fn apart<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (Vec<Stmt>, T) {
        let outer = std::mem::take(&mut self.statements);
        let result = write(self);
        (std::mem::replace(&mut self.statements, outer), result)
    }

    /// Has the names that `write` takes be free again afterwards.
    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let inner = self.scope.child();
        let outer = std::mem::replace(&mut self.scope, inner);
        let result = write(self);
        self.scope = outer;
        result
    }

    /// Writes a block of its own.
    fn nested<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (Vec<Stmt>, T) {
        self.scoped(|body| body.apart(write))
    }

    fn declare(&mut self, local: LocalId) -> String {
        let name = self.scope.fresh(&outside_helpers(&self.program[local].name));
        self.scope.bind(local, &name);
        name
    }

    /// A scope or a constant may call what takes a dataset and reads none of it.
    fn context(&self) -> Expr {
        if self.frame.has_context { "ctx" } else { "context.Background()" }.into()
    }

    fn failure(&self, error: Expr) -> Stmt {
        match &self.frame.returns {
            Type::Void => Stmt::give(error),
            returns => Stmt::Return(vec![self.package.zero(returns), error]),
        }
    }

    /// Returns `err` when the header of an `if` says so.
    fn propagate(&mut self, header: &str) {
        self.statements.push(Stmt::when(header, vec![self.failure("err".into())]));
    }
}
