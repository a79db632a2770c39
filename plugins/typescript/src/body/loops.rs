//! `for` over lists, maps and ranges.

use super::{Body, is_literal};
use crate::syntax::{Code, Precedence, call};
use crate::types::is_plain_object;
use masterbelt_sdk::analysis::is_steady_local;
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::ir::*;

impl Body<'_> {
    pub(super) fn for_loop(&mut self, iteration: &Iteration, block: &Block, out: &mut CodeWriter) {
        let was_in_loop = std::mem::replace(&mut self.is_in_loop, true);
        self.nested(|body| {
            match iteration {
                Iteration::List { item, items } => {
                    let items = body.anchored(items);
                    body.open_for_of(&[*item], &items, out);
                }
                Iteration::Map { key, value, entries } => body.open_map_loop(*key, *value, entries, out),
                Iteration::Range { counter, start, end } => body.open_counted_loop(*counter, start, end, out),
                other => unlisted_feature(other),
            }
            body.block(block, out);
        });
        out.close("}");
        self.is_in_loop = was_in_loop;
    }

    fn open_for_of(&mut self, bindings: &[Option<LocalId>], subject: &Code, out: &mut CodeWriter) {
        let program = self.program;
        let locals = bindings.iter().map(|binding| binding.map(|id| &program[id]).filter(|local| local.read));
        let keyword = if locals.clone().flatten().any(|local| local.assigned) { "let" } else { "const" };
        let names = locals.map(|local| {
            let Some(local) = local else { return self.fresh("_") };
            let name = self.name(local.id, &local.name);
            if !subject.exact && local.ty == Type::Bool {
                self.narrow(&name, &local.ty);
            }
            name
        });
        let names = names.collect::<Vec<_>>().join(", ");
        let pattern = if bindings.len() > 1 { format!("[{names}]") } else { names };
        out.open(format_args!("for ({keyword} {pattern} of {}) {{", subject.text));
    }

    fn open_map_loop(
        &mut self,
        key: Option<LocalId>,
        value: Option<LocalId>,
        map: &Expression,
        out: &mut CodeWriter,
    ) {
        let [key, value] = [key, value].map(|local| local.filter(|id| self.program[id].read));
        let (bindings, method) = match (key, value) {
            (Some(_), Some(_)) => (vec![key, value], "entries"),
            (Some(_), None) => (vec![key], "keys"),
            (None, _) => (vec![value], "values"),
        };
        let code = self.anchored(map);
        let subject = match method {
            _ if is_plain_object(&map.ty) => {
                call(&format!("{}.{method}", self.place.global("Object")), &[code.text])
            }
            "entries" => code.text,
            _ => code.member(method) + "()",
        };
        self.open_for_of(&bindings, &Code::primary(subject), out);
    }

    fn open_counted_loop(
        &mut self,
        counter: Option<LocalId>,
        start: &Expression,
        end: &Expression,
        out: &mut CodeWriter,
    ) {
        let (first, last) = (self.expression(start), self.expression(end));
        let counter = counter.map(|id| &self.program[id]).filter(|local| local.read);
        let name = match counter {
            Some(local) if !local.assigned => self.name(local.id, &local.name),
            _ => self.fresh("turn"),
        };
        let annotation = |is_inferred| if is_inferred { "" } else { ": number" };
        let is_inferred = (first.exact || is_literal(start)) && !self.may_be_circular(start);
        let mut variables = format!("{name}{} = {}", annotation(is_inferred), first.text);
        let limit = match end.kind {
            ExpressionKind::Int(_) => last.text,
            _ if is_steady_local(self.program, end) => last.at(Precedence::Sum),
            _ => {
                let limit = self.fresh("end");
                variables += &format!(", {limit}{} = {}", annotation(!self.may_be_circular(end)), last.text);
                limit
            }
        };
        out.open(format_args!("for (let {variables}; {name} < {limit}; {name}++) {{"));
        if let Some(local) = counter.filter(|local| local.assigned) {
            self.declare(local.id, &local.name, Code::primary(name), true, out);
        }
    }
}
