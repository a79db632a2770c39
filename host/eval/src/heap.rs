//! Counts the memory that values hold, and frees chains of closures without recursion.

use crate::layout::LiteralLayout;
use crate::value::Value;
use masterbelt_ir::Callable;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

/// The bytes that the live values of one machine hold.
#[derive(Default)]
pub(crate) struct Meter(Rc<Cell<usize>>);

impl Meter {
    pub fn used(&self) -> usize {
        self.0.get()
    }

    pub fn open(&self) -> Charge {
        Charge { meter: self.0.clone(), bytes: 0 }
    }
}

/// A share of a meter, which is given back on drop.
pub(crate) struct Charge {
    meter: Rc<Cell<usize>>,
    bytes: usize,
}

impl Charge {
    pub fn add(&mut self, bytes: usize) {
        self.bytes += bytes;
        self.meter.set(self.meter.get() + bytes);
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.meter.set(self.meter.get() - self.bytes);
    }
}

/// Something that a program built, with what it costs.
pub(crate) struct Built<T> {
    pub content: T,
    pub charge: Charge,
}

/// A local that is both captured and assigned, and so lives outside its frame.
pub(crate) struct SharedLocal<'a> {
    pub value: RefCell<Value<'a>>,
    /// Whether the [`Sweeper`] knows of it.
    pub watched: Cell<bool>,
}

/// A function literal with the locals that it captured.
pub(crate) struct Closure<'a> {
    pub callable: &'a Callable,
    pub layout: &'a LiteralLayout,
    pub captures: Vec<Value<'a>>,
    pub sweeper: Rc<Sweeper<'a>>,
}

/// Types are finite, so closures are the only values that can form long chains, or cycles.
#[derive(Default)]
pub(crate) struct Sweeper<'a> {
    pending: RefCell<Vec<Value<'a>>>,
    sweeping: Cell<bool>,
    watched: RefCell<Vec<Weak<Built<SharedLocal<'a>>>>>,
}

impl<'a> Sweeper<'a> {
    /// Remembers a local that was assigned something which may hold the local itself.
    pub fn watch(&self, local: &Rc<Built<SharedLocal<'a>>>) {
        if local.content.watched.replace(true) {
            return;
        }
        let mut watched = self.watched.borrow_mut();
        if watched.len() == watched.capacity() {
            watched.retain(|local| local.strong_count() > 0);
            let live = watched.len();
            watched.reserve(live);
        }
        watched.push(Rc::downgrade(local));
    }

    pub fn break_cycles(&self) {
        for local in self.watched.take().iter().filter_map(Weak::upgrade) {
            local.content.value.take();
        }
    }
}

impl Drop for Closure<'_> {
    fn drop(&mut self) {
        let sweeper = &self.sweeper;
        sweeper.pending.borrow_mut().append(&mut self.captures);
        if sweeper.sweeping.replace(true) {
            return;
        }
        // The borrow must end before the value drops, since that may add more.
        let next = || sweeper.pending.borrow_mut().pop();
        while let Some(value) = next() {
            drop(value);
        }
        sweeper.sweeping.set(false);
    }
}
