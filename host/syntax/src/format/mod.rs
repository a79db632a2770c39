//! The formatter.
//!
//! It walks the tree and decides only what goes between two tokens, so it cannot lose or reorder any. The
//! exceptions are trailing commas, and the parentheses around a lone constant. A list or a chain that its
//! author spread over lines stays so; any other is spread when it does not fit.

mod chains;
mod comments;
mod layout;
mod lists;
mod nodes;

use crate::{SyntaxToken, parse};
use layout::Layout;
use masterbelt_diagnostics::{Diagnostic, Severity, SourceFile};

/// Gives the formatted text, with line feeds as line endings. An empty `indent` stands for two spaces.
///
/// A file with syntax errors is refused. So is one with a warning, as formatting would hide its cause.
pub fn format(source: &SourceFile, indent: &str) -> Result<String, Vec<Diagnostic>> {
    let parsed = parse(source);
    if !parsed.diagnostics.is_empty() {
        return Err(parsed.diagnostics.into_iter().map(|it| it.with_severity(Severity::Error)).collect());
    }
    let root = parsed.syntax();
    let tokens: Vec<_> = root.descendants_with_tokens().filter_map(|child| child.into_token()).collect();
    let mut formatter = Formatter { text: source.text(), tokens: &tokens, layout: Layout::default() };
    formatter.root(&root);
    Ok(formatter.layout.print(if indent.is_empty() { "  " } else { indent }))
}

struct Formatter<'t> {
    text: &'t str,
    /// The tokens that are not yet laid out.
    tokens: &'t [SyntaxToken],
    layout: Layout<'t>,
}
