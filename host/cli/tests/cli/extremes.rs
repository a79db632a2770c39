//! Programs far past the limits end in a diagnostic, and those just inside go through every command.

use crate::support::Project;

const MANY: usize = 200_000;

/// The step budget is a hundredth of the default, which changes only how long an endless rule runs.
const CONFIGURATION: &str = "entry: main.mst
limits: { steps: 1000000 }
exports:
  - { kind: json, out: out/data.json }
  - { kind: sqlite, out: out/data.db, options: { composites: json } }
targets:
  - { kind: golang, out: out/go, options: { package: masters } }
  - { kind: typescript, out: out/ts }
  - { kind: csharp, out: out/cs, options: { namespace: Masters } }
";

fn project(source: &str) -> Project {
    Project::new(&[("masterbelt.yml", CONFIGURATION), ("main.mst", source), ("items.csv", "id\n1\n")])
}

fn nested(opening: &str, inside: &str, closing: &str, depth: usize) -> String {
    [&opening.repeat(depth), inside, &closing.repeat(depth)].concat()
}

/// The lines of levels 1 to `count`, in which `#` is the level and `@` the one below.
fn levels(line: &str, count: usize) -> String {
    let level = |level: usize| line.replace('#', &level.to_string()).replace('@', &(level - 1).to_string());
    (1..=count).map(|number| level(number) + "\n").collect()
}

/// A master of one row.
fn items(sections: &str) -> String {
    format!("\nmaster Items {{ record {{ primary id: int }} source {{ csv \"items.csv\" }} {sections} }}")
}

fn rule(body: &str) -> String {
    format!("validation {{ all {{ validate extreme {{ {body} }} }} }}")
}

/// Asserts one diagnostic, whose message has `text`, and that nothing is written.
#[track_caller]
fn is_refused(source: &str, code: &str, text: &str) {
    let run = project(source).refuses(&["build"], code);
    assert_eq!(run.codes(), [code]);
    assert!(run.stderr.contains(text), "{}", run.stderr);
}

/// Asserts that every target wrote `name`, whatever its case.
#[track_caller]
fn is_generated(project: &Project, name: &str) {
    let files = project.snapshot();
    for folder in ["out/go", "out/ts", "out/cs"] {
        let mut written = files.iter().filter(|(path, _)| path.starts_with(project.path(folder)));
        let has_name = |bytes: &[u8]| String::from_utf8_lossy(bytes).to_lowercase().contains(name);
        assert!(written.any(|(_, bytes)| has_name(bytes)), "{folder} lacks {name}");
    }
}

#[test]
fn deep_nesting_names_its_limit() {
    for source in [
        format!("const A = {}", nested("[", "1", "]", MANY)),
        format!("const A = {}", nested("(", "1", ")", MANY)),
        format!("const A = {}", nested("fn() => ", "1", "", MANY)),
        format!("type A = {}", nested("list<", "int", ">", MANY)),
        format!("fn f() {}", nested("{ if true ", "{}", "}", MANY)),
    ] {
        is_refused(&source, "parser.nesting_too_deep", "256");
    }
}

#[test]
fn long_chains_name_their_limit() {
    for source in [
        format!("const A = 1{}", " + 1".repeat(MANY)),
        format!("const A = {}true", "!".repeat(MANY)),
        format!("const A = a{}", ".a".repeat(MANY)),
    ] {
        is_refused(&source, "parser.chain_too_long", "1000");
        project(&source).refuses(&["fmt", "--write", "main.mst"], "parser.chain_too_long");
    }
}

#[test]
fn endless_recursion_stops() {
    let rule = items(&rule("assert f(200) > 0"));
    is_refused(&format!("fn f(n: int): int => f(n) + 1 {rule}"), "validation.evaluation_failed", "256 deep");
    let branching = "fn f(n: int): int { if n == 0 { return 1 } return f(n - 1) | f(n - 1) }";
    is_refused(&format!("{branching} {rule}"), "validation.evaluation_failed", "limits.steps");
}

#[test]
fn the_longest_range_is_never_built() {
    let with = |body: &str| format!("pub const Every = range(0, 9223372036854775807) {}", items(&rule(body)));
    let counted = project(&with("assert Every.size == 9223372036854775807"));
    counted.run(&["export"]).clean();
    assert_eq!(counted.json("out/data.json"), serde_json::json!({ "items": [{ "id": 1 }] }));
    let stopped = |body, text| {
        let run = project(&with(body)).refuses(&["export"], "validation.evaluation_failed");
        assert!(run.stderr.contains(text), "{}", run.stderr);
    };
    stopped("for _ in Every {}", "limits.steps");
    stopped("assert (Every + [1]).size > 0", "256 MiB");
}

#[test]
fn types_that_double_name_their_limit() {
    let unions = levels("pub type T# = map<int, T@> | list<T@>", 100);
    is_refused(&format!("type T0 = int {unions}"), "checker.type_too_large", "2048");
    let products = levels("pub type T# = { a: T@, b: T@ }", 100);
    is_refused(&format!("type T0 = int {products}"), "checker.type_too_large", "65536");
    let generics = levels("pub type T#<A> = T@<T@<A>>", 100);
    is_refused(&format!("type T0<A> = {{ a: A }} {generics}"), "checker.type_too_deep", "256");
}

#[test]
fn values_that_double_are_shared_or_stopped() {
    let lists = levels("pub const Level# = [Level@, Level@]", 100);
    let shared = project(&format!("const Level0 = 1 {lists} {}", items(&rule("assert Level100.size == 2"))));
    shared.run(&["build"]).clean();
    is_generated(&shared, "level100");
    let texts = levels("const Level# = Level@ + Level@", 100);
    let source = format!("const Level0 = \"a\" {texts} {}", items(&rule("assert Level100 != \"\"")));
    is_refused(&source, "validation.evaluation_failed", "limits.steps");
}

#[test]
fn scopes_that_double_are_generated_and_stop_when_run() {
    let first = "scope level0() => self.where(fn(row) => row.id.gt(0))";
    let doubling = levels("scope level#() => self.level@().level@()", 100);
    let scopes = format!("{first} {doubling} pub indexed scope summit() => self.level100()");
    let generated = project(&items(&scopes));
    let run = generated.run(&["build"]);
    assert_eq!(run.code, Some(0), "{run:#?}");
    assert!(run.codes().contains(&"scope.index_inference_failed"), "{run:#?}");
    is_generated(&generated, "summit");
    let used = items(&format!("{scopes} {}", rule("assert table.summit().toList().size == 1")));
    is_refused(&used, "validation.evaluation_failed", "limits.steps");
}

#[test]
fn programs_just_inside_the_limits_are_evaluated_formatted_and_generated() {
    let function = |name: &str, body: String| format!("pub fn {name}(n: int): int {body}\n");
    let branches = levels("else if n == # { return # }", 1000);
    let source = [
        function("parenthesised", format!("=> {}", nested("(n + ", "0", ")", 255))),
        function("guarded", format!("{{ {} return 0 }}", nested("if n > 0 { ", "return 7", " }", 254))),
        function("chained", format!("=> n{}", " + n".repeat(1000))),
        function("branched", format!("{{ if n == 0 {{ return 0 }} {branches} return -1 }}")),
        function("highest", format!("=> (n{}){}", " + n".repeat(990), " * n".repeat(990))),
        format!("pub const Listed = {}\n", nested("[", "1", "]", 255)),
        items(&rule(
            "assert parenthesised(2) == 510 assert guarded(1) == 7 assert chained(2) == 2002 \
             assert branched(1000) == 1000 assert highest(1) == 991 assert Listed.size == 1",
        )),
    ];
    let project = project(&source.concat());
    project.run(&["fmt", "--write", "main.mst"]).clean();
    project.run(&["fmt", "--check", "main.mst"]).clean();
    project.run(&["build"]).clean();
    for name in ["parenthesised", "guarded", "chained", "branched", "highest", "listed"] {
        is_generated(&project, name);
    }
}
