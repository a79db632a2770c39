//! The table of built-in methods. `docs/architecture.md` says how to add one.

use crate::{Answer, BuiltIn, Sort};

pub static BUILT_INS: &[BuiltIn] = &[
    BuiltIn {
        name: "string.startsWith",
        parameters: &[("prefix", Sort::String)],
        result: Sort::Bool,
        help: "Whether the string begins with `prefix`. Every string begins with an empty one.",
        is_generated: true,
        run: |given| Some(Answer::Bool(given.text(0)?.starts_with(given.text(1)?))),
    },
    BuiltIn {
        name: "string.endsWith",
        parameters: &[("suffix", Sort::String)],
        result: Sort::Bool,
        help: "Whether the string ends with `suffix`.",
        is_generated: true,
        run: |given| Some(Answer::Bool(given.text(0)?.ends_with(given.text(1)?))),
    },
    BuiltIn {
        name: "string.contains",
        parameters: &[("part", Sort::String)],
        result: Sort::Bool,
        help: "Whether `part` stands anywhere in the string.",
        is_generated: true,
        run: |given| Some(Answer::Bool(given.text(0)?.contains(given.text(1)?))),
    },
    BuiltIn {
        name: "string.split",
        parameters: &[("separator", Sort::String)],
        result: Sort::Strings,
        help: "The pieces between the separators, from the left, empty ones included. An empty separator gives the code points.",
        is_generated: true,
        run: |given| {
            let (text, separator) = (given.text(0)?, given.text(1)?);
            Some(Answer::Texts(match separator {
                "" => Box::new(text.split_inclusive(|_| true)),
                _ => Box::new(text.split(separator)),
            }))
        },
    },
    BuiltIn {
        name: "string.trim",
        parameters: &[],
        result: Sort::String,
        help: "The string without the white space at its ends, as Unicode defines it: full-width and no-break spaces too.",
        is_generated: true,
        run: |given| Some(Answer::Text(given.text(0)?.trim())),
    },
    BuiltIn {
        name: "string.slice",
        parameters: &[("start", Sort::Int), ("end", Sort::Int)],
        result: Sort::String,
        help: "The code points from `start` up to, and without, `end`, counted from 0. Both are held within the string.",
        is_generated: true,
        run: |given| {
            let (text, start, end) = (given.text(0)?, given.int(1)?, given.int(2)?);
            Some(Answer::Text(text.get(offset(text, start)..offset(text, end)).unwrap_or_default()))
        },
    },
    BuiltIn {
        name: "string.matches",
        parameters: &[("pattern", Sort::Pattern)],
        result: Sort::Bool,
        help: "Whether the whole string fits the regular expression.",
        is_generated: false,
        run: |given| Some(Answer::Bool(given.pattern(1)?.fits(given.text(0)?))),
    },
];

/// The byte at which a code point starts, or the nearer end of the text.
fn offset(text: &str, position: i64) -> usize {
    let position = usize::try_from(position.max(0)).unwrap_or(usize::MAX);
    text.char_indices().nth(position).map_or(text.len(), |(offset, _)| offset)
}
