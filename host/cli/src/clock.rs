//! The time that exports record.

use crate::codes;
use masterbelt_diagnostics::Diagnostic;
use std::time::{Duration, SystemTime};

/// The last second that RFC 3339 can spell, at the end of the year 9999.
const LATEST: u64 = 253_402_300_799;

/// Now, or `SOURCE_DATE_EPOCH`, in RFC 3339.
pub fn created_at() -> Result<String, Diagnostic> {
    let seconds = match std::env::var_os("SOURCE_DATE_EPOCH").filter(|value| !value.is_empty()) {
        Some(value) => {
            let seconds =
                value.to_str().and_then(|text| text.parse().ok()).filter(|&seconds| seconds <= LATEST);
            seconds.ok_or_else(|| codes::invalid_source_date(value.display()))?
        }
        None => SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs().min(LATEST),
    };
    Ok(humantime::format_rfc3339_seconds(SystemTime::UNIX_EPOCH + Duration::from_secs(seconds)).to_string())
}
