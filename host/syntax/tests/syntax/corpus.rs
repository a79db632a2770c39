//! The properties, over every source file of the conformance cases.

use crate::properties::check_any_text;
use std::path::Path;

/// The sections of a case file that are plain `.mst` files.
fn sources(cases: &str) -> Vec<String> {
    let mut sources: Vec<String> = Vec::new();
    let mut is_source = false;
    for line in cases.split_inclusive('\n') {
        if line.starts_with("--- ") || line.starts_with("=== ") {
            is_source = line.trim_end().ends_with(".mst");
            sources.extend(is_source.then(String::new));
        } else if is_source {
            sources.last_mut().unwrap().push_str(line);
        }
    }
    sources
}

fn sources_under(path: &Path) -> Vec<String> {
    if path.is_dir() {
        return path.read_dir().unwrap().flat_map(|entry| sources_under(&entry.unwrap().path())).collect();
    }
    let is_cases = path.extension().is_some_and(|extension| extension == "cases");
    if is_cases { sources(&std::fs::read_to_string(path).unwrap()) } else { Vec::new() }
}

fn cases(folder: &str) -> Vec<String> {
    let sources =
        sources_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../conformance").join(folder));
    assert!(!sources.is_empty());
    sources
}

#[test]
fn every_case_keeps_its_bytes_and_formats_stably() {
    cases("cases").iter().for_each(|text| check_any_text(text));
}

#[test]
fn every_prefix_of_a_case_keeps_its_bytes() {
    for text in cases("cases/syntax/grammar.cases") {
        text.char_indices().for_each(|(end, _)| check_any_text(&text[..end]));
    }
}
