//! `for` loops.

use super::Body;
use crate::file::Warning;
use crate::syntax::{Precedence, braced, writer};
use masterbelt_sdk::analysis::{completes_normally, is_steady_local, walk_block};
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::{Block, Expression, ExpressionKind, Iteration, LocalId, unlisted_feature};

impl Body<'_> {
    pub(super) fn for_loop(&mut self, iteration: &Iteration, block: &Block, out: &mut CodeWriter) {
        self.nested(|body| {
            let mut prologue = writer();
            let head = match iteration {
                Iteration::List { item, items } => {
                    let items = body.natural(items);
                    let item = body
                        .loop_variable(*item, false, &mut prologue)
                        .unwrap_or_else(|| body.fresh("unused"));
                    format!("foreach (var {item} in {items})")
                }
                Iteration::Map { key, value, entries } => {
                    let entries = body.natural(entries);
                    let [key, value] = [key, value]
                        .map(|it| body.loop_variable(*it, false, &mut prologue).unwrap_or("_".into()));
                    format!("foreach (var ({key}, {value}) in {entries})")
                }
                Iteration::Range { counter, start, end } => {
                    body.counting(*counter, start, end, block, &mut prologue)
                }
                other => unlisted_feature(other),
            };
            braced(out, head, |out| {
                out.append(&prologue);
                body.block(block, out);
            });
        });
    }

    fn counting(
        &mut self,
        counter: Option<LocalId>,
        start: &Expression,
        end: &Expression,
        block: &Block,
        prologue: &mut CodeWriter,
    ) -> String {
        let is_steady = is_steady_local(self.program, end)
            || matches!(end.kind, ExpressionKind::Constant(id) if self.program[id].is_stored());
        let (start, end) = (self.converted(start), self.converted(end));
        // C# has one counter for all turns, so a function literal must capture a copy.
        let is_captured = counter.is_some_and(|counter| walk_block(block).captures(counter));
        let index = self.loop_variable(counter, is_captured, prologue).unwrap_or_else(|| self.fresh("turn"));
        if !completes_normally(block) {
            self.place.allow(Warning::Unreachable);
        }
        if is_steady || end.constant.is_some() {
            return format!(
                "for (nint {index} = {start}; {index} < {}; {index}++)",
                end.at(Precedence::Additive)
            );
        }
        let limit = self.fresh("end");
        format!("for (nint {index} = {start}, {limit} = {end}; {index} < {limit}; {index}++)")
    }

    /// The name for the loop's head. The body gets a copy if it must not share the loop's own variable.
    fn loop_variable(
        &mut self,
        local: Option<LocalId>,
        copied: bool,
        prologue: &mut CodeWriter,
    ) -> Option<String> {
        let local = local?;
        let name = self.declare(local);
        if !copied && !self.program[local].assigned {
            return Some(name);
        }
        let current = self.fresh("current");
        emit!(prologue, "var {name} = {current};");
        Some(current)
    }
}
