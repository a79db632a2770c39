//! What evaluating an expression takes.

use super::{Node, walk, walk_reachable};
use crate::ir::{Effects, Expression, ExpressionKind, Program, Type};

/// The effects of this node alone, without those of its operands.
pub fn own_effects(program: &Program, expression: &Expression) -> Effects {
    use ExpressionKind::*;
    match &expression.kind {
        Constant(id) => program[id].effects,
        Call { function, .. } => program[function].callable.effects,
        CallValue { callee, .. } => match &callee.ty {
            Type::Function(function) => function.effects,
            _ => Effects::NONE,
        },
        ToList(_) => Effects::ALL,
        Null | Bool(_) | Int(_) | Float(_) | String(_) | Variant(..) | Local(_) => Effects::NONE,
        List(_) | Map(_) | Product(_) | Field { .. } | Length(_) | Range { .. } => Effects::NONE,
        Unary { .. } | Binary { .. } | Cast(_) | Inject(_) | Widen(_) | BuiltIn { .. } => Effects::NONE,
        Function(_) | Literal(_) | Relation(_) | Stage { .. } | ScopeCall { .. } => Effects::NONE,
    }
}

/// The effects of the calls that evaluating a node makes. Making a function literal has none.
pub fn effects_of<'a>(program: &Program, node: impl Into<Node<'a>>) -> Effects {
    let parts = walk(node).outside_literals().expressions();
    parts.fold(Effects::NONE, |effects, part| effects.union(own_effects(program, part)))
}

/// Whether an expression is made only of literals and variants, and of operators, casts and collections of
/// those. It then has the same value wherever and whenever it is evaluated. It names no constant, since
/// whether that is one in the generated code is the target's choice.
pub fn is_constant(expression: &Expression) -> bool {
    use ExpressionKind::*;
    walk(expression).expressions().all(|part| {
        matches!(part.kind, Null | Bool(_) | Int(_) | Float(_) | String(_) | Variant(..))
            || matches!(part.kind, List(_) | Map(_) | Product(_) | Field { .. } | Length(_) | Range { .. })
            || matches!(part.kind, Unary { .. } | Binary { .. } | Cast(_) | Inject(_) | Widen(_))
    })
}

/// Whether the code that a target emits calls a built-in method, and so needs the helpers for those.
pub fn calls_built_ins(program: &Program) -> bool {
    walk_reachable(program).expressions().any(|part| matches!(part.kind, ExpressionKind::BuiltIn { .. }))
}
