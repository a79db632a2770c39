//! The target's options.

use crate::names::words;
use crate::{codes, runtime};
use masterbelt_sdk::code::{pascal_case, upper_first};
use masterbelt_sdk::{Description, Error, OptionSpec, Options, Result};

const NAMESPACE: OptionSpec<String> =
    OptionSpec::string("namespace", "The namespace of every file, such as Game.Masters.").required();
const CLASS: OptionSpec<String> = OptionSpec::string(
    "class",
    "The static class that holds constants, functions and relations. The default is Masterbelt.",
);
const STORAGE: OptionSpec<&str> = OptionSpec::choice(
    "storage",
    &["memory", "sql"],
    "Where queries find their rows: in memory (the default), or in an SQLite export.",
);
const PROFILE: OptionSpec<&str> = OptionSpec::choice(
    "profile",
    &["dotnet", "unity"],
    "C# 12 on .NET 8 (dotnet, the default), or C# 9 on .NET Standard 2.1 (unity).",
);
const FIELD_CASE: OptionSpec<&str> = OptionSpec::choice(
    "field_case",
    &["preserve", "pascal"],
    "Whether species_id becomes Species_id (preserve, the default) or SpeciesId (pascal).",
);

pub struct Settings {
    pub namespace: String,
    pub class: String,
    pub sql: bool,
    pub unity: bool,
    pascal_fields: bool,
}

impl Settings {
    pub fn declare(description: Description) -> Description {
        description.option(NAMESPACE).option(CLASS).option(STORAGE).option(PROFILE).option(FIELD_CASE)
    }

    pub fn read(options: &Options) -> Result<Self> {
        let namespace = options.get(NAMESPACE).unwrap_or_default();
        let class = options.get(CLASS).unwrap_or_else(|| "Masterbelt".to_owned());
        let bad_namespace = !namespace.split('.').all(words::is_plain_identifier);
        let bad_class = !words::is_plain_identifier(&class)
            || runtime::reserved_types(true)
                .chain(runtime::HELPER_METHODS)
                .chain(words::THREADED)
                .any(|name| name == class);
        if bad_namespace {
            codes::namespace_invalid(&namespace).at_option(NAMESPACE).report();
        }
        if bad_class {
            codes::class_invalid(&class).at_option(CLASS).report();
        }
        if bad_namespace || bad_class {
            return Err(Error::reported());
        }
        Ok(Self {
            namespace,
            class,
            sql: options.get(STORAGE) == Some("sql"),
            unity: options.get(PROFILE) == Some("unity"),
            pascal_fields: options.get(FIELD_CASE) == Some("pascal"),
        })
    }

    pub fn field_case(&self, name: &str) -> String {
        if self.pascal_fields { pascal_case(name) } else { upper_first(name) }
    }
}
