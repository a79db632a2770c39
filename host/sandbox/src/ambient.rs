//! The clocks and random numbers that a guest sees, which are the same in every run.

use crate::guest::Stop;
use std::time::Duration;

/// They are made in the host's memory.
const MOST_RANDOM_BYTES: u64 = 64 << 20;

pub(crate) struct Ambient {
    seed: u64,
    nanoseconds: u64,
    random: fastrand::Rng,
}

impl Default for Ambient {
    fn default() -> Self {
        Self::new(0)
    }
}

impl Ambient {
    pub fn new(seed: u64) -> Self {
        Self { seed, nanoseconds: (1 + seed % 1000) * 1_000_000_000, random: fastrand::Rng::with_seed(seed) }
    }

    /// The start of 1970 for seed zero. For seed one, every part of the date and time differs from that.
    pub fn wall_seconds(&self) -> u64 {
        self.seed % 100 * (400 * 86_400 + 3661)
    }

    /// Each reading is a microsecond later, so that a guest that waits for time to pass gets on.
    pub fn monotonic_nanoseconds(&mut self) -> u64 {
        self.advance(Duration::from_micros(1));
        self.nanoseconds
    }

    pub fn advance(&mut self, by: Duration) {
        self.nanoseconds = self.nanoseconds.saturating_add(u64::try_from(by.as_nanos()).unwrap_or(u64::MAX));
    }

    pub fn random_u64(&mut self) -> u64 {
        self.random.u64(..)
    }

    pub fn random_bytes(&mut self, length: u64) -> Result<Vec<u8>, Stop> {
        if length > MOST_RANDOM_BYTES {
            return Err(Stop::Memory);
        }
        let mut bytes = vec![0; length as usize];
        self.random.fill(&mut bytes);
        Ok(bytes)
    }
}
