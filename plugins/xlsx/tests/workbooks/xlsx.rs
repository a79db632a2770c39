use crate::{cells, refusal, relationships, tables, zipped};
use masterbelt_sdk::Location;

#[derive(Default)]
struct Book<'a> {
    settings: &'a str,
    styles: &'a str,
    strings: &'a str,
    rows: &'a str,
    after_rows: &'a str,
}

impl Book<'_> {
    fn parts(&self) -> Vec<(&'static str, String)> {
        let Self { settings, styles, strings, rows, after_rows } = self;
        let sheets = r#"<sheets><sheet name="Data" r:id="s"/></sheets>"#;
        vec![
            ("xl/sheet.xml", format!("<worksheet><sheetData>{rows}</sheetData>{after_rows}</worksheet>")),
            ("xl/workbook.xml", format!("<workbook>{sheets}{settings}</workbook>")),
            ("xl/_rels/workbook.xml.rels", relationships(&[("s", "worksheet", "sheet.xml")])),
            ("xl/styles.xml", format!("<styleSheet>{styles}</styleSheet>")),
            ("xl/sharedStrings.xml", format!("<sst>{strings}</sst>")),
        ]
    }

    #[track_caller]
    fn cells(&self) -> Vec<String> {
        cells(&zipped(&self.parts()))
    }
}

/// One row for each.
fn column(cells: &[&str]) -> String {
    cells.iter().map(|cell| format!("<row>{cell}</row>")).collect()
}

const TIME_STYLES: &str =
    r#"<cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="20"/><xf numFmtId="46"/><xf numFmtId="32"/></cellXfs>"#;

#[test]
fn days_are_counted_from_the_workbooks_own_epoch() {
    let rows = &column(&[r#"<c s="1"><v>44380.5</v></c>"#, r#"<c s="3"><v>1.5</v></c>"#]);
    let later = r#"<extLst><ext><x15:workbookPr date1904="0"/></ext></extLst>"#;
    for (flag, day) in [("1", "2025-07-04"), ("true", "2025-07-04"), ("false", "2021-07-03")] {
        let settings = &format!(r#"<workbookPr date1904="{flag}"/>{later}"#);
        let found = Book { settings, styles: TIME_STYLES, rows, ..Book::default() }.cells();
        assert_eq!(found, [&format!("A1 date {day}T12:00:00"), "A2 date PT36H0M0S"]);
    }
}

#[test]
fn a_count_of_days_and_a_strict_date_give_the_same_text() {
    for (style, count, strict, text) in [
        (1, "45352", "2024-03-01T00:00:00.000Z", "2024-03-01"),
        (1, "45352.5", "2024-03-01T11:59:59.99999999998250", "2024-03-01T12:00:00"),
        (1, "45352.00000289352", "2024-03-01T00:00:00.25", "2024-03-01T00:00:00.250"),
        (1, "1", "1900-01-01", "1900-01-01"),
        (1, "61", "1900-03-01", "1900-03-01"),
        (1, "-18260", "1850-01-01", "1850-01-01"),
        (1, "2958465", "9999-12-31", "9999-12-31"),
        (2, "0.75", "18:00:00.000", "18:00:00"),
        (2, "0.75", "1899-12-30T18:00:00", "18:00:00"),
        (2, "0.75", "1899-12-31T18:00:00", "18:00:00"),
        (2, "1", "1900-01-01T00:00:00", "PT24H0M0S"),
        (3, "1.5", "1900-01-01T12:00:00.000Z", "PT36H0M0S"),
        (3, "61", "1900-03-01", "PT1464H0M0S"),
        (4, "1.0416666666666667", "PT25H", "PT25H0M0S"),
        (2, "45352.75", "2024-03-01T18:00:00", "2024-03-01T18:00:00"),
        (3, "1.5", "P1DT12H", "PT36H0M0S"),
        (3, "0.25", "PT6H0M0.000S", "06:00:00"),
        (3, "-0.0625", "-PT1H30M", "-PT1H30M0S"),
    ] {
        let rows = &format!(
            r#"<row><c s="{style}"><v>{count}</v></c><c s="{style}" t="d"><v>{strict}</v></c></row>"#
        );
        let found = Book { styles: TIME_STYLES, rows, ..Book::default() }.cells();
        assert_eq!(found, [format!("A1 date {text}"), format!("B1 date {text}")]);
    }
}

#[test]
fn what_is_no_date_stays_as_it_is() {
    let rows = &column(&[
        r#"<c s="1"><v>2958466</v></c>"#,
        r#"<c s="1"><v>1e300</v></c>"#,
        r#"<c t="d"><v>2024-03-01T09:00:00+09:00</v></c>"#,
        r#"<c t="d"><v>soon</v></c>"#,
    ]);
    let found = Book { styles: TIME_STYLES, rows, ..Book::default() }.cells();
    assert_eq!(found[0], "A1 number 2958466");
    assert!(found[1].starts_with("A2 imprecisenumber 1000"));
    assert_eq!(found[2..], ["A3 date 2024-03-01T09:00:00+09:00", "A4 soon"]);
}

#[test]
fn only_the_styles_and_formats_of_cells_count() {
    let styles = r#"<numFmts><numFmt formatCode="000" numFmtId="164"/></numFmts>
        <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="164"/></cellXfs>
        <dxfs><dxf><numFmt numFmtId="164" formatCode="yyyy"/></dxf></dxfs>"#;
    let rows = &column(&["<c><v>7</v></c>", r#"<c s="9"><v>7</v></c>"#]);
    assert_eq!(Book { styles, rows, ..Book::default() }.cells(), ["A1 number 7 shown 007", "A2 number 7"]);
}

#[test]
fn text_comes_out_alike_from_shared_and_inline_strings() {
    for (written, text) in [
        ("<t>_xD83D__xDDE1_ _x2028__x000d_</t>", "🗡 \u{2028}\r"),
        ("<t>_x005F_x0041_ _xD83D_ _x41_ a_b_</t>", "_x0041_ _xD83D_ _x41_ a_b_"),
        ("<t>a\r\nb\rc&#13;&#x5263;&lt;<![CDATA[<&]]><!-- > -->d</t>", "a\nb\nc\r剣<<&d"),
        ("<t> bare\n</t>", "bare"),
        (r#"<t xml:space="preserve"> kept </t>"#, " kept "),
        ("<r><t> Iron </t></r>\n<r><rPr><b/></rPr><t> </t></r><r><t>sword </t></r>", "Iron  sword"),
        (r#"<r><t>a</t></r><r><t xml:space='preserve'> </t></r><rPh><t>エー</t></rPh>"#, "a "),
        ("<x:t>prefixed</x:t>", "prefixed"),
    ] {
        let strings = &format!("<si><t/></si><si>{written}</si>");
        let rows = &format!(r#"<row><c t="s"><v> 1 </v></c><c t="inlineStr"><is>{written}</is></c></row>"#);
        let found = Book { strings, rows, ..Book::default() }.cells();
        assert_eq!(found, [format!("A1 {text}"), format!("B1 {text}")]);
    }
}

#[test]
fn spaces_are_kept_where_the_whole_part_says_so() {
    let mut parts = Book { rows: r#"<row><c t="s"><v>0</v></c></row>"#, ..Book::default() }.parts();
    parts[4].1 = r#"<sst xml:space="preserve"><si><t> a </t></si></sst>"#.into();
    assert_eq!(cells(&zipped(&parts)), ["A1  a "]);
}

#[test]
fn a_bool_is_true_only_if_it_says_so() {
    let rows: String = ["0", "false", "FALSE", "1", "true", "-1", "on"]
        .map(|it| format!("<c t='b'><v>{it}</v></c>"))
        .concat();
    let found = Book { rows: &column(&[&rows]), ..Book::default() }.cells();
    assert_eq!(
        found,
        [
            "A1 bool false",
            "B1 bool false",
            "C1 bool false",
            "D1 bool true",
            "E1 bool true",
            "F1 bool true",
            "G1 on"
        ]
    );
}

#[test]
fn results_are_trusted_as_far_as_the_workbook_was_calculated() {
    let rows = r#"<row><c><f>1-1</f><v>0</v></c><c><f>1+1</f><v>2</v></c><c><f t="shared" si="0"/><v/></c>
        <c><v>0</v></c><c t="str"><f>""</f><v></v></c></row>"#;
    let (zero, two, missing, typed) = ("A1 number 0", "B1 number 2", "C1 unsavedformula ", "D1 number 0");
    let placeholders = ["A1 unsavedformula ", two, missing, typed, "E1  stale"];
    let stale = ["A1 number 0 stale", "B1 number 2 stale", "C1 unsavedformula  stale", typed, "E1  stale"];
    for (attributes, expected) in [
        (r#"calcId="191029""#, &[zero, two, missing, typed][..]),
        (r#"calcId="191029" calcMode="manual""#, &[zero, two, missing, typed]),
        (r#"calcId="191029" calcMode="manual" calcOnSave="0""#, &stale),
        (r#"calcId="191029" calcCompleted="0""#, &stale),
        (r#"fullCalcOnLoad="true""#, &["A1 number 0 stale", two, missing, typed, "E1  stale"]),
        (r#"calcId="124519" calcMode="autoNoTable" fullCalcOnLoad="1""#, &placeholders),
        (r#"calcId="124519" calcMode="manual" calcOnSave="0""#, &placeholders),
    ] {
        let settings = &format!("<calcPr {attributes}/>");
        assert_eq!(Book { settings, rows, ..Book::default() }.cells(), expected, "{attributes}");
    }
}

#[test]
fn the_cells_that_an_array_formula_fills_are_results_too() {
    let first = r#"<c><f t="array" ref="A1:A2">B1:B2</f><v>5</v></c><c><v>0</v></c>"#;
    let rows = &column(&[first, r#"<c r="A2"><v>0</v></c>"#, "<c><v>0</v></c>"]);
    let settings = r#"<calcPr calcId="124519" fullCalcOnLoad="1"/>"#;
    let found = Book { settings, rows, ..Book::default() }.cells();
    assert_eq!(found, ["A1 number 5", "B1 number 0", "A2 unsavedformula 0", "A3 number 0"]);
    assert_eq!(Book { rows, ..Book::default() }.cells()[2], "A2 number 0");
}

#[test]
fn a_row_with_alternatives_is_read_once() {
    let row = r#"<row r="1"><c><v>1</v></c></row>"#;
    let rows = &format!(
        "<mc:AlternateContent><mc:Choice>{row}</mc:Choice><mc:Fallback>{row}</mc:Fallback></mc:AlternateContent>"
    );
    assert_eq!(Book { rows, ..Book::default() }.cells(), ["A1 number 1"]);
}

#[test]
fn parts_are_found_through_their_relationships() {
    let sheet = r#"<worksheet><sheetData><row><c t="s"><v>0</v></c><c s="1"><v>45352</v></c></row></sheetData></worksheet>"#;
    let related = [
        ("a", "chartsheet", "chart.xml"),
        ("b", "worksheet", "../Other%20sheets/ONE.xml"),
        ("c", "xlMacrosheet", "macro.xml"),
        ("d", "dialogsheet", "dialog.xml"),
        ("e", "sharedStrings", "/words.xml"),
        ("f", "styles", "./looks\\all.xml"),
    ];
    let sheets =
        ["a", "b", "c", "d", ""].map(|id| format!(r#"<x:sheet name="_x005F_{id}&amp;" rel:id="{id}"/>"#));
    let file = zipped(&[
        ("_rels/.rels", relationships(&[("m", "officeDocument", "/book/main.xml")])),
        ("book/main.xml", format!("<x:workbook>{}</x:workbook>", sheets.concat())),
        ("book\\_rels\\main.xml.rels", relationships(&related)),
        ("other sheets/one.xml", sheet.into()),
        ("words.xml", "<sst><si><t>right</t></si></sst>".into()),
        ("book/sharedStrings.xml", "<sst><si><t>wrong</t></si></sst>".into()),
        ("book/looks/all.xml", format!("<styleSheet>{TIME_STYLES}</styleSheet>")),
    ]);
    assert_eq!(tables(&file)[0].candidate.sheet.as_deref(), Some("_b&"));
    assert_eq!(cells(&file), ["A1 right", "B1 date 2024-03-01"]);
}

#[test]
fn a_part_may_have_another_encoding() {
    let sheet = r#"<worksheet><sheetData><row><c t="str"><v>薬草</v></c></row></sheetData></worksheet>"#;
    let declared = format!(r#"<?xml version="1.0" encoding="Shift_JIS"?>{sheet}"#);
    for encoded in [
        format!("\u{feff}{sheet}").into_bytes(),
        format!("\u{feff}{sheet}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        sheet.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::SHIFT_JIS.encode(&declared).0.into_owned(),
    ] {
        let mut parts: Vec<_> =
            Book::default().parts().into_iter().map(|(name, it)| (name, it.into_bytes())).collect();
        parts[0].1 = encoded;
        assert_eq!(cells(&zipped(&parts)), ["A1 薬草"]);
    }
}

#[test]
fn only_the_totals_row_of_a_table_is_dropped() {
    let rows = &column(&["<c><v>1</v></c><c><v>2</v></c><c><v>3</v></c>"; 2]);
    let mut parts = Book { rows, ..Book::default() }.parts();
    parts.extend([
        ("xl/_rels/sheet.xml.rels", relationships(&[("a", "table", "a.xml"), ("b", "table", "b.xml")])),
        ("xl/a.xml", r#"<table ref="A1:A2" totalsRowShown="1"/>"#.into()),
        ("xl/b.xml", r#"<table ref="B1:B2" totalsRowCount="1"/>"#.into()),
    ]);
    assert_eq!(cells(&zipped(&parts))[3..], ["A2 number 1", "B2  total", "C2 number 3"]);
}

#[test]
fn a_subtotal_is_a_total_unless_it_numbers_the_rows() {
    let shared = r#"<c><f t="shared" ref="A1:A9" si="0">SUBTOTAL(3,B$1:B1)</f><v>1</v></c>"#;
    assert_eq!(Book { rows: &column(&[shared]), ..Book::default() }.cells(), ["A1 number 1"]);
    let cell = "<c><f>SUBTOTAL(9,B:B)</f><v>4</v></c>";
    assert_eq!(Book { rows: &column(&[cell]), ..Book::default() }.cells(), ["A1 number 4 total"]);
    assert_eq!(Book { rows: &column(&[cell; 2]), ..Book::default() }.cells(), ["A1 number 4", "A2 number 4"]);
}

#[test]
fn a_merged_cell_hides_what_it_covers_even_when_it_is_empty() {
    let rows = r#"<row r="2"><c r="D2"><v>4</v></c><c r="B2"><v>2</v></c></row>
        <row r="1"><c r="C1"><v>3</v></c><c r="A1"><v>1</v></c></row>"#;
    let after_rows = r#"<mergeCells><mergeCell ref="D1:C1"/><mergeCell ref="$A$2:$B$2"/></mergeCells>"#;
    let found = Book { rows, after_rows, ..Book::default() }.cells();
    assert_eq!(found, ["A1 number 1", "C1 number 3", "D1 number 3 merged", "D2 number 4"]);
}

#[test]
fn damage_is_blamed_on_its_cell() {
    let place = Location::Cell { sheet: Some("Data".into()), row: Some(2), column: Some(1) };
    for cell in [
        r#"<c r="B3" t="s"><v>0</v></c>"#,
        r#"<c r="B3" t="s"><v>first</v></c>"#,
        r#"<c r="B3" t="n"><v>1,5</v></c>"#,
        r#"<c r="B3" t="odd"><v>1</v></c>"#,
        r#"<c r="B3" t="str"><v>&nbsp;</v></c>"#,
    ] {
        let file = zipped(&Book { rows: &column(&[cell]), ..Book::default() }.parts());
        assert_eq!(refusal(&file), ("damaged", place.clone()), "{cell}");
    }
}

#[test]
fn a_sheet_that_ends_anywhere_too_soon_is_refused() {
    let mut parts = Book { rows: r#"<row><c r="A1"><v>1</v></c></row>"#, ..Book::default() }.parts();
    while parts[0].1.pop().is_some() {
        assert_eq!(refusal(&zipped(&parts)).0, "damaged", "{}", parts[0].1);
    }
}

#[test]
fn nothing_is_lost_between_two_pieces_of_a_part() {
    const PIECE_SIZE: usize = 128 * 1024;
    let row = r#"<row r="7"><c r="A7" s="0" t="s"><v>0</v></c><c t="str" a=">"><v>&amp;<![CDATA[b]]>é</v></c></row>"#;
    for before_the_end in 0..row.len() + 30 {
        let rows = &format!("{}{row}", " ".repeat(PIECE_SIZE - before_the_end));
        assert_eq!(
            Book { strings: "<si><t>a</t></si>", rows, ..Book::default() }.cells(),
            ["A7 a", "B7 &bé"]
        );
    }
}
