//! The shape of trees, and what the typed view reads from them.

use crate::{codes_of, parse};
use masterbelt_syntax::ast::*;
use masterbelt_syntax::{SyntaxKind, SyntaxNode};

fn first<N: AstNode>(text: &str) -> N {
    parse(text).syntax().descendants().find_map(N::cast).unwrap()
}

fn text(node: Option<impl AstNode>) -> String {
    node.unwrap().syntax().to_string()
}

/// Puts square brackets around each node that has several parts.
fn shape(node: &SyntaxNode) -> String {
    let parts = node.children_with_tokens().filter(|child| !child.kind().is_trivia());
    let parts: Vec<_> = parts.map(|part| part.as_node().map_or_else(|| part.to_string(), shape)).collect();
    if parts.len() == 1 { parts.concat() } else { format!("[{}]", parts.join(" ")) }
}

#[test]
fn programs_have_their_shape() {
    for (source, expected) in [
        ("a | b ^ c & d == e < f << g + h * -i", "[a | [b ^ [c & [d == [e < [f << [g + [h * [- i]]]]]]]]]"),
        ("a - b - c", "[[a - b] - c]"),
        ("a >> b >= c > d", "[[[a >> b] >= c] > d]"),
        ("-a.b(c)", "[- [[a . b] [( c )]]]"),
        ("a < b > c", "[[a < b] > c]"),
        ("Id<A>(c)", "[[Id [< A >]] ( c )]"),
        ("Id<A | B>(c)", "[[Id [< [A | B] >]] ( c )]"),
        ("a < b | a > (c)", "[[a < b] | [a > [( c )]]]"),
        ("Box<list<A>> {}", "[[Box [< [list [< A >]] >]] { }]"),
        ("let a: list<A>= b", "[let a : [list [< A >]] = b]"),
        ("if a == B {}", "[if [a == B] [{ }]]"),
        ("if (B {}) == a {}", "[if [[( [B { }] )] == a] [{ }]]"),
        ("a\n- b", "[a - b]"),
        ("a\n(b)", "[a [( b )]]"),
        ("a\n[b]", "[a [[ b ]]]"),
        ("return\na", "[return a]"),
        ("return\na = 1", "[return [a = 1]]"),
        ("1.5.a 1.a", "[[1.5 . a] [1 . a]]"),
    ] {
        let parsed = parse(source);
        assert_eq!((shape(&parsed.syntax()).as_str(), codes_of(&parsed)), (expected, vec![]));
    }
}

#[test]
fn literals_have_their_values() {
    use LiteralValue::*;
    for (source, expected) in [
        ("0Xdead__BEEF", Some(Integer(Some(0xdead_beef)))),
        ("0b1_01", Some(Integer(Some(5)))),
        ("0o17", Some(Integer(Some(15)))),
        ("010", Some(Integer(Some(10)))),
        ("340282366920938463463374607431768211455", Some(Integer(Some(u128::MAX)))),
        ("340282366920938463463374607431768211456", Some(Integer(None))),
        ("1_0.2_5e-1", Some(Float(1.025))),
        ("1E3", Some(Float(1000.0))),
        ("1e999", None),
        ("0b2", None),
        (r#""\"\\\n\r\t\0剣""#, Some(String("\"\\\n\r\t\0剣".into()))),
        ("false", Some(Bool(false))),
        ("null", Some(Null)),
    ] {
        assert_eq!(first::<Literal>(source).value(), expected, "{source}");
    }
}

#[test]
fn bars_in_an_arm_are_alternatives_unless_only_a_union_can_be_meant() {
    for (source, expected) in [
        ("int | string", vec!["int", "string"]),
        ("int | string as a", vec!["int | string as a"]),
        ("null | int", vec!["null | int"]),
        ("A as a | B as a", vec!["A as a", "B as a"]),
        ("A | B | K.X | C { a: int | bool }", vec!["A", "B", "K.X", "C { a: int | bool }"]),
        ("null | -1", vec!["null", "-1"]),
    ] {
        let arm: MatchArm = first(&format!("match a {{ {source} => {{}} }}"));
        assert_eq!(arm.patterns().map(|pattern| text(Some(pattern))).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn documentation_belongs_to_the_node_but_not_to_its_range() {
    let source = "// other\n/// one\r\n// between\n///two\npub const A = 1";
    let constant: ConstDeclaration = first(source);
    assert_eq!(constant.docs(), [" one", "two"]);
    assert_eq!(&source[constant.range()], "pub const A = 1");
    assert!(constant.is_public() && constant.items().all(|item| item.docs().is_empty()));
}

#[test]
fn parts_are_told_apart_when_others_are_missing() {
    let choice: IfStatement = first("if a { b } else if c { d }");
    assert_eq!([text(choice.then_block()), text(choice.else_branch())], ["{ b }", "if c { d }"]);
    let entry: CollectionItem = first("[a: ]");
    assert_eq!((text(entry.key()), entry.value()), ("a".into(), None));
    let function: FunctionDeclaration = first("failable fn f(a, *b: int): A => c");
    assert_eq!([text(function.result_type()), text(function.body())], ["A", "c"]);
    assert_eq!(function.effects(), Effects { failable: true, ..Effects::default() });
    let parameters: Vec<_> = function.parameters().map(|it| (it.is_variadic(), it.ty().is_some())).collect();
    assert_eq!(parameters, [(false, false), (true, true)]);
}

#[test]
fn half_typed_code_keeps_its_nodes() {
    for source in [
        "fn f() {\n  let a = row.\n  assert b\n}\nconst Last = 1",
        "fn f() {\n  g(fn(row) => row.\n  assert b\n}\nconst Last = 1",
        "fn f() {\n  if row. {\n    assert b\n  }\n}\nconst Last = 1",
        "fn f() {\n  let a = row.\n  assert b\nconst Last = 1",
    ] {
        let member: MemberExpr = first(source);
        assert_eq!((text(member.target()), member.name()), ("row".into(), None), "{source}");
        assert_eq!(text(first::<AssertStatement>(source).condition()), "b");
        let kinds: Vec<_> = parse(source).root().items().map(|item| item.syntax().kind()).collect();
        assert_eq!(kinds, [SyntaxKind::FunctionDeclaration, SyntaxKind::ConstDeclaration], "{source}");
        assert_eq!(codes_of(&parse(source)), ["expected_name"], "{source}");
    }
}
