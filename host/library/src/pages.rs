//! The tables in `spec/` are written from ours: `UPDATE_SPEC=1 cargo test -p masterbelt-library`.

#![allow(clippy::disallowed_methods, reason = "the pages are files")]

use crate::{ATTRIBUTES, BUILT_INS, Holder};

/// Replaces the rows of the page's first table.
fn check(page: &str, rows: String) {
    let path = format!("{}/../../spec/{page}", env!("CARGO_MANIFEST_DIR"));
    let written = std::fs::read_to_string(&path).unwrap();
    let (head, rest) = written.split_once("--- |\n").unwrap();
    let current = format!("{head}--- |\n{rows}{}", &rest[rest.find("\n\n").unwrap() + 1..]);
    if std::env::var_os("UPDATE_SPEC").is_some() {
        std::fs::write(path, current).unwrap();
    } else {
        assert_eq!(written, current, "run this with UPDATE_SPEC=1");
    }
}

#[test]
fn the_page_of_built_ins_is_current() {
    let mut rows = String::new();
    for built_in in BUILT_INS {
        let limit = if built_in.is_generated { "" } else { " Only in rules and filters." };
        rows += &format!(
            "| `{}` | `{}` | {}{limit} |\n",
            built_in.receiver(),
            built_in.signature(),
            built_in.help
        );
    }
    check("library.md", rows);
}

#[test]
fn the_page_of_attributes_is_current() {
    let rows = ATTRIBUTES
        .iter()
        .map(|it| format!("| `{}` | {} | {} |\n", it.signature(), Holder::listed(it.holders), it.help));
    check("attributes.md", rows.collect());
}
