//! Makes identifiers of file names, sheet names and headers.

use heck::{ToSnakeCase, ToUpperCamelCase};
use masterbelt_syntax::RESERVED_WORDS;
use std::collections::HashSet;

/// Hands out names that differ in more than case and `_`, as databases and generated code need.
#[derive(Default)]
pub struct Names(HashSet<String>);

impl Names {
    /// The header itself where it can be a field's name. `position` counts from one.
    pub fn field(&mut self, header: &str, position: usize) -> String {
        let is_identifier =
            header.chars().all(|character| character.is_ascii_alphanumeric() || character == '_');
        let name = if is_identifier && starts_with_letter(header) {
            header.to_owned()
        } else {
            ascii_words(header).to_snake_case()
        };
        self.distinct(match name {
            name if name.is_empty() => format!("column{position}"),
            name if !starts_with_letter(&name) => format!("column_{name}"),
            name if RESERVED_WORDS.contains(&name.as_str()) => format!("{name}_value"),
            name => name,
        })
    }

    /// From the first of the titles that has ASCII letters.
    pub fn master<'a>(&mut self, titles: impl IntoIterator<Item = &'a str>) -> String {
        let mut names = titles.into_iter().map(|title| ascii_words(title).to_upper_camel_case());
        let name = names
            .find(|name| name.contains(|character: char| character.is_ascii_alphabetic()))
            .unwrap_or_default();
        self.distinct(if starts_with_letter(&name) && name != "Error" {
            name
        } else {
            format!("Table{name}")
        })
    }

    fn distinct(&mut self, wanted: String) -> String {
        let (mut name, mut number) = (wanted.clone(), 1);
        while !self.0.insert(name.to_ascii_lowercase().replace('_', "")) {
            number += 1;
            name = format!("{wanted}{number}");
        }
        name
    }
}

fn starts_with_letter(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
}

fn ascii_words(text: &str) -> String {
    text.replace(|character: char| !character.is_ascii_alphanumeric(), " ")
}
