//! Random tables that a library wrote, and that LibreOffice then saved in each of its formats.

use crate::support::Project;
use fastrand::Rng;
use rust_xlsxwriter::{Chart, ChartType, ExcelDateTime, Format, Formula, Workbook, Worksheet};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::process::Command;

/// The folder and the ending of each saved copy, with LibreOffice's name for the format.
const FORMATS: [(&str, &str); 4] =
    [("xlsx", "xlsx"), ("xls", "xls"), ("ods", "ods"), ("csv", "csv:Text - txt - csv (StarCalc):44,34,76")];

/// Writes a random cell, and gives the value that its author means.
type Writer = fn(&mut Rng, &mut Worksheet, u32, u16) -> Value;

#[derive(Clone, Copy)]
struct Field {
    name: &'static str,
    ty: &'static str,
    write: Writer,
    /// The codes that may stand in for the right value.
    losses: &'static [&'static str],
}

const fn field(
    name: &'static str,
    ty: &'static str,
    write: Writer,
    losses: &'static [&'static str],
) -> Field {
    Field { name, ty, write, losses }
}

/// Every format keeps these.
const SAFE: [Field; 10] = [
    field("text", "string", text, &[]),
    field("rich", "string", rich_text, &[]),
    field("price", "int", price, &[]),
    field("ratio", "float", ratio, &[]),
    field("flag", "bool", flag, &[]),
    field("day", "string", day, &[]),
    field("hour", "string", hour, &[]),
    field("maybe", "int | null", maybe, &[]),
    field("drops", "list<int>", drops, &[]),
    field("computed", "int", computed, &[]),
];

/// A spreadsheet has stored these as something else than was typed.
const CHANGED: [Field; 3] = [
    field("code", "string", padded_code, &["text_became_number"]),
    field("rate", "string", percent, &["text_became_number"]),
    field("loot", "list<int>", regrouped_list, &["list_became_number", "list_rewritten"]),
];

/// No format keeps these.
const LOST: [Field; 2] = [
    field("serial", "int", long_number, &["number_inexact", "digits_lost"]),
    field("broken", "string", broken_formula, &["cell_error", "error_as_text"]),
];

fn number(sheet: &mut Worksheet, row: u32, column: u16, value: f64, code: &str) {
    sheet.write_with_format(row, column, value, &Format::new().set_num_format(code)).unwrap();
}

fn words(random: &mut Rng) -> String {
    const PIECES: [&str; 15] =
        ["a", "Oak staff", " ", "  ", ",", ";", "\"", "\n", "剣", "é", "😀", "007", "<&>", "_x0041_", "\\"];
    (0..random.usize(1..6)).map(|_| PIECES[random.usize(..PIECES.len())]).collect()
}

fn text(random: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    // Now and then one is long enough to run on through several records of an `.xls` file.
    let text = words(random).repeat(if random.u8(..30) == 0 { 600 } else { 1 });
    sheet.write(row, column, &text).unwrap();
    text.into()
}

fn rich_text(random: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    // In a run, the library does not escape what looks like an escape.
    let mut run = || words(random).replace('_', "-");
    let (runs, plain, bold) = ([run(), " ".into(), run()], Format::new(), Format::new().set_bold());
    sheet
        .write_rich_string(row, column, &[(&bold, &runs[0]), (&plain, &runs[1]), (&bold, &runs[2])])
        .unwrap();
    runs.concat().into()
}

fn price(random: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    let price = random.i32(..) >> random.u32(..31);
    number(
        sheet,
        row,
        column,
        price.into(),
        random.choice(["General", "0", "#,##0", "0000", "0.00"]).unwrap(),
    );
    price.into()
}

fn ratio(random: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    let ratio = f64::from(random.i32(-50_000..50_000) | 1) / 10_000.0;
    number(sheet, row, column, ratio, random.choice(["General", "0.00%", "0.0000", "0.0000E+00"]).unwrap());
    ratio.into()
}

fn flag(random: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    let flag = random.bool();
    sheet.write(row, column, flag).unwrap();
    flag.into()
}

fn day(random: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    let (year, month, day) = (random.u16(1901..2200), random.u8(1..=12), random.u8(1..=28));
    let serial = ExcelDateTime::from_ymd(year, month, day).unwrap().to_excel();
    number(sheet, row, column, serial, "yyyy\\-mm\\-dd");
    format!("{year}-{month:02}-{day:02}").into()
}

fn hour(random: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    let seconds = random.u32(..86_400);
    number(
        sheet,
        row,
        column,
        f64::from(seconds) / 86_400.0,
        random.choice(["hh:mm:ss", "[hh]:mm:ss"]).unwrap(),
    );
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60).into()
}

fn maybe(random: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    if random.bool() { Value::Null } else { price(random, sheet, row, column) }
}

fn drops(random: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    let drops: Vec<u32> = (0..random.usize(..4)).map(|_| random.u32(1..2000)).collect();
    sheet.write(row, column, drops.iter().map(u32::to_string).collect::<Vec<_>>().join(",")).unwrap();
    drops.into()
}

fn computed(random: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    let factor = random.u32(1..1000);
    let formula = Formula::new(format!("=A{}*{factor}", row + 1)).set_result((row * factor).to_string());
    sheet.write(row, column, formula).unwrap();
    (row * factor).into()
}

fn padded_code(random: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    let code = random.u32(..2000);
    number(sheet, row, column, code.into(), "0000");
    format!("{code:04}").into()
}

fn percent(random: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    let percent = random.u32(1..200);
    number(sheet, row, column, f64::from(percent) / 100.0, "0%");
    format!("{percent}%").into()
}

fn regrouped_list(random: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    let range = if random.bool() { 101..999 } else { 1001..1009 };
    let items = [random.u32(range.clone()), random.u32(range)];
    number(sheet, row, column, format!("{}{}", items[0], items[1]).parse().unwrap(), "#,##0");
    json!(items)
}

fn long_number(random: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    let serial = random.i64(100_000_000_000_000_000..900_000_000_000_000_000) | 1;
    number(sheet, row, column, serial as f64, "General");
    serial.to_string().into()
}

fn broken_formula(_: &mut Rng, sheet: &mut Worksheet, row: u32, column: u16) -> Value {
    sheet.write(row, column, Formula::new("=1/0").set_result("#DIV/0!")).unwrap();
    "the name of something".into()
}

struct Table {
    fields: Vec<Field>,
    rows: Vec<Value>,
}

impl Table {
    fn write(random: &mut Rng, extra: &[Field], path: &std::path::Path) -> Self {
        let mut fields = [&SAFE, extra].concat();
        random.shuffle(&mut fields);
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet();
        sheet.write(0, 0, "id").unwrap().write_row(0, 1, fields.iter().map(|field| field.name)).unwrap();
        let mut rows = Vec::new();
        for row in 1..random.u32(5..40) {
            sheet.write(row, 0, row).unwrap();
            let mut record = json!({ "id": row });
            for (field, column) in fields.iter().zip(1..) {
                record[field.name] = (field.write)(random, sheet, row, column);
            }
            rows.push(record);
        }
        let mut chart = Chart::new(ChartType::Line);
        chart.add_series().set_values(("Sheet1", 1, 0, 4, 0));
        sheet.insert_chart(1, 20, &chart).unwrap();
        workbook.save(path).unwrap();
        Self { fields, rows }
    }
}

fn save_again(project: &Project, tables: usize) {
    xtask::shell::require_program("soffice", &["libreoffice-calc"]).unwrap();
    for (folder, format) in FORMATS {
        let mut office = Command::new("soffice");
        office.arg(format!("-env:UserInstallation=file://{}", project.path("profile").display()));
        office.args(["--headless", "--convert-to", format, "--outdir", folder]);
        office.args((0..tables).map(|index| format!("written/t{index}.xlsx")));
        let output = office.current_dir(project.root()).env("LC_ALL", "C.UTF-8").output().unwrap();
        assert!(project.path(&format!("{folder}/t0.{folder}")).exists(), "{output:?}");
    }
}

/// The exported rows, if there are any, and the code at each column and line that has a diagnostic.
fn export(project: &Project, table: &Table, path: &str) -> (Option<Value>, BTreeMap<(u64, u64), String>) {
    let fields: String = table.fields.iter().map(|field| format!(", {}: {}", field.name, field.ty)).collect();
    let kind = if path.ends_with("csv") { "csv" } else { "xlsx" };
    project.write(
        "main.mst",
        format!("master T {{ record {{ primary id: int{fields} }} source {{ {kind} \"{path}\" }} }}"),
    );
    let run = project.run(&["export", "--reporter", "json"]);
    let report: Value = serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{run:#?}"));
    let mut found = BTreeMap::new();
    for diagnostic in report["diagnostics"].as_array().unwrap() {
        let place = |name| diagnostic["cell"][name].as_u64().unwrap_or_else(|| panic!("{diagnostic}"));
        let code = diagnostic["code"].as_str().unwrap().trim_start_matches("masterbelt.importer.");
        found.insert((place("column"), place("row")), code.to_owned());
    }
    ((run.code == Some(0)).then(|| project.json("out.json")["t"].clone()), found)
}

/// Checks one file, and gives how many of its cells had a diagnostic in place of their value.
fn check(project: &Project, table: &Table, path: &str) -> usize {
    let (exported, mut diagnostics) = export(project, table, path);
    let (count, mut line) = (diagnostics.len(), 1);
    assert_eq!(
        exported.as_ref().map_or(table.rows.len(), |rows| rows.as_array().unwrap().len()),
        table.rows.len()
    );
    for (index, meant) in table.rows.iter().enumerate() {
        for (field, column) in table.fields.iter().zip(1..) {
            let place = format!("{path}, row {index}, {}", field.name);
            match (diagnostics.remove(&(column, line)), &exported) {
                (Some(code), _) => assert!(field.losses.contains(&code.as_str()), "{place}: {code}"),
                (None, Some(rows)) => assert_eq!(rows[index][field.name], meant[field.name], "{place}"),
                (None, None) => assert!(field.losses.is_empty(), "{place}: its loss is not named"),
            }
        }
        let breaks = |name| meant[name].as_str().unwrap().matches('\n').count() as u64;
        line += 1 + if path.ends_with("csv") { breaks("text") + breaks("rich") } else { 0 };
    }
    assert_eq!(diagnostics, BTreeMap::new(), "{path}");
    count
}

#[test]
fn every_format_gives_the_values_that_were_written_or_names_the_loss() {
    let project =
        Project::new(&[("masterbelt.yml", "entry: main.mst\nexports: [{ kind: json, out: out.json }]\n")]);
    std::fs::create_dir(project.path("written")).unwrap();
    let mut random = Rng::with_seed(12);
    let extras: [&[Field]; 8] = [&[], &[], &[], &[], &CHANGED, &CHANGED, &CHANGED, &LOST];
    let write =
        |(index, extra)| Table::write(&mut random, extra, &project.path(&format!("written/t{index}.xlsx")));
    let tables: Vec<_> = extras.into_iter().enumerate().map(write).collect();
    save_again(&project, tables.len());
    for (index, table) in tables.iter().enumerate() {
        let copies = FORMATS.map(|(ending, _)| format!("{ending}/t{index}.{ending}"));
        for path in copies.iter().chain([&format!("written/t{index}.xlsx")]) {
            assert_eq!(check(&project, table, path) == 0, extras[index].is_empty(), "{path}");
        }
    }
}
