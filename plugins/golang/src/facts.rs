//! What Go's own rules need to know about the program as a whole.

use masterbelt_sdk::analysis::{Walk, walk, walk_block, walk_reachable};
use masterbelt_sdk::ir::*;
use std::collections::{BTreeMap, BTreeSet, HashSet};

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

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Declaration {
    Constant(ConstantId),
    Function(FunctionId),
    Scope(ScopeId),
}

/// The constants that may lead back to themselves. Go refuses that in a variable's initialiser, even along
/// a path that never runs.
pub fn cyclic_constants(program: &Program) -> HashSet<ConstantId> {
    let constants = program.constants.iter().map(|it| (Declaration::Constant(it.id), walk(&it.value)));
    let functions =
        program.functions.iter().map(|it| (Declaration::Function(it.id), walk_block(&it.callable.body)));
    let scopes = program.scopes.iter().map(|it| (Declaration::Scope(it.id), walk_block(&it.body)));
    let bodies = constants.chain(functions).chain(scopes);
    let forward: BTreeSet<_> =
        bodies.flat_map(|(user, body)| named(body).map(move |used| (user, used))).collect();
    let backward = forward.iter().map(|&(user, used)| (used, user)).collect();
    let (after_a_cycle, before_a_cycle) = (reached_from_a_cycle(&forward), reached_from_a_cycle(&backward));
    let both = after_a_cycle.intersection(&before_a_cycle);
    both.filter_map(|it| if let Declaration::Constant(id) = it { Some(*id) } else { None }).collect()
}

fn named(body: Walk<'_>) -> impl Iterator<Item = Declaration> {
    body.expressions().filter_map(|expression| match expression.kind {
        ExpressionKind::Constant(id) => Some(Declaration::Constant(id)),
        ExpressionKind::Function(id) | ExpressionKind::Call { function: id, .. } => {
            Some(Declaration::Function(id))
        }
        ExpressionKind::ScopeCall { scope, .. } => Some(Declaration::Scope(scope)),
        _ => None,
    })
}

/// What is left when nodes that no edge leads to are taken away, for as long as there are any.
fn reached_from_a_cycle(edges: &BTreeSet<(Declaration, Declaration)>) -> BTreeSet<Declaration> {
    let mut targets: BTreeMap<Declaration, Vec<Declaration>> = BTreeMap::new();
    let mut incoming: BTreeMap<Declaration, usize> = BTreeMap::new();
    for &(from, to) in edges {
        targets.entry(from).or_default().push(to);
        *incoming.entry(to).or_default() += 1;
    }
    let mut free: Vec<Declaration> =
        targets.keys().copied().filter(|it| !incoming.contains_key(it)).collect();
    while let Some(node) = free.pop() {
        for target in targets.remove(&node).unwrap_or_default() {
            let count = incoming.entry(target).or_default();
            *count -= 1;
            free.extend((*count == 0).then_some(target));
        }
    }
    incoming.into_iter().filter(|(_, count)| *count > 0).map(|(node, _)| node).collect()
}
