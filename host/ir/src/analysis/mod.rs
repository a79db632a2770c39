//! Fills in what follows from a lowered program: the uses of locals, reachability and scope plans.

mod plans;
mod reachability;

use crate::{Program, walk};

/// Sets `Header::reachable`, `Local::{read, assigned}` and `Scope::{plans, plans_complete}`, whatever they
/// held before.
pub fn analyse(program: &mut Program) {
    mark_locals(program);
    reachability::mark(program);
    plans::inline(program);
}

fn mark_locals(program: &mut Program) {
    let mut read = vec![false; program.locals.len()];
    let mut assigned = read.clone();
    let blocks = (program.functions.values().map(|function| &function.callable.body))
        .chain(program.scopes.values().map(|scope| &scope.body))
        .chain(program.masters.values().flat_map(|master| &master.filters).map(|filter| &filter.body))
        .chain(program.masters.values().flat_map(|master| &master.validators).map(|rule| &rule.body));
    let options =
        program.masters.values().flat_map(|master| &master.sources).flat_map(|source| &source.options);
    let values =
        program.constants.values().map(|constant| constant.value).chain(options.map(|option| option.value));
    let walks = blocks.map(|block| walk::block(program, block));
    for node in walks.chain(values.map(|value| walk::expression(program, value))).flatten() {
        if let Some(local) = node.read_local() {
            read[local.index()] = true;
        }
        if let Some(local) = node.assigned_local() {
            assigned[local.index()] = true;
        }
    }
    for id in program.locals.ids() {
        let local = &mut program.locals[id];
        (local.read, local.assigned) = (read[id.index()], assigned[id.index()]);
    }
}
