//! Options, exit codes, and what each command writes.

use crate::gems::{CONFIG, SCHEMA, gems};
use crate::support::{Project, Run};
use serde_json::json;

#[test]
fn each_command_writes_its_own_outputs() {
    let written = |arguments: &[&str]| {
        let project = gems();
        assert_eq!(project.run(arguments).clean().stdout, "");
        ["out/data.json", "out/go/main.go", "out/ts/main.ts"].map(|path| project.path(path).exists())
    };
    assert_eq!(written(&["check"]), [false, false, false]);
    assert_eq!(written(&["export"]), [true, false, false]);
    assert_eq!(written(&["codegen"]), [false, true, true]);
    assert_eq!(written(&["codegen", "--target", "typescript"]), [false, false, true]);
    assert_eq!(written(&["build"]), [true, true, true]);
}

#[test]
fn codegen_reads_no_data() {
    let project = gems();
    std::fs::remove_file(project.path("gems.csv")).unwrap();
    project.run(&["codegen"]).clean();
    project.refuses(&["check"], "importer.source_not_found");
}

#[test]
fn bad_arguments_exit_with_2() {
    let project = gems();
    let wrong: [&[&str]; 8] = [
        &[],
        &["bild"],
        &["--text", "check", "--json"],
        &["check", "--json", "--reporter", "text"],
        &["check", "--reporter", "xml"],
        &["check", "--locale", "fr"],
        &["init", "--config", "game/masterbelt.yml"],
        &["fmt", "a.mst", "b.mst"],
    ];
    for arguments in wrong {
        assert_eq!(project.run(arguments).code, Some(2), "{arguments:?}");
    }
    project.run(&["check", "--json", "--reporter", "json"]).clean();
}

#[test]
fn a_target_that_is_not_configured_is_a_diagnostic() {
    let project = gems();
    let run = project
        .refuses(&["codegen", "--target", "golang", "--target", "typscript"], "cli.target_not_configured");
    assert!(run.stderr.contains("did you mean `typescript`"), "{run:#?}");
    let run = project.run(&["codegen", "--target", "csharp", "--json"]);
    assert!(run.code == Some(1) && run.stdout.contains("\"kind\":\"csharp\""), "{run:#?}");
}

#[test]
fn json_goes_to_standard_output() {
    let project = gems();
    assert_eq!(project.run(&["--json", "codegen"]).clean().stdout, "{\"diagnostics\":[]}\n");
    project.write("gems.csv", "id,name\n1,opal\nx,jade\n");
    let run = project.run(&["check", "--json"]);
    assert_eq!((run.code, run.stderr.as_str()), (Some(1), ""));
    let report: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(report["diagnostics"][0]["cell"], json!({ "file": "gems.csv", "row": 2, "column": 0 }));
}

#[test]
fn repeats_are_counted_unless_all_are_asked_for() {
    let project = gems();
    project.write("gems.csv", format!("id,name\n{}", "x,opal\n".repeat(150)));
    let run = project.run(&["check"]);
    assert!(run.stderr.starts_with("gems.csv:2:1: error: "), "{run:#?}");
    assert_eq!(run.stderr.lines().count(), 101);
    assert_eq!(project.run(&["check", "--all-diagnostics"]).stderr.lines().count(), 150);
}

#[test]
fn the_locale_comes_from_the_option_or_the_environment() {
    let project = Project::new(&[]);
    let is_japanese = |arguments: &[&str], environment: &str| {
        Run::of(project.command(arguments).env("LC_ALL", environment)).stderr.contains("ありません")
    };
    assert!(is_japanese(&["check", "--locale", "ja"], "C"));
    assert!(is_japanese(&["check"], "ja_JP.UTF-8"));
    assert!(!is_japanese(&["check", "--locale", "en"], "ja_JP.UTF-8"));
    assert!(!is_japanese(&["check"], "fr_FR.UTF-8"));
    let misused = project.run(&["fmt", "a.mst", "b.mst", "--locale", "ja"]);
    assert!(misused.code == Some(2) && misused.stderr.contains("指定してください"), "{misused:#?}");
}

#[test]
fn the_configuration_is_found_or_named() {
    let project = Project::new(&[("game/main.mst", SCHEMA), ("game/gems.csv", "id,name\n1,opal\n")]);
    project.refuses(&["export"], "config.not_found");
    project.refuses(&["export", "-c", "other.yml"], "config.read_failed");

    project.write("game/masterbelt.yaml", CONFIG);
    project.run(&["--config", "game/masterbelt.yaml", "export"]).clean();
    assert_eq!(project.json("game/out/data.json"), json!({ "gems": [{ "id": 1, "name": "opal" }] }));
    Run::of(project.command(&["check"]).current_dir(project.path("game"))).clean();

    // The working directory's entry wins, and is shown from the project's root.
    project.write("main.mst", "const A: int = true\n");
    assert!(
        project.run(&["check", "-c", "game/masterbelt.yaml"]).stderr.starts_with("../main.mst:1:16: error: ")
    );
}

#[test]
fn a_listed_plugin_replaces_the_bundled_one_of_its_kind() {
    let project = gems();
    let component = masterbelt_sandbox::bundled_bytes("json").unwrap();
    project.write("mine.wasm", component);
    let pin = masterbelt_sandbox::sha256_hex(component);
    project.write("masterbelt.yml", format!("{CONFIG}plugins: [{{ path: mine.wasm, sha256: \"{pin}\" }}]"));
    project.run(&["export"]).clean();

    project.write(
        "masterbelt.yml",
        format!("{CONFIG}plugins: [{{ path: mine.wasm, limits: {{ memory_mib: 1 }} }}]"),
    );
    assert!(project.run(&["export"]).stderr.contains("mine.wasm"));
    project.write(
        "masterbelt.yml",
        format!("{CONFIG}plugins: [{{ path: mine.wasm }}, {{ path: ./mine.wasm }}]"),
    );
    project.refuses(&["export"], "config.plugin_duplicate");
}

#[test]
fn the_export_time_can_be_fixed() {
    let project = gems();
    project.write("masterbelt.yml", "entry: main.mst\nexports: [{ kind: sqlite, out: data.db }]");
    Run::of(project.command(&["export"]).env("SOURCE_DATE_EPOCH", "951827696")).clean();
    let database = rusqlite::Connection::open(project.path("data.db")).unwrap();
    let query = "SELECT value FROM _masterbelt_meta WHERE key = 'created_at'";
    assert_eq!(database.query_row(query, [], |row| row.get::<_, String>(0)).unwrap(), "2000-02-29T12:34:56Z");
    let run = Run::of(project.command(&["export"]).env("SOURCE_DATE_EPOCH", "yesterday"));
    assert_eq!((run.code, run.codes()), (Some(1), vec!["cli.invalid_source_date"]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_system_that_has_no_room_for_the_work_is_not_met_with_silence() {
    // Less than the stack of the thread that does the work.
    let project = gems();
    let run = Run::of(&mut project.shell("ulimit -d 100000 && exec \"$MASTERBELT\" check"));
    assert!(run.code == Some(1) && run.stderr.starts_with("masterbelt: "), "{run:#?}");
}

#[test]
fn version_help_and_completions() {
    let project = Project::new(&[]);
    assert_eq!(
        project.run(&["--version"]).clean().stdout,
        concat!("masterbelt ", env!("CARGO_PKG_VERSION"), "\n")
    );
    assert!(project.run(&["--help"]).clean().stdout.contains("Examples:"));
    assert!(project.run(&["completions", "bash"]).clean().stdout.contains("--all-diagnostics"));
}

#[test]
fn every_command_computes_the_constants() {
    let project =
        Project::new(&[("masterbelt.yml", "entry: main.mst"), ("main.mst", "pub const Share = 1 / 0")]);
    for command in ["check", "export", "codegen", "build", "lint"] {
        assert_eq!(project.refuses(&[command], "evaluator.division_by_zero").codes().len(), 1);
    }
}
