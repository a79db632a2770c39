//! Tables that cross the boundary in several batches, and so are too long to write in a case file.

use crate::case::{Case, ENTRY};
use crate::features::Features;

const NAME: &str = "generated/batches";

/// The host gives an exporter at most 4,096 rows at once, so these fill two batches and start a third.
pub const LONG_ROWS: usize = 8200;
/// Those of the table that follows the long one.
pub const SHORT_ROWS: usize = 3;

/// A field, the features that it needs, and its cell for a number.
type Field = (&'static str, &'static [&'static str], fn(usize) -> String);

/// The periods are odd, so that no batch looks like the one before it.
const FIELDS: [Field; 10] =
    [
        ("primary id: int", &[], |number| number.to_string()),
        ("name: string", &[], |number| format!("é{number}")),
        ("flag: bool", &[], |number| (number % 3 == 0).to_string()),
        ("weight: float", &["float"], |number| format!("{number}.5")),
        ("size: Size", &["enums"], |number| ["Small", "Large", "Large"][number % 3].to_owned()),
        ("spare: int | null", &["nullable"], |number| {
            if number % 5 == 0 { String::new() } else { number.to_string() }
        }),
        ("code: int | string", &["unions"], |number| format!("{}{number}", ["", "x", "x"][number % 3])),
        ("parts: list<int>", &["lists"], |number| format!("\"{:?}\"", vec![number; number % 3])),
        ("prices: map<string, int>", &["maps"], |number| format!(r#""{{""k{number}"": 1}}""#)),
        ("spot: { x: int }", &["products"], |number| format!(r#""{{""x"": {number}}}""#)),
    ];

/// A long table, a short one and an empty one. `changed` counts through their rows, and gives one other values.
pub fn for_exporter(features: &Features, changed: Option<usize>) -> Case {
    let fields: Vec<&Field> = FIELDS.iter().filter(|(_, needs, _)| features.has_all(needs)).collect();
    let record = fields.iter().map(|(declaration, ..)| *declaration).collect::<Vec<_>>().join(", ");
    let names =
        fields.iter().filter_map(|(field, ..)| field.trim_start_matches("primary ").split(':').next());
    let header = names.collect::<Vec<_>>().join(",") + "\n";

    let mut source = "pub enum Size { Small, Large }\n".to_owned();
    let mut case = Case::generated(NAME);
    for (master, rows) in
        [("Long", 0..LONG_ROWS), ("Short", LONG_ROWS..LONG_ROWS + SHORT_ROWS), ("Void", 0..0)]
    {
        source +=
            &format!("pub master {master} {{ record {{ {record} }} source {{ csv \"{master}.csv\" }} }}\n");
        let mut text = header.clone();
        for row in rows {
            let number = row * 2 + usize::from(changed == Some(row));
            text += &(fields.iter().map(|(_, _, cell)| cell(number)).collect::<Vec<_>>().join(",") + "\n");
        }
        case = case.with_section(&format!("{master}.csv"), text);
    }
    case.with_section(ENTRY, source)
}

/// More text than two of the SDK's batches hold. We can write no other format.
pub fn for_csv_importer() -> Case {
    let source = "master Notes { record { primary id: int, text: string } source { csv \"notes.csv\" } }\n";
    let (mut table, mut rows) = ("id,text\n".to_owned(), Vec::new());
    for id in 0..5000 {
        let text = format!("note {id}, é{}", "x".repeat(200));
        table += &format!("{id},\"{text}\"\n");
        rows.push(serde_json::json!({"id": id, "text": text}));
    }
    let document = serde_json::json!({"notes": rows}).to_string();
    let case = Case::generated(NAME).with_section(ENTRY, source);
    case.with_section("notes.csv", table).with_section("export.json", document)
}
