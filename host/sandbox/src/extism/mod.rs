//! The backend for Extism plugins: core modules that exchange the contract's messages as JSON.

mod cache;
mod from_json;
mod imports;
mod instance;
mod prepare;
#[cfg(test)]
mod tests;
mod to_json;

use crate::cache::Cache;
use crate::guest::{Compiled, one_line};
use crate::{Limits, codes};
use ::extism::{DebugOptions, Manifest, PluginBuilder, Wasm};
use cache::CacheFolder;
use masterbelt_diagnostics::Diagnostic;

const PAGES_PER_MIB: u32 = 16;

pub(crate) fn compile(
    name: &str,
    bytes: &[u8],
    sha256: &str,
    limits: Limits,
    cache: Option<&Cache>,
) -> Result<Box<dyn Compiled>, Diagnostic> {
    let invalid = |error: &dyn std::fmt::Display| codes::invalid_webassembly(name, one_line(error));
    let module = prepare::module(bytes).map_err(|error| invalid(&error))?;
    // It allows no hosts and no paths.
    let manifest = Manifest::new([Wasm::data(module)]).with_memory_max(limits.memory_mib * PAGES_PER_MIB);

    let mut config = extism_wasmtime::Config::new();
    config.max_wasm_stack(limits.stack_bytes()).async_stack_size(limits.stack_bytes());
    config.relaxed_simd_deterministic(true).wasm_memory64(false).wasm_multi_memory(false);
    config.wasm_backtrace_max_frames(None).generate_address_map(false);
    // The defaults come from the environment, and can have a trap write files.
    let debugging = DebugOptions {
        profiling_strategy: extism_wasmtime::ProfilingStrategy::None,
        coredump: None,
        memdump: None,
        debug_info: false,
    };
    let builder = PluginBuilder::new(manifest)
        .with_wasmtime_config(config)
        .with_debug_options(debugging)
        .with_wasi(true)
        .with_functions(imports::functions());

    let folder = cache.and_then(|cache| CacheFolder::restore(cache, sha256).ok());
    let builder = match &folder {
        Some(folder) => builder.with_cache_config(folder.configuration()),
        None => builder.with_cache_disabled(),
    };
    let compiled = builder.compile().map_err(|error| invalid(&error))?;
    _ = folder.map(CacheFolder::save);
    Ok(Box::new(instance::CompiledModule(compiled)))
}
