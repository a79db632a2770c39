//! Holds compiling to its time limit.
//!
//! The engine cannot be interrupted while it compiles. So it works on threads of its own, and at the limit the
//! caller stops waiting. The threads go on until they are done or the process ends.

use crate::address_space::no_room;
use crate::{Limits, bundle, codes};
use masterbelt_diagnostics::Diagnostic;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak, mpsc};
use std::time::Duration;

const STACK_BYTES: usize = 8 << 20;

/// Remembers what it has given up on, so that a watcher or an editor does not start the same work at each save.
#[derive(Default)]
pub(crate) struct Compiler(Mutex<Vec<Overdue>>);

/// Work that has passed its limit.
struct Overdue {
    sha256: String,
    limit: Duration,
    /// Alive for as long as the work goes on.
    running: Weak<()>,
}

/// The plugin to compile.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    /// What messages call it.
    pub name: &'a str,
    pub bytes: &'a [u8],
    pub sha256: &'a str,
    pub limits: Limits,
}

impl Compiler {
    /// What `work` makes of the plugin's bytes, if it is done in time.
    pub fn run<T: Send + 'static>(
        &self,
        Subject { name, bytes, sha256, limits }: Subject,
        work: impl FnOnce(&[u8]) -> T + Send + 'static,
    ) -> Result<T, Diagnostic> {
        // These are known to end, and several pools at once would slow every first run.
        if bundle::has_hash(sha256) {
            return Ok(work(bytes));
        }
        let limit = limits.compile_time();
        let too_slow = || codes::compile_time_limit(name, limits.compile_seconds);
        if self.overdue().iter().any(|it| it.sha256 == sha256 && it.limit >= limit) {
            return Err(too_slow());
        }
        // Not the shared pool, all of whose threads may be waiting here.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads());
        let pool = pool.stack_size(STACK_BYTES).build().map_err(|error| no_room(name, error))?;
        let (sender, receiver) = mpsc::channel();
        let (bytes, token) = (bytes.to_vec(), Arc::new(()));
        let running = Arc::downgrade(&token);
        pool.spawn(move || {
            _ = sender.send(catch_unwind(AssertUnwindSafe(|| work(&bytes))));
            drop(token);
        });
        let Ok(result) = receiver.recv_timeout(limit) else {
            self.overdue().push(Overdue { sha256: sha256.to_owned(), limit, running });
            return Err(too_slow());
        };
        Ok(result.unwrap_or_else(|panic| resume_unwind(panic)))
    }

    /// Only what is still running.
    fn overdue(&self) -> MutexGuard<'_, Vec<Overdue>> {
        let mut overdue = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        overdue.retain(|it| it.running.strong_count() > 0);
        overdue
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn subject(compile_seconds: f64) -> Subject<'static> {
        let limits = Limits { compile_seconds, ..Limits::default() };
        Subject { name: "slow.wasm", bytes: b"code", sha256: "hash", limits }
    }

    #[test]
    fn overdue_work_is_started_again_only_under_a_higher_limit() {
        let compiler = Compiler::default();
        let (_release, held) = mpsc::channel::<()>();
        let error = compiler.run(subject(0.2), move |_| held.recv()).unwrap_err();
        assert_eq!(error.code, "masterbelt.plugin.compile_time_limit");
        assert_eq!(compiler.run(subject(0.2), <[u8]>::len), Err(error));
        assert_eq!(compiler.run(subject(60.0), <[u8]>::len), Ok(4));
    }
}
