//! Finds the variables that a call may change.

use masterbelt_sdk::analysis::{walk_block, walk_reachable};
use masterbelt_sdk::ir::*;
use std::collections::HashSet;

/// The locals that a function literal assigns to without having declared them. Go leaves open whether such
/// a variable is read before or after a call in the same expression.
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
