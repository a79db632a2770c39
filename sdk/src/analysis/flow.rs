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
        _ => true,
    })
}

/// Whether a block holds a `break` for a loop around it. Inside a native `switch`, that one needs a label.
pub fn breaks_out(block: &[Rc<Statement>]) -> bool {
    let mut nodes = walk_block(block);
    while let Some(node) = nodes.next() {
        match node {
            Node::Statement(Statement { kind: StatementKind::Break, .. }) => return true,
            Node::Statement(Statement { kind: StatementKind::For { .. }, .. }) | Node::Expression(_) => {
                nodes.skip_children();
            }
            _ => {}
        }
    }
    false
}
