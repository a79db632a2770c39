//! The backend for WebAssembly components, on wasmtime.

mod engine;
mod instance;
mod state;
mod wasi;

use crate::cache::Cache;
use crate::guest::Compiled;
use crate::outline::Outline;
use crate::{Limits, codes};
use engine::Engines;
use instance::LinkedComponent;
use masterbelt_diagnostics::Diagnostic;
use std::hash::{DefaultHasher, Hash, Hasher};
use wasmtime::Engine;
use wasmtime::component::Component;

pub(crate) struct Components {
    engines: Engines,
    cache: Option<Cache>,
}

impl Components {
    pub fn new(cache: Option<Cache>) -> Self {
        Self { engines: Engines::default(), cache }
    }

    pub fn compile(
        &self,
        name: &str,
        bytes: &[u8],
        sha256: &str,
        outline: &Outline,
        limits: Limits,
    ) -> Result<Box<dyn Compiled>, Diagnostic> {
        let engine = self.engines.get(limits).map_err(|error| codes::cannot_start(name, detail(&error)))?;
        let component = self
            .cached(&engine, bytes, sha256)
            .map_err(|error| codes::invalid_webassembly(name, detail(&error)))?;
        let linked = LinkedComponent::new(&component, outline);
        Ok(Box::new(linked.map_err(|error| codes::contract_mismatch(name, detail(&error)))?))
    }

    fn cached(&self, engine: &Engine, bytes: &[u8], sha256: &str) -> wasmtime::Result<Component> {
        let Some(cache) = &self.cache else { return Component::from_binary(engine, bytes) };
        let mut engine_hash = DefaultHasher::new();
        engine.precompile_compatibility_hash().hash(&mut engine_hash);
        let key = format!("{sha256}-{:016x}", engine_hash.finish());
        if let Some(compiled) = cache.read(&key) {
            // SAFETY: the cache returns only what `serialize` gave for this content and engine, below.
            #[allow(unsafe_code)]
            if let Ok(component) = unsafe { Component::deserialize(engine, compiled) } {
                return Ok(component);
            }
        }
        let component = Component::from_binary(engine, bytes)?;
        if let Ok(compiled) = component.serialize() {
            _ = cache.write(&key, &compiled);
        }
        Ok(component)
    }
}

/// An error with its causes, on one line.
fn detail(error: &wasmtime::Error) -> String {
    format!("{error:#}").split_whitespace().take(100).collect::<Vec<_>>().join(" ")
}
