//! Sources that are too large, or too finely made, for a conformance case.

use crate::support::Project;
use rust_xlsxwriter::{Formula, Workbook};
use serde_json::{Value, json};
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

fn project(kind: &str, limits: &str, bytes: &[u8]) -> Project {
    let config =
        format!("entry: main.mst\nexports: [{{ kind: json, out: out.json }}]\nlimits: {{ {limits} }}\n");
    let schema = format!(
        "master Items {{ record {{ primary id: int, text: string }} source {{ {kind} \"items\" }} }}"
    );
    let project = Project::new(&[("masterbelt.yml", &config), ("main.mst", &schema)]);
    project.write("items", bytes);
    project
}

fn texts(project: &Project) -> Value {
    project.run(&["export"]).clean();
    project.json("out.json")["items"].as_array().unwrap().iter().map(|row| row["text"].clone()).collect()
}

/// A workbook with one row for each piece of XML, which follows the row's id.
fn workbook(rows: &[&str], after_rows: &str, styles: &str, strings: &str) -> Vec<u8> {
    let relationship = |kind, target| {
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!(
            r#"<Relationships><Relationship Id="r1" Type="{kinds}/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let header = r#"<row><c t="str"><v>id</v></c><c t="str"><v>text</v></c></row>"#;
    let rows: String =
        rows.iter().enumerate().map(|(id, cells)| format!("<row><c><v>{id}</v></c>{cells}</row>")).collect();
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [
        ("_rels/.rels", relationship("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", relationship("worksheet", "sheet.xml")),
        (
            "xl/workbook.xml",
            r#"<workbook><sheets><sheet name="Items" r:id="r1"/></sheets></workbook>"#.into(),
        ),
        ("xl/styles.xml", format!("<styleSheet>{styles}</styleSheet>")),
        ("xl/sharedStrings.xml", format!("<sst>{strings}</sst>")),
        ("xl/sheet.xml", format!("<worksheet><sheetData>{header}{rows}</sheetData>{after_rows}</worksheet>")),
    ] {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn text_is_joined_and_decoded_without_its_phonetic_guide() {
    let strings = "<si/><si><r><t>鉄の</t></r><r><rPr><b/></rPr><t>剣</t></r><rPh><t>テツノケン</t></rPh></si>\
        <si><t>a_x000D_\nb_x005F_x000D_</t></si>";
    let rows = [
        r#"<c t="s"><v>1</v></c>"#,
        r#"<c t="s"><v>2</v></c>"#,
        r#"<c t="str"><f>A1</f><v>c_x000D__x005F_x000D_ _xyz</v></c>"#,
        r#"<c t="inlineStr"><is><t>d&amp;e</t></is></c>"#,
    ];
    let project = project("xlsx", "", &workbook(&rows, "", "", strings));
    assert_eq!(texts(&project), json!(["鉄の剣", "a\r\nb_x000D_", "c\r_x000D_ _xyz", "d&e"]));
}

#[test]
fn numbers_lose_their_noise_and_east_asian_dates_are_dates() {
    let styles = r#"<numFmts><numFmt numFmtId="50" formatCode="0.0"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="56"/><xf numFmtId="50"/><xf numFmtId="22"/></cellXfs>"#;
    let rows = [
        "<c><v>95040.000000000015</v></c>",
        "<c><v>1E-7</v></c>",
        "<c><v>999999999999999</v></c>",
        r#"<c s="1"><v>45352</v></c>"#,
        r#"<c s="2"><v>45352</v></c>"#,
        r#"<c s="3"><v>45351.9999999999</v></c>"#,
        r#"<c t="d"><v>2024-03-01T00:00:00</v></c>"#,
    ];
    let project = project("xlsx", "", &workbook(&rows, "", styles, ""));
    assert_eq!(
        texts(&project),
        json!(["95040", "0.0000001", "999999999999999", "2024-03-01", "45352", "2024-03-01", "2024-03-01"])
    );
}

#[test]
fn a_newer_error_value_matters_only_in_a_used_column() {
    let spill = r#"<c t="e"><f>A:A</f><v>#SPILL!</v></c>"#;
    let unused = project("xlsx", "", &workbook(&[&format!("<c><v>5</v></c>{spill}")], "", "", ""));
    assert_eq!(texts(&unused), json!(["5"]));
    let run =
        project("xlsx", "", &workbook(&[spill], "", "", "")).refuses(&["export"], "importer.cell_error");
    assert!(run.stderr.contains("items[Items]!B2"), "{run:#?}");
}

#[test]
fn a_merged_cell_hides_what_it_covers_and_adds_no_rows() {
    let merges = r#"<mergeCells><mergeCell ref="B2:XFD1048576"/></mergeCells>"#;
    let rows = ["<c><v>7</v></c>", "", "<c><v>8</v></c>"];
    assert_eq!(texts(&project("xlsx", "", &workbook(&rows, merges, "", ""))), json!(["7", "7", "7"]));
}

fn written_by_a_library(finish: impl FnOnce(&mut rust_xlsxwriter::Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    finish(workbook.add_worksheet().write_row(0, 0, ["id", "text"]).unwrap().write(1, 0, 1).unwrap());
    workbook.save_to_buffer().unwrap()
}

#[test]
fn the_zero_that_a_library_writes_for_a_formula_is_no_result() {
    let with = |formula: Formula| {
        project("xlsx", "", &written_by_a_library(|sheet| _ = sheet.write(1, 1, formula).unwrap()))
    };
    with(Formula::new("=A2*2")).refuses(&["export"], "importer.formula_not_computed");
    assert_eq!(texts(&with(Formula::new("=A2*2").set_result("2"))), json!(["2"]));
}

#[test]
fn a_stray_cell_in_the_last_corner_needs_no_memory() {
    let bytes = written_by_a_library(|sheet| {
        _ = sheet.write(1, 1, "Rope").unwrap().write(1_048_575, 16_383, "stray").unwrap()
    });
    assert_eq!(texts(&project("xlsx", "plugins: { memory_mib: 32 }", &bytes)), json!(["Rope"]));
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused_whatever_it_claims() {
    let mut bytes = workbook(&[], "", "", &format!("<si><t>{}</t></si>", "a".repeat(48 << 20)));
    let limits = "file_size: 40 MiB, plugins: { memory_mib: 32 }";
    project("xlsx", limits, &bytes).refuses(&["export"], "importer.xlsx.unpacks_too_large");

    // The unpacked size stands 22 bytes into a part's own header, and 24 into its entry in the directory.
    for (signature, offset) in [(b"PK\x03\x04", 22), (b"PK\x01\x02", 24)] {
        let starts: Vec<_> = (0..bytes.len()).filter(|&at| bytes[at..].starts_with(signature)).collect();
        assert_eq!(starts.len(), 6);
        starts.iter().for_each(|at| bytes[at + offset + 2..][..2].fill(0));
    }
    project("xlsx", limits, &bytes).refuses(&["export"], "importer.xlsx.unpacks_too_large");
}

#[test]
fn an_old_workbook_that_lacks_its_last_bytes_is_called_truncated() {
    let bytes = include_bytes!("../../../../../conformance/cases/importers/files/shop.xls");
    project("xlsx", "", &bytes[..bytes.len() - 450]).refuses(&["check"], "importer.xlsx.truncated");
}

#[test]
fn csv_positions_and_encodings_hold_far_into_a_file() {
    let rows: String = (0..40_000).map(|id| format!("{id},\"two\r\nlines\"\r\n")).collect();
    let file = |last: &[u8]| [b"id,text\r\n", rows.as_bytes(), last].concat();
    let run = project("csv", "", &file(b"x,a")).refuses(&["check"], "importer.invalid_integer");
    assert!(run.stderr.starts_with("items:80002:1:"), "{run:#?}");

    let legacy = project("csv", "", &file(b"-1,\x82\xE2\x82\xAD\x82\xBB\x82\xA4"));
    let run = legacy.refuses(&["check"], "importer.csv.encoding_required");
    assert!(run.stderr.starts_with("items:80002:") && run.stderr.contains("shift_jis"), "{run:#?}");
    legacy.write(
        "masterbelt.yml",
        legacy.read("masterbelt.yml") + "importers: { csv: { encoding: shift_jis } }\n",
    );
    assert_eq!(texts(&legacy)[40_000], "やくそう");
}

#[test]
fn an_unclosed_quote_is_named_even_when_the_rest_is_past_the_cell_limit() {
    let file = format!("id,text\n1,\"open\n{}", "2,plain\n".repeat(100_000));
    let run = project("csv", "cell_size: 1 KiB", file.as_bytes())
        .refuses(&["check"], "importer.csv.unclosed_quote");
    assert!(run.stderr.starts_with("items:2:2:"), "{run:#?}");
}

#[test]
fn a_header_is_found_below_many_rows_of_remarks() {
    let file = format!("{}id;text\n1;Rope\n", "a remark\n".repeat(500));
    assert_eq!(texts(&project("csv", "", file.as_bytes())), json!(["Rope"]));
}
