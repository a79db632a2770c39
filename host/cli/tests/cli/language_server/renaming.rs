//! Renames, and the reasons for refusing one.

use super::*;

/// The new text of each file that changes, or the reason for the refusal.
fn rename(
    session: &mut Session,
    file: &str,
    before: &str,
    name: &str,
) -> Result<BTreeMap<String, String>, String> {
    let params = json!({ "position": session.after(file, before), "newName": name });
    let response = session.respond("rename", file, params);
    let changes =
        response["result"]["changes"].as_object().ok_or_else(|| response["error"]["message"].to_string())?;
    let apply =
        |(uri, edits): (&String, _)| (session.file(uri), edited(&session.text(&session.file(uri)), edits));
    Ok(changes.iter().map(apply).collect())
}

#[test]
fn a_rename_reaches_every_module_and_respects_aliases() {
    let mut session = Session::new(shop_with_stray_module());
    let range = session.ask_after("prepareRename", "items.mst", "enum Ra");
    assert_eq!(&ITEMS[bytes(ITEMS, &range)], "Rarity");
    let files = rename(&mut session, "items.mst", "enum Ra", "Tier").unwrap();
    assert_eq!(files.len(), 3);
    for (file, text) in files {
        assert_eq!(text, session.text(&file).replace("Rarity", "Tier"));
    }
    let files = rename(&mut session, "drops.mst", "== Gr", "Class").unwrap();
    assert_eq!(files, [("drops.mst".to_owned(), DROPS.replace("Grade", "Class"))].into());
    let files = rename(&mut session, "items.mst", "assert row.", "cost").unwrap();
    assert_eq!(files["items.mst"], ITEMS.replace("price:", "cost:").replace(".price", ".cost"));
}

#[test]
fn a_ref_takes_its_expanded_fields_along() {
    let files = rename(&mut Session::new(shop()), "drops.mst", "int, it", "prize").unwrap();
    assert_eq!(files["drops.mst"], DROPS.replace("item:", "prize:").replace("item_id", "prize_id"));
}

#[test]
fn a_short_pattern_is_spelled_out() {
    let text = |field: &str, pattern: &str, local: &str| {
        format!(
            "pub type P = {{ {field}: int }}\npub fn f(p: P | null): int {{ match p {{ P {{ {pattern} }} => {{ return {local} }} null => {{ return 0 }} }} }}"
        )
    };
    let mut session = Session::new(Project::new(&[]));
    session.set("a.mst", &text("x", "x", "x"));
    assert_eq!(rename(&mut session, "a.mst", "P = { ", "y").unwrap()["a.mst"], text("y", "y: int as x", "x"));
    assert_eq!(
        rename(&mut session, "a.mst", "return ", "y").unwrap()["a.mst"],
        text("x", "x: int as y", "y")
    );
}

#[test]
fn a_rename_that_would_do_harm_is_refused_with_the_reason() {
    let mut session = Session::new(shop());
    session.set("a.mst", "pub const Limit = 1\npub fn f(count: int) => count + Limit");
    session.set("b.mst", "type V = { x: int, fn add(other: V) => 1 }\npub fn f(a: V, b: V) => a+b");
    assert!(rename(&mut session, "b.mst", "a+", "c").unwrap()["b.mst"].ends_with("c: V) => a+c"));
    for (file, before, name, reason) in [
        ("b.mst", "int, fn ", "sum", "the operator `+`"),
        ("drops.mst", "let ", "match", "is a keyword"),
        ("drops.mst", "let ", "1st", "is no name"),
        ("drops.mst", "let ", "a = 1 const b", "is no name"),
        ("drops.mst", "let ", "", "is no name"),
        ("drops.mst", "let ", "grade", "error at drops.mst:8"),
        ("drops.mst", "+ drop.", "prize", "from the ref `item`"),
        ("drops.mst", "toList().", "length", "no declared name"),
        ("items.mst", "primary ", "code", "error at drops.mst:9"),
        ("items.mst", "pub master ", "Drops", "error at"),
        ("a.mst", "fn f(", "Limit", "change its meaning"),
    ] {
        let refusal = rename(&mut session, file, before, name).unwrap_err();
        assert!(refusal.contains(reason), "{name}: {refusal}");
    }
    session.set("drops.mst", &format!("{DROPS}fn g() => missing.price"));
    assert!(
        rename(&mut session, "items.mst", "assert row.", "cost")
            .unwrap_err()
            .contains("errors in `drops.mst`")
    );
}
