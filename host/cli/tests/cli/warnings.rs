//! `--deny-warnings`. The `warnings` map is pinned by the conformance cases in `config/`.

use crate::support::Project;

const OUTPUTS: &str = "entry: main.mst
exports: [{ kind: json, out: data.json }]
targets: [{ kind: golang, out: gen, options: { package: gen } }]
";

/// It has one warning from its data, one from its target, and one from the linter.
fn project(settings: &str) -> Project {
    let main = "pub master Gems { record { primary id: int, next: ref<Gems> } source { csv \"gems.csv\" } }
        pub fn first(prices: map<string, int>): int { for _, price in prices { return price } return 0 }
        const Spare = 1";
    let config = format!("{OUTPUTS}{settings}");
    Project::new(&[("masterbelt.yml", &config), ("main.mst", main), ("gems.csv", "id,next_id\n1,2\n")])
}

#[test]
fn each_command_fails_on_its_warnings_and_says_why() {
    let (data, target) = ("importer.reference_dangling", "codegen.golang.map_order");
    for (command, codes) in [
        ("check", vec![data]),
        ("export", vec![data]),
        ("codegen", vec![target]),
        ("build", vec![data, target]),
        ("lint", vec!["lint.unused_declaration"]),
    ] {
        let project = project("");
        let run = project.refuses(&[command, "--deny-warnings"], codes[0]);
        assert_eq!(run.codes(), codes);
        let says_why =
            |line: &str| line.contains(": error: ") && line.contains("because of `--deny-warnings`");
        assert!(run.stderr.lines().all(says_why), "{run:#?}");

        let run = project.run(&[command]);
        assert_eq!((run.code, run.codes()), (Some(0), codes));
    }
}

#[test]
fn off_wins_over_the_flag_and_warning_does_not() {
    let off = project("warnings: { importer.reference_dangling: off, codegen.golang.map_order: off }");
    off.run(&["build", "--deny-warnings"]).clean();
    assert!(off.path("data.json").exists() && off.path("gen/main.go").exists());

    let listed = project("references: warning\nwarnings: { importer.reference_dangling: warning }");
    listed.refuses(&["export", "--deny-warnings"], "importer.reference_dangling");
}

#[test]
fn a_rule_that_only_warns_is_denied_and_a_hint_is_not() {
    let project = project("validators: { Gems: { small: warning } }");
    let master = |sections: &str| {
        format!("master Gems {{ record {{ primary id: int }} source {{ csv \"gems.csv\" }} {sections} }}")
    };
    let rule = "validation { each { validate small { assert row.id < 1 } } }";
    project.write("main.mst", master(rule));
    project.refuses(&["export", "--deny-warnings"], "validation.assert_failed");

    project.write("main.mst", master(&format!("filter {{ exclude \"all\" {{ return true }} }} {rule}")));
    let run = project.run(&["export", "--deny-warnings"]);
    assert_eq!((run.code, run.codes()), (Some(0), vec!["importer.filter_excluded"]));
}
