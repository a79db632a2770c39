//! Loads plugins.

use crate::address_space::{no_room, require_room};
use crate::cache::Cache;
use crate::compiler::{Compiler, Subject};
use crate::component::{self, Engines};
use crate::guest::one_line;
use crate::outline::{Abi, Outline};
use crate::plugin::Code;
use crate::{Limits, Plugin, bundle};
use masterbelt_diagnostics::Diagnostic;
use sha2::{Digest, Sha256};
use std::path::PathBuf;
use std::sync::Arc;

/// In lower case, as a `sha256` pin is written.
pub fn sha256_hex(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// Threads can share one. It sets nothing up until a plugin is loaded.
pub struct Sandbox {
    engines: Engines,
    compiler: Compiler,
    cache: Option<Arc<Cache>>,
}

impl Sandbox {
    /// The cache holds native code, so its folder must be the user's own, and never part of a project.
    pub fn new(cache_dir: Option<PathBuf>) -> Self {
        let cache = cache_dir.map(|folder| Arc::new(Cache::new(folder)));
        Self { engines: Engines::default(), compiler: Compiler::default(), cache }
    }

    /// A note on why compiled code could not be kept, if that has happened. It is given once.
    pub fn take_cache_notice(&self) -> Option<Diagnostic> {
        self.cache.as_ref()?.take_notice()
    }

    /// `name` is what messages call the plugin.
    pub fn load(&self, name: &str, bytes: &[u8], limits: Limits) -> Result<Plugin, Diagnostic> {
        self.load_hashed(name, bytes, sha256_hex(bytes), limits)
    }

    /// None if no bundled plugin has this kind.
    pub fn load_bundled(&self, kind: &str, limits: Limits) -> Option<Result<Plugin, Diagnostic>> {
        let bundled = bundle::find(kind)?;
        Some(self.load_hashed(kind, bundled.bytes, bundled.sha256.to_owned(), limits))
    }

    fn load_hashed(
        &self,
        name: &str,
        bytes: &[u8],
        sha256: String,
        limits: Limits,
    ) -> Result<Plugin, Diagnostic> {
        require_room()?;
        let limits = limits.attainable();
        let outline = Outline::read(name, bytes)?;
        let subject = Subject { name, bytes, sha256: &sha256, limits };
        let compiled = match outline.abi {
            Abi::Component => {
                let engine = self.engines.get(limits).map_err(|error| no_room(name, one_line(&error)))?;
                component::compile(subject, &outline, &engine, &self.compiler, self.cache.as_deref())?
            }
            #[cfg(feature = "extism")]
            Abi::Extism => {
                let (name, sha256, cache) = (name.to_owned(), sha256.clone(), self.cache.clone());
                self.compiler.run(subject, move |bytes| {
                    crate::extism::compile(&name, bytes, &sha256, limits, cache.as_deref())
                })??
            }
            #[cfg(not(feature = "extism"))]
            Abi::Extism => return Err(crate::codes::extism_not_built(name)),
        };
        Plugin::new(Code { name: name.to_owned(), sha256, outline, limits, compiled })
    }
}
