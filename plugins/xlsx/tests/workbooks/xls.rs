use crate::{cells, refusal, tables};
use std::io::{Cursor, Write};

const WORKSHEET: u8 = 0;

fn record(kind: u16, fields: &[&[u8]]) -> Vec<u8> {
    let fields = fields.concat();
    [&kind.to_le_bytes()[..], &(fields.len() as u16).to_le_bytes(), &fields].concat()
}

fn words(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn substream(version: u16, records: &[Vec<u8>]) -> Vec<u8> {
    [record(0x0809, &[&words(&[version, 0x10])]), records.concat(), record(0x000A, &[])].concat()
}

/// Each sheet is its kind and its records. They are named `A`, `B` and so on.
fn stream(version: u16, globals: &[Vec<u8>], sheets: &[(u8, &[Vec<u8>])]) -> Vec<u8> {
    let head = |starts: &[u32]| {
        let listed = sheets.iter().zip(starts).zip(b'A'..).map(|(((kind, _), start), name)| {
            let name: &[u8] = if version == 0x0600 { &[1, 0, name] } else { &[1, name] };
            record(0x0085, &[&start.to_le_bytes(), &[0, *kind], name])
        });
        substream(version, &[globals, &listed.collect::<Vec<_>>()].concat())
    };
    let (mut starts, mut bodies) = (Vec::new(), Vec::new());
    for (_, records) in sheets {
        starts.push((head(&vec![0; sheets.len()]).len() + bodies.len()) as u32);
        bodies.extend(substream(version, records));
    }
    [head(&starts), bodies].concat()
}

fn compound(streams: &[(&str, &[u8])]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    file.create_storage("embedded").unwrap();
    streams.iter().for_each(|(path, bytes)| file.create_stream(path).unwrap().write_all(bytes).unwrap());
    file.into_inner().into_inner()
}

fn book(globals: &[Vec<u8>], sheet: &[Vec<u8>]) -> Vec<u8> {
    compound(&[("Workbook", &stream(0x0600, globals, &[(WORKSHEET, sheet)]))])
}

fn number(row: u16, column: u16, style: u16, value: f64) -> Vec<u8> {
    record(0x0203, &[&words(&[row, column, style]), &value.to_le_bytes()])
}

fn formula(column: u16, result: [u8; 8]) -> Vec<u8> {
    record(0x0006, &[&words(&[0, column, 0]), &result, &[0; 6], &words(&[3]), &[0x1E, 1, 0]])
}

#[test]
fn a_chart_in_a_sheet_changes_neither_its_cells_nor_its_merges() {
    let chart = substream(0x0600, &[number(0, 0, 0, 99.0), number(5, 0, 0, 99.0)]);
    let merges = record(0x00E5, &[&words(&[1, 0, 0, 0, 1])]);
    assert_eq!(
        cells(&book(&[], &[number(0, 0, 0, 1.0), chart, merges])),
        ["A1 number 1", "B1 number 1 merged"]
    );
}

#[test]
fn formats_apply_to_every_kind_of_number() {
    let style = |format| record(0x00E0, &[&words(&[0, format])]);
    let code = b"\"\\\"000\" days\"";
    let globals = [
        record(0x0022, &[&words(&[1])]),
        record(0x041E, &[&words(&[200, code.len() as u16]), &[0], code]),
        style(0),
        style(57),
        style(200),
    ];
    let short = |style: u16, bits: i32| [&style.to_le_bytes()[..], &bits.to_le_bytes()].concat();
    let sheet = [
        record(0x00BD, &[&words(&[1, 0]), &short(1, 44380 << 2 | 2), &short(2, 7 << 2 | 2), &words(&[1])]),
        record(0x027E, &[&words(&[0, 0]), &short(0, -125 << 2 | 3)]),
        record(0x027E, &[&words(&[0, 1]), &short(0, 0x3FF8_0000)]),
    ];
    let expected = ["A1 number -1.25", "B1 number 1.5", "A2 date 2025-07-04", "B2 number 7 shown 007"];
    assert_eq!(cells(&book(&globals, &sheet)), expected);
}

#[test]
fn a_string_runs_on_through_continuations_whatever_the_code_page() {
    let globals = [
        record(0x0042, &[&words(&[932])]),
        record(0x00FC, &[&words(&[2, 0, 2, 0, 5]), &[0x0C], &words(&[1, 3, 0]), b"\xC9p"]),
        record(0x003C, &[&[1], &words(&[0x85AC, 0xD83D])]),
        record(0x003C, &[&[1], &words(&[0xDDE1]), &[0; 5]]),
        record(0x003C, &[&[0; 2], &words(&[1]), &[0], b"b"]),
    ];
    let shared = |index: u16| record(0x00FD, &[&words(&[0, index, 0, index, 0])]);
    assert_eq!(cells(&book(&globals, &[shared(0), shared(1)])), ["A1 Ép薬🗡", "B1 b"]);
}

#[test]
fn text_of_excel_95_is_in_its_code_page() {
    let label = record(0x0204, &[&words(&[0, 0, 0, 4]), b"\x96\xF2\x91\x90"]);
    let stream = stream(0x0500, &[record(0x0042, &[&words(&[932])])], &[(WORKSHEET, &[label])]);
    assert_eq!(cells(&compound(&[("BOOK", &stream)])), ["A1 薬草"]);
}

#[test]
fn a_formula_gives_the_result_that_was_saved() {
    let special = |kind, value| [kind, 0, value, 0, 0, 0, 0xFF, 0xFF];
    let sheet = [
        formula(0, special(0, 0)),
        record(0x04BC, &[&[0; 10]]),
        record(0x0207, &[&words(&[2]), &[0], b"ok"]),
        formula(1, special(1, 0)),
        formula(2, special(2, 0x2A)),
        formula(3, special(3, 0)),
        formula(4, special(0, 0)),
    ];
    assert_eq!(cells(&book(&[], &sheet)), ["A1 ok", "B1 bool false", "C1 error #N/A", "E1 unsavedformula "]);

    let by_a_library = [record(0x005C, &[b"None    "])];
    assert_eq!(cells(&book(&by_a_library, &sheet[5..6])), ["D1 unsavedformula "]);
    let manual = [record(0x000D, &[&[0, 0]]), record(0x005F, &[&[0, 0]]), formula(0, 2_f64.to_le_bytes())];
    assert_eq!(cells(&book(&[], &manual)), ["A1 number 2 stale"]);
    assert_eq!(cells(&book(&[], &[manual[0].clone(), manual[2].clone()])), ["A1 number 2"]);
}

#[test]
fn the_totals_row_of_a_table_is_dropped() {
    let area = words(&[0, 1, 0, 0]);
    let table = |totals| {
        let head =
            [&words(&[0x0872, 1])[..], &area, &words(&[5]), &[0; 5], &words(&[1]), &[0; 6], &area].concat();
        record(0x0872, &[&head, &words(&[0, 0, 1, 0, 1, 0, totals, 0])])
    };
    let found = |totals| cells(&book(&[], &[number(0, 0, 0, 1.0), number(1, 0, 0, 2.0), table(totals)]));
    assert_eq!(found(1), ["A1 number 1", "A2  total"]);
    assert_eq!(found(0), ["A1 number 1", "A2 number 2"]);
}

#[test]
fn charts_macros_and_dialogs_are_not_offered() {
    let dialog = [record(0x0081, &[&[0x10, 0]])];
    let stream = stream(0x0600, &[], &[(2, &[]), (1, &[]), (WORKSHEET, &dialog), (WORKSHEET, &[]), (6, &[])]);
    let names: Vec<_> =
        tables(&compound(&[("Workbook", &stream)])).into_iter().map(|it| it.candidate.sheet).collect();
    assert_eq!(names, [Some("D".into())]);
}

#[test]
fn an_embedded_workbook_is_not_taken_for_the_file() {
    let with = |value| stream(0x0600, &[], &[(WORKSHEET, &[number(0, 0, 0, value)])]);
    assert_eq!(
        cells(&compound(&[("embedded/Workbook", &with(1.0)), ("Workbook", &with(2.0))])),
        ["A1 number 2"]
    );
}

#[test]
fn the_unused_end_of_the_allocation_table_may_hold_anything() {
    let mut file = book(&[], &[number(0, 0, 0, 1.0)]);
    let sectors = file.len() / 512 - 1;
    file[512..1024].as_chunks_mut().0[sectors..].fill((-2_i32).to_le_bytes());
    assert_eq!(cells(&file), ["A1 number 1"]);
}

#[test]
fn a_file_too_large_for_its_header_to_list_its_table_is_read_whole() {
    let sheet: Vec<_> =
        (0..u16::MAX).flat_map(|row| (0..7).map(move |it| number(row, it, 0, row.into()))).collect();
    let file = book(&[], &sheet);
    assert!(file.len() > 109 * 128 * 512);
    assert_eq!(tables(&file)[0].rows.last().unwrap().cells[6].text, "65534");
}

#[test]
fn a_stream_that_ends_too_soon_is_refused_and_a_document_is_no_workbook() {
    let stream = stream(0x0600, &[], &[(WORKSHEET, &[number(0, 0, 0, 1.0)])]);
    for length in 1..stream.len() {
        assert_eq!(refusal(&compound(&[("Workbook", &stream[..length])])).0, "truncated");
    }
    assert_eq!(refusal(&compound(&[("WordDocument", b"text")])).0, "not_a_workbook");
}
