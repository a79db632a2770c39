//! `init`, with and without tables to draft from.

use crate::support::Project;
use serde_json::json;

#[track_caller]
fn init(project: &Project, arguments: &[&str]) -> Vec<String> {
    let run = project.run(&[&["init"], arguments].concat());
    assert_eq!(run.code, Some(0), "{run:#?}");
    project.run(&["fmt", "--check", "main.mst"]).clean();
    run.codes().into_iter().map(String::from).collect()
}

#[test]
fn a_new_project_builds() {
    let project = Project::new(&[]);
    init(&project, &[]);
    project.run(&["build"]).clean();
    assert_eq!(project.json("out/masterdata.json")["items"][2]["price"], 450);
}

#[test]
fn nothing_is_overwritten() {
    for existing in ["masterbelt.yaml", "main.mst", "data/items.csv"] {
        Project::new(&[(existing, "mine")]).refuses(&["init"], "cli.file_exists");
    }
}

#[test]
fn names_types_and_keys_are_drafted() {
    let csv =
        "Shop stock\n\nshop,slot,type,Max HP,名前,is_new,count,rate,code,serial,note,hp,Hp,\"say \"\"hi\"\"\"
1,1,a,10,薬草,1,0,0.5,007,18446744073709551615,,1,2,yes
1,2,a,,剣,0,1,2,008,1,x,3,4,no\n";
    let project = Project::new(&[("data/shop-stock.csv", csv)]);
    assert_eq!(init(&project, &["--from", "data/shop-stock.csv"]), [""; 0]);
    let draft = project.read("main.mst");
    for line in [
        "pub master ShopStock {",
        "primary shop: int,",
        "primary slot: int,",
        " max_hp: int | null,",
        " rate: float,",
    ] {
        assert!(draft.contains(line), "{line} in {draft}");
    }
    project.run(&["build"]).clean();
    let first = json!({
        "shop": 1, "slot": 1, "type_value": "a", "max_hp": 10, "column5": "薬草", "is_new": true, "count": 0,
        "rate": 0.5, "code": "007", "serial": "18446744073709551615", "note": null, "hp": 1, "Hp2": 2, "say_hi": true,
    });
    assert_eq!(project.json("out/masterdata.json")["shopStock"][0], first);
}

#[test]
fn each_sheet_becomes_a_master_and_options_are_kept() {
    let project = Project::new(&[]);
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, id) in [("Boss rooms", 7), ("宝箱", 8)] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet.write_column(0, 0, ["id", "a number"]).unwrap().write(2, 0, id).unwrap();
    }
    workbook.save(project.path("dungeon.xlsx")).unwrap();
    project.write("drinks.csv", b"id;name\nnumber;text\n1;caf\xE9\n");
    let arguments = [
        "--from",
        "dungeon.xlsx",
        "drinks.csv",
        "--option",
        "skip_rows=1",
        "--option",
        "encoding=windows-1252",
    ];
    let run = project.refuses(&[&["init"], &arguments[..5]].concat(), "importer.csv.encoding_required");
    assert!(run.stderr.contains("`--option KEY=VALUE`"), "{run:#?}");
    init(&project, &arguments);
    project.run(&["build"]).clean();
    let expected = json!({ "bossRooms": [{ "id": 7 }], "dungeon": [{ "id": 8 }], "drinks": [{ "id": 1, "name": "café" }] });
    assert_eq!(project.json("out/masterdata.json"), expected);
}

#[test]
fn what_cannot_be_drafted_is_reported() {
    let project = Project::new(&[
        ("twins.csv", "a,b,c,memo,memo\n1,2,3,x,y\n1,2,3,x,y\n"),
        ("blank.csv", ",,\n"),
        ("a.pdf", ""),
    ]);
    project.refuses(&["init", "--from", "a.pdf"], "init.unknown_file_type");
    project.refuses(&["init", "--from", "twins.csv", "gone.csv"], "importer.source_not_found");
    assert_eq!(project.run(&["init", "--from", "twins.csv", "--option", "skip_rows=x"]).code, Some(2));
    assert_eq!(
        init(&project, &["--from", "twins.csv", "blank.csv"]),
        ["init.repeated_header", "init.no_key", "init.no_table"]
    );
    project.refuses(&["build"], "importer.duplicate_key");
}

#[test]
fn an_id_that_cannot_be_the_key_is_pointed_out() {
    for (rows, key) in [("1,axe\n1,bow\n", "`ID, name`"), ("1,axe\n,bow\n", "`name`")] {
        let project = Project::new(&[("items.csv", &format!("ID,name\n{rows}"))]);
        let run = project.run(&["init", "--from", "items.csv"]);
        assert_eq!((run.code, run.codes()), (Some(0), vec!["init.id_not_key"]));
        assert!(run.stderr.starts_with("items.csv: warning: `ID`") && run.stderr.contains(key), "{run:#?}");
    }
}

#[test]
fn the_lock_file_of_an_open_workbook_is_passed_over() {
    let project = Project::new(&[("data/~$shop.xlsx", "\u{7}planner")]);
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write_column(0, 0, ["id", "7"]).unwrap();
    workbook.save(project.path("data/shop.xlsx")).unwrap();
    project.refuses(&["init", "--from", "data/~$shop.xlsx"], "importer.xlsx.not_a_workbook");
    assert_eq!(init(&project, &["--from", "data/shop.xlsx", "data/~$shop.xlsx"]), [""; 0]);
    assert_eq!(project.read("main.mst").matches("master ").count(), 1);
}

#[test]
fn a_tab_is_spelled_as_in_source_code() {
    let project = Project::new(&[("items.csv", "id\ta,b,c\n1\t2,3,4\n")]);
    init(&project, &["--from", "items.csv", "--option", "separator=\\t"]);
    project.run(&["export"]).clean();
    assert_eq!(project.json("out/masterdata.json"), json!({ "items": [{ "id": 1, "a_b_c": "2,3,4" }] }));
}

#[test]
fn the_real_tables_give_a_project_that_builds() {
    let Some(real) = Project::real_data() else { return };
    let project = Project::copy_of(&real.path("csv"));
    let files: Vec<String> =
        project.snapshot().keys().map(|path| path.file_name().unwrap().to_str().unwrap().into()).collect();
    let arguments: Vec<&str> = ["--from"].into_iter().chain(files.iter().map(String::as_str)).collect();
    assert_eq!(init(&project, &arguments), [""; 0]);
    project.run(&["build"]).clean();
    let document = project.json("out/masterdata.json");
    let tables = document.as_object().unwrap();
    assert_eq!(
        (tables.len(), tables.values().map(|rows| rows.as_array().unwrap().len()).sum()),
        (17, 185_403)
    );
    assert!(
        project
            .read("main.mst")
            .contains("primary pokemon_id: int,\n    primary stat_id: int,\n    base_stat: int,")
    );
}
