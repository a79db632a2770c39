//! Declares a plugin's codes, and holds their messages.

use crate::Severity;

/// A plugin's codes and messages, as [`codes!`](crate::codes) builds them.
#[derive(Debug, Clone, Default)]
pub struct Catalog {
    pub(crate) codes: Vec<(&'static str, Severity, &'static [&'static str])>,
    pub(crate) tables: Vec<(&'static str, &'static str)>,
}

impl Catalog {
    /// Declares a code and the names of its arguments.
    pub fn code(
        mut self,
        code: &'static str,
        severity: Severity,
        arguments: &'static [&'static str],
    ) -> Self {
        self.codes.push((code, severity, arguments));
        self
    }

    /// Adds one language's messages: lines of `code<TAB>template`, where `{name}` stands for an argument.
    /// `en` is required, and every language needs a message for every code.
    pub fn messages(mut self, locale: &'static str, table: &'static str) -> Self {
        self.tables.push((locale, table));
        self
    }
}

pub(crate) fn rows(table: &str) -> impl Iterator<Item = (&str, &str)> {
    table.lines().filter(|line| !line.is_empty()).map(|line| line.split_once('\t').unwrap_or((line, "")))
}

/// Declares a plugin's diagnostic codes. Each becomes a function that makes the [`Diagnostic`](crate::Diagnostic),
/// and `catalog()` joins them with `messages/<locale>.tsv` beside the crate's `Cargo.toml`.
///
/// ```text
/// masterbelt_sdk::codes! {
///     locales: ["en", "ja"];
///     "studio.lua" {
///         Error reserved_name(name);
///         Warning lossy_integer(value);
///     }
/// }
///
/// codes::reserved_name(&field.name).at(field.span).report();
/// ```
///
/// This declares `studio.lua.reserved_name` and `studio.lua.lossy_integer`. Without the `locales` line there
/// is only `en`. A message file has lines of `code<TAB>template`, where `{name}` stands for an argument.
#[macro_export]
macro_rules! codes {
    (
        locales: [$($locale:literal),+ $(,)?];
        $($prefix:literal { $($(#[$meta:meta])* $severity:ident $name:ident($($argument:ident),*);)* })*
    ) => {
        $($(
            $(#[$meta])*
            pub fn $name($($argument: impl ::std::fmt::Display),*) -> $crate::Diagnostic {
                $crate::Diagnostic::new(
                    concat!($prefix, ".", stringify!($name)),
                    $crate::Severity::$severity,
                    vec![$((stringify!($argument), $argument.to_string())),*],
                )
            }
        )*)*

        /// This plugin's codes and messages.
        pub fn catalog() -> $crate::Catalog {
            $crate::Catalog::default()
                $($(.code(
                    concat!($prefix, ".", stringify!($name)),
                    $crate::Severity::$severity,
                    &[$(stringify!($argument)),*],
                ))*)*
                $(.messages(
                    $locale,
                    include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/messages/", $locale, ".tsv")),
                ))+
        }
    };
    ($($prefix:literal $codes:tt)*) => {
        $crate::codes! { locales: ["en"]; $($prefix $codes)* }
    };
}
