//! Starts a runner, and reads its results.

use super::process::{self, Finished};
use anyhow::{Context, Result, anyhow, bail, ensure};
use masterbelt_diagnostics::excerpt;
use serde::Deserialize;
use serde_json::Value;
use std::collections::HashMap;
use std::path::Path;
use std::time::Duration;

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
pub type Answers = HashMap<String, Vec<Line>>;

/// `first_gap` names what the answers so far lack, which is where a runner that never ends is likely stuck.
pub fn run(
    command: &str,
    manifest: &Path,
    results: &Path,
    timeout: Duration,
    first_gap: impl FnOnce(&Answers) -> Option<String>,
) -> Result<Answers> {
    let Finished { status, printed } =
        process::run(command, manifest, timeout).context("cannot start the runner")?;
    let printed = last_lines(&printed);
    let Some(status) = status else {
        // Its last line may have been cut off.
        let text = std::fs::read(results).unwrap_or_default();
        let gap = match first_gap(&by_case(lines(&text).flatten())) {
            Some(gap) => format!("the first answer that it had not written is that of {gap}"),
            None => "it had written every answer".to_owned(),
        };
        let seconds = timeout.as_secs();
        bail!(
            "the runner was stopped after {seconds} s, the limit that --runner-timeout sets\n{gap}\n{printed}"
        );
    };
    ensure!(status.success(), "the runner ended with {status}\n{printed}");
    let text =
        std::fs::read(results).map_err(|error| anyhow!("the runner wrote no results: {error}\n{printed}"))?;
    Ok(by_case(lines(&text).collect::<Result<Vec<_>>>()?))
}

fn lines(results: &[u8]) -> impl Iterator<Item = Result<Line>> {
    let numbered = results.split(|&byte| byte == b'\n').zip(1..);
    numbered.filter(|(line, _)| !line.trim_ascii().is_empty()).map(|(line, number)| {
        serde_json::from_slice(line).with_context(|| {
            format!("line {number} of the results is `{}`", excerpt(&String::from_utf8_lossy(line)))
        })
    })
}

fn by_case(lines: impl IntoIterator<Item = Line>) -> Answers {
    let mut answers = Answers::new();
    for line in lines {
        answers.entry(line.case.clone()).or_default().push(line);
    }
    answers
}

fn last_lines(text: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    lines[lines.len().saturating_sub(60)..].join("\n")
}
