//! The indentation that EditorConfig gives a file.

use std::path::Path;

const DEFAULT_WIDTH: usize = 2;
/// Wider than anyone indents, and small enough not to exhaust memory.
const WIDEST: usize = 256;

/// One level of indentation for the file at an absolute path, which need not exist.
pub fn indentation(path: &Path) -> String {
    let properties = ec4rs::properties_of(path).unwrap_or_default();
    let property = |key: &str| properties.get_raw_for_key(key).into_option().map(str::to_ascii_lowercase);
    let width = match property("indent_style").as_deref() {
        Some("tab") => return "\t".to_owned(),
        Some("space") => property("indent_size")
            .filter(|size| size.bytes().all(|byte| byte.is_ascii_digit()))
            .and_then(|size| size.parse().ok()),
        _ => None,
    };
    " ".repeat(width.filter(|width| (1..=WIDEST).contains(width)).unwrap_or(DEFAULT_WIDTH))
}
