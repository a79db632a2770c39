//! Declarations that are not used, and variants that share a value.

use crate::codes;
use masterbelt_check::Index;
use masterbelt_check::index::{Definition, DefinitionId, DefinitionKind as Kind};
use masterbelt_diagnostics::{Diagnostic, Span, codes as notes};
use masterbelt_ir::Program;
use std::collections::{HashMap, HashSet};

/// A use counts only if it stands in code that is in use itself, so recursion keeps nothing alive.
pub fn find_unused(index: &Index, program: &Program, findings: &mut Vec<Diagnostic>) {
    // An indexed scope shapes the SQLite export without being called.
    let indexed: HashSet<&Span> =
        program.scopes.values().filter(|scope| scope.indexed).map(|scope| &scope.header.span).collect();
    // Every master is exported, and a method belongs to its type's shape.
    let is_candidate = |definition: &Definition| {
        matches!(definition.kind, Kind::Const | Kind::Function | Kind::Type | Kind::Enum | Kind::Scope)
            && !definition.public
            && !indexed.contains(&definition.name_span)
    };
    // None of them holds another.
    let mut candidates: Vec<_> = index.definitions.iter().filter(|(_, it)| is_candidate(it)).collect();
    candidates.sort_by_key(|(_, definition)| &definition.full_span);

    let mut needs: HashMap<DefinitionId, Vec<DefinitionId>> = HashMap::new();
    let mut pending = Vec::new();
    for reference in index.references.iter().filter(|it| is_candidate(&index.definitions[it.definition])) {
        let Span { file, start, .. } = &reference.span;
        let before =
            candidates.partition_point(|(_, it)| (&it.full_span.file, it.full_span.start) <= (file, *start));
        let last = candidates[..before].last();
        match last.filter(|(_, it)| it.full_span.file == *file && *start < it.full_span.end) {
            Some((user, _)) => needs.entry(*user).or_default().push(reference.definition),
            None => pending.push(reference.definition),
        }
    }
    let mut used = HashSet::new();
    while let Some(id) = pending.pop() {
        used.insert(id);
        pending.extend(needs.remove(&id).unwrap_or_default());
    }
    let unused = candidates.into_iter().filter(|(id, _)| !used.contains(id));
    findings.extend(unused.map(|(_, it)| codes::unused_declaration(&it.name).at(it.name_span.clone())));
}

pub fn find_shared_values(program: &Program, findings: &mut Vec<Diagnostic>) {
    for declared in program.enums.values() {
        let mut firsts = HashMap::new();
        for variant in &declared.variants {
            let first = *firsts.entry(variant.value).or_insert(variant);
            if first.name != variant.name {
                let finding = codes::duplicate_variant_value(&variant.name, &first.name, variant.value);
                let note = notes::first_declared_here().at(first.span.clone());
                findings.push(finding.at(variant.span.clone()).with_note(note));
            }
        }
    }
}
