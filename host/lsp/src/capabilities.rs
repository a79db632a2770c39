//! What the editor and the server tell each other at the start.

use crate::features::{TOKEN_MODIFIERS, TOKEN_TYPES};
use crate::lines::Encoding;
use serde_json::{Value, json};

/// What the editor can do. It is read leniently, so that a field of a newer protocol does no harm.
#[derive(Clone, Copy, Default)]
pub struct Client {
    pub encoding: Encoding,
    pub watches_on_request: bool,
    pub shows_markdown: bool,
    pub nests_symbols: bool,
}

pub fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

impl Client {
    pub fn new(capabilities: &Value) -> Self {
        let mut encodings = items(&capabilities["general"]["positionEncodings"]);
        let documents = &capabilities["textDocument"];
        Self {
            encoding: encodings.find_map(|name| Encoding::named(name.as_str()?)).unwrap_or_default(),
            watches_on_request: capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"]
                == true,
            shows_markdown: items(&documents["hover"]["contentFormat"]).any(|format| format == "markdown"),
            nests_symbols: documents["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
        }
    }

    /// The answer to `initialize`.
    pub fn greeting(self) -> Value {
        const INCREMENTAL: u8 = 2;
        json!({
            "serverInfo": { "name": "masterbelt", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": self.encoding.name(),
                "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "completionProvider": { "triggerCharacters": [".", "@"] },
                "documentSymbolProvider": true,
                "documentFormattingProvider": true,
                "semanticTokensProvider": {
                    "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": TOKEN_MODIFIERS },
                    "full": true,
                },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            },
        })
    }
}

/// Asks to hear of every file, since an importer can read files of any name.
pub fn watch_registration() -> Value {
    json!({ "registrations": [{
        "id": "inputs",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": { "watchers": [{ "globPattern": "**/*" }] },
    }] })
}
