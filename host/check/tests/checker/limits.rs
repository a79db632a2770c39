//! Huge inputs, each of which ends with a program or with a diagnostic that names the limit.

use crate::{check, check_files, program};
use masterbelt_check::Checked;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|number| line(number) + "\n").collect()
}

fn assert_stopped_by(checked: Checked, code: &str) {
    let mut codes: Vec<_> =
        checked.diagnostics.iter().map(|found| found.code.rsplit('.').next().unwrap()).collect();
    codes.dedup();
    assert_eq!(codes, [code]);
    assert!(checked.diagnostics[0].argument("limit").is_some());
}

#[test]
fn long_chains_in_source_order_are_accepted() {
    let chain = lines(5000, |n| {
        let last = n - 1;
        format!("type T{n} = T{last} const C{n}: T{n} = C{last} fn f{n}() => f{last}()")
    });
    let program = program(check(&format!("type T0 = int const C0 = 1 failable fn f0() {{}}\n{chain}")));
    assert!(program.functions.values().all(|function| function.callable.effects.failable));
}

#[test]
fn long_chains_against_source_order_are_stopped() {
    for line in [
        (|n| format!("type T{n} = T{}", n + 1)) as fn(usize) -> String,
        |n| format!("fn f{n}() => f{}()", n + 1),
        |n| format!("fn f{n}() => fn() => [f{}()].size", n + 1),
        |n| format!("master T{n} {{ record {{ primary a: ref<T{}> }} }}", n + 1),
    ] {
        let end = "master T4201 { record { primary id: int } } fn f4201() => 1";
        assert_stopped_by(check(&(lines(4200, line) + end)), "dependency_too_deep");
    }
}

#[test]
fn the_deepest_nesting_that_parses_is_accepted() {
    let sum = vec!["n"; 1000].join(" + ");
    let calls = format!("{}1{}", "p.pick([".repeat(100), "])".repeat(100));
    let picker = "type P = { fn pick(a: list<int>) => 1, fn pick(a: list<string>) => 2 }";
    program(check(&format!("{picker} fn f(n: int, p: P) {{ const a = {sum} const b = {calls} }}")));
}

#[test]
fn a_long_chain_of_imports_is_stopped() {
    let file = |n: usize| (format!("m{n}.mst"), format!("use * from \"m{}\"", n + 1));
    let mut files: Vec<_> = (0..2000).map(file).collect();
    files[0].0 = "main.mst".to_owned();
    assert_stopped_by(check_files(&files), "import_too_deep");
}

#[test]
fn types_that_double_at_every_level_are_stopped() {
    for line in [
        (|n| format!("type T{n} = fn(a: T{0}): T{0}", n - 1)) as fn(usize) -> String,
        |n| format!("type T{n} = {{ a: T{0}, b: T{0} }}", n - 1),
        |n| format!("type G{n}<T> = {{ a: G{0}<list<T>>, b: G{0}<map<int, T>> }}", n - 1),
        |n| format!("const C{n} = [C{0}, [C{0}]]", n - 1),
    ] {
        let checked = check(&format!("type T0 = int type G0<T> = T const C0 = 1\n{}", lines(100, line)));
        assert_eq!(checked.diagnostics.len(), 1);
        assert_stopped_by(checked, "type_too_large");
    }
}

#[test]
fn ever_more_distinct_types_are_stopped() {
    let levels = lines(13, |n| format!("type G{n}<T> = {{ a: G{0}<list<T>>, b: G{0}<map<int, T>> }}", n - 1));
    let uses = lines(12, |n| format!("enum E{n} {{ A }} type U{n} = G13<E{n}>"));
    assert_stopped_by(check(&format!("type G0<T> = {{}}\n{levels}{uses}")), "too_many_types");
}

#[test]
fn a_message_cuts_a_long_type_short() {
    let doubling = lines(9, |n| format!("const C{n} = [C{0}, [C{0}]]", n - 1));
    let checked = check(&format!("const C0 = 1\n{doubling}const Wrong: int = C9"));
    let actual = checked.diagnostics[0].argument("actual").unwrap();
    assert!(actual.len() < 200 && actual.ends_with('…'), "{actual}");
}

#[test]
fn a_match_on_thousands_of_variants_is_accepted() {
    let (variants, arms) = (lines(3000, |n| format!("V{n},")), lines(3000, |n| format!("E.V{n} => {{}}")));
    program(check(&format!("enum E: int16 {{ {variants} }} fn f(e: E) {{ match e {{ {arms} }} }}")));
}

#[test]
fn a_match_that_encodes_a_hard_problem_is_stopped() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut arm = || {
        let fields = random.choose_multiple(1..=60, 3);
        let tests: Vec<_> = fields.iter().map(|field| format!("f{field}: {}", random.bool())).collect();
        format!("P {{ {} }} => {{}}\n", tests.join(", "))
    };
    let (fields, arms) = (lines(60, |n| format!("f{n}: bool,")), (0..260).map(|_| arm()).collect::<String>());
    assert_stopped_by(
        check(&format!("type P = {{ {fields} }} fn f(p: P) {{ match p {{ {arms} }} }}")),
        "match_too_complex",
    );
}
