use masterbelt_diagnostics::report::Reporter;
use masterbelt_diagnostics::*;

fn catalog(english: &str) -> Catalog {
    let info =
        CodeInfo { code: "t.bad".into(), severity: Some(Severity::Error), arguments: vec!["text".into()] };
    let mut catalog = Catalog { codes: vec![info], ..Default::default() };
    catalog.add_messages("en", english);
    catalog
}

fn bad(text: &str) -> Diagnostic {
    Diagnostic::new("t.bad", Severity::Error, vec![("text".into(), text.into())])
}

fn report(write: impl Fn(Reporter, &mut Vec<u8>) -> std::io::Result<()>) -> String {
    let registry: Registry = [codes::catalog(), catalog("t.bad\tbad { {text} }")].into_iter().collect();
    let mut out = Vec::new();
    write(Reporter { registry: &registry, locale: Locale::English, show_all: false }, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

fn source() -> SourceFile {
    SourceFile::new("main.mst", "\u{feff}a\r\n日本 nmae\n")
}

fn cell(sheet: Option<&str>) -> CellPosition {
    CellPosition { file: "items".into(), sheet: sheet.map(Into::into), row: Some(11), column: Some(27) }
}

#[test]
fn columns_count_code_points_and_skip_the_mark() {
    assert_eq!(source().position(3), Position { offset: 3, line: 0, column: 0 });
    assert_eq!(source().position(13), Position { offset: 13, line: 1, column: 3 });
    assert_eq!(SourceFile::new("long", "é".repeat(1000)).position(1400).column, 700);
}

#[test]
fn text_is_one_line_each() {
    let diagnostics = [
        bad("nmae").at(source().span(13..17)).suggesting("nmae", ["id", "name"]).at_cell(cell(None)),
        bad("a\nb\u{1b}{text}").at_cell(cell(Some("Weapons"))),
        bad("x"),
    ];
    assert_eq!(
        report(|reporter, out| reporter.text(&diagnostics, out)),
        "main.mst:2:4: error: bad { nmae }; did you mean `name`?; at items:12 [t.bad]\n\
         items:12:28: error: bad { a\\nb\\u{1b}{text} }; at items[Weapons]!AB12 [t.bad]\n\
         error: bad { x } [t.bad]\n"
    );
}

#[test]
fn a_long_group_is_cut_in_text_but_not_in_json() {
    let mut diagnostics = vec![bad("x").in_group("price"); 130];
    diagnostics.push(bad("y").in_group("name"));
    let text = report(|reporter, out| reporter.text(&diagnostics, out));
    assert_eq!(text.lines().count(), 102);
    assert!(text.ends_with("error: 30 more like this; pass --all-diagnostics to see them [t.bad]\n"));
    let all = report(|reporter, out| Reporter { show_all: true, ..reporter }.text(&diagnostics, out));
    assert_eq!(all.lines().count(), 131);
    assert_eq!(report(|reporter, out| reporter.json(&diagnostics, out)).matches("t.bad").count(), 131);
}

#[test]
fn json_counts_from_zero() {
    let diagnostics = [bad("x").at(source().span(13..17)).at_cell(cell(Some("Weapons")))];
    let json: serde_json::Value =
        serde_json::from_str(&report(|reporter, out| reporter.json(&diagnostics, out))).unwrap();
    let expected = serde_json::json!({ "diagnostics": [{
        "code": "t.bad", "severity": "error", "message": "bad { x }", "args": { "text": "x" },
        "span": { "file": "main.mst",
            "start": { "offset": 13, "line": 1, "column": 3 }, "end": { "offset": 17, "line": 1, "column": 7 } },
        "cell": { "file": "items", "sheet": "Weapons", "row": 11, "column": 27, "address": "AB12" },
    }] });
    assert_eq!(json, expected);
    assert_eq!(report(|reporter, out| reporter.json(&[], out)), "{\"diagnostics\":[]}\n");
}

#[test]
fn pretty_underlines_the_span() {
    let text = report(|reporter, out| {
        reporter.pretty(&[bad("x").at(source().span(13..17))], &[source()], false, out)
    });
    assert!(text.contains("--> main.mst:2:4") && text.contains("2 | 日本 nmae\n  |      ^^^^"), "{text}");
}

#[test]
fn catalog_faults_are_found() {
    assert_eq!(codes::catalog().faults(), []);
    assert!(matches!(catalog("").faults()[..], [CatalogFault::MissingMessage { .. }]));
    assert!(matches!(catalog("t.bad\t{txt}").faults()[..], [CatalogFault::UndeclaredPlaceholder { .. }]));
    assert!(matches!(catalog("t.bad\tx\nt.gone\ty").faults()[..], [CatalogFault::UnknownCode { .. }]));
    let mut translated = catalog("t.bad\t{text}");
    translated.add_messages("ja", "t.bad\tだめ");
    assert!(matches!(translated.faults()[..], [CatalogFault::PlaceholdersDiffer { .. }]));
}
