//! What a plugin may use up.

use serde::{Deserialize, Deserializer, de};
use std::time::Duration;

/// Each holds for one job: a generation, an export, opening a file, or reading one table.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Limits {
    #[serde(deserialize_with = "up_to::<4096, _>")]
    pub memory_mib: u32,
    /// The time that the plugin runs or sleeps, without the time that it waits for the host.
    #[serde(deserialize_with = "seconds")]
    pub time_seconds: f64,
    #[serde(deserialize_with = "up_to::<1024, _>")]
    pub stack_mib: u32,
    /// Generated files, exported bytes or imported cells.
    #[serde(deserialize_with = "up_to::<{ u32::MAX }, _>")]
    pub output_mib: u32,
    #[serde(deserialize_with = "up_to::<{ u32::MAX }, _>")]
    pub diagnostics: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self { memory_mib: 2048, time_seconds: 60.0, stack_mib: 32, output_mib: 2048, diagnostics: 100_000 }
    }
}

impl Limits {
    pub(crate) fn memory_bytes(&self) -> u64 {
        u64::from(self.memory_mib) << 20
    }

    pub(crate) fn time(&self) -> Duration {
        Duration::try_from_secs_f64(self.time_seconds.max(0.0)).unwrap_or(Duration::MAX)
    }

    pub(crate) fn stack_bytes(&self) -> usize {
        (self.stack_mib.clamp(1, 1024) as usize) << 20
    }

    pub(crate) fn output_bytes(&self) -> u64 {
        u64::from(self.output_mib) << 20
    }
}

fn up_to<'de, const MOST: u32, D: Deserializer<'de>>(input: D) -> Result<u32, D::Error> {
    let value = u32::deserialize(input)?;
    if (1..=MOST).contains(&value) {
        return Ok(value);
    }
    Err(de::Error::invalid_value(de::Unexpected::Unsigned(value.into()), &format!("1..={MOST}").as_str()))
}

fn seconds<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    let value = f64::deserialize(input)?;
    if value > 0.0 { Ok(value) } else { Err(de::Error::invalid_value(de::Unexpected::Float(value), &"> 0")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_that_is_left_out_keeps_its_default() {
        let limits: Limits = serde_json::from_str(r#"{"time_seconds": 2, "memory_mib": 4096}"#).unwrap();
        assert_eq!(limits, Limits { time_seconds: 2.0, memory_mib: 4096, ..Limits::default() });
    }

    #[test]
    fn unknown_keys_and_values_out_of_range_are_refused() {
        for entry in [r#""time": 1"#, r#""time_seconds": 0"#, r#""stack_mib": 0"#, r#""memory_mib": 4097"#] {
            assert!(serde_json::from_str::<Limits>(&format!("{{{entry}}}")).is_err(), "{entry}");
        }
    }
}
