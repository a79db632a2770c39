//! A loaded plugin.

use crate::address_space::no_room;
use crate::guest::Compiled;
use crate::outline::Outline;
use crate::session::{Places, Session};
use crate::{Description, Limits, Role, WireProgram, codes, description};
use masterbelt_diagnostics::{Catalog, Diagnostic, Span};
use masterbelt_ir::Options;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::thread;

/// What the host's own frames may take of a guest's thread.
const HOST_STACK_BYTES: usize = 8 << 20;

/// The entry of the configuration, or of a `source` section, that a plugin runs for.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Entry {
    pub span: Option<Span>,
    pub option_spans: BTreeMap<String, Span>,
}

/// The work of a target or an exporter.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub program: &'a WireProgram<'a>,
    /// Each is declared by the plugin, and has its declared type.
    pub options: &'a Options,
    pub entry: &'a Entry,
}

/// Cheap to clone. Each job gets an instance of its own.
#[derive(Clone)]
pub struct Plugin {
    code: Arc<Code>,
    described: Arc<(Description, Catalog)>,
    pub(crate) ambient_seed: u64,
}

/// What is known of a plugin before it has run.
pub(crate) struct Code {
    pub name: String,
    pub sha256: String,
    pub outline: Outline,
    pub limits: Limits,
    pub compiled: Box<dyn Compiled>,
}

impl Plugin {
    /// Asks the plugin to describe itself.
    pub(crate) fn new(code: Code) -> Result<Self, Diagnostic> {
        let mut plugin = Self { code: Arc::new(code), described: Arc::default(), ambient_seed: 0 };
        let mut diagnostics = Vec::new();
        let describe = |session: &mut Session, diagnostics: &mut Vec<Diagnostic>| {
            session.call(Places::of_entry(&Entry::default()), diagnostics, |guest| guest.describe())
        };
        let Some(described) = plugin.in_session(&mut diagnostics, describe, || ()) else {
            return Err(diagnostics.pop().unwrap_or_else(|| codes::failed_silently(plugin.name())));
        };
        plugin.described = Arc::new(description::check(plugin.name(), described)?);
        Ok(plugin)
    }

    /// What messages call it: its path, or its kind if it is bundled.
    pub fn name(&self) -> &str {
        &self.code.name
    }

    pub fn description(&self) -> &Description {
        &self.described.0
    }

    pub fn catalog(&self) -> &Catalog {
        &self.described.1
    }

    pub fn role(&self) -> Role {
        self.code.outline.role
    }

    /// `component` or `extism`.
    pub fn abi(&self) -> &str {
        self.code.outline.abi.name()
    }

    /// The interfaces that a component imports, or the functions that a module does.
    pub fn imports(&self) -> &[String] {
        &self.code.outline.imports
    }

    pub fn sha256(&self) -> &str {
        &self.code.sha256
    }

    pub fn limits(&self) -> Limits {
        self.code.limits
    }

    /// The same plugin with other WASI clocks and random numbers, to find out whether it depends on them.
    pub fn with_ambient_seed(&self, ambient_seed: u64) -> Self {
        Self { ambient_seed, ..self.clone() }
    }

    /// An error at the first use of each feature that the program needs and the plugin does not list.
    pub fn missing_features(&self, program: &WireProgram) -> Vec<Diagnostic> {
        let listed = |feature: &str| crate::features::has(&self.description().features, feature);
        let missing = program.feature_uses(self.role()).iter().filter(|(feature, _)| !listed(feature));
        missing.map(|(feature, span)| codes::missing_feature(self.name(), feature).at(span.clone())).collect()
    }

    pub(crate) fn compiled(&self) -> &dyn Compiled {
        &*self.code.compiled
    }

    pub(crate) fn require_role(
        &self,
        wanted: Role,
        entry: &Entry,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<()> {
        if self.role() != wanted {
            diagnostics.push(Places::of_entry(entry).here(codes::wrong_role(
                self.name(),
                self.role(),
                wanted,
            )));
            return None;
        }
        Some(())
    }

    pub(crate) fn accept(&self, role: Role, job: Job, diagnostics: &mut Vec<Diagnostic>) -> Option<()> {
        self.require_role(role, job.entry, diagnostics)?;
        let missing = self.missing_features(job.program);
        let accepted = missing.is_empty().then_some(());
        diagnostics.extend(missing);
        accepted
    }

    /// A guest runs on its thread's stack, and would end the process if that ran out before its limit.
    pub(crate) fn stack_need(&self) -> usize {
        self.limits().stack_bytes() + HOST_STACK_BYTES
    }

    pub(crate) fn thread(&self) -> thread::Builder {
        thread::Builder::new().name("plugin".into()).stack_size(self.stack_need())
    }

    /// Runs `work` with a new instance on its thread, and `meanwhile` on the caller's.
    pub(crate) fn in_session<T: Send>(
        &self,
        diagnostics: &mut Vec<Diagnostic>,
        work: impl FnOnce(&mut Session, &mut Vec<Diagnostic>) -> Option<T> + Send,
        meanwhile: impl FnOnce(),
    ) -> Option<T> {
        let finished = thread::scope(|scope| {
            let worker = self.thread().spawn_scoped(scope, || work(&mut Session::new(self), diagnostics))?;
            meanwhile();
            Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        });
        finished.unwrap_or_else(|error: std::io::Error| {
            diagnostics.push(no_room(self.name(), error));
            None
        })
    }
}

impl std::fmt::Debug for Plugin {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Plugin").field(&self.name()).finish()
    }
}
