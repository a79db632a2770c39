//! Formats a buffer as `masterbelt fmt` would. EditorConfig decides the indentation, not the editor's options.

use super::Module;
use lsp_types::TextEdit;
use masterbelt_project::indentation;

/// None if the module has syntax errors, which are already shown.
pub fn format(module: &Module<'_>) -> Option<Vec<TextEdit>> {
    let text = module.source.text();
    let mut formatted = masterbelt_syntax::format(module.source, &indentation(module.path)).ok()?;
    // Line endings are the editor's to choose.
    if text.split_once('\n').is_some_and(|(first, _)| first.ends_with('\r')) {
        formatted = formatted.replace("\r\n", "\n").replace('\n', "\r\n");
    }
    if text.is_empty() || formatted == text {
        return Some(Vec::new());
    }
    Some(vec![TextEdit::new(module.lines.range(0..text.len()), formatted)])
}
