//! Configures wasmtime, and keeps its epoch going so that running guests look at the time.

use crate::guest::EPOCH;
use crate::{Limits, address_space_limit};
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};
use wasmtime::{Config, Engine};

/// One engine for each stack limit, which wasmtime cannot set for a single instance.
#[derive(Default)]
pub(crate) struct Engines(Mutex<BTreeMap<usize, Engine>>);

impl Engines {
    pub fn get(&self, limits: Limits) -> wasmtime::Result<Engine> {
        let mut engines = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(engine) = engines.get(&limits.stack_bytes()) {
            return Ok(engine.clone());
        }
        let engine = start(limits.stack_bytes())?;
        engines.insert(limits.stack_bytes(), engine.clone());
        Ok(engine)
    }
}

fn start(stack_bytes: usize) -> wasmtime::Result<Engine> {
    let mut config = Config::new();
    config.epoch_interruption(true).relaxed_simd_deterministic(true).wasm_memory64(false);
    // No call is asynchronous, but wasmtime compares the two sizes all the same.
    config.max_wasm_stack(stack_bytes).async_stack_size(stack_bytes);
    // Backtraces are never shown, and their tables would be a third of each cache entry.
    config.wasm_backtrace_max_frames(None).generate_address_map(false);
    if address_space_limit().is_some() {
        // In place of 4 GiB for each memory. The code then checks its bounds, and a memory moves to grow.
        config.memory_reservation(0).memory_guard_size(64 << 10).memory_reservation_for_growth(64 << 20);
    }
    let engine = Engine::new(&config)?;

    let weak = engine.weak();
    std::thread::Builder::new().name("epoch".into()).spawn(move || {
        while weak.upgrade().map(|engine| engine.increment_epoch()).is_some() {
            std::thread::sleep(EPOCH);
        }
    })?;
    Ok(engine)
}
