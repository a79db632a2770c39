//! Everything that becomes a method: functions, scopes, and constants that are computed at each use.

use super::visibility;
use crate::body::{Body, Context};
use crate::codes;
use crate::file::{Place, Warning};
use crate::names::words::hiding_method;
use crate::syntax::{arrow, braced, call, write_docs};
use masterbelt_sdk::Diagnostic;
use masterbelt_sdk::analysis::Threading;
use masterbelt_sdk::code::{CodeWriter, NameClaims};
use masterbelt_sdk::ir::*;

/// What the kinds of method differ in.
struct Method<'a> {
    visibility: &'static str,
    name: &'a str,
    callable: &'a Callable,
    threading: Threading,
    /// The local that is `this`.
    receiver: Option<LocalId>,
    /// The master whose static member this is.
    owner: Option<MasterId>,
}

pub fn write_function(place: Place, function: &Function, out: &mut CodeWriter) {
    let receiver = function.receiver().map(|(_, local)| local);
    let method = Method {
        visibility: visibility(function.header.public || receiver.is_some()),
        name: &place.project.names.functions[function.id.index()],
        callable: &function.callable,
        threading: Threading::of_function(function),
        receiver,
        owner: function.master(),
    };
    write_docs(out, &function.header.docs);
    write_method(place, &method, out);
}

pub fn write_computed_constant(place: Place, constant: &Constant, out: &mut CodeWriter) {
    let method = Method {
        visibility: visibility(constant.header.public),
        name: &place.project.names.constants[constant.id.index()],
        callable: &constant.as_callable(),
        threading: Threading::of_constant(constant),
        receiver: None,
        owner: constant.owner,
    };
    write_docs(out, &constant.header.docs);
    write_method(place, &method, out);
}

pub fn write_scope(place: Place, scope: &Scope, out: &mut CodeWriter) {
    let is_seen_outside = scope.header.public || place.project.outside_scopes.contains(&scope.id);
    let method = Method {
        visibility: if is_seen_outside { visibility(scope.header.public) } else { "private" },
        name: &place.project.names.scopes[scope.id.index()],
        callable: &scope.as_callable(),
        threading: Threading::default(),
        receiver: Some(scope.receiver),
        owner: None,
    };
    write_docs(out, &scope.header.docs);
    write_method(place, &method, out);
}

/// The method for a function or a computed constant that is re-exported under another name.
pub fn write_forwarding(place: Place, symbol: Symbol, name: &str, out: &mut CodeWriter) {
    let (program, names) = (place.program, &place.project.names);
    let (callable, threading, target) = match symbol {
        Symbol::Constant(id) => {
            (program[id].as_callable(), Threading::of_constant(&program[id]), &names.constants[id.index()])
        }
        Symbol::Function(id) => {
            (program[id].callable.clone(), Threading::of_function(&program[id]), &names.functions[id.index()])
        }
        other => unlisted_feature(other),
    };
    let parameters = Body::new(place, Context::default()).parameters(&callable, threading);
    let result = place.result(&callable.returns, threading.effects.asyncable);
    let head = format!("public static {}{result} {name}", hiding_method(name, &parameters.declarations));
    out.line(arrow(&call(&head, &parameters.declarations), &call(target, &parameters.names)));
}

fn write_method(place: Place, method: &Method, out: &mut CodeWriter) {
    let Method { name, callable, threading, .. } = *method;
    let mut body = Body::new(
        place,
        Context { has_data: threading.data, has_token: threading.cancellation, owner: method.owner },
    );
    method.receiver.into_iter().for_each(|receiver| body.bind_receiver(receiver));
    let parameters = body.parameters(callable, threading);
    let result = place.result(&callable.returns, threading.effects.asyncable);
    let mut hiding = hiding_method(name, &parameters.declarations);
    if !hiding.is_empty() && (name, &*result) == ("ToString", "string") && !place.is_shared {
        hiding = "override ";
    }
    if name == "Finalize" {
        place.allow(Warning::Finalize);
    }
    let (is_static, is_async) = (
        if place.is_shared { "static " } else { "" },
        if threading.effects.asyncable { "async " } else { "" },
    );
    let head = format!("{} {is_static}{hiding}{is_async}{result} {name}", method.visibility);
    let head = call(&head, &parameters.declarations);
    match body.callable_body(callable, callable.effects, parameters.prologue) {
        Ok(value) => out.line(arrow(&head, &value)),
        Err(statements) => braced(out, head, |out| out.append(&statements)),
    }
}

/// Finds overloads that differ only in what C# types do not show.
pub fn check_overloads(place: Place) -> Vec<Diagnostic> {
    let program = place.program;
    let mut diagnostics = Vec::new();
    for product in &program.products {
        let mut signatures = NameClaims::default();
        for method in product.methods.iter().map(|id| &program[id]).filter(|it| it.header.reachable) {
            let parameters = Body::new(place, Context::default())
                .parameters(&method.callable, Threading::of_function(method));
            let types = parameters.declarations.iter().filter_map(|it| Some(it.rsplit_once(' ')?.0));
            let (name, span) = (&method.header.name, method.header.span);
            let signature = call(name, &types.map(str::to_owned).collect::<Vec<_>>());
            if let Some(first) =
                signatures.claim(&signature, name, span).and_then(|collision| collision.first)
            {
                diagnostics.push(codes::overload_collision(name, program.place(first.span)).at(span));
            }
        }
    }
    diagnostics
}
