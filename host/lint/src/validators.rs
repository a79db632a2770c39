//! Validators that cannot find anything: those that are not run, and those that assert nothing.

use crate::codes;
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::walk::{self, Node};
use masterbelt_ir::{ExprKind, Master, Program, StatementKind, Symbol, Type, Validator};
use std::collections::HashSet;

pub fn find_idle(program: &Program, findings: &mut Vec<Diagnostic>) {
    let Some(entry) = program.modules.values().next_back() else { return };
    for master in program.masters.values() {
        if master.entry_paths.is_empty() && !master.validators.is_empty() {
            let finding =
                codes::validator_never_runs(&master.path, &entry.path).at(master.header.span.clone());
            findings.push(with_remedy(finding, program, master, &entry.path));
        }
    }
}

/// A nested master comes along with the outermost one around it.
fn with_remedy(mut finding: Diagnostic, program: &Program, master: &Master, entry: &str) -> Diagnostic {
    let mut outermost = master;
    while let Some(parent) = outermost.parent {
        outermost = &program.masters[parent];
    }
    if !outermost.header.public {
        finding = finding.with_note(codes::make_master_public(&outermost.path));
    }
    let module = specifier(entry, &program.modules[outermost.header.module].path);
    finding.with_note(codes::write_reexport(format!("pub {{ {} }} from \"{module}\"", outermost.path)))
}

/// How one module names another in an import. Both paths start at the project's folder.
fn specifier(from: &str, to: &str) -> String {
    let mut folders: Vec<_> = from.split('/').collect();
    folders.pop();
    let parts: Vec<_> = to.strip_suffix(".mst").unwrap_or(to).split('/').collect();
    let shared = folders.iter().zip(&parts[..parts.len() - 1]).take_while(|(a, b)| a == b).count();
    "../".repeat(folders.len() - shared) + &parts[shared..].join("/")
}

pub fn find_without_assert(program: &Program, findings: &mut Vec<Diagnostic>) {
    for master in program.masters.values() {
        for validator in &master.validators {
            if !tries_to_check(program, validator) && !can_fail(program, validator) {
                let finding = codes::validator_without_assert(&master.path, &validator.name);
                findings.push(finding.at(validator.span.clone()));
            }
        }
    }
}

/// Whether it has an `assert`, or drops a value. The finding about that value points closer to the mistake.
fn tries_to_check(program: &Program, validator: &Validator) -> bool {
    walk::block(program, &validator.body).any(|node| match node {
        Node::Statement(statement) => match statement.kind {
            StatementKind::Assert { .. } => true,
            StatementKind::Expression(value) => program.types[program.expressions[value].ty] != Type::Void,
            _ => false,
        },
        _ => false,
    })
}

/// Whether it leads to a `fail`, which stops a run too. Effects cannot tell, since reading rows is failable.
fn can_fail(program: &Program, validator: &Validator) -> bool {
    let mut pending = vec![walk::block(program, &validator.body)];
    let mut seen = HashSet::new();
    while let Some(body) = pending.pop() {
        for node in body {
            match node {
                Node::Statement(statement) if matches!(statement.kind, StatementKind::Fail(_)) => {
                    return true;
                }
                Node::Expression(_, expression) => match expression.kind {
                    ExprKind::Function(id) | ExprKind::Call { function: id, .. }
                        if seen.insert(Symbol::Function(id)) =>
                    {
                        pending.push(walk::block(program, &program.functions[id].callable.body));
                    }
                    ExprKind::Const(id) if seen.insert(Symbol::Const(id)) => {
                        pending.push(walk::expression(program, program.constants[id].value));
                    }
                    _ => {}
                },
                _ => {}
            }
        }
    }
    false
}
