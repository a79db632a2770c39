//! The tree keeps every byte, nothing is skipped in silence, and formatting is stable and keeps the program.

#![no_main]

use masterbelt_diagnostics::SourceFile;
use masterbelt_syntax::{SyntaxKind, SyntaxNode, decode, format, parse};

/// The nodes and tokens that the formatter must not change, and then the comments.
fn essence(root: &SyntaxNode) -> (Vec<(SyntaxKind, String)>, Vec<String>) {
    let (mut code, mut comments) = (Vec::new(), Vec::new());
    for element in root.descendants_with_tokens() {
        let Some(token) = element.as_token() else {
            code.push((element.kind(), String::new()));
            continue;
        };
        let is_in_constant = token.parent().is_some_and(|it| it.kind() == SyntaxKind::ConstDeclaration);
        match token.kind() {
            SyntaxKind::Whitespace | SyntaxKind::Comma => {}
            SyntaxKind::LeftParen | SyntaxKind::RightParen if is_in_constant => {}
            SyntaxKind::LineComment | SyntaxKind::BlockComment | SyntaxKind::DocComment => {
                comments.push(token.text().replace('\r', "").trim_end().to_owned());
            }
            kind => code.push((kind, token.text().replace('\t', "\\t").replace('\0', "\\0"))),
        }
    }
    (code, comments)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = decode("main.mst", bytes) else { return };
    let parsed = parse(&source);
    let root = parsed.syntax();
    assert!(root.text() == source.text(), "the tree lost bytes");
    parsed.diagnostics.iter().for_each(|found| masterbelt_fuzz::assert_placed(found, source.text()));
    if !parsed.diagnostics.is_empty() {
        return;
    }
    let mut kinds = root.descendants_with_tokens().map(|element| element.kind());
    assert!(!kinds.any(|kind| matches!(kind, SyntaxKind::Error | SyntaxKind::Unknown)), "skipped in silence");
    let once = SourceFile::new("main.mst", format(&source, "  ").expect("a clean file is formatted"));
    let twice = format(&once, "  ").expect("formatted text is clean");
    assert_eq!(once.text(), twice, "formatting again changed the text");
    assert_eq!(essence(&root), essence(&parse(&once).syntax()), "formatting changed the program");
});
