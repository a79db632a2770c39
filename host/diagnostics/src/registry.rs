//! Joins catalogs, and renders messages from them.

use crate::catalog::next_placeholder;
use crate::invisible::push_revealed;
use crate::{Arguments, Catalog, CodeInfo, Diagnostic, Note};
use std::collections::BTreeMap;

/// A language for messages. English stands in wherever a catalog lacks one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Locale {
    #[default]
    English,
    Japanese,
}

impl Locale {
    /// Reads a tag such as `ja`, `ja-JP` or `ja_JP.UTF-8`.
    pub fn from_tag(tag: &str) -> Option<Self> {
        let language = tag.split(['_', '-', '.', '@']).next()?;
        [Self::English, Self::Japanese].into_iter().find(|locale| locale.tag().eq_ignore_ascii_case(language))
    }

    pub fn tag(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Japanese => "ja",
        }
    }
}

/// Every known code, with its messages.
#[derive(Debug, Clone, Default)]
pub struct Registry {
    codes: BTreeMap<String, CodeInfo>,
    messages: BTreeMap<String, BTreeMap<String, String>>,
}

impl Registry {
    /// A code keeps its first catalog's wording, so a plugin cannot reword the host.
    pub fn add(&mut self, catalog: Catalog) {
        for (locale, table) in catalog.messages {
            let fresh = table.into_iter().filter(|(code, _)| !self.codes.contains_key(code));
            self.messages.entry(locale).or_default().extend(fresh);
        }
        for info in catalog.codes {
            self.codes.entry(info.code.clone()).or_insert(info);
        }
    }

    /// In alphabetical order.
    pub fn codes(&self) -> impl Iterator<Item = &CodeInfo> {
        self.codes.values()
    }

    pub fn template(&self, code: &str, locale: Locale) -> Option<&str> {
        [locale, Locale::English]
            .iter()
            .find_map(|locale| self.messages.get(locale.tag())?.get(code))
            .map(String::as_str)
    }

    /// The message alone, without notes or position.
    pub fn message(&self, diagnostic: &Diagnostic, locale: Locale) -> String {
        self.render(&diagnostic.code, &diagnostic.arguments, locale)
    }

    pub fn note(&self, note: &Note, locale: Locale) -> String {
        self.render(&note.code, &note.arguments, locale)
    }

    /// The message followed by its notes, each with its place if it has one.
    pub fn message_with_notes(&self, diagnostic: &Diagnostic, locale: Locale) -> String {
        let mut text = self.message(diagnostic, locale);
        for note in &diagnostic.notes {
            text += &format!("; {}", self.note(note, locale));
            if let Some(span) = &note.span {
                text += &format!(" ({}:{}:{})", span.file, span.start.line + 1, span.start.column + 1);
            }
        }
        text
    }

    fn render(&self, code: &str, arguments: &Arguments, locale: Locale) -> String {
        let Some(mut rest) = self.template(code, locale) else {
            // A plugin reported a code that it did not declare: show all that it said.
            return arguments
                .iter()
                .fold(code.to_owned(), |text, (name, value)| format!("{text} {name}={value}"));
        };
        let mut text = String::new();
        while let Some((before, name, after)) = next_placeholder(rest) {
            text += before;
            let value = arguments.iter().find(|(key, _)| key == name).map_or("?", |(_, value)| value);
            push_revealed(value, &mut text);
            rest = after;
        }
        text + rest
    }
}

impl FromIterator<Catalog> for Registry {
    fn from_iter<I: IntoIterator<Item = Catalog>>(catalogs: I) -> Self {
        let mut registry = Self::default();
        catalogs.into_iter().for_each(|catalog| registry.add(catalog));
        registry
    }
}
