//! Includes the fixed code of `runtime/`, fitted to the project's options and names.

use crate::file::Place;
use crate::names::words;
use masterbelt_sdk::code::CodeWriter;

macro_rules! sources {
    ($($name:literal),*) => { &[$(include_str!(concat!("../runtime/", $name, ".cs"))),*] };
}

pub const HELPERS: &[&str] = sources!("Helpers");
pub const LIBRARY: &str = include_str!("../runtime/Library.cs");
/// What both the helpers and the queries need.
pub const BASICS: &[&str] = sources!("Text", "Map");
pub const QUERY: &[&str] =
    sources!("Relation", "Plan", "Fields", "Comparisons", "Predicates", "Orderings", "Evaluation");
pub const MEMORY: &[&str] = sources!("Memory", "Index");
pub const SQL: &[&str] = sources!("Sql", "SqlSupport", "SqlTranslator", "SqlFragment", "SqlRows");
pub const JSON: &[&str] = sources!("Json", "JsonReader", "Integers", "Floats");

/// What [`HELPERS`] adds to the shared class.
pub const HELPER_METHODS: [&str; 7] = [
    "MasterbeltStringLength",
    "MasterbeltListAdd",
    "MasterbeltMapAdd",
    "MasterbeltRange",
    "MasterbeltInt",
    "MasterbeltUint",
    "MasterbeltAtRunTime",
];

/// The types that the generator declares under any options, so that a change of options breaks no name.
pub fn reserved_types(has_masters: bool) -> impl Iterator<Item = &'static str> {
    let for_masters: &[&[&str]] = if has_masters { &[QUERY, MEMORY, SQL, JSON] } else { &[] };
    let sources = BASICS.iter().chain(for_masters.iter().copied().flatten());
    let declared = sources.flat_map(|source| declarations(source)).filter_map(|line| {
        let is_head = line.starts_with("public ") || line.starts_with("internal ");
        let words = line.split(|character: char| !character.is_ascii_alphanumeric());
        words
            .skip_while(|word| !["class", "struct", "interface", "record"].contains(word))
            .nth(1)
            .filter(|_| is_head)
    });
    let generated: &[&str] = if has_masters { &["MasterData", "MasterbeltReaders"] } else { &[] };
    declared.chain(generated.iter().copied()).chain(["MasterbeltFunc", "MasterbeltAction"])
}

/// The lines inside a file's namespace.
fn declarations(source: &str) -> impl Iterator<Item = &str> {
    let lines = source.lines().skip_while(|line| *line != "{").skip(1).take_while(|line| *line != "}");
    lines.map(|line| line.strip_prefix("    ").unwrap_or(line))
}

pub fn include(place: Place, sources: &[&str], out: &mut CodeWriter) {
    for source in sources {
        out.blank();
        let mut wanted = true;
        for line in declarations(source) {
            match line {
                "#if PROFILE_UNITY" => wanted = place.project.settings.unity,
                "#else" => wanted = !wanted,
                "#endif" => wanted = true,
                _ if wanted => out.line(resolve_names(place, line)),
                _ => {}
            }
        }
    }
}

/// Imports each library type of a line, or spells it in full where the project has a type of that name.
fn resolve_names(place: Place, line: &str) -> String {
    if line.trim_start().starts_with("//") {
        return line.to_owned();
    }
    let mut resolved = String::new();
    for piece in line.split_inclusive(|character: char| !character.is_ascii_alphanumeric()) {
        let word = piece.trim_end_matches(|character: char| !character.is_ascii_alphanumeric());
        match word {
            "SharedClass" => resolved.push_str(&place.project.settings.class),
            "LibraryClass" => resolved.push_str(&place.project.names.library),
            "IEnumerable" | "IEnumerator" if piece.ends_with('<') => {
                resolved.push_str(&place.import("System.Collections.Generic", word));
            }
            _ if words::library_namespace(word).is_some() && !resolved.ends_with('.') => {
                resolved.push_str(&place.library(word));
            }
            _ => resolved.push_str(word),
        }
        resolved.push_str(&piece[word.len()..]);
    }
    resolved
}
