//! The modes of `fmt`, and EditorConfig.

use crate::support::{Project, Run};

const UNTIDY: &str = "const A = 1\n\nfn one( ) :int {\nreturn 1 }";

fn tidy(indent: &str) -> String {
    format!("const A = 1\n\nfn one(): int {{\n{indent}return 1\n}}\n")
}

fn piped(project: &Project, arguments: &[&str], input: &[u8]) -> Run {
    project.write("input", input);
    Run::of(project.command(arguments).stdin(std::fs::File::open(project.path("input")).unwrap()))
}

#[test]
fn standard_input_goes_to_standard_output() {
    let project = Project::new(&[(".editorconfig", "root = true")]);
    assert_eq!(piped(&project, &["fmt"], UNTIDY.as_bytes()).clean().stdout, tidy("  "));
    assert_eq!(piped(&project, &["fmt", "--check"], b"").clean().stdout, "");
    let run = piped(&project, &["fmt", "--check"], UNTIDY.as_bytes());
    assert!(
        run.code == Some(1) && run.stdout.is_empty() && run.stderr.starts_with("<stdin>:3:8: "),
        "{run:#?}"
    );
    assert_eq!(piped(&project, &["fmt"], b"const A = \"\xFF\"").code, Some(1));
    assert_eq!(piped(&project, &["fmt", "--write"], b"").code, Some(2));
}

#[test]
fn files_are_formatted_independently() {
    let project =
        Project::new(&[(".editorconfig", "root = true"), ("a.mst", UNTIDY), ("broken.mst", "const  = ")]);
    project.refuses(&["fmt", "--check", "a.mst"], "formatter.not_formatted");
    project.refuses(&["fmt", "missing.mst"], "formatter.read_failed");
    assert_eq!(project.run(&["fmt", "--check", "--write", "a.mst"]).code, Some(2));
    assert_eq!(project.run(&["fmt", "a.mst"]).clean().stdout, tidy("  "));

    let run = project.run(&["fmt", "--write", "broken.mst", "a.mst"]);
    assert_eq!((run.code, run.stdout.as_str()), (Some(1), ""));
    assert_eq!((project.read("a.mst"), project.read("broken.mst")), (tidy("  "), "const  = ".to_owned()));
    project.run(&["fmt", "--check", "a.mst"]).clean();

    project.write("masterbelt.yml", "entri: a.mst");
    project.refuses(&["fmt", "a.mst"], "config.unknown_key");
}

#[test]
fn editorconfig_sets_the_indentation_for_each_path() {
    let rules = "root = true
[*.ts]\nindent_style = space\nindent_size = 8
[tabs/*.mst]\nindent_style = tab
[{four,own}/*.mst]\nindent_style = space\nindent_size = 4
[odd/*.mst]\nindent_style = space\nindent_size = tab\ntab_width = 7
[sized/*.mst]\nindent_size = 3";
    let project = Project::new(&[(".editorconfig", rules), ("own/.editorconfig", "root = true")]);
    for (folder, indent) in
        [(".", "  "), ("tabs", "\t"), ("four", "    "), ("odd", "  "), ("own", "  "), ("sized", "  ")]
    {
        let path = format!("{folder}/a.mst");
        project.write(&path, UNTIDY);
        assert_eq!(project.run(&["fmt", &path]).clean().stdout, tidy(indent), "{folder}");
    }
    project.write("four/.editorconfig", "[*.mst]\nindent_style = tab");
    project.write("input", UNTIDY);
    let input = std::fs::File::open(project.path("input")).unwrap();
    assert_eq!(
        Run::of(project.command(&["fmt"]).current_dir(project.path("four")).stdin(input)).stdout,
        tidy("\t")
    );
}

#[test]
fn the_example_is_formatted() {
    let project = Project::copy_of(&xtask::shell::root().join("examples/game"));
    project.run(&["fmt", "--check", "main.mst", "items.mst", "monsters.mst"]).clean();
}
