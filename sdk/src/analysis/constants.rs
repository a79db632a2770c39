//! Orders constants for languages that initialise them from top to bottom.

use super::{Walk, walk, walk_block};
use crate::ir::{ConstantId, ExpressionKind, FunctionId, Program, ScopeId};
use std::collections::HashSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Declaration {
    Constant(ConstantId),
    Function(FunctionId),
    Scope(ScopeId),
}

/// The reachable constants, each after those that it needs, also through the functions that it calls.
/// Otherwise they keep the program's order.
pub fn constants_in_dependency_order(program: &Program) -> Vec<ConstantId> {
    let reachable = program.constants.iter().filter(|constant| constant.header.reachable);
    // A stack of our own, since a chain of declarations may be of any length. True marks a finished one.
    let mut pending: Vec<_> =
        reachable.rev().map(|constant| (Declaration::Constant(constant.id), false)).collect();
    let (mut seen, mut order) = (HashSet::new(), Vec::new());
    while let Some((declaration, finished)) = pending.pop() {
        if let (Declaration::Constant(id), true) = (declaration, finished) {
            order.push(id);
        } else if seen.insert(declaration) {
            pending.push((declaration, true));
            let needs = needs(match declaration {
                Declaration::Constant(id) => walk(&program[id].value),
                Declaration::Function(id) => walk_block(&program[id].callable.body),
                Declaration::Scope(id) => walk_block(&program[id].body),
            });
            pending.extend(needs.into_iter().rev().map(|needed| (needed, false)));
        }
    }
    order
}

fn needs(body: Walk) -> Vec<Declaration> {
    let named = body.expressions().filter_map(|expression| match expression.kind {
        ExpressionKind::Constant(id) => Some(Declaration::Constant(id)),
        ExpressionKind::Function(id) | ExpressionKind::Call { function: id, .. } => {
            Some(Declaration::Function(id))
        }
        ExpressionKind::ScopeCall { scope, .. } => Some(Declaration::Scope(scope)),
        _ => None,
    });
    named.collect()
}
