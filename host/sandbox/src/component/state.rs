//! What a store holds: the host that imports are passed on to, and the count of memory.

use super::wasi::EmptyWasi;
use crate::address_space::is_refusal;
use crate::guest::{Stop, one_line};
use crate::host::SharedHost;
use crate::wire::{common, host, input, output};
use wasmtime::{Engine, ResourceLimiter, Result, Store, UpdateDeadline};

/// Each memory reserves gigabytes of address space, and each instance some of the host's heap.
const MOST_MEMORIES: usize = 8;
const MOST_INSTANCES: usize = 256;

pub(super) struct State {
    pub host: SharedHost,
    /// Made when first used, which bundled plugins never do.
    pub wasi: Option<EmptyWasi>,
    /// For all memories and tables together.
    memory_left: u64,
}

impl State {
    pub fn store(engine: &Engine, host: SharedHost) -> Store<Self> {
        let limits = host.lock().limits;
        let mut store = Store::new(engine, Self { host, wasi: None, memory_left: limits.memory_bytes() });
        store.limiter(|state| state);
        // Bounds what one call can hand over, though a guest may name the same bytes many times.
        store.set_hostcall_fuel(usize::try_from(limits.output_bytes()).unwrap_or(usize::MAX));
        store.set_epoch_deadline(1);
        store.epoch_deadline_callback(|store| {
            store.data().host.lock().time_left()?;
            Ok(UpdateDeadline::Continue(1))
        });
        store
    }

    /// Traps where it could refuse, as the guest's own report of that would not name the limit.
    fn grow(&mut self, bytes: usize) -> Result<bool> {
        self.memory_left = self.memory_left.checked_sub(bytes as u64).ok_or(Stop::Memory)?;
        Ok(true)
    }
}

impl ResourceLimiter for State {
    fn memory_growing(&mut self, current: usize, desired: usize, _: Option<usize>) -> Result<bool> {
        self.grow(desired.saturating_sub(current))
    }

    /// The guest would take the system's refusal for its own fault, and crash.
    fn memory_grow_failed(&mut self, error: wasmtime::Error) -> Result<()> {
        let detail = one_line(&error);
        if is_refusal(&detail) { Err(Stop::NoRoom(detail).into()) } else { Ok(()) }
    }

    fn table_growing(&mut self, current: usize, desired: usize, _: Option<usize>) -> Result<bool> {
        self.grow(desired.saturating_sub(current).saturating_mul(size_of::<usize>()))
    }

    fn memories(&self) -> usize {
        MOST_MEMORIES
    }

    fn instances(&self) -> usize {
        MOST_INSTANCES
    }
}

impl host::Host for State {
    fn report(&mut self, diagnostic: common::Diagnostic) -> Result<()> {
        Ok(self.host.lock().report(diagnostic)?)
    }

    fn panicking(&mut self, message: String) -> Result<()> {
        self.host.lock().panicking(&message);
        Ok(())
    }
}

impl input::Host for State {
    fn read(&mut self, offset: u64, length: u32) -> Result<Vec<u8>> {
        Ok(self.host.lock().read(offset, length)?)
    }
}

impl output::Host for State {
    fn write(&mut self, bytes: Vec<u8>) -> Result<()> {
        Ok(self.host.lock().write(bytes)?)
    }
}
