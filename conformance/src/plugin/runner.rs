//! Starts a runner, and reads its results.

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::Value;
use std::collections::HashMap;
use std::path::Path;
use std::process::{Command, Stdio};

/// One line of the results.
#[derive(Debug, Deserialize)]
pub struct Line {
    case: String,
    pub item: Option<String>,
    /// Null is an answer too, so only a missing key gives None.
    #[serde(default, deserialize_with = "present")]
    pub value: Option<Value>,
    pub error: Option<String>,
    #[serde(default)]
    pub skipped: bool,
}

fn present<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Option<Value>, D::Error> {
    Value::deserialize(deserializer).map(Some)
}

/// The lines of each case, by its id.
pub fn run(command: &str, manifest: &Path, results: &Path) -> Result<HashMap<String, Vec<Line>>> {
    let output = shell(command, manifest).stdin(Stdio::null()).output().context("cannot start the runner")?;
    let printed = || last_lines(&String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()));
    ensure!(output.status.success(), "the runner ended with {}\n{}", output.status, printed());
    let text =
        std::fs::read(results).with_context(|| format!("the runner wrote no results\n{}", printed()))?;
    let mut cases: HashMap<String, Vec<Line>> = HashMap::new();
    for (number, line) in text.split(|&byte| byte == b'\n').enumerate() {
        if !line.trim_ascii().is_empty() {
            let line: Line = serde_json::from_slice(line).with_context(|| {
                let text = String::from_utf8_lossy(line);
                format!("line {} of the results is `{}`", number + 1, masterbelt_diagnostics::excerpt(&text))
            })?;
            cases.entry(line.case.clone()).or_default().push(line);
        }
    }
    Ok(cases)
}

#[cfg(not(windows))]
fn shell(command: &str, manifest: &Path) -> Command {
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("{command} \"$1\"")).arg("runner").arg(manifest);
    shell
}

#[cfg(windows)]
fn shell(command: &str, manifest: &Path) -> Command {
    use std::os::windows::process::CommandExt;
    let mut shell = Command::new("cmd");
    shell.raw_arg(format!("/S /C \"{command} \"{}\"\"", manifest.display()));
    shell
}

fn last_lines(text: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    lines[lines.len().saturating_sub(60)..].join("\n")
}
