//! The PokéAPI tables, by Paul Hallett and the PokéAPI contributors.

use crate::support::Project;
use serde_json::Value;

/// Each master's name in the export, and its file.
const TABLES: [(&str, &str); 17] = [
    ("generations", "generations"),
    ("types", "types"),
    ("typeEfficacy", "type_efficacy"),
    ("stats", "stats"),
    ("abilities", "abilities"),
    ("moves", "moves"),
    ("items", "items"),
    ("species", "pokemon_species"),
    ("pokemon", "pokemon"),
    ("pokemonTypes", "pokemon_types"),
    ("pokemonStats", "pokemon_stats"),
    ("pokemonAbilities", "pokemon_abilities"),
    ("encounters", "encounters"),
    ("languages", "languages"),
    ("speciesNames", "pokemon_species_names"),
    ("itemNames", "item_names"),
    ("abilityFlavorText", "ability_flavor_text"),
];

/// What a cell should become, judged by its column's name alone.
fn expected(column: &str, cell: &str) -> Value {
    match column {
        "identifier" | "iso639" | "iso3166" | "name" | "flavor_text" => cell.into(),
        _ if cell.is_empty() => Value::Null,
        "genus" => cell.into(),
        _ if column.starts_with("is_") || column == "official" => (cell == "1").into(),
        _ => cell.parse::<i64>().unwrap().into(),
    }
}

#[test]
fn the_export_equals_the_csv_files() {
    let Some(project) = Project::real_data() else { return };
    project.run(&["build"]).clean();
    let document = project.json("out/masterdata.json");
    assert_eq!(document.as_object().unwrap().len(), TABLES.len());
    let (mut rows, mut values) = (0, 0);
    for (master, file) in TABLES {
        let mut reader = csv::Reader::from_path(project.path(&format!("csv/{file}.csv"))).unwrap();
        let header = reader.headers().unwrap().clone();
        let records: Vec<_> = reader.records().map(Result::unwrap).collect();
        let exported = document[master].as_array().unwrap();
        assert_eq!(exported.len(), records.len(), "{master}");
        for (row, record) in exported.iter().zip(&records) {
            for (field, value) in row.as_object().unwrap() {
                let cell = &record[header.iter().position(|name| name == field).unwrap()];
                assert_eq!(*value, expected(field, cell), "{master}.{field} in {record:?}");
                values += 1;
            }
        }
        rows += records.len();
    }
    assert_eq!((rows, values), (185_403, 969_363));
}

fn replace(project: &Project, path: &str, old: &str, new: &str) {
    let text = project.read(path);
    assert_eq!(text.matches(old).count(), 1, "{old} in {path}");
    project.write(path, text.replace(old, new));
}

/// Sets one cell of a file that has no quoted commas on that line.
fn damage(project: &Project, path: &str, line: usize, column: &str, value: &str) {
    let mut lines: Vec<String> = project.read(path).split('\n').map(String::from).collect();
    let index = lines[0].trim_end().split(',').position(|name| name == column).unwrap();
    let mut cells: Vec<&str> = lines[line - 1].split(',').collect();
    cells[index] = value;
    lines[line - 1] = cells.join(",");
    project.write(path, lines.join("\n"));
}

#[test]
fn three_damaged_rows_are_reported_with_their_lines() {
    let Some(project) = Project::real_data() else { return };
    let add = |file: &str, sections: &str| {
        let source = format!("source {{ csv \"csv/{file}.csv\" }}");
        replace(&project, "creatures.mst", &source, &format!("{source}\n{sections}"));
    };
    add("encounters", "validation { each { validate levels { assert row.min_level <= row.max_level } } }");
    add("pokemon_stats", "scope of(id: int) => self.where(fn(row) => row.pokemon_id.eq(id))");
    add(
        "pokemon_species",
        "scope legendary() => self.where(fn(row) => row.is_legendary.eq(true))
         validation { all { validate grown { for one in table.legendary() { assert !one.is_baby } } } }",
    );
    add(
        "pokemon",
        "validation { each { validate sixStats { assert PokemonStats.of(row.id).toList().size == 6 }
                             validate hasHeight { assert row.height > 0 } } }",
    );
    add("pokemon_abilities", "filter { exclude \"hidden\" { return self.is_hidden } }");
    let run = project.run(&["build", "--all-diagnostics"]);
    assert_eq!(run.code, Some(0), "{}", run.stderr);
    assert!(!run.codes().is_empty() && run.codes().iter().all(|code| *code == "importer.filter_excluded"));
    let abilities = project.json("out/masterdata.json")["pokemonAbilities"].take();
    assert!(abilities.as_array().unwrap().iter().all(|row| row["is_hidden"] == false));

    damage(&project, "csv/pokemon_species.csv", 151, "is_baby", "1");
    damage(&project, "csv/pokemon.csv", 26, "height", "-4");
    damage(&project, "csv/encounters.csv", 54_321, "min_level", "250");
    let before = project.snapshot();
    let run = project.run(&["build", "--json"]);
    assert_eq!(run.code, Some(1));
    assert!(before == project.snapshot());
    let report: Value = serde_json::from_str(&run.stdout).unwrap();
    let faults = report["diagnostics"].as_array().unwrap().iter().filter(|found| found["severity"] != "hint");
    let place = |found: &Value| {
        let (file, line) =
            (found["cell"]["file"].as_str().unwrap(), found["cell"]["row"].as_u64().unwrap() + 1);
        format!("{file}:{line} {}", found["args"]["validator"].as_str().unwrap())
    };
    assert_eq!(
        faults.map(place).collect::<Vec<_>>(),
        [
            "csv/pokemon_species.csv:151 grown",
            "csv/pokemon.csv:26 hasHeight",
            "csv/encounters.csv:54321 levels"
        ]
    );
}
