//! Checks the paths of generated files.

use crate::codes;
use masterbelt_diagnostics::{Diagnostic, excerpt};
use std::collections::HashMap;

/// Refuses the first path that could leave the output folder, or that cannot exist beside an earlier one.
pub(crate) fn check<'a>(plugin: &str, paths: impl IntoIterator<Item = &'a str>) -> Result<(), Diagnostic> {
    // By lower-case name, since the files are checked out on systems that ignore case: the path that
    // first used the name, and whether as a folder.
    let mut taken: HashMap<String, (&str, bool)> = HashMap::new();
    for path in paths {
        if !is_plain(path, cfg!(windows)) {
            return Err(codes::invalid_output_path(plugin, excerpt(path)));
        }
        let folded = path.to_lowercase();
        let folders = folded.match_indices('/').map(|(end, _)| (&folded[..end], true));
        for (name, is_folder) in folders.chain([(&folded[..], false)]) {
            match taken.get(name) {
                Some((_, true)) if is_folder => {}
                Some((other, _)) => {
                    return Err(codes::output_path_clash(plugin, excerpt(path), excerpt(other)));
                }
                None => _ = taken.insert(name.to_owned(), (path, is_folder)),
            }
        }
    }
    Ok(())
}

fn is_plain(path: &str, on_windows: bool) -> bool {
    let has_drive = matches!(path.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    let is_odd = |name: &str| {
        matches!(name, "" | "." | "..")
            // Git runs what it finds there.
            || name.eq_ignore_ascii_case(".git")
            || name.len() > 255
            || name.contains(|c: char| c == '\\' || c.is_control())
            || on_windows && means_more_on_windows(name)
    };
    !has_drive && path.len() <= 1024 && path.split('/').count() <= 32 && !path.split('/').any(is_odd)
}

/// Devices, streams, and other spellings of a name.
fn means_more_on_windows(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let is_port = ["COM", "LPT"]
        .iter()
        .filter_map(|port| stem.strip_prefix(port))
        .any(|number| number.chars().count() == 1 && number.chars().all(char::is_numeric));
    is_port
        || matches!(&stem[..], "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$" | "GIT~1")
        || name.contains([':', '<', '>', '"', '|', '?', '*'])
        || name.ends_with(['.', ' '])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(paths: &[&str]) -> Option<String> {
        Some(check("p", paths.iter().copied()).err()?.code.replace("masterbelt.plugin.", ""))
    }

    #[test]
    fn ordinary_paths_pass() {
        assert_eq!(refusal(&["a.go", "a/b.go", "A/c.go", "a..b", ".gitignore", "道具/剣 1.ts"]), None);
    }

    #[test]
    fn a_path_that_could_lead_elsewhere_is_refused() {
        let (long, deep) = ("x".repeat(256), "x/".repeat(32) + "x");
        let odd = ["", "/a", "a/", "a//b", ".", "./a", "..", "a/../b", "a\\b", "C:a", "c:/a", "a\0", "a\nb"];
        for path in odd.into_iter().chain([".git/hooks/x", "a/.GIT/config", &long, &deep]) {
            assert_eq!(refusal(&[path]).as_deref(), Some("invalid_output_path"), "{path:?}");
        }
    }

    #[test]
    fn windows_refuses_more() {
        for path in ["nul", "a/Aux.go", "com1.ts", "lpt².x", "ab:stream", ".. /a", ".git./x", "a?"] {
            assert!(is_plain(path, false) && !is_plain(path, true), "{path}");
        }
        assert!(is_plain("console/common.cs", true));
    }

    #[test]
    fn paths_that_cannot_both_exist_clash() {
        for pair in [["a", "a"], ["É.go", "é.go"], ["a", "a/b"], ["a/b/c", "A/B"]] {
            assert_eq!(refusal(&pair).as_deref(), Some("output_path_clash"), "{pair:?}");
        }
    }
}
