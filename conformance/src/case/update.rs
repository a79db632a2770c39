//! Writes new expectations into a case file.

use super::parse::parse;
use super::{Case, Origin};
use anyhow::{Context, Result, bail};
use std::sync::{Mutex, PoisonError};

/// Gives a section a new text. An empty one removes it.
pub fn rewrite(case: &Case, section: &str, text: &str) -> Result<()> {
    // The cases of one file run side by side.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let Origin::Disk { path, .. } = &case.origin else {
        bail!("a built-in case cannot be updated: name its folder with --cases");
    };
    let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
    let before = std::fs::read_to_string(path)?;
    let after = replaced(&before, &case.name, section, text).context("the case has left its file")?;
    Ok(std::fs::write(path, after)?)
}

fn replaced(file: &str, name: &str, section: &str, text: &str) -> Option<String> {
    let cases = parse(name.rsplit_once('/')?.0, file, |_| Origin::Generated);
    let sections = &cases.iter().find(|case| case.name == name)?.sections;
    let end = sections.last()?.lines.end;
    let place =
        sections.iter().find(|found| found.name == section).map_or(end..end, |found| found.lines.clone());
    let heading = format!("--- {section}");
    let mut lines: Vec<&str> = file.lines().collect();
    lines.splice(place, (!text.is_empty()).then_some(heading.as_str()).into_iter().chain(text.lines()));
    Some(lines.join("\n") + "\n")
}

#[cfg(test)]
mod tests {
    use super::replaced;

    #[test]
    fn a_section_is_added_replaced_and_removed() {
        let bare = "=== a\n--- main.mst\nx\n\n=== b\n--- main.mst\ny\n";
        let added = replaced(bare, "f/a", "diagnostics", "one\n").unwrap();
        assert_eq!(added, "=== a\n--- main.mst\nx\n--- diagnostics\none\n\n=== b\n--- main.mst\ny\n");
        let changed = replaced(&added, "f/a", "diagnostics", "two\n").unwrap();
        assert_eq!(changed, added.replace("one", "two"));
        assert_eq!(replaced(&changed, "f/a", "diagnostics", "").unwrap(), bare);
    }
}
