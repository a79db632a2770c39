//! What a plugin says of itself, checked.

use crate::codes;
use crate::wire::{common, plugin};
use masterbelt_diagnostics::{Catalog, CatalogFault, CodeInfo, Diagnostic, excerpt};
use masterbelt_ir::{OptionSpec, OptionType};
use std::collections::BTreeSet;

/// The world that a plugin was built for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Target,
    Importer,
    Exporter,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Target => "target",
            Self::Importer => "importer",
            Self::Exporter => "exporter",
        }
    }
}

impl std::fmt::Display for Role {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.pad(self.name())
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Description {
    /// The name that configurations and `source` sections use.
    pub kind: String,
    pub version: String,
    pub summary: String,
    pub options: Vec<OptionSpec>,
    pub features: Vec<String>,
    /// The file name endings that an importer reads, without the dot.
    pub file_extensions: Vec<String>,
    /// What readers of an exporter's file add to its name for files of their own, such as `-log`.
    pub companion_suffixes: Vec<String>,
}

pub(crate) fn check(
    name: &str,
    described: plugin::Description,
) -> Result<(Description, Catalog), Diagnostic> {
    let plugin::Description {
        kind,
        version,
        summary,
        options,
        features,
        file_extensions,
        codes,
        catalogs,
        extensions,
    } = described;
    let is_kind = |kind: &str| kind.starts_with(|c: char| c.is_ascii_lowercase()) && is_word(kind, "_-");
    require(name, "kind", [&kind], |kind| is_kind(kind) && !kind.contains(|c: char| c.is_ascii_uppercase()))?;
    // `plugin inspect` prints these as they are.
    require(name, "version", [&version], is_line)?;
    require(name, "summary", [&summary], is_line)?;
    require(name, "features", &features, |feature| is_word(feature, "_-.:/"))?;
    require(name, "file-extensions", &file_extensions, |ending| {
        is_word(ending, "_-.") && !ending.starts_with('.')
    })?;
    require(name, "options", options.iter().map(|option| &option.name), |option| is_word(option, "_-"))?;
    let is_free = |code: &str| is_word(code, "_-.") && !code.starts_with("masterbelt.plugin.");
    require(name, "codes", codes.iter().map(|spec| &spec.code), is_free)?;
    require(name, "catalogs", catalogs.iter().map(|catalog| &catalog.locale), |tag| is_word(tag, "-"))?;

    let options = options.into_iter().map(|option| option_spec(name, option)).collect::<Result<_, _>>()?;
    let companion_suffixes = companion_suffixes(name, &extensions)?;
    let description =
        Description { kind, version, summary, options, features, file_extensions, companion_suffixes };
    Ok((description, catalog(name, codes, catalogs)?))
}

/// The host removes these files, so a suffix cannot lead to another folder, or to a copy such as `data.db.bak`.
fn companion_suffixes(name: &str, extensions: &[common::Extension]) -> Result<Vec<String>, Diagnostic> {
    const EXTENSION: &str = "companion-suffixes";
    const MOST: usize = 16;
    let mut suffixes = Vec::new();
    for extension in extensions.iter().filter(|extension| extension.name == EXTENSION) {
        suffixes.extend(String::from_utf8_lossy(&extension.payload).lines().map(str::to_owned));
    }
    if let Some(surplus) = suffixes.get(MOST) {
        return Err(codes::invalid_description(name, EXTENSION, excerpt(surplus)));
    }
    require(name, EXTENSION, &suffixes, |suffix| {
        suffix.strip_prefix('-').is_some_and(|word| is_word(word, ""))
    })?;
    Ok(suffixes)
}

/// Each value must pass the test, and none may repeat.
fn require<'a>(
    name: &str,
    field: &str,
    values: impl IntoIterator<Item = &'a String>,
    is_valid: impl Fn(&str) -> bool,
) -> Result<(), Diagnostic> {
    let mut seen = BTreeSet::new();
    match values.into_iter().find(|value| !is_valid(value) || !seen.insert(*value)) {
        Some(value) => Err(codes::invalid_description(name, field, excerpt(value))),
        None => Ok(()),
    }
}

fn is_word(text: &str, punctuation: &str) -> bool {
    (1..=128).contains(&text.len())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || punctuation.contains(c))
}

fn is_line(text: &str) -> bool {
    text.len() <= 1024 && !text.contains(char::is_control)
}

fn option_spec(name: &str, option: plugin::OptionSpec) -> Result<OptionSpec, Diagnostic> {
    require(name, "options", [&option.summary], is_line)?;
    let ty = match option.type_ {
        common::OptionType::Bool => OptionType::Bool,
        common::OptionType::Int => OptionType::Int,
        common::OptionType::Float => OptionType::Float,
        common::OptionType::String => OptionType::String,
        common::OptionType::StringList => OptionType::StringList,
        common::OptionType::StringMap => OptionType::StringMap,
        common::OptionType::Choice(choices) if !choices.is_empty() => {
            require(name, "options", &choices, is_line)?;
            OptionType::Choice(choices)
        }
        common::OptionType::Choice(_) | common::OptionType::Extension(_) => {
            return Err(codes::invalid_description(name, "options", option.name));
        }
    };
    Ok(OptionSpec { name: option.name, ty, required: option.required, summary: option.summary })
}

fn catalog(
    name: &str,
    specs: Vec<plugin::CodeSpec>,
    catalogs: Vec<plugin::Catalog>,
) -> Result<Catalog, Diagnostic> {
    let info = |spec: plugin::CodeSpec| CodeInfo {
        code: spec.code,
        severity: Some(spec.severity.into()),
        arguments: spec.arguments,
    };
    let tables = catalogs.into_iter().map(|catalog| (catalog.locale, catalog.messages.into_iter().collect()));
    let catalog = Catalog { codes: specs.into_iter().map(info).collect(), messages: tables.collect() };
    match catalog.faults().into_iter().next() {
        None => Ok(catalog),
        Some(CatalogFault::DuplicateCode { code }) => Err(codes::invalid_description(name, "codes", code)),
        Some(
            CatalogFault::MissingMessage { locale, code }
            | CatalogFault::UnknownCode { locale, code }
            | CatalogFault::UndeclaredPlaceholder { locale, code, .. }
            | CatalogFault::PlaceholdersDiffer { locale, code },
        ) => Err(codes::invalid_catalog(name, locale, excerpt(&code))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The code and the arguments after the plugin's name, when a sound description is changed.
    fn refusal(change: impl FnOnce(&mut plugin::Description)) -> String {
        let option = plugin::OptionSpec {
            name: "style".into(),
            type_: common::OptionType::Choice(vec!["tall".into()]),
            required: false,
            summary: String::new(),
            extensions: Vec::new(),
        };
        let code =
            plugin::CodeSpec { code: "ini.bad".into(), severity: common::Severity::Error, arguments: vec![] };
        let mut described = plugin::Description {
            kind: "ini-2".into(),
            version: "1.0".into(),
            summary: "Reads INI".into(),
            options: vec![option],
            features: vec!["from-the-future".into()],
            file_extensions: vec!["ini".into()],
            codes: vec![code],
            catalogs: vec![plugin::Catalog {
                locale: "en".into(),
                messages: vec![("ini.bad".into(), "bad".into())],
            }],
            extensions: Vec::new(),
        };
        assert_eq!(check("p", described.clone()).unwrap().0.kind, "ini-2");
        change(&mut described);
        let error = check("p", described).unwrap_err();
        format!(
            "{} {} {}",
            &error.code["masterbelt.plugin.".len()..],
            error.arguments[1].1,
            error.arguments[2].1
        )
    }

    #[test]
    fn names_must_be_plain_and_unique() {
        for kind in ["", "Ini", "iNi", "../ini", "2d"] {
            assert_eq!(refusal(|it| it.kind = kind.into()), format!("invalid_description kind {kind}"));
        }
        assert_eq!(refusal(|it| it.summary = "\x1b[2J".into()), "invalid_description summary \x1b[2J");
        assert_eq!(
            refusal(|it| it.file_extensions[0].insert(0, '.')),
            "invalid_description file-extensions .ini"
        );
        assert_eq!(refusal(|it| it.options.push(it.options[0].clone())), "invalid_description options style");
        assert_eq!(refusal(|it| it.codes.push(it.codes[0].clone())), "invalid_description codes ini.bad");
        assert_eq!(
            refusal(|it| it.codes[0].code = "masterbelt.plugin.trapped".into()),
            "invalid_description codes masterbelt.plugin.trapped"
        );
        assert_eq!(
            refusal(|it| it.options[0].type_ = common::OptionType::Choice(Vec::new())),
            "invalid_description options style"
        );
    }

    #[test]
    fn catalogs_must_fit_the_codes() {
        assert_eq!(refusal(|it| it.catalogs[0].locale = "ja".into()), "invalid_catalog en ini.bad");
        assert_eq!(
            refusal(|it| it.catalogs[0].messages[0].1 = "{what}".into()),
            "invalid_catalog en ini.bad"
        );
        assert_eq!(refusal(|it| it.codes.clear()), "invalid_catalog en ini.bad");
    }

    #[test]
    fn our_own_catalog_is_sound() {
        assert_eq!(codes::catalog().faults(), []);
    }

    #[test]
    fn a_companion_suffix_is_a_dash_and_a_word() {
        for suffix in [".bak", "-", "-a/../b", "-wal"] {
            let payload = format!("-wal\n{suffix}").into_bytes();
            let extension = common::Extension { name: "companion-suffixes".into(), payload };
            assert_eq!(
                refusal(|it| it.extensions.push(extension)),
                format!("invalid_description companion-suffixes {suffix}")
            );
        }
    }
}
