//! What outlives one run: the sandbox, and the plugins that it has compiled.

use crate::codes;
use masterbelt_diagnostics::{Catalog, Diagnostic};
use masterbelt_sandbox::{self as sandbox, Limits, Plugin, Role, Sandbox};
use std::error::Error;
use std::io;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

/// The phases recurse over trees as deep as the language's limits allow. Only what is touched is used.
pub const STACK_SIZE: usize = 256 << 20;

/// Gives the threads that runs share out their work to [`STACK_SIZE`]. Only the first call does anything, and no
/// run can be made if it fails.
pub fn use_deep_stacks() -> io::Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE);
    match pool.num_threads(threads_that_fit().unwrap_or(0)).build_global() {
        // Without a cause, it only says that there is a pool already.
        Err(error) if error.source().is_some() => Err(io::Error::other(error)),
        _ => Ok(()),
    }
}

/// Under a limit on the address space, the stacks get a quarter of it. None leaves the number to rayon.
fn threads_that_fit() -> Option<usize> {
    let most = usize::try_from(sandbox::address_space_limit()? / 4 / STACK_SIZE as u64).ok()?.max(1);
    let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    let usual = asked.or_else(|| std::thread::available_parallelism().ok());
    Some(usual.map_or(1, NonZero::get).min(most))
}

/// The catalog of every phase of the host.
pub fn host_catalogs() -> Vec<Catalog> {
    vec![
        masterbelt_diagnostics::codes::catalog(),
        masterbelt_syntax::codes::catalog(),
        masterbelt_check::codes::catalog(),
        masterbelt_lint::codes::catalog(),
        masterbelt_data::codes::catalog(),
        masterbelt_eval::codes::catalog(),
        sandbox::codes::catalog(),
        codes::catalog(),
    ]
}

/// Shared by any number of projects and threads.
pub struct Host {
    sandbox: Sandbox,
    /// A folder whose `<kind>.wasm` files stand in for the bundled ones, for work on them.
    plugin_dir: Option<PathBuf>,
    loaded: Mutex<Vec<(String, Limits, Plugin)>>,
}

impl Host {
    pub fn new(cache_dir: Option<PathBuf>, plugin_dir: Option<PathBuf>) -> Self {
        // A caller that can report a failure has made this call before.
        let _ = use_deep_stacks();
        Self { sandbox: Sandbox::new(cache_dir), plugin_dir, loaded: Mutex::default() }
    }

    /// Honours `MASTERBELT_CACHE_DIR` and `MASTERBELT_PLUGIN_DIR`, and otherwise caches where the system does.
    pub fn from_environment() -> Self {
        let variable =
            |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let system_cache = if cfg!(windows) {
            variable("LOCALAPPDATA")
        } else {
            let usual = if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" };
            let chosen = variable("XDG_CACHE_HOME").filter(|path| path.is_absolute());
            chosen.or_else(|| Some(std::env::home_dir()?.join(usual)))
        };
        let cache_dir = variable("MASTERBELT_CACHE_DIR").or_else(|| Some(system_cache?.join("masterbelt")));
        Self::new(cache_dir, variable("MASTERBELT_PLUGIN_DIR"))
    }

    /// A note on why the cache's folder was passed over, if it was. It is given once.
    pub fn take_cache_notice(&self) -> Option<Diagnostic> {
        self.sandbox.take_cache_notice()
    }

    /// The kind and role of each bundled plugin, in alphabetical order. Compiles nothing.
    pub fn bundled_kinds(&self) -> Vec<(String, Role)> {
        let files = self.plugin_dir.iter().flat_map(std::fs::read_dir).flatten().flatten();
        let stand_ins = files.filter_map(|file| {
            let kind = file.file_name().to_str()?.strip_suffix(".wasm")?.to_owned();
            Some((kind, sandbox::role_of(&std::fs::read(file.path()).ok()?)?))
        });
        let embedded = sandbox::bundled_kinds().map(|(kind, role)| (kind.to_owned(), role));
        embedded.chain(stand_ins).collect::<std::collections::BTreeMap<_, _>>().into_iter().collect()
    }

    /// None if no bundled plugin has this kind.
    pub fn bundled(&self, kind: &str, limits: Limits) -> Option<Result<Plugin, Diagnostic>> {
        let stand_in = self.plugin_dir.as_ref().filter(|_| !kind.contains(['/', '\\']));
        match stand_in.and_then(|folder| std::fs::read(folder.join(format!("{kind}.wasm"))).ok()) {
            Some(bytes) => Some(self.load(kind, &bytes, limits)),
            None => self.known(kind, limits).map(Ok).or_else(|| {
                Some(
                    self.sandbox
                        .load_bundled(kind, limits)?
                        .inspect(|plugin| self.keep(kind, limits, plugin)),
                )
            }),
        }
    }

    /// `name` is what messages call the plugin.
    pub fn load(&self, name: &str, bytes: &[u8], limits: Limits) -> Result<Plugin, Diagnostic> {
        let key = format!("{name} {}", sandbox::sha256_hex(bytes));
        match self.known(&key, limits) {
            Some(plugin) => Ok(plugin),
            None => self.sandbox.load(name, bytes, limits).inspect(|plugin| self.keep(&key, limits, plugin)),
        }
    }

    // No lock is held while compiling, which runs on the shared pool: its threads must not wait for each other.
    fn known(&self, key: &str, limits: Limits) -> Option<Plugin> {
        let loaded = self.loaded.lock().unwrap_or_else(PoisonError::into_inner);
        loaded
            .iter()
            .find(|(known, under, _)| known == key && *under == limits)
            .map(|(.., plugin)| plugin.clone())
    }

    fn keep(&self, key: &str, limits: Limits, plugin: &Plugin) {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner).push((
            key.to_owned(),
            limits,
            plugin.clone(),
        ));
    }
}
