//! The state of one evaluation on one thread, and its limits.

mod assertion;
mod built_in;
mod call;
mod collection;
mod expression;
mod relation;
mod statement;
mod word;

pub(crate) use assertion::FailedAssert;
pub(crate) use relation::{Query, Selection};
pub(crate) use word::word_sizes;

use crate::dataset::Dataset;
use crate::fault::{Fault, Outcome};
use crate::heap::{Built, Charge, Meter, SharedLocal, Sweeper};
use crate::index::IndexHandle;
use crate::layout::Layout;
use crate::value::{Data, Row, Value};
use crate::{Evaluator, codes};
use hashbrown::HashMap;
use masterbelt_ir::{ConstId, ExprId, LocalId, Program};
use masterbelt_library::Pattern;
use std::rc::Rc;

const DEEPEST_CALLS: u32 = 256;
/// Expressions and blocks, counted through all running calls. This is what bounds the native stack.
const DEEPEST_NESTING: u32 = 20_000;
const MEMORY: usize = 256 << 20;
const MEMORY_PER_ROW: usize = 128;
/// What an `Rc` and the allocator add to each thing that is built.
const ALLOCATION_OVERHEAD: usize = 96;
const VALUE_SIZE: usize = size_of::<Value>();

pub(crate) struct Machine<'a> {
    program: &'a Program,
    layout: &'a Layout,
    dataset: &'a Dataset<'a>,
    stack: Vec<Value<'a>>,
    /// Where the running frame starts in `stack`.
    base: usize,
    calls: u32,
    nesting: u32,
    /// Counted at every node, but compared with the limit only where work can repeat.
    pub steps: u64,
    pub step_limit: u64,
    pub memory_limit: usize,
    meter: Meter,
    sweeper: Rc<Sweeper<'a>>,
    constants: HashMap<ConstId, Outcome<Value<'a>>>,
    /// The regular expressions that were used lately.
    patterns: HashMap<String, Rc<Pattern>>,
    shared_locals_made: u64,
    /// Whether a constant was costly to compute, or holds a closure whose state one row passes to the next.
    pub needs_all_rows: bool,
    indexes: Vec<Rc<IndexHandle>>,
    /// The row of the innermost loop over rows. After a fault, it is where that happened.
    pub loop_row: Option<Row>,
    /// The operands of the assert that is being checked.
    observed: Vec<(ExprId, Value<'a>)>,
    pub failed_asserts: Vec<FailedAssert<'a>>,
}

impl<'a> Machine<'a> {
    pub fn new(evaluator: &'a Evaluator<'a>, dataset: &'a Dataset<'a>) -> Self {
        let steps_for_rows = evaluator.limits.steps_per_row.saturating_mul(dataset.row_count as u64);
        Self {
            program: evaluator.program,
            layout: &evaluator.layout,
            dataset,
            stack: Vec::new(),
            base: 0,
            calls: 0,
            nesting: 0,
            steps: 0,
            // Half of the range is out of reach anyway, and leaves room to count past the limit.
            step_limit: evaluator.limits.steps.saturating_add(steps_for_rows).min(u64::MAX / 2),
            memory_limit: MEMORY.saturating_add(MEMORY_PER_ROW.saturating_mul(dataset.row_count)),
            meter: Meter::default(),
            sweeper: Rc::default(),
            constants: HashMap::new(),
            patterns: HashMap::new(),
            shared_locals_made: 0,
            needs_all_rows: false,
            indexes: Vec::new(),
            loop_row: None,
            observed: Vec::new(),
            failed_asserts: Vec::new(),
        }
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Outcome<()> {
        match self.steps.checked_add(steps as u64) {
            Some(total) if total <= self.step_limit => self.steps = total,
            _ => return Err(self.out_of_steps()),
        }
        Ok(())
    }

    #[cold]
    fn out_of_steps(&mut self) -> Fault {
        let limit = self.step_limit;
        self.steps = self.steps.max(limit + 1);
        Fault::new(codes::step_limit_exceeded(limit), format!("steps > {limit}"))
    }

    /// Call it before the memory is taken.
    #[inline]
    fn reserve(&mut self, bytes: usize) -> Outcome<()> {
        if bytes.saturating_add(self.meter.used() + self.stack.len() * VALUE_SIZE) > self.memory_limit {
            let limit = self.memory_limit >> 20;
            return Err(Fault::new(codes::memory_limit_exceeded(limit), format!("memory > {limit} MiB")));
        }
        self.spend(1 + bytes / 32)
    }

    fn grow(&mut self, charge: &mut Charge, bytes: usize) -> Outcome<()> {
        self.reserve(bytes)?;
        charge.add(bytes);
        Ok(())
    }

    fn build<T>(&mut self, bytes: usize, make: impl FnOnce() -> T) -> Outcome<Built<T>> {
        let mut charge = self.meter.open();
        self.grow(&mut charge, bytes.saturating_add(ALLOCATION_OVERHEAD))?;
        Ok(Built { content: make(), charge })
    }

    /// The thing itself when nothing else holds it, or else a copy.
    fn own<T: Clone>(&mut self, built: Rc<Built<T>>) -> Outcome<Built<T>> {
        Rc::try_unwrap(built)
            .or_else(|held| self.build(held.charge.bytes() - ALLOCATION_OVERHEAD, || held.content.clone()))
    }

    #[inline]
    fn nested<T>(&mut self, run: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.nesting == DEEPEST_NESTING {
            return Err(nesting_fault());
        }
        self.nesting += 1;
        let outcome = run(self);
        self.nesting -= 1;
        outcome
    }

    #[inline]
    fn slot(&self, local: LocalId) -> usize {
        self.base + self.layout.places[local.index()].slot as usize
    }

    #[inline]
    fn read(&self, local: LocalId) -> Value<'a> {
        let value = &self.stack[self.slot(local)];
        if let Data::Shared(shared) = &value.data {
            shared.content.value.borrow().clone()
        } else {
            value.clone()
        }
    }

    /// Makes a new variable in the frame at `base`, apart from any that a closure captured earlier.
    #[inline]
    fn bind_in(&mut self, base: usize, local: LocalId, mut value: Value<'a>) -> Outcome<()> {
        let place = self.layout.places[local.index()];
        if place.shared {
            value = self.share(value)?;
        }
        self.stack[base + place.slot as usize] = value;
        Ok(())
    }

    fn share(&mut self, value: Value<'a>) -> Outcome<Value<'a>> {
        self.shared_locals_made += 1;
        let shared = self.build(VALUE_SIZE, || SharedLocal { value: value.into(), watched: false.into() })?;
        Ok(Data::Shared(Rc::new(shared)).into())
    }

    #[inline]
    fn bind(&mut self, local: Option<LocalId>, value: Value<'a>) -> Outcome<()> {
        local.map_or(Ok(()), |local| self.bind_in(self.base, local, value))
    }

    fn assign(&mut self, local: LocalId, value: Value<'a>) {
        let slot = self.slot(local);
        let Data::Shared(shared) = &self.stack[slot].data else {
            self.stack[slot] = value;
            return;
        };
        if matches!(value.data, Data::Closure(_) | Data::Items(_) | Data::Map(_)) {
            self.sweeper.watch(shared);
        }
        shared.content.value.replace(value);
    }
}

#[cold]
fn nesting_fault() -> Fault {
    Fault::new(codes::nesting_limit_exceeded(DEEPEST_NESTING), format!("nesting > {DEEPEST_NESTING}"))
}

impl Drop for Machine<'_> {
    fn drop(&mut self) {
        self.sweeper.break_cycles();
    }
}
