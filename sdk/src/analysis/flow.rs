//! Where control can go.

use super::{Node, walk_block};
use crate::ir::{Statement, StatementKind};
use std::rc::Rc;

/// Whether control can reach the end of a block, going by its structure alone: a loop may run no time at all,
/// and no condition counts as constant.
pub fn completes_normally(block: &[Rc<Statement>]) -> bool {
    block.iter().all(|statement| match &statement.kind {
        StatementKind::Return(_)
        | StatementKind::Fail(_)
        | StatementKind::Break
        | StatementKind::Continue => false,
        StatementKind::If { then, otherwise, .. } => {
            completes_normally(then) || completes_normally(otherwise)
        }
        StatementKind::Match { arms, .. } => arms.iter().any(|arm| completes_normally(&arm.body)),
        StatementKind::Expression(_)
        | StatementKind::Let { .. }
        | StatementKind::Assign { .. }
        | StatementKind::For { .. }
        | StatementKind::Assert { .. } => true,
    })
}

/// Whether a block holds a `break` for a loop around it. Inside a native `switch`, that one needs a label.
pub fn breaks_out(block: &[Rc<Statement>]) -> bool {
    let mut nodes = walk_block(block);
    while let Some(node) = nodes.next() {
        let Node::Statement(statement) = node else {
            nodes.skip_children();
            continue;
        };
        use StatementKind::*;
        match statement.kind {
            Break => return true,
            For { .. } => nodes.skip_children(),
            If { .. } | Match { .. } | Expression(_) | Let { .. } | Assign { .. } => {}
            Return(_) | Continue | Fail(_) | Assert { .. } => {}
        }
    }
    false
}
