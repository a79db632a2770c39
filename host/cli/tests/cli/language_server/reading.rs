//! Hover, navigation, the outline, colours and formatting.

use super::*;

#[test]
fn hover_shows_types_docs_and_inferred_effects() {
    let mut session = Session::new(shop());
    for (file, before, code, docs) in [
        ("drops.mst", "return It", "master Items", "\n\nThings to buy."),
        ("drops.mst", "pub fn ", "asyncable cancellable failable fn count(grade: Rarity): int", ""),
        ("drops.mst", "return to", "let total: int", ""),
        ("drops.mst", "+ drop.", "item_id: int\nitem: ref<Items>", ""),
        ("drops.mst", "toList().", "size: int", ""),
        ("drops.mst", "== Grade.", "Rarity.Rare = 1", ""),
        ("items.mst", "assert ", "row: Items", ""),
    ] {
        let hover = session.ask_after("hover", file, before);
        assert_eq!(hover["contents"]["value"], format!("```masterbelt\n{code}\n```{docs}"));
    }
    assert_eq!(session.ask_after("hover", "drops.mst", "pu"), Value::Null);
    session.set("items.mst", &ITEMS.replace(".csv\"", ".csv\" { separator: \",\" }"));
    let option = session.ask_after("hover", "items.mst", "{ sep");
    assert!(option["contents"]["value"].as_str().unwrap().contains("separator: string"), "{option}");
}

#[test]
fn hover_explains_built_in_methods_and_attributes() {
    let mut session = Session::new(shop());
    session.set("draft.mst", "enum E { @label(\"a\") A }\nfn f(name: string) => name.slice(0, 1)");
    for (before, code, help) in [
        ("{ @la", "@label(spelling: string, …)", "in a cell"),
        ("=> name.sl", "fn slice(start: int, end: int): string", "code points"),
    ] {
        let hover = session.ask_after("hover", "draft.mst", before);
        let shown = hover["contents"]["value"].as_str().unwrap();
        assert!(shown.starts_with(&format!("```masterbelt\n{code}\n```")) && shown.contains(help), "{shown}");
    }
}

#[test]
fn definitions_and_references_cross_modules_and_aliases() {
    let mut session = Session::new(shop_with_stray_module());
    for (before, expected) in [
        ("Items.ch", "items.mst:8 cheap"),
        ("== Gr", "items.mst:1 Rarity"),
        ("+ drop.", "drops.mst:4 item"),
        ("return to", "drops.mst:8 total"),
        ("from \"it", "items.mst:1 "),
    ] {
        let found = session.ask_after("definition", "drops.mst", before);
        assert_eq!(session.place(&found), expected);
    }
    let found = session.ask_after("references", "items.mst", "pub enum ");
    let places: Vec<_> = list(&found).iter().map(|location| session.place(location)).collect();
    let expected = "drops.mst:1 Rarity, drops.mst:1 Grade, drops.mst:7 Grade, drops.mst:10 Grade, \
                    items.mst:1 Rarity, items.mst:5 Rarity, old/closed.mst:2 Rarity";
    assert_eq!(places.join(", "), expected);
    let params = json!({ "position": session.after("items.mst", "pub enum "), "context": { "includeDeclaration": false } });
    assert_eq!(list(&session.ask("references", "items.mst", params)).len(), places.len() - 1);
}

#[test]
fn the_outline_nests_if_the_editor_can() {
    fn outline(symbols: &Value) -> String {
        let one = |it: &Value| format!("{}({})", it["name"].as_str().unwrap(), outline(&it["children"]));
        list(symbols).iter().map(one).collect::<Vec<_>>().join(" ").replace("()", "")
    }
    let nested = Session::new(shop()).ask("documentSymbol", "items.mst", json!({}));
    assert_eq!(outline(&nested), "Rarity(Common Rare) Items(id rarity price priced cheap)");
    assert_eq!(&ITEMS[bytes(ITEMS, &nested[1]["selectionRange"])], "Items");

    let mut plain = Session::offering(shop(), &["lsp"], json!({}));
    let flat = plain.ask("documentSymbol", "items.mst", json!({}));
    assert_eq!(
        (plain.place(&flat[1]["location"]), &flat[1]["containerName"]),
        ("items.mst:1 Common".into(), &json!("Rarity"))
    );
}

#[test]
fn tokens_say_what_each_name_is() {
    let mut session = Session::new(shop());
    let text =
        "use * from \"items\"\r\n/* 😀\r\nb */ pub fn f(i: Items) => i.rarity == Rarity.Rare & 1 > i.price";
    session.set("draft.mst", text);
    let data = session.ask("semanticTokens/full", "draft.mst", json!({}))["data"].clone();
    let legend = &session.capabilities["semanticTokensProvider"]["legend"];
    let (mut line, mut column, mut found) = (0, 0, Vec::new());
    for token in list(&data).chunks(5) {
        let number = |index: usize| token[index].as_u64().unwrap() as usize;
        (line, column) = (line + number(0), if number(0) == 0 { column + number(1) } else { number(1) });
        let range = json!({ "start": { "line": line, "character": column }, "end": { "line": line, "character": column + number(2) } });
        let mark = if number(4) & 1 == 1 { "!" } else { "" };
        found.push(format!(
            "{}={}{mark}",
            &text[bytes(text, &range)],
            legend["tokenTypes"][number(3)].as_str().unwrap()
        ));
    }
    let expected = "use=keyword from=keyword \"items\"=string /* 😀=comment b */=comment pub=keyword fn=keyword \
                    f=function! i=parameter! Items=class i=parameter rarity=property Rarity=enum Rare=enumMember \
                    1=number i=parameter price=property";
    assert_eq!(found.join(" "), expected);
}

#[test]
fn formatting_follows_editorconfig_and_keeps_line_endings() {
    let mut session =
        Session::new(Project::new(&[(".editorconfig", "root = true\n[*.mst]\nindent_style = tab\n")]));
    for ending in ["\n", "\r\n"] {
        let text = "pub fn f( ):int{\nreturn 1 // 😀\n}".replace('\n', ending);
        session.set("a.mst", &text);
        let formatted = edited(&text, &session.ask("formatting", "a.mst", json!({})));
        assert_eq!(formatted, "pub fn f(): int {\n\treturn 1 // 😀\n}\n".replace('\n', ending));
        session.set("a.mst", &formatted);
        assert_eq!(session.ask("formatting", "a.mst", json!({})), json!([]));
    }
    session.set("a.mst", "pub fn f( {");
    assert_eq!(session.ask("formatting", "a.mst", json!({})), Value::Null);
}
