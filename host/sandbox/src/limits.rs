//! What a plugin may use up.

use std::time::Duration;

/// All but the last hold for one job: a generation, an export, opening a file, or reading one table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Limits {
    pub memory_mib: u32,
    /// The time that the plugin runs or sleeps, without the time that it waits for the host.
    pub time_seconds: f64,
    pub stack_mib: u32,
    /// Generated files, exported bytes or imported cells.
    pub output_mib: u32,
    pub diagnostics: u32,
    /// The time by the clock that compiling the plugin may take, when it is not in the cache.
    pub compile_seconds: f64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            memory_mib: 2048,
            time_seconds: 60.0,
            stack_mib: 32,
            output_mib: 2048,
            diagnostics: 100_000,
            compile_seconds: 600.0,
        }
    }
}

impl Limits {
    /// A guest cannot address more memory, and a thread cannot be given just any stack.
    pub(crate) fn attainable(self) -> Self {
        Self { memory_mib: self.memory_mib.min(4096), stack_mib: self.stack_mib.clamp(1, 1024), ..self }
    }

    pub(crate) fn memory_bytes(&self) -> u64 {
        u64::from(self.memory_mib) << 20
    }

    pub(crate) fn time(&self) -> Duration {
        duration(self.time_seconds)
    }

    pub(crate) fn compile_time(&self) -> Duration {
        duration(self.compile_seconds)
    }

    pub(crate) fn stack_bytes(&self) -> usize {
        (self.stack_mib as usize) << 20
    }

    pub(crate) fn output_bytes(&self) -> u64 {
        u64::from(self.output_mib) << 20
    }
}

fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX)
}
