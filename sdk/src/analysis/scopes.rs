//! Who calls a scope.

use super::{Walk, walk, walk_block};
use crate::ir::{ExpressionKind, MasterId, Program, ScopeId};
use std::collections::HashSet;

/// The scopes that something other than their own master's scopes and static members calls. Unless they are
/// `pub`, the others can be private to the master's relation.
pub fn scopes_called_from_outside(program: &Program) -> HashSet<ScopeId> {
    let mut called = HashSet::new();
    let mut visit = |owner: Option<MasterId>, body: Walk| {
        called.extend(body.expressions().filter_map(|part| match part.kind {
            ExpressionKind::ScopeCall { scope, .. } if owner != Some(program[scope].master) => Some(scope),
            _ => None,
        }));
    };
    for constant in program.constants.iter().filter(|it| it.header.reachable) {
        visit(constant.owner, walk(&constant.value));
    }
    for function in program.functions.iter().filter(|it| it.header.reachable) {
        visit(function.master(), walk_block(&function.callable.body));
    }
    for scope in program.scopes.iter().filter(|it| it.header.reachable) {
        visit(Some(scope.master), walk_block(&scope.body));
    }
    called
}
