//! The backend for WebAssembly components, on wasmtime.

mod engine;
mod instance;
mod state;
mod wasi;

use crate::address_space::{is_refusal, no_room};
use crate::cache::Cache;
use crate::codes;
use crate::guest::{Compiled, one_line};
use crate::outline::Outline;
pub(crate) use engine::Engines;
use instance::LinkedComponent;
use masterbelt_diagnostics::Diagnostic;
use std::hash::{DefaultHasher, Hash, Hasher};
use wasmtime::Engine;
use wasmtime::component::Component;

pub(crate) fn compile(
    name: &str,
    bytes: &[u8],
    sha256: &str,
    outline: &Outline,
    engine: &Engine,
    cache: Option<&Cache>,
) -> Result<Box<dyn Compiled>, Diagnostic> {
    let component = match cache {
        Some(cache) => cached(engine, bytes, sha256, cache),
        None => Component::from_binary(engine, bytes),
    };
    let component = component.map_err(|error| match one_line(&error) {
        detail if is_refusal(&detail) => no_room(name, detail),
        detail => codes::invalid_webassembly(name, detail),
    })?;
    let linked = LinkedComponent::new(&component, outline);
    Ok(Box::new(linked.map_err(|error| codes::contract_mismatch(name, one_line(&error)))?))
}

fn cached(engine: &Engine, bytes: &[u8], sha256: &str, cache: &Cache) -> wasmtime::Result<Component> {
    let mut engine_hash = DefaultHasher::new();
    engine.precompile_compatibility_hash().hash(&mut engine_hash);
    let key = format!("{sha256}-{:016x}", engine_hash.finish());
    if let Some(file) = cache.checked_file(&key) {
        // SAFETY: the cache gives only what `serialize` made for this content and engine, below. It replaces
        // an entry by renaming, so a mapped file does not change.
        #[allow(unsafe_code)]
        let found = unsafe {
            // A file system may forbid running its files.
            let copied = || Component::deserialize(engine, cache.read(&key)?).ok();
            Component::deserialize_file(engine, file).ok().or_else(copied)
        };
        if let Some(component) = found {
            return Ok(component);
        }
    }
    let component = Component::from_binary(engine, bytes)?;
    if let Ok(compiled) = component.serialize() {
        _ = cache.write(&key, &compiled);
    }
    Ok(component)
}
