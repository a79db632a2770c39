//! Orders constants for languages that initialise them from top to bottom.

use super::{walk, walk_block};
use crate::ir::{ConstantId, Expression, ExpressionKind, FunctionId, MasterId, Program, ScopeId};
use std::collections::HashSet;

/// A declaration that an expression needs in order to run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Named {
    Constant(ConstantId),
    Function(FunctionId),
    Scope(ScopeId),
    Master(MasterId),
}

impl Named {
    /// What this node alone names, without its operands.
    pub fn by(expression: &Expression) -> Option<Self> {
        use ExpressionKind::*;
        match expression.kind {
            Constant(id) => Some(Self::Constant(id)),
            Function(id) | Call { function: id, .. } => Some(Self::Function(id)),
            ScopeCall { scope, .. } => Some(Self::Scope(scope)),
            Relation(master) => Some(Self::Master(master)),
            Null | Bool(_) | Int(_) | Float(_) | String(_) | Variant(..) | Local(_) | Literal(_) => None,
            List(_) | Map(_) | Product(_) | Field { .. } | Length(_) | Range { .. } => None,
            Unary { .. } | Binary { .. } | Cast(_) | Inject(_) | Widen(_) => None,
            CallValue { .. } | BuiltIn { .. } | Stage { .. } | ToList(_) => None,
        }
    }
}

/// The reachable constants, each after those that it needs, also through the functions that it calls.
/// Otherwise they keep the program's order.
pub fn constants_in_dependency_order(program: &Program) -> Vec<ConstantId> {
    let reachable = program.constants.iter().filter(|constant| constant.header.reachable);
    // A stack of our own, since a chain of declarations may be of any length. True marks a finished one.
    let mut pending: Vec<_> = reachable.rev().map(|constant| (Named::Constant(constant.id), false)).collect();
    let (mut seen, mut order) = (HashSet::new(), Vec::new());
    while let Some((declaration, finished)) = pending.pop() {
        if let (Named::Constant(id), true) = (declaration, finished) {
            order.push(id);
        } else if seen.insert(declaration) {
            pending.push((declaration, true));
            let body = match declaration {
                Named::Constant(id) => walk(&program[id].value),
                Named::Function(id) => walk_block(&program[id].callable.body),
                Named::Scope(id) => walk_block(&program[id].body),
                Named::Master(_) => walk_block(&[]),
            };
            let needs: Vec<Named> = body.expressions().filter_map(Named::by).collect();
            pending.extend(needs.into_iter().rev().map(|needed| (needed, false)));
        }
    }
    order
}
