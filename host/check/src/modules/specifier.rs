//! Turns the string after `from` into a path.

use crate::codes;
use masterbelt_diagnostics::{Diagnostic, excerpt};

/// The path, relative to the project root, that `specifier` names in the module at `importer`.
pub fn resolve(importer: &str, specifier: &str) -> Result<String, Diagnostic> {
    let shown = excerpt(specifier);
    if let Some(name) = specifier.strip_prefix("std:") {
        let is_valid = name.starts_with(|c: char| c.is_ascii_lowercase())
            && name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_');
        return Err(if is_valid { codes::std_unavailable(shown) } else { codes::std_name_invalid(shown) });
    }
    let has_drive = matches!(specifier.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    if has_drive || specifier.starts_with(['/', '\\']) {
        return Err(codes::absolute_path(shown));
    }
    let file = specifier.rsplit('/').next().unwrap_or(specifier);
    if matches!(file, "" | "." | ".." | ".mst") || specifier.contains(|c: char| c == '\\' || c.is_control()) {
        return Err(codes::invalid_path(shown.escape_debug()));
    }
    let suffix = match file.rsplit_once('.') {
        None => ".mst",
        Some((_, "mst")) => "",
        Some(_) => return Err(codes::invalid_extension(shown)),
    };
    let directory = importer.rsplit_once('/').map_or(".", |(directory, _)| directory);
    Ok(normalise(&format!("{directory}/{specifier}{suffix}")))
}

/// Removes `.`, and each `..` that has a directory before it.
pub fn normalise(path: &str) -> String {
    let mut parts = Vec::new();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|last| *last != "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    format!("{}{}", if path.starts_with('/') { "/" } else { "" }, parts.join("/"))
}
