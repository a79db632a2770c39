//! The `output` section.

use crate::case::{Case, Files, unescape};
use anyhow::{Result, bail};

/// Holds the written files against each line of the section.
pub fn check(case: &Case, written: &Files) -> Result<()> {
    let mut broken = Vec::new();
    for line in case.lines("output") {
        if !holds(line, written)? {
            broken.push(line);
        }
    }
    if !broken.is_empty() {
        let names: Vec<&str> = written.keys().map(String::as_str).collect();
        bail!("this does not hold of the written files ({}):\n{}", names.join(", "), broken.join("\n"));
    }
    Ok(())
}

fn holds(line: &str, written: &Files) -> Result<bool> {
    let (verb, rest) = line.split_once(' ').unwrap_or((line, ""));
    let (pattern, text) = rest.split_once(": ").unwrap_or((rest, ""));
    let ending = format!("/{pattern}");
    let matching: Vec<&Vec<u8>> = written
        .iter()
        .filter(|(path, _)| pattern == "*" || *path == pattern || path.ends_with(&ending))
        .map(|(_, content)| content)
        .collect();
    let text = unescape(text)?;
    let is_found = || matching.iter().any(|content| contains(content, &text));
    Ok(match (verb, text.is_empty()) {
        ("exists", true) => !matching.is_empty(),
        ("absent", true) => matching.is_empty(),
        ("contains", false) => is_found(),
        // A misspelled path would lack everything.
        ("lacks", false) => !is_found() && (pattern == "*" || !matching.is_empty()),
        _ => bail!(
            "`{line}` is none of `exists PATH`, `absent PATH`, `contains PATH: TEXT`, `lacks PATH: TEXT`"
        ),
    })
}

fn contains(content: &[u8], text: &[u8]) -> bool {
    content.windows(text.len()).any(|window| window == text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_verb_can_hold_and_fail() {
        let written = Files::from([("out/main.go".to_owned(), b"a\tb: c".to_vec())]);
        for line in ["exists main.go", "absent ain.go", "contains *: \\tb: c", "lacks out/main.go: d"] {
            assert!(holds(line, &written).unwrap(), "{line}");
        }
        for line in ["exists a.go", "absent *", "contains main.go: d", "lacks *: a", "lacks a.go: d"] {
            assert!(!holds(line, &written).unwrap(), "{line}");
        }
        assert!(holds("has main.go", &written).is_err());
    }
}
