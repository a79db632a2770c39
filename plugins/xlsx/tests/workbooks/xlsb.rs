use crate::{cells, refusal, relationships, zipped};

fn record(kind: u16, fields: &[&[u8]]) -> Vec<u8> {
    let (fields, mut record) = (fields.concat(), Vec::new());
    for mut number in [kind.into(), fields.len()] {
        while number >= 0x80 {
            record.push(number as u8 | 0x80);
            number >>= 7;
        }
        record.push(number as u8);
    }
    [record, fields].concat()
}

fn numbers(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn string(text: &str) -> Vec<u8> {
    let units: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    [numbers(&[units.len() as u32 / 2]), units].concat()
}

/// Its dates count from 1904, its styles are plain, a date and `000`, and A5 is the total of a table.
fn book(settings: &[Vec<u8>], sheet: &[Vec<u8>]) -> Vec<u8> {
    let listed = record(156, &[&numbers(&[0, 1]), &string("s"), &string("Data")]);
    let style = |format: u8| record(47, &[&[0, 0, format, 0]]);
    let styles = [
        record(44, &[&[200, 0], &string("000")]),
        style(14),
        record(617, &[]),
        style(0),
        style(31),
        style(200),
    ];
    zipped(&[
        ("xl/workbook.bin", [record(153, &[&numbers(&[1])]), listed, settings.concat()].concat()),
        ("xl/_rels/workbook.bin.rels", relationships(&[("s", "worksheet", "sheet.bin")]).into()),
        ("xl/styles.bin", styles.concat()),
        ("xl/sharedStrings.bin", record(19, &[&[0], &string(&"🗡".repeat(40))])),
        ("xl/sheet.bin", sheet.concat()),
        ("xl/_rels/sheet.bin.rels", relationships(&[("t", "table", "table.bin")]).into()),
        ("xl/table.bin", record(343, &[&numbers(&[0, 4, 0, 0, 0, 1, 1, 1])])),
    ])
}

fn end() -> Vec<u8> {
    record(130, &[])
}

#[test]
fn every_kind_of_cell_is_read() {
    let sheet = [
        record(0, &[&numbers(&[1])]),
        record(2, &[&numbers(&[0, 1, 44380 << 2 | 2])]),
        record(16, &[&numbers(&[2]), &7_f64.to_le_bytes()]),
        record(12, &[&numbers(&[0])]),
        record(15, &[&numbers(&[0]), &[0]]),
        record(7, &[&numbers(&[4, 0, 0])]),
        record(62, &[&numbers(&[5, 0]), &[1], &string("rich"), &numbers(&[0])]),
        record(11, &[&numbers(&[6, 0]), &[0x2A, 0, 0], &numbers(&[0, 0])]),
        record(0, &[&numbers(&[4])]),
        record(6, &[&numbers(&[0, 0]), &string("Total")]),
        record(8, &[&numbers(&[1, 0]), &string("sum"), &[0, 0], &numbers(&[4]), &[0x42, 2, 0x58, 1]]),
        record(176, &[&numbers(&[1, 1, 6, 7])]),
        end(),
    ];
    let swords = format!("E2 {}", "🗡".repeat(40));
    assert_eq!(
        cells(&book(&[], &sheet)),
        [
            "A2 date 2025-07-04",
            "B2 number 7 shown 007",
            "D2 bool false",
            &swords,
            "F2 rich",
            "G2 error #N/A",
            "H2 error #N/A merged",
            "A5  total",
            "B5 sum total"
        ]
    );
}

#[test]
fn results_are_stale_if_calculation_was_skipped() {
    let sheet = [record(9, &[&numbers(&[0, 0]), &2_f64.to_le_bytes()]), end()];
    for (mode, flags, cell) in
        [(0, 0x4A, "A1 number 2 stale"), (0, 0x6A, "A1 number 2"), (1, 0x4A, "A1 number 2")]
    {
        let calculation = record(157, &[&numbers(&[191_029, mode]), &[0; 16], &[flags, 0]]);
        assert_eq!(cells(&book(&[calculation], &sheet)), [cell]);
    }
}

#[test]
fn a_sheet_that_ends_anywhere_too_soon_is_refused() {
    let mut sheet = [record(6, &[&numbers(&[0, 0]), &string("a")]), end()].concat();
    while sheet.pop().is_some() {
        assert_eq!(refusal(&book(&[], std::slice::from_ref(&sheet))).0, "damaged");
    }
}
