//! What is offered at the cursor, which `$` marks.

use super::*;

fn offered(session: &mut Session, marked: &str) -> Vec<String> {
    let text = format!("use {{ Items, Rarity }} from \"items\"\n{marked}");
    let (before, after) = text.split_once('$').unwrap();
    session.set("draft.mst", &format!("{before}{after}"));
    let items = session.ask("completion", "draft.mst", json!({ "position": end_of(before) }));
    list(&items).iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn narrow_places_offer_exactly_what_fits() {
    let mut session = Session::new(shop());
    for (marked, expected) in [
        ("fn f(item: Items) => item.$", "id rarity price"),
        ("fn f(item: Items) => item.pr$ + 1", "id rarity price"),
        ("fn f(item: Items) {\n  let a = item.$\n  return\n}", "id rarity price"),
        ("fn f() => Items.$", "cheap toList"),
        (
            "master M { record { primary id: int, name: string } scope s() => self.where(fn(r) => r.$) }",
            "id name",
        ),
        (
            "master M { record { primary id: int, name: string } scope s() => self.orderBy(fn(r) => r.$",
            "id name",
        ),
        ("const A = Rarity.$", "Common Rare"),
        ("fn f(r: Rarity) { match r { Rarity.$ } }", "Common Rare"),
        ("master A { record { primary id: int } master B { record { primary id: int } } } type T = A.$", "B"),
        ("use { $ } from \"drops\"", "count Drops"),
        ("master M { source { $ } }", "csv xlsx"),
        ("master M { source { csv \"a.csv\" c$", "csv xlsx"),
        ("master M { filter { $ } }", "include exclude"),
        ("master M { validation { each { v$ } } }", "validate"),
        ("// Items.$", ""),
        ("const A = \"Items.$\"", ""),
        ("const $", ""),
        ("fn f(name: string) => name.$", "length startsWith endsWith contains split trim slice matches"),
        ("enum E { @$ A }", "label"),
        ("enum E { @la$ A }", "label"),
        ("enum E { @studio.$ A }", ""),
    ] {
        assert_eq!(offered(&mut session, marked).join(" "), expected, "{marked}");
    }
}

#[test]
fn wide_places_offer_what_is_in_scope() {
    let mut session = Session::new(shop());
    for (marked, present, absent) in [
        ("$", "master const pub", "return"),
        ("master M { record { primary id: int } $ }", "source scope validation", "Items"),
        ("master M { record { primary id: $ } }", "int Rarity ref", "return"),
        ("master M { source { csv \"a.csv\" { $ } } }", "separator encoding columns", "csv"),
        ("master M { source { csv \"a.csv\" { separator: \";\", enc$", "encoding", "csv"),
        (
            "fn f(a: int) { if true { let gone = 1 } let early = 1 $ let late = 2 }",
            "a early f return",
            "gone late",
        ),
        ("fn f(a: int) { if true { let gone = 1 } $", "a Items", "gone"),
        ("fn f(a: int) {\n  let early = 1\n  return $", "a early", "master"),
        (
            "master M { record { primary id: int, name: string } scope s() => self.where(fn(r) => r.id.$) }",
            "eq le between",
            "id",
        ),
        (
            "master M { record { primary id: int, name: string } scope s() => self.where(fn(r) => $) }",
            "r and not",
            "return",
        ),
        (
            "master M { record { primary id: int } validation { each { validate v { assert $ } } } }",
            "row",
            "table",
        ),
    ] {
        let offered = offered(&mut session, marked);
        let has = |word: &str| offered.iter().any(|label| label == word);
        assert!(present.split(' ').all(has) && !absent.split(' ').any(has), "{marked}: {offered:?}");
    }
}
