//! The session's course, positions, URIs, and half-typed code.

use super::*;

#[test]
fn the_session_has_a_start_and_an_end() {
    let project = shop();
    let mut editor = Editor::start(&mut project.command(&["lsp", "--stdio"])).unwrap();
    let error =
        |editor: &mut Editor, method| editor.request(method, json!({})).unwrap()["error"]["code"].clone();
    assert_eq!(error(&mut editor, "textDocument/hover"), -32002);
    let watching = json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    assert_eq!(editor.initialize(project.root(), watching).unwrap()["positionEncoding"], "utf-16");
    assert_eq!(editor.next_message().unwrap()["method"], "client/registerCapability");

    editor.send_text("{ half a message").unwrap();
    editor.notify("textDocument/didOpen", json!({ "textDocument": 1 })).unwrap();
    (0..2).for_each(|_| assert_eq!(editor.next_message().unwrap()["method"], "window/logMessage"));
    assert_eq!(error(&mut editor, "textDocument/foldingRange"), -32601);
    assert_eq!(error(&mut editor, "textDocument/hover"), -32602);
    assert_eq!(error(&mut editor, "initialize"), -32600);

    assert_eq!(editor.request("shutdown", Value::Null).unwrap().get("result"), Some(&Value::Null));
    assert_eq!(error(&mut editor, "textDocument/hover"), -32600);
    assert_eq!(editor.exit().unwrap(), Some(0));
    assert_eq!(Session::new(shop()).editor.exit().unwrap(), Some(1));
    assert_eq!(project.run(&["lsp"]).code, Some(1), "the end of the input ends it too");
}

#[test]
fn columns_count_what_the_editor_offers() {
    let offers = [
        (json!(null), "utf-16", 27),
        (json!(["utf-7"]), "utf-16", 27),
        (json!(["utf-8", "utf-16"]), "utf-8", 31),
        (json!(["utf-32"]), "utf-32", 26),
    ];
    for (offered, chosen, column) in offers {
        let capabilities = json!({ "general": { "positionEncodings": offered } });
        let mut session = Session::offering(Project::new(&[]), &["lsp"], capabilities);
        assert_eq!(session.capabilities["positionEncoding"], chosen);
        session.set("a.mst", "// one\r\n// two\r\n/*剣😀*/ pub const A: int = true\r\n");
        let at = |column: u32| json!({ "line": 2, "character": column });
        let range = json!({ "start": at(column), "end": at(column + 4) });
        assert_eq!(session.diagnostics("a.mst")[0]["range"], range);
        // The second change ends past its line, which stands for the end before the line break.
        let to_the_end = json!({ "start": at(column + 1), "end": at(999) });
        session.change(
            "a.mst",
            json!([{ "range": range, "text": "1 2" }, { "range": to_the_end, "text": "0" }]),
        );
        assert_eq!(session.diagnostics("a.mst"), [] as [Value; 0]);
        let tokens = session.ask("semanticTokens/full", "a.mst", json!({}));
        assert_eq!(list(&tokens["data"])[12], column - 20, "the length of the third comment");
    }
}

#[test]
fn uris_are_escaped_and_closed_files_lose_their_byte_order_mark() {
    let mut session = Session::new(Project::new(&[
        ("my game/masterbelt.yml", "entry: main.mst"),
        ("my game/剣 #1%.mst", "\u{feff}pub const Power = 1"),
    ]));
    session.set("my game/main.mst", "use { Power } from \"剣 #1%\"\npub const A = Power");
    let found = session.ask_after("definition", "my game/main.mst", "A = ");
    assert_eq!(session.file(found["uri"].as_str().unwrap()), "my%20game/%E5%89%A3%20%231%25.mst");
    assert_eq!(found["range"]["start"], json!({ "line": 0, "character": 10 }));
}

#[cfg(unix)]
#[test]
fn a_workspace_behind_a_link_keeps_the_editors_paths() {
    let (project, outside) = (shop(), Project::new(&[]));
    std::os::unix::fs::symlink(project.root(), outside.path("link")).unwrap();
    let mut editor = Editor::start(&mut project.command(&["lsp"])).unwrap();
    editor.initialize(&outside.path("link"), json!({})).unwrap();
    let document = json!({ "uri": file_uri(&outside.path("link/drops.mst")) });
    let params = json!({ "textDocument": document, "position": end_of("use { ") });
    let found = editor.request("textDocument/definition", params).unwrap();
    assert_eq!(found["result"]["uri"], file_uri(&outside.path("link/items.mst")));
}

#[test]
fn messages_are_in_the_chosen_language() {
    let mut session = Session::offering(Project::new(&[]), &["lsp", "--locale", "ja"], json!({}));
    session.set("a.mst", "const Spare = 1");
    assert!(session.diagnostics("a.mst")[0]["message"].as_str().unwrap().contains("非公開"));
}

#[test]
fn every_prefix_of_a_real_module_is_served() {
    let example = xtask::shell::root().join("examples/game");
    let whole = std::fs::read_to_string(example.join("items.mst")).unwrap();
    let mut session = Session::new(Project::copy_of(&example));
    session.set("items.mst", "");
    for (start, character) in whole.char_indices() {
        let typed = &whole[..start + character.len_utf8()];
        let range = json!({ "start": end_of(&whole[..start]), "end": end_of(&whole[..start]) });
        session.change("items.mst", json!([{ "range": range, "text": character }]));
        let cursor = json!({ "position": end_of(typed) });
        let offered = session.ask("completion", "items.mst", cursor.clone());
        // After a dot in code comes what is on offer, unless it is a static that is declared further down.
        if character == '.'
            && !typed.rsplit('\n').next().unwrap().contains(['/', '"'])
            && !typed.ends_with(" Items.")
        {
            let is_next = |item: &Value| whole[typed.len()..].starts_with(item["label"].as_str().unwrap());
            assert!(list(&offered).iter().any(is_next), "{offered} is offered after {typed}");
        }
        session.ask("hover", "items.mst", cursor);
        let tokens = session.ask("semanticTokens/full", "items.mst", json!({}));
        assert_eq!(list(&tokens["data"]).len() % 5, 0);
        session.diagnostics("items.mst");
    }
    assert_eq!(session.problems("items.mst"), [] as [&str; 0]);
    assert_eq!(session.problems("monsters.mst"), [] as [&str; 0]);
}
