//! Ties [built-in methods](crate::feature#built-in-methods) to the helpers that a target has for them.
//!
//! A target keeps one source file of its language with a helper for each built-in. It prints a call by
//! [`built_in_helper`] and lists them by [`Description::built_ins`], so one more built-in is one more helper.

use super::{lower_first, upper_first};
use crate::Description;

/// The helper for a built-in: `string.startsWith` gives `StringStartsWith`.
pub fn built_in_helper(name: &str) -> String {
    name.split('.').map(upper_first).collect()
}

/// The features of the built-ins that a source file has helpers for.
///
/// A helper is declared on a line that starts with `opening`, such as `func `, and its name is the last word
/// before its parameters or type parameters. Names that do not start with a capital are passed over.
pub fn built_in_features(source: &str, opening: &str) -> Vec<String> {
    let mut features = Vec::new();
    for head in source.lines().filter_map(|line| line.trim_start().strip_prefix(opening)) {
        let helper = declared_name(head);
        // The receiver is one word, so the second capital starts the method.
        let mut capitals = helper.match_indices(char::is_uppercase);
        if let (Some((0, _)), Some((method, _))) = (capitals.next(), capitals.next()) {
            features.push(format!("{}.{}", lower_first(&helper[..method]), lower_first(&helper[method..])));
        }
    }
    features
}

/// `ListMap` of `List<U> ListMap<T, U>(…`, or of `ListMap[T, U any](…`.
fn declared_name(head: &str) -> String {
    let (mut outside, mut depth) = (String::new(), 0);
    for character in head.chars() {
        match character {
            '<' => depth += 1,
            '>' => depth -= 1,
            _ if depth > 0 => {}
            '(' | '[' => break,
            _ => outside.push(character),
        }
    }
    outside.split_whitespace().last().unwrap_or_default().to_owned()
}

impl Description {
    /// Lists the [`built_in_features`] of a source file.
    pub fn built_ins(mut self, source: &str, opening: &str) -> Self {
        self.features.extend(built_in_features(source, opening));
        self
    }
}
