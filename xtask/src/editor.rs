//! Drives `masterbelt lsp` over its standard input and output, as an editor does.

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};
use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Only there to turn a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    server: Child,
    input: ChildStdin,
    output: Receiver<Value>,
    last_id: u32,
    /// What the server sent of its own accord while an answer was awaited.
    pub inbox: VecDeque<Value>,
}

pub fn file_uri(path: &Path) -> String {
    let path = path.to_string_lossy().replace('\\', "/");
    let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/.-_~:".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    format!("file:///{}", path.trim_start_matches('/').bytes().map(escape).collect::<String>())
}

impl Editor {
    pub fn start(command: &mut Command) -> Result<Self> {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let input = server.stdin.take().context("there is no pipe to the server")?;
        let mut stream = BufReader::new(server.stdout.take().context("there is no pipe from the server")?);
        let (sender, output) = channel();
        std::thread::spawn(
            move || while read_message(&mut stream).is_some_and(|it| sender.send(it).is_ok()) {},
        );
        Ok(Self { server, input, output, last_id: 0, inbox: VecDeque::new() })
    }

    /// Returns the server's capabilities.
    pub fn initialize(&mut self, folder: &Path, capabilities: Value) -> Result<Value> {
        let folders = json!([{ "uri": file_uri(folder), "name": "game" }]);
        let params = json!({ "capabilities": capabilities, "workspaceFolders": folders, "rootUri": null });
        let mut response = self.request("initialize", params)?;
        self.notify("initialized", json!({}))?;
        Ok(response["result"]["capabilities"].take())
    }

    pub fn send_text(&mut self, body: &str) -> Result<()> {
        Ok(self.input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?)
    }

    pub fn notify(&mut self, method: &str, params: Value) -> Result<()> {
        self.send_text(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string())
    }

    /// Returns the whole response, with its `result` or its `error`.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value> {
        self.last_id += 1;
        let request = json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params });
        self.send_text(&request.to_string())?;
        loop {
            let message = self.receive()?;
            match (message.get("method"), message["id"] == self.last_id) {
                (Some(_), _) => self.inbox.push_back(message),
                (None, true) => return Ok(message),
                (None, false) => bail!("nobody asked for {message}"),
            }
        }
    }

    /// Waits for the next message that is no response.
    pub fn next_message(&mut self) -> Result<Value> {
        self.inbox.pop_front().map_or_else(|| self.receive(), Ok)
    }

    /// Returns the server's exit code.
    pub fn exit(&mut self) -> Result<Option<i32>> {
        self.notify("exit", Value::Null)?;
        Ok(self.server.wait()?.code())
    }

    fn receive(&self) -> Result<Value> {
        self.output.recv_timeout(PATIENCE).context("the language server has stopped talking")
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

/// None at the end, and for anything that is not framed as the protocol says.
fn read_message(stream: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    (0..2).try_for_each(|_| stream.read_line(&mut header).ok().map(drop))?;
    let mut body = vec![0; header.strip_prefix("Content-Length: ")?.strip_suffix("\r\n\r\n")?.parse().ok()?];
    stream.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
