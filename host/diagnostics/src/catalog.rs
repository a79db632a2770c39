//! Declares codes, and holds their messages.

use crate::Severity;
use std::collections::BTreeMap;

/// A registered code.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CodeInfo {
    pub code: String,
    /// None for a note, which only follows another diagnostic.
    pub severity: Option<Severity>,
    pub arguments: Vec<String>,
}

/// The codes of one crate or plugin, with their messages.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Catalog {
    pub codes: Vec<CodeInfo>,
    /// From locale to code to template. `{name}` is a placeholder; other braces are text.
    pub messages: BTreeMap<String, BTreeMap<String, String>>,
}

/// A way in which a catalog and its codes disagree.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum CatalogFault {
    DuplicateCode {
        code: String,
    },
    MissingMessage {
        locale: String,
        code: String,
    },
    UnknownCode {
        locale: String,
        code: String,
    },
    UndeclaredPlaceholder {
        locale: String,
        code: String,
        placeholder: String,
    },
    /// A translation shows other arguments than the English message does.
    PlaceholdersDiffer {
        locale: String,
        code: String,
    },
}

impl Catalog {
    /// Reads lines of `code<TAB>template`.
    pub fn add_messages(&mut self, locale: &str, table: &str) {
        let rows = table.lines().filter(|line| !line.is_empty()).map(|line| {
            let (code, template) = line.split_once('\t').unwrap_or((line, ""));
            (code.to_owned(), template.to_owned())
        });
        self.messages.entry(locale.to_owned()).or_default().extend(rows);
    }

    /// English is required, and every other locale that is present must be complete too.
    pub fn faults(&self) -> Vec<CatalogFault> {
        let none = BTreeMap::new();
        let english = self.messages.get("en").unwrap_or(&none);
        let mut faults = Vec::new();
        let mut declared = BTreeMap::new();
        for info in &self.codes {
            if declared.insert(&info.code, info).is_some() {
                faults.push(CatalogFault::DuplicateCode { code: info.code.clone() });
            }
        }
        let others = self.messages.iter().filter(|(locale, _)| *locale != "en");
        for (locale, table) in std::iter::once((&"en".to_owned(), english)).chain(others) {
            let unknown = table.keys().filter(|code| !declared.contains_key(code));
            faults.extend(
                unknown.map(|code| CatalogFault::UnknownCode { locale: locale.clone(), code: code.clone() }),
            );
            faults.extend(declared.values().filter_map(|info| {
                message_fault(info, locale, table.get(&info.code), english.get(&info.code))
            }));
        }
        faults
    }
}

fn message_fault(
    info: &CodeInfo,
    locale: &str,
    template: Option<&String>,
    english: Option<&String>,
) -> Option<CatalogFault> {
    let (locale, code) = (locale.to_owned(), info.code.clone());
    let Some(template) = template.filter(|template| !template.trim().is_empty()) else {
        return Some(CatalogFault::MissingMessage { locale, code });
    };
    let used = placeholders(template);
    if let Some(name) = used.iter().find(|name| !info.arguments.iter().any(|declared| declared == *name)) {
        return Some(CatalogFault::UndeclaredPlaceholder { locale, code, placeholder: (*name).to_owned() });
    }
    english
        .is_some_and(|english| placeholders(english) != used)
        .then_some(CatalogFault::PlaceholdersDiffer { locale, code })
}

fn placeholders(template: &str) -> std::collections::BTreeSet<&str> {
    let mut names = std::collections::BTreeSet::new();
    let mut rest = template;
    while let Some((_, name, after)) = next_placeholder(rest) {
        names.insert(name);
        rest = after;
    }
    names
}

/// The text before the next placeholder, its name, and the text after it.
pub(crate) fn next_placeholder(template: &str) -> Option<(&str, &str, &str)> {
    template.match_indices('{').find_map(|(open, _)| {
        let inside = &template[open + 1..];
        let length = inside.find(|c: char| !c.is_ascii_alphanumeric() && c != '_')?;
        let after = inside[length..].strip_prefix('}').filter(|_| length > 0)?;
        Some((&template[..open], &inside[..length], after))
    })
}

/// Declares a crate's codes. Each becomes a function that makes the diagnostic, and `catalog()` joins them
/// with the crate's `messages/en.tsv` and `messages/ja.tsv`.
///
/// Under the prefix `"masterbelt.checker"`, `Error unknown_member(owner, name);` declares
/// `masterbelt.checker.unknown_member`. The kind is a [`Severity`], or `Note`.
#[macro_export]
macro_rules! codes {
    ($($prefix:literal { $($(#[$meta:meta])* $kind:ident $name:ident($($argument:ident),*);)* })*) => {
        $($(
            $(#[$meta])*
            pub fn $name($($argument: impl ::std::fmt::Display),*) -> $crate::Diagnostic {
                $crate::Diagnostic::new(
                    concat!($prefix, ".", stringify!($name)),
                    $crate::codes!(@severity $kind),
                    vec![$((stringify!($argument).into(), $argument.to_string())),*],
                )
            }
        )*)*

        /// This crate's codes and messages.
        pub fn catalog() -> $crate::Catalog {
            let codes = vec![$($($crate::CodeInfo {
                code: concat!($prefix, ".", stringify!($name)).to_owned(),
                severity: $crate::codes!(@declared $kind),
                arguments: vec![$(stringify!($argument).to_owned()),*],
            },)*)*];
            let mut catalog = $crate::Catalog { codes, ..Default::default() };
            catalog.add_messages("en", include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/messages/en.tsv")));
            catalog.add_messages("ja", include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/messages/ja.tsv")));
            catalog
        }
    };
    (@severity Note) => { $crate::Severity::Info };
    (@severity $kind:ident) => { $crate::Severity::$kind };
    (@declared Note) => { None };
    (@declared $kind:ident) => { Some($crate::Severity::$kind) };
}
