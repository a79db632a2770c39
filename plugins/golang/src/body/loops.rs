//! `for` and `break`.

use super::{Body, Loop};
use crate::codes;
use crate::syntax::{Expr, Stmt};
use masterbelt_sdk::analysis::is_steady_local;
use masterbelt_sdk::ir::*;
use std::rc::Rc;

impl Body<'_> {
    pub(super) fn for_loop(&mut self, iteration: &Iteration, block: &Block) {
        match iteration {
            Iteration::List { item, items } => {
                let items = self.value(items).code;
                self.range_loop(&[None, *item], items, block);
            }
            Iteration::Map { key, value, entries } => {
                codes::map_order().at(entries.span).report();
                let map = self.value(entries).code;
                let sorted = match entries.ty.parts()[0] {
                    // At most one entry.
                    Type::Null => map,
                    Type::Bool => {
                        Expr::apply("masterbeltAscendingFunc", [map, "masterbeltCompareBools".into()])
                    }
                    union @ Type::Union(_) => Expr::apply(
                        "masterbeltAscendingFunc",
                        [map, self.package.union_comparison(union).into()],
                    ),
                    Type::Int(_) | Type::String | Type::Enum(_) | Type::Float | Type::Parameter { .. } => {
                        Expr::apply("masterbeltAscending", [map])
                    }
                    other => unlisted_feature(other),
                };
                self.range_loop(&[*key, *value], sorted, block);
            }
            Iteration::Range { counter, start, end } if start.kind == ExpressionKind::Int(0) => {
                let count = self.value(end).code;
                self.range_loop(&[*counter], count, block);
            }
            Iteration::Range { counter, start, end } => self.counted_loop(*counter, start, end, block),
            other => unlisted_feature(other),
        }
    }

    fn range_loop(&mut self, locals: &[Option<LocalId>], subject: Expr, block: &Block) {
        self.scoped(|body| {
            for local in locals.iter().flatten() {
                body.declare(*local);
            }
            body.loop_with(block, |body| {
                let is_needed = |local: &LocalId| body.is_needed(*local);
                let mut needed: Vec<Option<LocalId>> =
                    locals.iter().map(|local| local.filter(is_needed)).collect();
                while needed.pop_if(|local| local.is_none()).is_some() {}
                let unread = needed.iter().flatten().filter(|local| !body.read.contains(local));
                let kept =
                    unread.map(|local| Stmt::Line(format!("_ = {}", body.local_name(*local)))).collect();
                let names =
                    needed.iter().map(|local| local.map_or("_".to_owned(), |local| body.local_name(local)));
                let names = names.collect::<Vec<_>>().join(", ");
                let range = format!("range {}", subject.in_header());
                (if names.is_empty() { range } else { format!("{names} := {range}") }, kept)
            });
        });
    }

    fn counted_loop(
        &mut self,
        counter: Option<LocalId>,
        start: &Rc<Expression>,
        end: &Rc<Expression>,
        block: &Block,
    ) {
        let is_fixed = is_steady_local(self.program, end) || matches!(end.kind, ExpressionKind::Int(_));
        let mut bounds = self.codes([start, end]).into_iter().map(Expr::in_header);
        let (Some(first), Some(limit)) = (bounds.next(), bounds.next()) else { return };
        self.scoped(|body| {
            // An assignment in the body must not change how often the loop runs.
            let assigned = counter.filter(|local| body.program[local].assigned);
            let name = match counter {
                Some(local) if assigned.is_none() => body.declare(local),
                _ => body.scope.fresh("i"),
            };
            let copy = assigned.map(|local| body.declare(local));
            let copy = copy.iter().flat_map(|copy| [format!("{copy} := {name}"), format!("_ = {copy}")]);
            let header = if is_fixed {
                format!("{name} := {first}; {name} < {limit}; {name}++")
            } else {
                let end = body.scope.fresh("end");
                format!(
                    "{name}, {end} := {}, {}; {name} < {end}; {name}++",
                    first.at_depth(2),
                    limit.at_depth(2)
                )
            };
            let copy = copy.map(Stmt::Line).collect();
            body.loop_with(block, |_| (header, copy));
        });
    }

    /// `opening` gives the header and the first statements, once it is known what the block reads.
    fn loop_with(&mut self, block: &Block, opening: impl FnOnce(&Self) -> (String, Vec<Stmt>)) {
        self.frame.loops.push(Loop::default());
        let statements = self.block(block);
        let label = self.frame.loops.pop().and_then(|finished| finished.label);
        let (header, mut body) = opening(self);
        body.extend(statements);
        self.statements.push(Stmt::For { label, header, body });
    }

    pub(super) fn break_statement(&mut self) {
        let caught = self.frame.loops.last_mut().filter(|innermost| innermost.switches > 0);
        let label = caught.map(|innermost| {
            innermost.label.get_or_insert_with(|| {
                self.labels += 1;
                if self.labels == 1 { "loop".to_owned() } else { format!("loop{}", self.labels) }
            })
        });
        self.statements.push(Stmt::Jump(label.map_or("break".to_owned(), |label| format!("break {label}"))));
    }

    /// Writes the cases of a `switch`.
    pub(super) fn within_switch<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.frame.loops.last_mut().into_iter().for_each(|innermost| innermost.switches += 1);
        let result = write(self);
        self.frame.loops.last_mut().into_iter().for_each(|innermost| innermost.switches -= 1);
        result
    }
}
