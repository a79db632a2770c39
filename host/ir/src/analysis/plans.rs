//! Follows each path through a scope, and lists the stages along it with called scopes inlined.

use crate::*;
use std::collections::BTreeMap;

/// The paths that are followed at once, and the plans that one scope keeps.
const MOST_PATHS: usize = 64;
/// The stages and operands of one plan.
const LARGEST_PLAN: usize = 1024;
/// The stages and operands that may be copied for one scope, and for all of a small program.
const WORK_FOR_ONE_SCOPE: usize = 100_000;
const WORK_FOR_ALL_SCOPES: usize = 2_000_000;
/// What each scope adds to the program's allowance, so that a costly scope never starves a plain one.
const WORK_ADDED_BY_SCOPE: usize = 500;

pub(super) fn inline(program: &mut Program) {
    for id in program.scopes.ids() {
        (program.scopes[id].plans, program.scopes[id].plans_complete) = (Vec::new(), false);
    }
    let mut work_left = WORK_FOR_ALL_SCOPES;
    for id in callees_first(program) {
        work_left += WORK_ADDED_BY_SCOPE;
        let allowance = work_left.min(WORK_FOR_ONE_SCOPE);
        let scope = &program.scopes[id];
        let complete = !changes_relation_in_literal(program, scope);
        let mut paths =
            Paths { program, plans: Vec::new(), complete, work_left: allowance, reserve: allowance / 2 };
        paths.block(&scope.body, vec![Path::from([(scope.receiver, Plan::new())])], &mut Exits::default());
        work_left -= allowance - paths.work_left;
        (program.scopes[id].plans, program.scopes[id].plans_complete) = (paths.plans, paths.complete);
    }
}

fn callees_first(program: &Program) -> Vec<ScopeId> {
    let mut order = Vec::new();
    let mut seen = vec![false; program.scopes.len()];
    let mut pending: Vec<_> = program.scopes.ids().rev().map(|id| (id, false)).collect();
    while let Some((id, callees_done)) = pending.pop() {
        if callees_done {
            order.push(id);
        } else if !std::mem::replace(&mut seen[id.index()], true) {
            pending.push((id, true));
            for (_, expression) in walk::block(program, &program.scopes[id].body).expressions() {
                if let ExprKind::ScopeCall { scope, .. } = expression.kind {
                    pending.push((scope, false));
                }
            }
        }
    }
    order
}

fn holds_relation(program: &Program, local: LocalId) -> bool {
    matches!(program.types[program.locals[local].ty], Type::Relation(_))
}

fn changes_relation_in_literal(program: &Program, scope: &Scope) -> bool {
    walk::block(program, &scope.body)
        .expressions()
        .filter(|(_, expression)| matches!(expression.kind, ExprKind::Literal(_)))
        .flat_map(|(id, _)| walk::expression(program, id))
        .any(|node| node.assigned_local().is_some_and(|local| holds_relation(program, local)))
}

/// What each relation local holds at one point of one path. A local that is missing could not be followed.
type Path = BTreeMap<LocalId, Plan>;

/// The paths that left the innermost loop's body through `break` or `continue`.
type Exits = Vec<Path>;

struct Paths<'a> {
    program: &'a Program,
    plans: Vec<Plan>,
    complete: bool,
    work_left: usize,
    /// With less work left than this, only one path is followed, so that at least it gets to a `return`.
    reserve: usize,
}

fn size(plan: &[Stage]) -> usize {
    fn predicate_size(predicate: &Predicate) -> usize {
        1 + match predicate {
            Predicate::In { operands, .. } => operands.len(),
            Predicate::And(parts) | Predicate::Or(parts) => parts.iter().map(predicate_size).sum(),
            Predicate::Not(inner) => predicate_size(inner),
            _ => 0,
        }
    }
    plan.iter()
        .map(|stage| if let Stage::Where(predicate) = stage { predicate_size(predicate) } else { 1 })
        .sum()
}

/// Adds what is new. False when something did not fit.
fn merge<T: PartialEq>(into: &mut Vec<T>, more: impl IntoIterator<Item = T>) -> bool {
    for item in more {
        if !into.contains(&item) {
            if into.len() == MOST_PATHS {
                return false;
            }
            into.push(item);
        }
    }
    true
}

impl Paths<'_> {
    fn afford(&mut self, work: usize) -> bool {
        let affordable = work < self.work_left;
        self.work_left = self.work_left.saturating_sub(work + 1);
        self.complete &= affordable;
        affordable
    }

    fn copy(&mut self, paths: &[Path]) -> Vec<Path> {
        let cost = |path: &Path| path.values().map(|plan| 1 + size(plan)).sum();
        paths.iter().take_while(|path| self.afford(cost(path))).cloned().collect()
    }

    /// Returns the paths that reach the end of the block.
    fn block(&mut self, block: &Block, mut paths: Vec<Path>, exits: &mut Exits) -> Vec<Path> {
        for statement in block {
            if paths.len() > 1 && self.work_left < self.reserve {
                paths.truncate(1);
                self.complete = false;
            }
            let mut after = Vec::new();
            match &statement.kind {
                StatementKind::Let { local, value } | StatementKind::Assign { local, value }
                    if holds_relation(self.program, *local) =>
                {
                    paths.into_iter().for_each(|path| self.assign(*local, *value, path, &mut after));
                }
                StatementKind::Return(Some(value)) => {
                    for path in &paths {
                        let plans = self.relation(*value, path);
                        self.complete &= merge(&mut self.plans, plans);
                    }
                }
                StatementKind::If { then, otherwise, .. } => {
                    self.branch(then, &paths, exits, &mut after);
                    self.branch(otherwise, &paths, exits, &mut after);
                }
                StatementKind::Match { arms, .. } => {
                    arms.iter().for_each(|arm| self.branch(&arm.body, &paths, exits, &mut after));
                }
                StatementKind::For { body, .. } => {
                    let mut left_early = Exits::new();
                    self.branch(body, &paths, &mut left_early, &mut after);
                    self.complete &= merge(&mut after, left_early.into_iter().chain(paths));
                }
                StatementKind::Break | StatementKind::Continue => self.complete &= merge(exits, paths),
                StatementKind::Return(None) | StatementKind::Fail(_) => {}
                _ => after = paths,
            }
            paths = after;
        }
        paths
    }

    fn branch(&mut self, block: &Block, paths: &[Path], exits: &mut Exits, after: &mut Vec<Path>) {
        let paths = self.copy(paths);
        let paths = self.block(block, paths, exits);
        self.complete &= merge(after, paths);
    }

    fn assign(&mut self, local: LocalId, value: ExprId, mut path: Path, after: &mut Vec<Path>) {
        let plans = self.relation(value, &path);
        path.remove(&local);
        if plans.is_empty() {
            self.complete &= merge(after, [path]);
            return;
        }
        for plan in plans {
            let Some(mut path) = self.copy(std::slice::from_ref(&path)).pop() else { return };
            path.insert(local, plan);
            self.complete &= merge(after, [path]);
        }
    }

    /// The plans that an expression can have on one path.
    fn relation(&mut self, id: ExprId, path: &Path) -> Vec<Plan> {
        let program = self.program;
        match &program.expressions[id].kind {
            ExprKind::Relation(_) => vec![Plan::new()],
            ExprKind::Local(local) if path.contains_key(local) => {
                self.joined(&[Plan::new()], &[&path[local]], |_| {})
            }
            ExprKind::Stage { relation, stage } => {
                let before = self.relation(*relation, path);
                self.joined(&before, &[std::slice::from_ref(stage)], |_| {})
            }
            ExprKind::ScopeCall { relation, scope, arguments } => {
                let before = self.relation(*relation, path);
                let callee = &program.scopes[*scope];
                self.complete &= callee.plans_complete;
                let fixed = &callee.parameters[..callee.parameters.len() - usize::from(callee.variadic)];
                let plans: Vec<&[Stage]> = callee.plans.iter().map(Vec::as_slice).collect();
                self.joined(&before, &plans, |operand| {
                    if let ExprKind::Local(local) = program.expressions[*operand].kind
                        && !program.locals[local].assigned
                        && let Some((_, argument)) = fixed.iter().zip(arguments).find(|(id, _)| **id == local)
                    {
                        *operand = *argument;
                    }
                })
            }
            _ => {
                self.complete = false;
                Vec::new()
            }
        }
    }

    /// Each head followed by each tail, whose operands go through `substitute`.
    fn joined(
        &mut self,
        heads: &[Plan],
        tails: &[&[Stage]],
        mut substitute: impl FnMut(&mut ExprId),
    ) -> Vec<Plan> {
        let mut plans = Vec::new();
        for (head, tail) in heads.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail))) {
            let size = size(head) + size(tail);
            if plans.len() == MOST_PATHS || !self.afford(size) {
                self.complete = false;
                break;
            }
            if size > LARGEST_PLAN {
                self.complete = false;
                continue;
            }
            let mut plan = [head, *tail].concat();
            plan[head.len()..].iter_mut().for_each(|stage| stage.change_operands(&mut substitute));
            plans.push(plan);
        }
        plans
    }
}
