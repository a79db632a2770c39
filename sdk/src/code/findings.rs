//! Ends the checks that come before any code is written.

use crate::{Diagnostic, Error, Result, Severity};

/// Reports each diagnostic, and fails if one of them is an error.
pub fn report_all(diagnostics: Vec<Diagnostic>) -> Result {
    let failed = diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
    diagnostics.into_iter().for_each(Diagnostic::report);
    if failed { Err(Error::reported()) } else { Ok(()) }
}
