//! Tables written by other people's libraries come out of an export as they went in.

use crate::support::Project;
use fastrand::Rng;
use rust_xlsxwriter::Workbook;
use serde_json::{Value, json};

const CONFIG: &str = "entry: main.mst\nexports: [{ kind: json, out: out.json }]\n";
const HEADER: [&str; 9] = ["id", "big", "text", "ratio", "flag", "kind", "maybe", "tags", "counts"];
const FIELDS: &str = "primary id: int, big: int64, text: string, ratio: float, flag: bool, kind: Kind, \
    maybe: uint8 | null, tags: list<string>, counts: map<string, int>";

fn random_text(random: &mut Rng) -> String {
    const PIECES: [&str; 20] = [
        "a",
        "Sword of Dawn",
        " ",
        ",",
        ";",
        "\t",
        "\"",
        "\"\"",
        "\n",
        "\r\n",
        "\r",
        "剣",
        "é",
        "😀",
        "null",
        "007",
        "#",
        "<&>",
        "_x000D_",
        "\\",
    ];
    (0..random.usize(..8)).map(|_| PIECES[random.usize(..PIECES.len())]).collect()
}

/// Each as the JSON export spells it.
fn random_rows(random: &mut Rng, count: usize) -> Vec<Value> {
    let mut ids: Vec<_> = (0..count).collect();
    random.shuffle(&mut ids);
    let row = |id| {
        let big = random.i64(..) >> random.u32(..64);
        json!({
            "id": id,
            "big": if big.unsigned_abs() < 1 << 53 { json!(big) } else { json!(big.to_string()) },
            "text": random_text(random),
            "ratio": f64::from(random.i32(..) | 1) / 16.0,
            "flag": random.bool(),
            "kind": random.u8(..2),
            "maybe": random.bool().then(|| random.u8(..)),
            "tags": (0..random.usize(..3)).map(|_| random_text(random)).collect::<Value>(),
            "counts": (0..random.usize(..3)).map(|_| (random_text(random), random.i32(..))).collect::<Value>(),
        })
    };
    ids.into_iter().map(row).collect()
}

fn cell_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// One master for each table, all in one run. The first is long enough to take many batches.
fn round_trip(
    seed: u64,
    first_length: usize,
    write: impl Fn(&Project, &mut Rng, &[&str], &[Value], &str) -> String,
) {
    let mut random = Rng::with_seed(seed);
    let project = Project::new(&[("masterbelt.yml", CONFIG)]);
    let mut schema = "enum Kind { Tool, Food }\n".to_owned();
    let mut tables = Vec::new();
    for index in 0..16 {
        let length = if index == 0 { first_length } else { random.usize(..40) };
        let rows = random_rows(&mut random, length);
        let mut header = HEADER;
        random.shuffle(&mut header);
        let source = write(&project, &mut random, &header, &rows, &format!("t{index}"));
        schema += &format!("master T{index} {{ record {{ {FIELDS} }} source {{ {source} }} }}\n");
        tables.push(rows);
    }
    project.write("main.mst", schema);
    project.run(&["export"]).clean();
    let exported = project.json("out.json");
    for (index, rows) in tables.iter().enumerate() {
        assert_same_rows(&exported[format!("t{index}")], rows);
    }
}

#[track_caller]
fn assert_same_rows(found: &Value, expected: &[Value]) {
    let found = found.as_array().unwrap();
    found.iter().zip(expected).for_each(|(found, expected)| assert_eq!(found, expected));
    assert_eq!(found.len(), expected.len());
}

#[test]
fn random_tables_survive_csv_in_every_dialect() {
    use csv::{QuoteStyle, Terminator};
    round_trip(1, 12_000, |project, random, header, rows, name| {
        let mut writer = csv::WriterBuilder::new()
            .delimiter(random.choice(*b",;\t").unwrap())
            .terminator(
                random.choice([Terminator::CRLF, Terminator::Any(b'\n'), Terminator::Any(b'\r')]).unwrap(),
            )
            .quote_style(random.choice([QuoteStyle::Necessary, QuoteStyle::Always]).unwrap())
            .from_writer(Vec::new());
        writer.write_record(header).unwrap();
        for row in rows {
            writer.write_record(header.iter().map(|field| cell_text(&row[field]))).unwrap();
        }
        let mark = if random.bool() { "\u{feff}" } else { "" };
        let text = mark.to_owned() + &String::from_utf8(writer.into_inner().unwrap()).unwrap();
        let bytes = match random.u8(..4) {
            0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            1 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => text.into_bytes(),
        };
        project.write(&format!("{name}.csv"), bytes);
        format!("csv \"{name}.csv\"")
    });
}

#[test]
fn random_tables_survive_xlsx() {
    round_trip(2, 8_000, |project, random, header, rows, name| {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet();
        let (top, left) = (random.u32(..4), random.u16(..4));
        sheet.write_row(top, left, header.iter().copied()).unwrap();
        for (row, number) in rows.iter().zip(top + 1..) {
            for (field, column) in header.iter().zip(left..) {
                match &row[field] {
                    Value::Bool(flag) => sheet.write(number, column, *flag),
                    Value::Number(value) if value.as_f64().unwrap().abs() < 1e15 => {
                        sheet.write(number, column, value.as_f64())
                    }
                    other => sheet.write(number, column, cell_text(other)),
                }
                .unwrap();
            }
        }
        workbook.save(project.path(&format!("{name}.xlsx"))).unwrap();
        format!("xlsx \"{name}.xlsx\"")
    });
}

#[test]
fn the_real_data_gives_equal_rows_from_csv_and_from_one_workbook() {
    let Some(project) = Project::real_data() else { return };
    project.run(&["export"]).clean();
    let from_csv = project.read("out/masterdata.json");

    let mut workbook = Workbook::new();
    for module in ["world.mst", "creatures.mst", "text.mst"] {
        let mut schema = project.read(module);
        while let Some((before, rest)) = schema.split_once("csv \"csv/") {
            let (name, after) = rest.split_once(".csv\"").unwrap();
            let sheet = workbook.add_worksheet().set_name(name).unwrap();
            let path = project.path(&format!("csv/{name}.csv"));
            for (record, row) in
                csv::ReaderBuilder::new().has_headers(false).from_path(&path).unwrap().records().zip(0..)
            {
                for (cell, column) in record.unwrap().iter().zip(0..) {
                    match cell.parse::<i32>() {
                        Ok(number) if number.to_string() == cell => sheet.write(row, column, number).unwrap(),
                        _ => sheet.write(row, column, cell).unwrap(),
                    };
                }
            }
            std::fs::remove_file(path).unwrap();
            schema = format!("{before}xlsx \"all.xlsx\" {{ sheet: \"{name}\" }}{after}");
        }
        project.write(module, schema);
    }
    workbook.save(project.path("all.xlsx")).unwrap();
    std::fs::remove_file(project.path("out/masterdata.json")).unwrap();
    project.run(&["export"]).clean();
    assert!(from_csv.lines().count() > 185_403);
    assert!(project.read("out/masterdata.json") == from_csv, "the two exports differ");
}
