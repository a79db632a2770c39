//! `lsp`, driven as an editor drives it.

mod completion;
mod diagnostics;
mod protocol;
mod reading;
mod renaming;

use crate::support::Project;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::ops::Range;
use xtask::editor::{Editor, file_uri};

const ITEMS: &str = r#"pub enum Rarity { Common, Rare }

/// Things to buy.
pub master Items {
  record { primary id: int, rarity: Rarity, price: int }
  source { csv "data/items.csv" }
  validation { each { validate priced { assert row.price > 0 } } }
  pub scope cheap(limit: int) => self.where(fn(item) => item.price.le(limit))
}
"#;

const DROPS: &str = r#"use { Items, Rarity as Grade } from "items"

pub master Drops {
  record { primary id: int, item: ref<Items> }
}

pub fn count(grade: Grade): int {
  let total = 0
  for drop in Drops.toList() { total = total + drop.item_id }
  if grade == Grade.Rare { return total }
  return Items.cheap(5).toList().size
}
"#;

fn shop() -> Project {
    Project::new(&[
        ("masterbelt.yml", "entry: main.mst\n"),
        ("main.mst", "pub * from \"items\"\npub * from \"drops\"\n"),
        ("items.mst", ITEMS),
        ("drops.mst", DROPS),
        ("data/items.csv", "id,rarity,price\n1,Rare,10\n"),
    ])
}

/// Has a module that uses the shop, but that nothing imports and no editor has open.
fn shop_with_stray_module() -> Project {
    let project = shop();
    project.write("old/closed.mst", "use * from \"../items\"\npub const A = Rarity.Rare");
    project
}

/// Files are named by their paths in the project, and places by the text before them.
struct Session {
    editor: Editor,
    project: Project,
    capabilities: Value,
    buffers: BTreeMap<String, String>,
    version: u32,
    /// The last diagnostics for each URI.
    shown: BTreeMap<String, Vec<Value>>,
}

impl Session {
    fn new(project: Project) -> Self {
        let documents = json!({
            "hover": { "contentFormat": ["markdown"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        });
        Self::offering(project, &["lsp"], json!({ "textDocument": documents }))
    }

    fn offering(project: Project, arguments: &[&str], capabilities: Value) -> Self {
        let mut editor = Editor::start(&mut project.command(arguments)).unwrap();
        let capabilities = editor.initialize(project.root(), capabilities).unwrap();
        Self { editor, project, capabilities, buffers: BTreeMap::new(), version: 0, shown: BTreeMap::new() }
    }

    fn uri(&self, file: &str) -> String {
        if file.starts_with("untitled:") { file.to_owned() } else { file_uri(&self.project.path(file)) }
    }

    fn file(&self, uri: &str) -> String {
        uri.strip_prefix(&self.uri("")).unwrap().to_owned()
    }

    fn text(&self, file: &str) -> String {
        self.buffers.get(file).cloned().unwrap_or_else(|| self.project.read(file))
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.editor.notify(method, params).unwrap();
    }

    /// Opens a buffer with this text, or replaces all the text of an open one.
    fn set(&mut self, file: &str, text: &str) {
        if self.buffers.insert(file.to_owned(), text.to_owned()).is_some() {
            return self.change(file, json!([{ "text": text }]));
        }
        let language = if file.ends_with(".yml") { "yaml" } else { "masterbelt" };
        let document = json!({ "uri": self.uri(file), "languageId": language, "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, file: &str, changes: Value) {
        self.version += 1;
        let document = json!({ "uri": self.uri(file), "version": self.version });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    }

    fn save(&mut self, file: &str) {
        self.project.write(file, self.text(file));
        self.notify("textDocument/didSave", json!({ "textDocument": { "uri": self.uri(file) } }));
    }

    fn close(&mut self, file: &str) {
        self.buffers.remove(file);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(file) } }));
    }

    /// Writes a file behind the editor's back.
    fn write(&mut self, file: &str, text: &str) {
        self.project.write(file, text);
        self.notify(
            "workspace/didChangeWatchedFiles",
            json!({ "changes": [{ "uri": self.uri(file), "type": 2 }] }),
        );
    }

    fn respond(&mut self, method: &str, file: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(file) });
        self.editor.request(&format!("textDocument/{method}"), params).unwrap()
    }

    #[track_caller]
    fn ask(&mut self, method: &str, file: &str, params: Value) -> Value {
        let response = self.respond(method, file, params);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    #[track_caller]
    fn ask_after(&mut self, method: &str, file: &str, before: &str) -> Value {
        let params =
            json!({ "position": self.after(file, before), "context": { "includeDeclaration": true } });
        self.ask(method, file, params)
    }

    #[track_caller]
    fn after(&self, file: &str, before: &str) -> Value {
        let text = self.text(file);
        end_of(&text[..text.find(before).unwrap() + before.len()])
    }

    fn note(&mut self, message: &Value) {
        assert_ne!(message["method"], "window/logMessage", "{message}");
        if let Some(diagnostics) = message["params"]["diagnostics"].as_array() {
            self.shown.insert(message["params"]["uri"].as_str().unwrap().to_owned(), diagnostics.clone());
        }
    }

    /// The server sends the diagnostics of all earlier edits before it answers a request.
    fn diagnostics(&mut self, file: &str) -> Vec<Value> {
        self.ask("documentSymbol", "none.mst", json!({}));
        while let Some(message) = self.editor.inbox.pop_front() {
            self.note(&message);
        }
        self.shown.get(&self.uri(file)).cloned().unwrap_or_default()
    }

    /// Each as its code and the text that it marks.
    fn problems(&mut self, file: &str) -> Vec<String> {
        let describe = |session: &Self, found: &Value| {
            let (code, text) = (found["code"].as_str().unwrap(), session.text(file));
            format!(
                "{} {}",
                code.strip_prefix("masterbelt.").unwrap(),
                text[bytes(&text, &found["range"])].trim_end()
            )
        };
        self.diagnostics(file).iter().map(|found| describe(self, found)).collect()
    }

    /// For the checks of data, which finish when they will.
    fn wait_for(&mut self, file: &str, count: usize) {
        while self.diagnostics(file).len() != count {
            let message = self.editor.next_message().unwrap();
            self.note(&message);
        }
    }

    /// A location as `file:line text`, counting from one.
    fn place(&self, location: &Value) -> String {
        let file = self.file(location["uri"].as_str().unwrap());
        let (text, line) = (self.text(&file), location["range"]["start"]["line"].as_u64().unwrap());
        format!("{file}:{} {}", line + 1, &text[bytes(&text, &location["range"])])
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// In UTF-16.
fn end_of(text: &str) -> Value {
    let last = text.rsplit('\n').next().unwrap();
    json!({ "line": text.matches('\n').count(), "character": last.encode_utf16().count() })
}

#[track_caller]
fn bytes(text: &str, range: &Value) -> Range<usize> {
    let offset = |position: &Value| {
        let lines = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
        let start: usize = lines.map(str::len).sum();
        let units: Vec<_> =
            text[start..].encode_utf16().take(position["character"].as_u64().unwrap() as usize).collect();
        start + String::from_utf16(&units).unwrap().len()
    };
    offset(&range["start"])..offset(&range["end"])
}

fn edited(text: &str, edits: &Value) -> String {
    let mut edits: Vec<_> =
        list(edits).iter().map(|edit| (bytes(text, &edit["range"]), &edit["newText"])).collect();
    edits.sort_by_key(|(range, _)| range.start);
    let mut text = text.to_owned();
    edits.into_iter().rev().for_each(|(range, new)| text.replace_range(range, new.as_str().unwrap()));
    text
}
