//! What the two fuzz targets share.

use masterbelt_diagnostics::Diagnostic;

/// Every diagnostic of a source text points into it, at whole characters.
pub fn assert_placed(diagnostic: &Diagnostic, text: &str) {
    let span = diagnostic.span.as_ref().unwrap_or_else(|| panic!("no span: {diagnostic:?}"));
    assert!(text.get(span.range()).is_some(), "outside the text: {diagnostic:?}");
}
