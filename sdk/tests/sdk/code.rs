//! The code writer, and names.

use masterbelt_sdk::code::*;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::{Span, Type};
use masterbelt_sdk::testing::ProgramBuilder;

#[test]
fn the_writer_indents_and_keeps_blank_lines_between_things_only() {
    let mut inner = CodeWriter::new("\t");
    inner.line("a\n\nb");
    let mut code = CodeWriter::new("\t");
    code.blank();
    code.open("if x {");
    code.blank();
    code.append(&inner);
    code.append(&CodeWriter::new("\t"));
    code.blank();
    code.reopen("} else {");
    emit!(code, "c({})", 1);
    code.close("}");
    code.blank();
    code.blank();
    code.block("{", "}", |_| {});
    code.blank();
    assert_eq!(code.finish(), "if x {\n\ta\n\n\tb\n} else {\n\tc(1)\n}\n\n{\n}\n");
}

#[test]
fn doc_text_cannot_leave_a_line_comment() {
    let docs =
        [" a\r\nb\rc\u{2028}d\u{85}e\u{c}f ".to_owned(), String::new(), "  g\0h\u{feff}i\tj".to_owned()];
    assert_eq!(doc_lines(&docs), ["a", "b", "c", "d", "e", "f", "", " g h i\tj"]);
}

#[test]
fn case_changes_touch_first_letters_only() {
    assert_eq!(
        [upper_first("species_id"), lower_first("MaxHP"), upper_first("")],
        ["Species_id", "maxHP", ""]
    );
    assert_eq!(
        ["species_id", "max_HP", "_a__b_", "_1st", "_"].map(pascal_case),
        ["SpeciesId", "MaxHP", "AB", "_1st", "_"]
    );
}

fn scope() -> NameScope {
    NameScope::new(&["end"], |word| format!("{word}_"))
}

#[test]
fn a_scope_never_hands_out_a_name_twice() {
    let mut file = scope();
    file.reserve("data");
    let mut body = file.child();
    let names = ["end", "end_", "end", "data", "data2", "data", "x"].map(|name| body.fresh(name));
    assert_eq!(names, ["end_", "end_2", "end2", "data2", "data2_2", "data3", "x"]);
    assert_eq!(file.child().fresh("x"), "x");
    assert_eq!([file.escaped("end"), file.escaped("data")], ["end_", "data"]);
}

#[test]
fn locals_of_one_name_stay_apart() {
    let mut builder = ProgramBuilder::default();
    let [first, second, receiver] = ["n", "n", "self"].map(|name| builder.local(name, Type::INT));
    let program = builder.build();
    let mut body = scope();
    body.bind(receiver, "this");
    assert_eq!(body.local(&program[first]), "n");
    let mut inner = body.child();
    assert_eq!(
        [second, first, second, receiver].map(|id| inner.local(&program[id])),
        ["n2", "n", "n2", "this"]
    );
    assert_eq!(body.name_of(second), None);
}

#[test]
fn a_collision_names_both_sides() {
    let mut claims = NameClaims::default();
    let mut later = Span::default();
    later.start.line = 4;
    claims.reserve("From");
    assert_eq!(claims.claim("Size", "size", Span::default()), None);
    let collision = claims.claim("Size", "Size", later).unwrap();
    assert_eq!(collision.first.map(|it| (it.source_name, it.span)), Some(("size".into(), Span::default())));
    assert_eq!(ProgramBuilder::default().build().place(collision.second.span), "main.mst:5:1");
    assert_eq!(claims.claim("From", "from", later).unwrap().first, None);
}

#[test]
fn imports_are_sorted_and_free_of_conflicts() {
    let mut file = scope();
    file.reserve("Own");
    let mut imports = Imports::new(&file);
    let used = [("./b", "Item"), ("./a", "Own"), ("./a", "Item"), ("./b", "Item")];
    assert_eq!(used.map(|(origin, name)| imports.add(origin, name)), ["Item", "Own2", "Item2", "Item"]);
    assert_eq!(
        imports.iter().collect::<Vec<_>>(),
        [("./a", vec![("Item", "Item2"), ("Own", "Own2")]), ("./b", vec![("Item", "Item")])]
    );
}

#[test]
fn a_runtime_file_says_which_built_ins_it_has() {
    let go =
        "// func xStringNo(\nfunc xStringStartsWith(a string)\nfunc x_ownHelper()\nfunc xListMap[T, U any](";
    assert_eq!(built_in_features(go, "func x"), ["string.startsWith", "list.map"]);
    let csharp =
        "  public static List<Func<T, U>> ListSortedBy<T, U>(List<T> a)\r\n  private static int OwnHelper(";
    assert_eq!(built_in_features(csharp, "public static "), ["list.sortedBy"]);
    assert_eq!(built_in_helper("list.sortedBy"), "ListSortedBy");
}
