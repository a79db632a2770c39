//! `plugin list`, `plugin inspect`, `plugin new` and `plugin wit`.

use crate::support::Project;
use xtask::shell;
use xtask::wasm::{self, Profile, Target};

#[test]
fn inspect_shows_a_file_or_a_kind() {
    let project = Project::new(&[("notes.txt", "no component")]);
    let component = masterbelt_sandbox::bundled_bytes("json").unwrap();
    project.write("mine.wasm", component);
    let shown = project.run(&["plugin", "inspect", "mine.wasm"]).clean().stdout;
    let hash = masterbelt_sandbox::sha256_hex(component);
    for fact in ["json", "exporter", "pretty?  bool", "masterbelt:plugin/output@0.1.0", &hash] {
        assert!(shown.contains(fact), "{fact} in {shown}");
    }
    assert!(project.run(&["plugin", "inspect", "golang"]).clean().stdout.contains("  package  "));
    assert!(
        project
            .refuses(&["plugin", "inspect", "golagn"], "config.plugin_read_failed")
            .stderr
            .contains("`golang`")
    );
    assert_eq!(project.run(&["plugin", "inspect", "notes.txt"]).code, Some(1));
}

#[test]
fn new_checks_its_arguments() {
    let project = Project::new(&[("taken/README.md", "mine")]);
    project.refuses(&["plugin", "new", "--role", "target", "taken"], "cli.file_exists");
    project.refuses(&["plugin", "new", "--role", "target", "lua", "--sdk", "taken"], "cli.sdk_not_found");
    for (role, name) in [("target", "../lua"), ("importer", "a-b"), ("importer", "type")] {
        assert_eq!(project.run(&["plugin", "new", "--role", role, name]).code, Some(2), "{name}");
    }
    project.run(&["plugin", "new", "--role", "target", "lua", "--sdk", "https://example.com/m.git"]);
    assert!(
        project.read("lua/Cargo.toml").contains("masterbelt-sdk = { git = \"https://example.com/m.git\" }")
    );
}

#[test]
fn new_spells_the_short_form_of_a_git_url_as_cargo_needs_it() {
    for (given, url) in [
        ("git@example.com:team/m.git", "ssh://git@example.com/team/m.git"),
        ("example.com:/srv/m.git", "ssh://example.com/srv/m.git"),
    ] {
        let project = Project::new(&[]);
        assert_eq!(project.run(&["plugin", "new", "--role", "target", "lua", "--sdk", given]).code, Some(0));
        assert!(project.read("lua/Cargo.toml").contains(&format!("{{ git = \"{url}\" }}")), "{given}");
    }
    for path in ["C:/masterbelt", "./a:b"] {
        Project::new(&[])
            .refuses(&["plugin", "new", "--role", "target", "lua", "--sdk", path], "cli.sdk_not_found");
    }
}

#[test]
fn wit_prints_or_writes_the_whole_contract() {
    let project = Project::new(&[]);
    let printed = project.run(&["plugin", "wit"]).clean().stdout;
    assert!(
        printed.find("\npackage masterbelt:plugin@0.1.0;").unwrap() < printed.find("\ninterface ").unwrap()
    );
    assert_eq!(project.run(&["plugin", "wit", "--json"]).clean().stdout, printed);
    for _ in 0..2 {
        assert_eq!(project.run(&["plugin", "wit", "--out", "deep/wit"]).clean().stdout, "");
    }
    for file in shell::files_under(&shell::root().join("wit/0.1.0")).unwrap() {
        let text = std::fs::read_to_string(&file).unwrap();
        assert!(printed.contains(&text), "{file:?}");
        assert_eq!(project.read(&format!("deep/wit/{}", file.file_name().unwrap().display())), text);
    }
    project.write("deep/wit/world.wit", "mine");
    project.refuses(&["plugin", "wit", "--out", "deep/wit"], "cli.file_exists");
}

#[test]
fn a_scaffold_of_each_role_builds_works_and_conforms() {
    let project = Project::new(&[
        (
            "main.mst",
            "pub master Items { record { primary id: int, name: string } source { bars \"items.txt\" } }",
        ),
        ("items.txt", "id|name\n1|axe\n"),
        (
            "masterbelt.yml",
            "entry: main.mst
plugins: [{ path: outline.wasm }, { path: bars.wasm }, { path: row-list.wasm }]
exports: [{ kind: row-list, out: rows.txt }]
targets: [{ kind: outline, out: docs, options: { title: Shop } }]",
        ),
    ]);
    for (role, name) in [("target", "outline"), ("importer", "bars"), ("exporter", "row-list")] {
        assert_eq!(project.run(&["plugin", "new", "--role", role, name]).code, Some(0));
        // With our versions of the dependencies, nothing new is fetched.
        std::fs::copy(shell::root().join("Cargo.lock"), project.path(name).join("Cargo.lock")).unwrap();
        let file = format!("{name}.wasm");
        project.write(&file, wasm::build(&project.path(name), Target::Wasip2, Profile::Quick).unwrap());
        shell::check_outside_crate(&project.path(name)).unwrap();

        let cases: &[&str] = if role == "importer" { &["--cases", "bars/cases"] } else { &[] };
        let run = project.run(&[&["conformance", &file, "--random-programs", "1"], cases].concat());
        assert!(
            run.code == Some(0) && run.stdout.matches("::protocol").count() >= 2,
            "{}{}",
            run.stdout,
            run.stderr
        );
    }
    project.run(&["build"]).clean();
    assert_eq!(project.read("rows.txt"), "[items]\nid=1;name=\"axe\";\n");
    assert_eq!(project.read("docs/outline.txt"), "# Shop\n\nItems\n  id: int\n  name: string\n");

    let listed = project.run(&["plugin", "list"]).clean().stdout;
    let rows: Vec<Vec<&str>> = listed.lines().map(|line| line.split_whitespace().take(4).collect()).collect();
    assert_eq!(rows.len(), 11, "{listed}");
    assert_eq!(rows[0], ["importer", "bars", "0.1.0", "bars.wasm"]);
    assert_eq!(rows[1], ["importer", "csv", env!("CARGO_PKG_VERSION"), "bundled"]);

    project.write("masterbelt.yml", project.read("masterbelt.yml").replace("Shop", "''"));
    let refused = project.refuses(&["codegen"], "plugin.outline.empty_title");
    assert!(refused.stderr.contains("option `title` is empty"), "{refused:#?}");
}
