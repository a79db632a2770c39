//! The index, which is filled for broken files too.

use crate::{check, check_files};
use masterbelt_check::index::{Completion, DefinitionKind};

/// The offset of the text that follows `before`.
fn after(text: &str, before: &str) -> u32 {
    (text.find(before).unwrap() + before.len()) as u32
}

fn names<'a>(completions: impl IntoIterator<Item = &'a Completion>) -> String {
    completions.into_iter().map(|completion| completion.name.as_str()).collect::<Vec<_>>().join(" ")
}

#[test]
fn every_kind_of_name_leads_to_its_definition() {
    let library = "/// Things to buy.\npub master Items {
        record { primary id: int, parent: ref<Items>, fn at(n: int) => 1, fn at(s: string) => 2 }
        scope cheap() => self.where(fn(row) => row.id.lt(5)) }
        pub enum Rank { Gold = 3 }";
    let main = r#"use { Items, Rank as Medal } from "library"
        fn total(bonus: int | null) {
          for item in Items.cheap().toList() { let sum = item.parent_id + item.at("") + int(Medal.Gold) }
          match bonus { int => { const next = bonus + 1 } null => {} }
        }"#;
    let index = check_files(&[("library.mst", library), ("main.mst", main)]).index;
    let definition = |before| index.name_at("main.mst", after(main, before)).unwrap().1;
    for (before, signature) in [
        ("use { ", "master Items"),
        ("in Items.", "scope cheap()"),
        ("sum = ", "const item: Items"),
        ("sum = item.", "parent: ref<Items>"),
        ("+ item.", "fn at(s: string): int"),
        ("int(Medal.", "Rank.Gold = 3"),
        ("next = ", "bonus: int | null"),
        ("fn ", "asyncable cancellable failable fn total(bonus: int | null)"),
    ] {
        assert_eq!(index.definitions[definition(before)].signature, signature);
    }
    let (items, alias) = (definition("use { "), &index.definitions[definition("+ int(")]);
    assert_eq!(index.definitions[items].docs, [" Things to buy."]);
    assert_eq!(index.references.iter().filter(|found| found.definition == items).count(), 3);
    assert_eq!(index.definitions[definition("sum = item.")].parent, Some(items));
    assert_eq!((alias.kind, alias.original), (DefinitionKind::ImportAlias, Some(definition("Items, "))));
}

#[test]
fn a_dot_without_a_name_offers_its_members() {
    let text = "enum Rank { Silver, Gold }
        master Items {
          record { primary id: int, rare: bool | null }
          static { const Limit = 1 }
          scope a() => self.where(fn(row) => row.)
          scope b() => self.where(fn(r) => r.rare.)
        }
        fn f(item: Items) { g(item.) g(Rank.) g(Items.) g(\"\".) }";
    let checked = check(text);
    assert!(checked.diagnostics.iter().all(|found| found.code.starts_with("masterbelt.parser.")));
    for (receiver, members) in [
        ("=> row", "id rare"),
        ("r.rare", "eq ne in isNull isNotNull"),
        ("g(item", "id rare"),
        ("g(Rank", "Silver Gold"),
        ("g(Items", "Limit a b toList"),
        ("g(\"\"", "length startsWith endsWith contains split trim slice matches"),
    ] {
        assert_eq!(names(checked.index.members_after("main.mst", after(text, receiver))), members);
    }
}

#[test]
fn names_in_scope_come_innermost_first() {
    let text = "const top = 1 const size = 2 fn f(size: int) { if true { let gone = 1 } let early = 1 /**/ let late = 2 }";
    let index = check(text).index;
    let visible = index.names_at("main.mst", after(text, "/**/"));
    assert_eq!(names(visible.into_iter().filter(|name| name.definition.is_some())), "early size top f");
}
