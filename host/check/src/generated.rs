//! Keeps the built-in methods that only the host has out of the code that targets emit.

use crate::codes;
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::{ExprKind, Program, walk};

pub fn refuse_host_only_calls(program: &Program) -> Vec<Diagnostic> {
    let is_host_only =
        |kind: &ExprKind| matches!(kind, ExprKind::BuiltIn { built_in, .. } if !built_in.is_generated);
    if !program.expressions.values().any(|expression| is_host_only(&expression.kind)) {
        return Vec::new();
    }
    let constants = program.constants.values().map(|it| (&it.header, walk::expression(program, it.value)));
    let functions =
        program.functions.values().map(|it| (&it.header, walk::block(program, &it.callable.body)));
    let scopes = program.scopes.values().map(|it| (&it.header, walk::block(program, &it.body)));
    let mut errors = Vec::new();
    for (header, body) in constants.chain(functions).chain(scopes).filter(|(header, _)| header.reachable) {
        for (_, expression) in body.expressions() {
            if let ExprKind::BuiltIn { built_in, .. } = expression.kind
                && !built_in.is_generated
            {
                errors.push(
                    codes::built_in_not_generated(built_in.method(), &header.name)
                        .at(expression.span.clone()),
                );
            }
        }
    }
    errors
}
