//! What code does with a local.

use super::{Walk, walk_block, walk_reachable};
use crate::ir::{Expression, ExpressionKind, LocalId, Program, StatementKind};
use std::collections::HashSet;

impl Walk<'_> {
    /// Whether any of the nodes reads a local.
    pub fn reads(self, local: LocalId) -> bool {
        self.expressions().any(|part| part.kind == ExpressionKind::Local(local))
    }

    /// Whether a function literal among the nodes reads a local.
    pub fn captures(self, local: LocalId) -> bool {
        self.expressions().any(
            |part| matches!(&part.kind, ExpressionKind::Literal(it) if walk_block(&it.body).reads(local)),
        )
    }

    /// Whether any of the nodes assigns to a local.
    pub fn assigns(self, local: LocalId) -> bool {
        self.statements()
            .any(|it| matches!(it.kind, StatementKind::Assign { local: target, .. } if target == local))
    }
}

/// Whether an expression is a local that nothing assigns to, and so can be read again in place of a copy.
pub fn is_steady_local(program: &Program, expression: &Expression) -> bool {
    matches!(expression.kind, ExpressionKind::Local(local) if !program[local].assigned)
}

/// The locals that a call may change: those that a function literal assigns to without having declared them.
/// Some languages leave open whether such a variable is read before or after a call in the same expression.
pub fn volatile_locals(program: &Program) -> HashSet<LocalId> {
    let mut volatile = HashSet::new();
    for expression in walk_reachable(program).expressions() {
        let ExpressionKind::Literal(callable) = &expression.kind else { continue };
        let mut own: HashSet<LocalId> = callable.parameters.iter().copied().collect();
        for statement in walk_block(&callable.body).outside_literals().statements() {
            match statement.kind {
                StatementKind::Let { local, .. } => own.insert(local),
                StatementKind::Assign { local, .. } if !own.contains(&local) => volatile.insert(local),
                _ => continue,
            };
        }
    }
    volatile
}
