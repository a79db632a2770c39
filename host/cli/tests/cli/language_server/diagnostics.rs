//! Diagnostics of programs, configurations and data.

use super::*;

const NONE: [&str; 0] = [];

#[test]
fn an_unsaved_edit_shows_in_other_modules_until_it_is_dropped() {
    let mut session = Session::new(shop());
    session.set("items.mst", &ITEMS.replace("cheap", "dear"));
    assert_eq!(session.problems("drops.mst"), ["checker.unknown_member cheap"]);
    session.set("items.mst", ITEMS);
    assert_eq!(session.problems("drops.mst"), NONE);
    session.set("items.mst", &ITEMS.replace("cheap", "dear"));
    assert_eq!(session.problems("drops.mst").len(), 1);
    session.close("items.mst");
    assert_eq!(session.problems("drops.mst"), NONE);
}

#[test]
fn a_burst_of_edits_is_checked_together() {
    let mut session = Session::new(shop());
    session.set("drops.mst", DROPS);
    (0..300).for_each(|number| session.set("drops.mst", &format!("{DROPS}const Spare{number} = 1")));
    session.ask("documentSymbol", "drops.mst", json!({}));
    assert!(session.editor.inbox.len() < 300);
    assert_eq!(session.editor.inbox.back().unwrap()["params"]["version"], 300);
    assert_eq!(session.problems("drops.mst"), ["lint.unused_declaration Spare299"]);
}

#[test]
fn findings_follow_the_configuration_in_its_buffer() {
    let mut session = Session::new(shop());
    session.set("drops.mst", &format!("{DROPS}const Spare = 1\npub enum Twice {{ A = 1, B = 1 }}"));
    let found = session.diagnostics("drops.mst");
    assert_eq!((&found[0]["severity"], &found[0]["tags"]), (&json!(2), &json!([1])));
    assert_eq!(found[1]["tags"], Value::Null);
    assert_eq!(session.place(&found[1]["relatedInformation"][0]["location"]), "drops.mst:14 A");

    session.set("masterbelt.yml", "entry: main.mst\nlint: { unused_declaration: hint }");
    assert_eq!(session.diagnostics("drops.mst")[0]["severity"], 4);
    session.set("masterbelt.yml", "entry: main.mst\nlint: { unused_declaratio: off }");
    assert_eq!(session.problems("masterbelt.yml"), ["config.unknown_key unused_declaratio"]);
    assert_eq!(session.diagnostics("drops.mst")[0]["severity"], 4, "the last valid settings hold");
    session.set("masterbelt.yml", "entry: mane.mst");
    assert_eq!(session.problems("masterbelt.yml"), ["module.not_found mane.mst"]);
}

#[test]
fn modules_that_no_entry_reaches_are_checked() {
    let mut session = Session::new(shop());
    session.set("draft.mst", "use { Items } from \"items\"\npub fn f(item: Items): string => item.price");
    assert_eq!(session.problems("draft.mst"), ["checker.return_type_mismatch item.price"]);
    session.set("draft.mst", "use { Items } from \"items\"\npub fn f(item: Items): int => item.price");
    assert_eq!((session.problems("draft.mst"), session.problems("items.mst")), (vec![], vec![]));
    session.set("untitled:Untitled-1", "pub const A: string = 1");
    assert_eq!(session.problems("untitled:Untitled-1"), ["checker.const_type_mismatch 1"]);
    session.close("untitled:Untitled-1");
    assert_eq!(session.problems("untitled:Untitled-1"), NONE);
}

#[test]
fn one_workspace_holds_several_projects_and_loose_files() {
    let mut session = Session::new(Project::new(&[
        ("a/masterbelt.yml", "entry: main.mst\nlint: { unused_declaration: error }"),
        ("a/main.mst", "pub * from \"../common\"\nconst Spare = 1"),
        ("b/masterbelt.yml", "entry: main.mst"),
        ("b/main.mst", "use { Limit } from \"../common\"\nconst Spare = 1\npub const B: int = Limit"),
        ("common.mst", "pub const Limit = 1"),
    ]));
    for (file, severity) in [("a/main.mst", 1), ("b/main.mst", 2)] {
        session.set(file, &session.text(file));
        assert_eq!(session.diagnostics(file)[0]["severity"], severity);
    }
    session.set("common.mst", "pub const Limit = \"one\"\npub const Bad: int = true");
    assert_eq!(session.problems("b/main.mst"), ["checker.const_type_mismatch Limit"]);
    assert_eq!(session.problems("common.mst"), ["checker.const_type_mismatch true"]);
    session.set("notes/loose.mst", "pub master M { record { primary id: int } source { cvs \"a\" } }");
    assert_eq!(session.problems("notes/loose.mst"), ["checker.master_unknown_source_kind cvs"]);
}

#[test]
fn a_module_that_appears_on_disk_mends_its_import() {
    let mut session = Session::new(shop());
    session.set("main.mst", "pub * from \"later\"");
    assert_eq!(session.problems("main.mst"), ["module.not_found \"later\""]);
    session.write("later.mst", "pub const A = 1");
    assert_eq!(session.problems("main.mst"), NONE);
}

#[test]
fn data_errors_stand_on_the_lines_of_the_table() {
    const TABLE: &str = "data/items.csv";
    let mut session = Session::new(shop());
    session.write(TABLE, "id,rarity,price\r\n1,Rare,10\r\n2,Rare,ten\r\n");
    session.wait_for(TABLE, 1);
    assert_eq!(session.problems(TABLE), ["importer.invalid_integer 2,Rare,ten"]);
    session.write(TABLE, "id,rarity,price\n1,Rare,10\n2,Rare,20\n");
    session.wait_for(TABLE, 0);

    session.set("items.mst", &ITEMS.replace("> 0", "> 15"));
    session.save("items.mst");
    session.wait_for(TABLE, 1);
    assert_eq!(session.problems(TABLE), ["validation.assert_failed 1,Rare,10"]);
    let rule = session.diagnostics(TABLE)[0]["relatedInformation"][0]["location"].clone();
    assert_eq!(session.place(&rule), "items.mst:7 row.price > 15");

    session.write(TABLE, &format!("id,rarity,price\n{}", "1,Rare,ten\n".repeat(250)));
    session.wait_for(TABLE, 201);
    assert!(session.diagnostics(TABLE)[200]["message"].as_str().unwrap().contains("50 more"));

    session.set("items.mst", &ITEMS.replace("items.csv", "gone.csv"));
    session.save("items.mst");
    session.wait_for(TABLE, 0);
    assert_eq!(session.problems("items.mst"), ["importer.source_not_found \"data/gone.csv\""]);
    session.set("items.mst", ITEMS);
    assert_eq!(session.problems("items.mst"), NONE);
}

#[test]
fn checking_the_data_writes_nothing() {
    let project = shop();
    project.write("masterbelt.yml", "entry: main.mst\nexports: [{ kind: json, out: out/data.json }]");
    project.write("main.mst", "pub * from \"items\"\npub * from \"sales\"");
    project.write("sales.mst", "use * from \"items\"\npub master Sales { record { primary item: ref<Items> } source { csv \"sales.csv\" } }");
    project.write("sales.csv", "item_id\n7\n");
    let before = project.snapshot();
    let mut session = Session::new(project);
    session.wait_for("sales.csv", 1);
    assert_eq!(session.problems("sales.csv"), ["importer.reference_dangling 7"]);
    assert!(session.project.snapshot() == before);
}

#[test]
fn the_warnings_map_holds_for_programs_and_data() {
    let settings = "warnings: { lint.unused_declaration: error, importer.reference_dangling: error }";
    let mut session = Session::new(Project::new(&[
        ("masterbelt.yml", &format!("entry: main.mst\n{settings}")),
        (
            "main.mst",
            "master Gems { record { primary id: int, next: ref<Gems> } source { csv \"gems.csv\" } }",
        ),
        ("gems.csv", "id,next_id\n1,2\n"),
    ]));
    session.wait_for("gems.csv", 1);
    assert_eq!(session.diagnostics("gems.csv")[0]["severity"], 1);
    session.set("main.mst", "const Spare = 1");
    assert_eq!(session.diagnostics("main.mst")[0]["severity"], 1);
    session.set("masterbelt.yml", "entry: main.mst\nwarnings: { lint.unused_declaration: off }");
    assert_eq!(session.problems("main.mst"), NONE);
    session.set("masterbelt.yml", "entry: main.mst\nwarnings: { importer.duplicate_key: off }");
    assert_eq!(session.problems("masterbelt.yml"), ["config.error_stays_on importer.duplicate_key"]);
}

#[test]
fn a_constant_that_faults_shows_as_it_is_typed() {
    let mut session = Session::new(shop());
    session.set("drops.mst", &format!("{DROPS}pub const Share = 1 / 0"));
    assert_eq!(session.problems("drops.mst"), ["evaluator.division_by_zero 1 / 0"]);
    let endless = "fn spin(): int { for _ in range(0, 1 << 60) {} return 0 }\npub const Slow = spin()";
    session.set("drops.mst", &format!("{DROPS}{endless}"));
    assert_eq!(session.problems("drops.mst"), NONE);
}
