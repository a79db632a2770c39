//! Tests of the tree and of its properties. Diagnostics and layout are in conformance/cases/syntax.

mod ast;
mod corpus;
mod generator;
mod limits;
mod properties;

use masterbelt_diagnostics::SourceFile;
use masterbelt_syntax::{Parse, codes, decode};

fn parse(text: &str) -> Parse {
    let parsed = masterbelt_syntax::parse(&SourceFile::new("main.mst", text));
    assert!(parsed.syntax().text() == text, "bytes were lost from {text:?}");
    parsed
}

fn codes_of(parsed: &Parse) -> Vec<&str> {
    parsed.diagnostics.iter().map(|it| it.code.trim_start_matches("masterbelt.parser.")).collect()
}

fn format(text: &str) -> String {
    masterbelt_syntax::format(&SourceFile::new("main.mst", text), "  ")
        .unwrap_or_else(|diagnostics| panic!("{text}\n{diagnostics:?}"))
}

#[test]
fn catalogs_are_complete() {
    assert_eq!(codes::catalog().faults(), []);
}

#[test]
fn invalid_utf8_has_a_position() {
    let error = decode("main.mst", b"// ok\nconst A = \"\xC3\xA9\x82\xA0\"").unwrap_err();
    let start = error.span.as_ref().unwrap().start;
    assert_eq!((start.line, start.column, error.argument("byte")), (1, 12, Some("0x82")));
    assert_eq!(decode("main.mst", b"").unwrap().text(), "");
    assert_eq!(decode("main.mst", "\u{feff}é".as_bytes()).unwrap().text(), "\u{feff}é");
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_file_past_the_offsets_is_refused() {
    // Zeroed pages that nobody reads take no memory.
    let bytes = vec![0; 1 << 32];
    assert_eq!(decode("main.mst", &bytes).unwrap_err().code, "masterbelt.parser.file_too_large");
}

#[test]
fn the_formatter_uses_the_given_indentation() {
    let source = SourceFile::new("main.mst", "const (A = 1 B = 2)");
    let formatted = |indent| masterbelt_syntax::format(&source, indent).unwrap();
    assert_eq!(formatted("\t"), "const (\n\tA = 1\n\tB = 2\n)\n");
    assert_eq!(formatted(""), "const (\n  A = 1\n  B = 2\n)\n");
}

#[test]
fn the_formatter_refuses_faulty_files() {
    for text in ["const A =", "const A = 1;", "fn f() { let a = b[0] }"] {
        let diagnostics = masterbelt_syntax::format(&SourceFile::new("main.mst", text), "  ").unwrap_err();
        assert!(diagnostics.len() == 1 && diagnostics[0].is_error(), "{text}");
    }
}
