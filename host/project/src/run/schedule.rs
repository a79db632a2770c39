//! Groups the masters that read the same files, so that each file is opened once.

use masterbelt_ir::{MasterId, Program};
use std::collections::{BTreeMap, HashMap};

/// No two groups share a file. Masters keep their order within a group.
pub fn groups(program: &Program) -> Vec<Vec<MasterId>> {
    let mut leaders: Vec<usize> = (0..program.masters.len()).collect();
    let mut first_readers = HashMap::new();
    for (id, master) in program.masters.iter() {
        for source in &master.sources {
            let first = *first_readers.entry((&source.kind, &source.path)).or_insert(id.index());
            let (theirs, ours) = (leader(&mut leaders, first), leader(&mut leaders, id.index()));
            leaders[ours] = theirs;
        }
    }
    let mut groups: BTreeMap<usize, Vec<MasterId>> = BTreeMap::new();
    for id in program.masters.ids() {
        groups.entry(leader(&mut leaders, id.index())).or_default().push(id);
    }
    groups.into_values().collect()
}

fn leader(leaders: &mut [usize], mut member: usize) -> usize {
    while leaders[member] != member {
        leaders[member] = leaders[leaders[member]];
        member = leaders[member];
    }
    member
}
