//! The system's limit on the address space, as `ulimit -v` sets it.
//!
//! Threads and guests reserve far more than they ever touch, and such a limit counts all of it.

use crate::codes;
use masterbelt_diagnostics::Diagnostic;
use std::fmt::Display;

/// This leaves room for a few hundred guests at their full reservation, so it is as good as no limit.
const AMPLE_BYTES: u64 = 1 << 40;
/// Below this, some allocation of the host's is likely to fail while a plugin loads, and that ends the process.
const LEAST_FOR_PLUGINS_KIB: u64 = 1_000_000;

/// In bytes. None if there is none that a run could meet.
pub fn address_space_limit() -> Option<u64> {
    #[cfg(target_os = "linux")]
    let limit = rustix::process::getrlimit(rustix::process::Resource::As).current;
    #[cfg(not(target_os = "linux"))]
    let limit: Option<u64> = None;
    limit.filter(|&bytes| bytes < AMPLE_BYTES)
}

/// Lays a refusal of memory or of a thread to the limit, if there is one.
pub fn address_space_fault(detail: impl Display) -> Option<Diagnostic> {
    address_space_limit().map(|bytes| codes::address_space_exhausted(bytes >> 10, detail))
}

/// Refuses to load plugins under a limit that leaves them no room.
pub(crate) fn require_room() -> Result<(), Diagnostic> {
    match address_space_limit().map(|bytes| bytes >> 10) {
        Some(limit) if limit < LEAST_FOR_PLUGINS_KIB => {
            Err(codes::address_space_exhausted(limit, format!("{limit} < {LEAST_FOR_PLUGINS_KIB}")))
        }
        _ => Ok(()),
    }
}

/// For a plugin that the system has refused memory or a thread.
pub(crate) fn no_room(plugin: &str, detail: impl Display) -> Diagnostic {
    address_space_fault(&detail).unwrap_or_else(|| codes::cannot_start(plugin, detail))
}

/// Whether an engine's error says that the system refused memory. It has no type of its own.
pub(crate) fn is_refusal(error: &str) -> bool {
    error.contains("mmap failed") || error.contains("Cannot allocate memory")
}
