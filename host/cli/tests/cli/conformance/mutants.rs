//! Plugins that work pass, and each one that is broken on purpose fails for what is wrong with it.
//!
//! There is one component for each role, and an option picks its fault, as compiling one for each would be slow.

use super::*;
use serde_json::json;
use std::path::Path;
use xtask::shell;

/// Those that the target lists besides `functions`; right Lua and wrong; the case that sees it, and what it says.
const SWAPS: [(&str, [&str; 2], &str, &str); 24] = [
    ("", [" <= ", " < "], "comparisons", "lessOrEqual()\n    expected 1110, found \"1100\""),
    ("", [" >= ", " > "], "comparisons", "greaterOrEqual()\n    expected 1011, found \"1001\""),
    ("", ["(a and b", "(a or b"], "comparisons", "logicOfUnequalOperands()"),
    ("", [" else\n", " elseif false then\n"], "statements", "branches()\n    expected 123, found \"129\""),
    ("", [" break\n", "\n"], "statements", "breakLeavesTheInnerLoop()"),
    ("", ["goto continue", "break"], "statements", "continueSkipsOneRound()\n    expected 134, found \"1\""),
    ("", ["number < stop", "number <= stop"], "statements", "rangesLeaveOutTheirEnd()"),
    ("", ["(a - math.fmod(a, b)) // b", "a // b"], "arithmetic", "quotients()\n    expected 297"),
    ("", ["utf8.len(", "string.len("], "arithmetic", "codePoints()\n    expected 4"),
    ("float", ["math.ceil(", "math.floor("], "float", "truncates()\n    expected 18, found \"17\""),
    ("nullable", ["== values.null", "== nil"], "nullable", "nullIsNull()"),
    ("unions", ["a.value == b.value", "true"], "unions", "unequalValues()"),
    ("lists", ["table.move(left, 1, #left, 1, {})", "left"], "lists", "joiningChangesNoOperand()"),
    ("maps", ["joined = values.map({})", "joined = left"], "maps", "joiningChangesNoOperand()"),
    ("products", ["point.y", "point.x"], "products", "fieldsGoByName()"),
    ("products,generics", ["both.second", "both.first"], "generics", "eachUseHasItsArguments()"),
    ("products,methods", ["other.coins", "self.coins"], "methods", "asAnOperator()"),
    ("function-values", ["    total = ", "    local total = "], "function-values", "localsAreShared()"),
    ("match", ["goto matched", ""], "match", "onlyTheFirstArmRuns()"),
    ("effects", ["error(complaint, 0)", ""], "effects", "theFirstFailureWins()"),
    ("masters", ["return a <= b", "return a < b"], "masters", "atMost: Tools.where(price.le(20))"),
    ("masters,references", ["right = found", "right = row"], "references", "joined: Tools.join("),
    (
        "masters,projections",
        ["rows = self:list(data)", "rows = self[PLAN].rows(data)"],
        "projections",
        "labels: ",
    ),
    ("masters,scopes", [":take(2)", ""], "scopes", "chains: Tools.dearestUpTo(20)"),
];

/// A fault of the exporter, the test that sees it, and what that says.
const EXPORTERS: [(&str, &str, &str); 16] = [
    ("silent", "every-row", "it writes nothing"),
    ("first-batch", "every-row", "stays the same when row 4097 of 8200 in the first table"),
    ("last-batch", "every-row", "stays the same when row 1 of 8200"),
    ("full-batches", "every-row", "stays the same when row 8200 of 8200"),
    ("last-row", "every-row", "stays the same when row 4096 of 8200"),
    ("first-table", "every-row", "stays the same when row 1 of 3 in the second table"),
    ("first-batch", BATCHES, "at .long: expected 8200 entries, found 4096"),
    ("repeated-batch", BATCHES, "at .long: expected 8200 entries, found 12296"),
    ("batch-order", BATCHES, "at .long[0]."),
    ("stale-nulls", BATCHES, "at .long[4096].spare: expected 8192, found null"),
    ("empty-tables", BATCHES, "the key \"void\" is missing"),
    ("null-as-zero", "targets/loaders/scalars::behaviour", "expected null, found 0"),
    ("narrow-float", "random/queries/1::behaviour", ".luck: expected"),
    ("ascii", "targets/loaders/scalars::behaviour", "</script> ?\""),
    ("signed", "targets/loaders/past-int64::behaviour", "expected 18446744073709551615, found -1"),
    ("list-order", "targets/loaders/composites::behaviour", "[0]: expected"),
];
const BATCHES: &str = "generated/batches::behaviour";

/// Likewise for the importer.
const IMPORTERS: [(&str, &str, &str); 11] = [
    ("no-rewind", "own/rows::protocol", "when it is begun again after its last row"),
    ("rewinds-midway", "own/rows::protocol", "when it is begun again after its last row"),
    ("rewinds-at-the-end", "own/rows::protocol", "when it is begun again after its first batch"),
    ("keeps-counting", "own/rows::protocol", "expected row 0 on line 0, `id | name`, found row 6"),
    ("one-request", "own/rows::protocol", "when it is begun for a second source entry"),
    ("stale-file", "own/rows::protocol", "when it is begun after another file"),
    ("counts-each-batch", "own/rows::protocol", "it breaks down on the case's files"),
    ("first-batch", "own/rows::behaviour", "expected 5 entries, found 2"),
    ("loses-a-line", "own/rows::behaviour", "expected 5 entries, found 4"),
    ("last-cell", "own/rows::behaviour", "at .items[0].name"),
    ("counts-from-one", "own/place::behaviour", "+error importer.invalid_integer @items.words:3:1"),
];

/// What the author of an importer would write: one table that is read, and one with a mistake.
const WORDS: &str = r#"=== rows
--- main.mst
master Items { record { primary id: int, name: string } source { words "items.words" { OPTIONS } } }
--- items.words
id name
1 a
2 b
3 c
4 d
5 e
--- export.json
{"items": [{"id": 1, "name": "a"}, {"id": 2, "name": "b"}, {"id": 3, "name": "c"}, {"id": 4, "name": "d"}, {"id": 5, "name": "e"}]}

=== place
--- main.mst
master Items { record { primary id: int } source { words "items.words" { OPTIONS } } }
--- items.words
id
one
--- diagnostics
error importer.invalid_integer @items.words:2:1
"#;

/// The Lua example, with `lua_mutant.rs` around it.
fn lua() -> Project {
    let (example, copy) =
        (shell::root().join("examples/lua"), Path::new(env!("CARGO_TARGET_TMPDIR")).join("lua-mutant"));
    for folder in ["src", "runtime", "messages"] {
        shell::copy_folder(&example.join(folder), &copy.join(folder)).unwrap();
    }
    let copy_with = |file: &str, changes: &[(&str, &str)]| {
        let text = std::fs::read_to_string(example.join(file)).unwrap();
        let text = changes.iter().fold(text, |text, (from, to)| text.replace(from, to));
        std::fs::write(copy.join(file), text).unwrap();
    };
    let name = ("\"lua-plugin\"", "\"lua-mutant\"");
    copy_with("Cargo.toml", &[name, ("\"../../sdk\"", &format!("{:?}", shell::root().join("sdk")))]);
    copy_with("Cargo.lock", &[name]);
    copy_with("src/lib.rs", &[("masterbelt_sdk::export_target!(LuaPlugin);", "mod mutant;")]);
    std::fs::write(copy.join("src/mutant.rs"), include_str!("lua_mutant.rs")).unwrap();

    let project = Project::new(&[(
        "runner.lua",
        &std::fs::read_to_string(example.join("conformance/runner.lua")).unwrap(),
    )]);
    project.write("plugin.wasm", wasm::build(&copy, Target::Wasip2, Profile::Quick).unwrap());
    project
}

fn run(project: &Project, arguments: &[&str]) -> Run {
    project.run(&[&["conformance", "plugin.wasm"], arguments].concat())
}

/// Each mutant lists only the features that its fault needs, and so gets few of the cases.
#[test]
fn every_mutant_of_a_target_fails() {
    let project = lua();
    let lua = |features: &str, arguments: &[&str]| {
        let features = format!("functions,{features}");
        run(
            &project,
            &[
                &["--runner", "lua5.4 runner.lua", "--runner-timeout", "120", "--features", &features],
                arguments,
            ]
            .concat(),
        )
    };
    let right =
        run(&project, &["--runner", "lua5.4 runner.lua", "writes-something", "targets/features/"]).clean();
    assert_eq!(ending_in(&right, "ignored"), [""; 0]);

    for (features, swap, case, reason) in SWAPS {
        let (test, swap) = (format!("targets/features/{case}::behaviour"), format!("swap={}", json!(swap)));
        fails(&lua(features, &[&test, "--option", &swap]), &[&test], reason);
    }
    let enums = "targets/features/enums::behaviour";
    fails(
        &lua("enums", &[enums, "--option", "fault=enums"]),
        &[enums],
        "countsFromZero()\n    expected 12, found \"123\"",
    );
    for (fault, reason) in [
        ("fault=no-files", "it writes nothing"),
        ("fault=empty-files", "it writes nothing"),
        ("fault=no-declarations", "the same for an empty program"),
    ] {
        fails(&run(&project, &["writes-something", "--option", fault]), &["writes-something"], reason);
    }

    // The random cases keep to the list too, and still find a fault.
    let random = ["random/programs/1::behaviour", "random/queries/1::behaviour"];
    assert_eq!(ending_in(&lua("masters", &random).clean(), "ok"), random);
    for (test, swap) in
        random.into_iter().zip([[" * ", " + "], ["~= ordering.descending", "== ordering.descending"]])
    {
        let swap = format!("swap={}", json!(swap));
        fails(&lua("masters", &[test, "--option", &swap]), &[test], "answers are wrong");
    }
}

#[test]
fn every_mutant_of_an_exporter_fails() {
    let project = exporter();
    let mut tests = EXPORTERS.map(|(_, test, _)| test).to_vec();
    tests.sort_unstable();
    tests.dedup();
    let right = run(&project, &[&["--runner", "sh run.sh", "--exact"], &tests[..]].concat()).clean();
    assert_eq!(ending_in(&right, "ok"), tests);
    for (fault, test, reason) in EXPORTERS {
        let fault = format!("fault={fault}");
        // A lost row shows without a runner.
        let runner: &[&str] = if test == "every-row" { &[] } else { &["--runner", "sh run.sh"] };
        fails(&run(&project, &[&["--exact", test, "--option", &fault], runner].concat()), &[test], reason);
    }
}

#[test]
fn every_mutant_of_an_importer_fails() {
    let importer = |options: &str| project(Role::Importer, &WORDS.replace("OPTIONS", options), ":");
    assert_eq!(last_line(&run(&importer(""), &["--cases", "cases"]).clean()), "unchecked: nothing");
    for (fault, test, reason) in IMPORTERS {
        fails(&run(&importer(&format!("fault: \"{fault}\"")), &["--cases", "cases", test]), &[test], reason);
    }
}
