//! The backend for WebAssembly components, on wasmtime.

mod engine;
mod instance;
mod state;
mod wasi;

use crate::address_space::{is_refusal, no_room};
use crate::cache::Cache;
use crate::codes;
use crate::compiler::{Compiler, Subject};
use crate::guest::{Compiled, one_line};
use crate::outline::Outline;
pub(crate) use engine::Engines;
use instance::LinkedComponent;
use masterbelt_diagnostics::Diagnostic;
use std::hash::{DefaultHasher, Hash, Hasher};
use wasmtime::Engine;
use wasmtime::component::Component;

pub(crate) fn compile(
    subject: Subject,
    outline: &Outline,
    engine: &Engine,
    compiler: &Compiler,
    cache: Option<&Cache>,
) -> Result<Box<dyn Compiled>, Diagnostic> {
    let component = match cache {
        Some(cache) => cached(subject, engine, compiler, cache)?,
        None => afresh(subject, engine, compiler)?,
    };
    let linked = LinkedComponent::new(&component, outline);
    Ok(Box::new(linked.map_err(|error| codes::contract_mismatch(subject.name, one_line(&error)))?))
}

fn afresh(subject: Subject, engine: &Engine, compiler: &Compiler) -> Result<Component, Diagnostic> {
    let engine = engine.clone();
    let component = compiler.run(subject, move |bytes| Component::from_binary(&engine, bytes))?;
    component.map_err(|error| match one_line(&error) {
        detail if is_refusal(&detail) => no_room(subject.name, detail),
        detail => codes::invalid_webassembly(subject.name, detail),
    })
}

fn cached(
    subject: Subject,
    engine: &Engine,
    compiler: &Compiler,
    cache: &Cache,
) -> Result<Component, Diagnostic> {
    let mut engine_hash = DefaultHasher::new();
    engine.precompile_compatibility_hash().hash(&mut engine_hash);
    let key = format!("{}-{:016x}", subject.sha256, engine_hash.finish());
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
    let component = afresh(subject, engine, compiler)?;
    if let Ok(compiled) = component.serialize() {
        _ = cache.write(&key, &compiled);
    }
    Ok(component)
}
