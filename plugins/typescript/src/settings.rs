//! The target's options.

use masterbelt_sdk::ir::{IntKind, Type};
use masterbelt_sdk::{Description, OptionSpec, Options};

const STORAGE: OptionSpec<&str> = OptionSpec::choice(
    "storage",
    &["memory", "sql"],
    "Whether queries read rows loaded from JSON (memory, the default) or an SQLite export (sql).",
);
const INT64: OptionSpec<&str> = OptionSpec::choice(
    "int64",
    &["number", "bigint"],
    "The type of int64 and uint64. The default is number.",
);
const IMPORT_EXTENSION: OptionSpec<&str> = OptionSpec::choice(
    "import_extension",
    &["none", ".js", ".ts"],
    "What the paths in imports end with. The default is none.",
);
const ENUMS: OptionSpec<&str> = OptionSpec::choice(
    "enums",
    &["const", "object"],
    "Whether an enum is a const enum (the default) or an object and a type, which type stripping allows.",
);

pub struct Settings {
    pub sql: bool,
    pub enum_objects: bool,
    pub import_extension: &'static str,
    bigint: bool,
}

impl Settings {
    pub fn declare(description: Description) -> Description {
        description.option(STORAGE).option(INT64).option(IMPORT_EXTENSION).option(ENUMS)
    }

    pub fn read(options: &Options) -> Self {
        Self {
            sql: options.get(STORAGE) == Some("sql"),
            enum_objects: options.get(ENUMS) == Some("object"),
            import_extension: options.get(IMPORT_EXTENSION).filter(|it| *it != "none").unwrap_or_default(),
            bigint: options.get(INT64) == Some("bigint"),
        }
    }

    pub fn is_bigint(&self, ty: &Type) -> bool {
        self.bigint && matches!(ty, Type::Int(IntKind::Int64 | IntKind::Uint64))
    }
}
