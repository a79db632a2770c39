//! The target's options.

use crate::{codes, names};
use masterbelt_sdk::{Description, OptionSpec, Options, Result};

const PACKAGE: OptionSpec<String> = OptionSpec::string("package", "The name of the Go package.").required();
const STORAGE: OptionSpec<&str> = OptionSpec::choice(
    "storage",
    &["memory", "sql"],
    "Where queries find their rows: in memory (the default), or in an SQLite export.",
);
const FIELD_CASE: OptionSpec<&str> = OptionSpec::choice(
    "field_case",
    &["preserve", "pascal"],
    "Whether species_id becomes Species_id (preserve, the default) or SpeciesId (pascal).",
);
const ENUM_PREFIX: OptionSpec<bool> =
    OptionSpec::bool("enum_prefix", "Starts each variant's name with its enum's: StatusActive.");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Memory,
    Sql,
}

pub struct Settings {
    pub package: String,
    pub storage: Storage,
    pub pascal_fields: bool,
    pub enum_prefix: bool,
}

impl Settings {
    pub fn declare(description: Description) -> Description {
        description.option(PACKAGE).option(STORAGE).option(FIELD_CASE).option(ENUM_PREFIX)
    }

    pub fn read(options: &Options) -> Result<Self> {
        let package = options.get(PACKAGE).unwrap_or_default();
        if !names::is_package_name(&package) {
            return Err(codes::package_invalid(package).at_option(PACKAGE).into());
        }
        Ok(Self {
            package,
            storage: if options.get(STORAGE) == Some("sql") { Storage::Sql } else { Storage::Memory },
            pascal_fields: options.get(FIELD_CASE) == Some("pascal"),
            enum_prefix: options.get(ENUM_PREFIX).unwrap_or(false),
        })
    }
}
