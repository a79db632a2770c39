//! Times the language server from an edit to its diagnostics, in a generated project.

use anyhow::{Result, ensure};
use serde_json::{Value, json};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};
use xtask::editor::{Editor, file_uri};

const MASTERS: usize = 200;
const MASTERS_PER_MODULE: usize = 5;
const WARM_UP_EDITS: usize = 6;
const TIMED_EDITS: usize = 21;

/// The median time from `didChange` to `publishDiagnostics`. The edits are to the module that all others
/// import. Each leaves a valid program, which is the slow case: it is also lowered and linted.
pub fn median_delay(masterbelt: &Path) -> Result<Duration> {
    let folder = tempfile::tempdir()?;
    write_project(folder.path())?;
    let uri = file_uri(&folder.path().join("common.mst"));
    let mut editor = Editor::start(Command::new(masterbelt).arg("lsp"))?;
    editor.initialize(folder.path(), json!({}))?;
    let document = json!({ "uri": uri, "languageId": "masterbelt", "version": 0, "text": COMMON });
    editor.notify("textDocument/didOpen", json!({ "textDocument": document }))?;

    let mut times = Vec::new();
    for version in 1..=WARM_UP_EDITS + TIMED_EDITS {
        let name = format!("Unused{version}");
        let params = json!({
            "textDocument": { "uri": uri, "version": version },
            "contentChanges": [{ "text": format!("{COMMON}const {name} = 1\n") }],
        });
        let start = Instant::now();
        editor.notify("textDocument/didChange", params)?;
        let diagnostics = diagnostics_of(&mut editor, &uri, version)?;
        times.push(start.elapsed());
        let is_fresh = diagnostics[0]["message"].as_str().is_some_and(|message| message.contains(&name));
        ensure!(is_fresh, "expected a finding about {name}, but got {diagnostics}");
    }
    let timed = &mut times[WARM_UP_EDITS..];
    timed.sort();
    Ok(timed[TIMED_EDITS / 2])
}

fn diagnostics_of(editor: &mut Editor, uri: &str, version: usize) -> Result<Value> {
    loop {
        let mut params = editor.next_message()?["params"].take();
        if params["uri"] == uri && params["version"] == version {
            return Ok(params["diagnostics"].take());
        }
        ensure!(params["diagnostics"][0]["severity"] != 1, "the generated project has errors: {params}");
    }
}

const COMMON: &str = "pub enum Rarity { Common, Rare, Legendary }\npub const MaxPrice = 99_999\n";

fn write_project(root: &Path) -> Result<()> {
    let mut entry = String::new();
    for module in 0..MASTERS / MASTERS_PER_MODULE {
        let first = module * MASTERS_PER_MODULE;
        let masters: String =
            (first..first + MASTERS_PER_MODULE).map(|number| master(number, first)).collect();
        let text = format!("use {{ Rarity, MaxPrice }} from \"common\"\n{masters}");
        std::fs::write(root.join(format!("part{module}.mst")), text)?;
        entry += &format!("pub * from \"part{module}\"\n");
    }
    let table = "id,name,rarity,price,weight,level,note,parent_id\n1,Sword,Rare,100,1.5,3,,1\n";
    let files = [("main.mst", &*entry), ("common.mst", COMMON), ("table.csv", table)];
    for (name, text) in files.into_iter().chain([("masterbelt.yml", "entry: main.mst\n")]) {
        std::fs::write(root.join(name), text)?;
    }
    Ok(())
}

fn master(number: usize, parent: usize) -> String {
    format!(
        r#"
/// Table {number}.
pub master Table{number} {{
  record {{
    primary id: int,
    name: string,
    rarity: Rarity,
    price: int,
    weight: float,
    level: uint8,
    note: string | null,
    parent: ref<Table{parent}> | null,
  }}
  source {{ csv "table.csv" }}
  filter {{ exclude "for testing" {{ return self.id >= 9000 }} }}
  validation {{ each {{ validate priceInRange {{ assert row.price > 0 & row.price <= MaxPrice }} }} }}
  pub scope affordable(coins: int) {{
    return self.where(fn(row) => row.price.le(coins)).orderBy(fn(row) => row.price.desc())
  }}
}}
"#
    )
}
