//! A failed run leaves every output as it was.

use crate::gems::gems;
use crate::support::Project;
use std::process::Stdio;

const TWO_EXPORTS: &str = "entry: main.mst
exports: [{ kind: json, out: out/data.json }, { kind: msgpack, out: out/data.bin }]
targets: [{ kind: golang, out: out/go, options: { package: masters } }]
";

fn schema(value: &str, rule: &str) -> String {
    format!(
        "pub master Gems {{ record {{ primary id: int, value: {value} }} source {{ csv \"gems.csv\" }}
           validation {{ each {{ validate rule {{ assert {rule} }} }} }} }}"
    )
}

/// Built once, and then changed so that every output would change.
fn built() -> Project {
    let files = [
        ("masterbelt.yml", TWO_EXPORTS),
        ("main.mst", &schema("int", "true")),
        ("gems.csv", "id,value\n1,1\n"),
    ];
    let project = Project::new(&files);
    project.run(&["build"]).clean();
    project.write("main.mst", schema("int32", "row.id < 3"));
    project.write("gems.csv", "id,value\n2,2\n");
    project
}

#[test]
fn a_bad_cell_changes_nothing() {
    let project = built();
    project.write("gems.csv", "id,value\n2,two\n");
    project.refuses(&["build"], "importer.invalid_integer");
}

#[test]
fn a_failed_validator_changes_nothing() {
    let project = built();
    project.write("gems.csv", "id,value\n3,3\n");
    project.refuses(&["build"], "validation.assert_failed");
}

#[test]
fn a_failing_second_exporter_changes_nothing() {
    let project = built();
    // MessagePack can tell the two members apart, and JSON cannot.
    project.write("main.mst", schema("int | string", "true"));
    project.write("gems.csv", "id,value\n2,9007199254740993\n");
    let (first, second) = ("{ kind: msgpack, out: out/data.bin }", "{ kind: json, out: out/data.json }");
    project.write("masterbelt.yml", format!("entry: main.mst\nexports: [{first}, {second}]"));
    let before = project.snapshot();
    let run = project.run(&["export"]);
    assert!(run.code == Some(1) && run.codes()[0].starts_with("exporter.json."), "{run:#?}");
    assert!(before == project.snapshot());

    project.write("masterbelt.yml", format!("entry: main.mst\nexports: [{first}]"));
    project.run(&["export"]).clean();
    assert_ne!(before[&project.path("out/data.bin")], std::fs::read(project.path("out/data.bin")).unwrap());
}

#[test]
fn an_unwritable_output_changes_nothing() {
    for blocked in ["out/data.bin", "out/go/main.go"] {
        let project = built();
        std::fs::remove_file(project.path(blocked)).unwrap();
        project.write(&format!("{blocked}/in-the-way"), "");
        project.refuses(&["build"], "output.write_failed");
    }
}

#[test]
fn an_unchanged_output_is_not_rewritten() {
    let project = gems();
    project.run(&["build"]).clean();
    let long_ago = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1000);
    let paths = ["out/data.json", "out/go/main.go"].map(|path| project.path(path));
    paths.iter().for_each(|path| {
        std::fs::File::options().write(true).open(path).unwrap().set_modified(long_ago).unwrap()
    });
    let untouched = || paths.each_ref().map(|path| path.metadata().unwrap().modified().unwrap() == long_ago);
    project.run(&["build"]).clean();
    assert_eq!(untouched(), [true, true]);
    project.write("gems.csv", "id,name\n1,onyx\n");
    project.run(&["build"]).clean();
    assert_eq!(untouched(), [false, true]);
}

#[cfg(unix)]
#[test]
fn links_are_followed_for_the_user_but_not_for_a_plugin() {
    use std::os::unix::fs::symlink;
    let project = gems();
    project.write("engine/data.json", "old");
    project.write("engine/main.go", "mine");
    std::fs::create_dir_all(project.path("out/go")).unwrap();
    symlink("../engine/data.json", project.path("out/data.json")).unwrap();
    project.run(&["export"]).clean();
    assert!(project.read("engine/data.json").contains("opal"));

    symlink("../../engine/main.go", project.path("out/go/main.go")).unwrap();
    project.refuses(&["codegen"], "output.leaves_folder");
    std::fs::remove_file(project.path("out/data.json")).unwrap();
    symlink("../gems.csv", project.path("out/data.json")).unwrap();
    project.refuses(&["export"], "output.overwrites_input");
}

#[test]
fn a_process_killed_while_writing_leaves_the_old_output() {
    let project = gems();
    project.run(&["export"]).clean();
    let old = project.read("out/data.json");
    let rows: String = (0..300_000).map(|id| format!("{id},a gem with a rather long name\n")).collect();
    project.write("gems.csv", format!("id,name\n{rows}"));

    let is_writing = || {
        let mut files = std::fs::read_dir(project.path("out")).unwrap().flatten();
        files.any(|file| file.file_name() != "data.json" && file.metadata().is_ok_and(|file| file.len() > 0))
    };
    // On a busy machine the export can finish between two looks, and then it is tried again.
    let killed_in_time = (0..10).any(|_| {
        project.write("out/data.json", &old);
        let mut export = project.command(&["export"]).stderr(Stdio::null()).spawn().unwrap();
        while !is_writing() && export.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        export.kill().unwrap();
        export.wait().unwrap();
        let now = project.read("out/data.json");
        assert!(now == old || project.json("out/data.json")["gems"].as_array().unwrap().len() == 300_000);
        now == old && is_writing()
    });
    assert!(killed_in_time);
}

#[test]
fn a_clash_with_the_output_of_another_command_is_refused() {
    let project = gems();
    let target = "targets: [{ kind: golang, out: gen, options: { package: gen } }]";
    project.write(
        "masterbelt.yml",
        format!("entry: main.mst\nexports: [{{ kind: json, out: Gen/a }}]\n{target}"),
    );
    for command in ["check", "export", "codegen"] {
        project.refuses(&[command], "output.case_clash");
    }
}
