//! Runs functions, closures, scopes, rules and the initialisers of constants.

use super::statement::Flow;
use super::{DEEPEST_CALLS, Machine, VALUE_SIZE};
use crate::codes;
use crate::fault::{Fault, Outcome};
use crate::heap::Closure;
use crate::value::{Data, Value};
use hashbrown::HashSet;
use masterbelt_ir::*;
use std::rc::Rc;

/// The steps above which a constant is not worth computing again for each batch of rows.
const COSTLY_CONSTANT: u64 = 20_000;

impl<'a> Machine<'a> {
    /// Runs a body in a new frame. `fill` gets the frame's base while the caller's frame is still current.
    #[inline]
    fn in_frame(
        &mut self,
        size: usize,
        body: &'a Block,
        fill: impl FnOnce(&mut Self, usize) -> Outcome<()>,
    ) -> Outcome<Value<'a>> {
        self.reserve(size * VALUE_SIZE)?;
        let base = self.stack.len();
        self.stack.resize_with(base + size, Value::default);
        let outcome = fill(self, base).and_then(|()| self.run_frame(base, body));
        self.stack.truncate(base);
        outcome
    }

    #[inline]
    fn run_frame(&mut self, base: usize, body: &'a Block) -> Outcome<Value<'a>> {
        // The rule or function that the host starts is not a call of the program's.
        if self.calls > DEEPEST_CALLS {
            return Err(Fault::new(
                codes::call_depth_exceeded(DEEPEST_CALLS),
                format!("calls > {DEEPEST_CALLS}"),
            ));
        }
        let caller = std::mem::replace(&mut self.base, base);
        self.calls += 1;
        let flow = self.block(body);
        self.calls -= 1;
        self.base = caller;
        Ok(if let Flow::Return(value) = flow? { value } else { Value::default() })
    }

    fn pass(
        &mut self,
        base: usize,
        parameters: &[LocalId],
        variadic: bool,
        arguments: &[ExprId],
    ) -> Outcome<()> {
        let (fixed, gathering) = parameters.split_at(parameters.len() - usize::from(variadic));
        let (plain, rest) = arguments.split_at_checked(fixed.len()).ok_or_else(Fault::invalid)?;
        for (&parameter, &argument) in fixed.iter().zip(plain) {
            let value = self.evaluate(argument)?;
            self.bind_in(base, parameter, value)?;
        }
        if let [parameter] = gathering {
            let list = self.list(rest)?;
            self.bind_in(base, *parameter, list)?;
        }
        Ok(())
    }

    /// The size of the frame that [`Self::run_rule`] needs.
    pub fn rule_frame(&self, subject: LocalId) -> usize {
        self.layout.rule_frames[&subject]
    }

    /// Runs a filter or a validator on a row or a table.
    #[inline]
    pub fn run_rule(
        &mut self,
        frame: usize,
        subject: LocalId,
        body: &'a Block,
        value: Data<'a>,
    ) -> Outcome<Value<'a>> {
        self.in_frame(frame, body, |machine, base| machine.bind_in(base, subject, value.into()))
    }

    pub fn call_function(
        &mut self,
        id: FunctionId,
        receiver: Option<ExprId>,
        arguments: &[ExprId],
    ) -> Outcome<Value<'a>> {
        let Function { owner, callable, .. } = &self.program.functions[id];
        self.in_frame(self.layout.function_frames[id.index()], &callable.body, |machine, base| {
            if let FunctionOwner::Product { receiver: local, .. } = *owner {
                machine.pass(base, &[local], false, receiver.as_slice())?;
            }
            machine.pass(base, &callable.parameters, callable.variadic, arguments)
        })
    }

    pub(super) fn call_scope(
        &mut self,
        id: ScopeId,
        relation: ExprId,
        arguments: &[ExprId],
    ) -> Outcome<Value<'a>> {
        let scope = &self.program.scopes[id];
        self.in_frame(self.layout.scope_frames[id.index()], &scope.body, |machine, base| {
            machine.pass(base, &[scope.receiver], false, &[relation])?;
            machine.pass(base, &scope.parameters, scope.variadic, arguments)
        })
    }

    pub(super) fn call_value(&mut self, callee: ExprId, arguments: &[ExprId]) -> Outcome<Value<'a>> {
        let closure = match self.evaluate(callee)?.data {
            Data::Function(function) => return self.call_function(function, None, arguments),
            Data::Closure(closure) => closure,
            _ => return Err(Fault::invalid()),
        };
        let (callable, layout) = (closure.content.callable, closure.content.layout);
        self.in_frame(layout.frame_size, &callable.body, |machine, base| {
            for (&slot, value) in layout.captured_slots.iter().zip(&closure.content.captures) {
                machine.stack[base + slot as usize] = value.clone();
            }
            machine.pass(base, &callable.parameters, callable.variadic, arguments)
        })
    }

    pub(super) fn closure(&mut self, id: ExprId, callable: &'a Callable) -> Outcome<Value<'a>> {
        let layout = &self.layout.literals[&id];
        let slots = &layout.captured_slots;
        let captures = slots.iter().map(|&slot| self.stack[self.base + slot as usize].clone()).collect();
        let closure = Closure { callable, layout, captures, sweeper: self.sweeper.clone() };
        Ok(Data::Closure(Rc::new(self.build((1 + slots.len()) * VALUE_SIZE, || closure)?)).into())
    }

    /// Data never changes, so even a constant that reads it is computed once.
    pub fn constant(&mut self, id: ConstId) -> Outcome<Value<'a>> {
        if let Some(known) = self.constants.get(&id) {
            return known.clone();
        }
        // Those that it names go first, so that a long chain needs no recursion. Their faults wait for a use.
        let mut seen = HashSet::new();
        let mut pending = vec![(id, false)];
        while let Some((next, named_ones_done)) = pending.pop() {
            if self.constants.contains_key(&next) {
                continue;
            }
            if named_ones_done && next != id {
                let loop_row = self.loop_row;
                drop(self.initialise(next));
                self.loop_row = loop_row;
            } else if seen.insert(next) {
                pending.push((next, true));
                for (_, part) in
                    walk::expression(self.program, self.program.constants[next].value).expressions()
                {
                    self.spend(1)?;
                    if let ExprKind::Const(named) = part.kind {
                        pending.push((named, false));
                    }
                }
            }
        }
        self.initialise(id)
    }

    fn initialise(&mut self, id: ConstId) -> Outcome<Value<'a>> {
        let constant = &self.program.constants[id];
        let (shared_before, steps_before) = (self.shared_locals_made, self.steps);
        let outcome = self.evaluate(constant.value).map_err(|fault| fault.or_in_constant(id));
        let stateful =
            self.layout.type_holds_function[constant.ty.index()] && self.shared_locals_made > shared_before;
        // Generated code computes such a constant at each use, so each use must get fresh state.
        let computed_at_each_use = constant.effects != Effects::NONE || constant.dataset != DatasetUse::None;
        if !(stateful && computed_at_each_use) {
            self.needs_all_rows |= stateful || self.steps - steps_before > COSTLY_CONSTANT;
            self.constants.insert(id, outcome.clone());
        }
        outcome
    }
}
