//! A plugin's options: declared once, then read with their type.

/// An option whose value is a `T`. Keep it in a constant, list it in the [`Description`](crate::Description),
/// and read it with [`Options::get`]. The host checks names, types and choices before it calls the plugin.
#[derive(Debug)]
pub struct OptionSpec<T> {
    pub(crate) declared: DeclaredOption,
    read: fn(&OptionValue, OptionType) -> Option<T>,
    write: fn(T) -> OptionValue,
}

impl<T> Clone for OptionSpec<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for OptionSpec<T> {}

#[derive(Debug, Clone, Copy)]
pub(crate) struct DeclaredOption {
    pub name: &'static str,
    pub summary: &'static str,
    pub ty: OptionType,
    pub required: bool,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum OptionType {
    Bool,
    Int,
    Float,
    String,
    Choice(&'static [&'static str]),
    StringList,
    StringMap,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum OptionValue {
    Bool(bool),
    Int(i64),
    Float(f64),
    String(String),
    StringList(Vec<String>),
    StringMap(Vec<(String, String)>),
}

macro_rules! plain_options {
    ($($(#[$meta:meta])* $constructor:ident $case:ident $value:ty;)*) => {$(
        impl OptionSpec<$value> {
            $(#[$meta])*
            pub const fn $constructor(name: &'static str, summary: &'static str) -> Self {
                Self {
                    declared: DeclaredOption { name, summary, ty: OptionType::$case, required: false },
                    read: |value, _| match value {
                        OptionValue::$case(value) => Some(value.to_owned()),
                        _ => None,
                    },
                    write: OptionValue::$case,
                }
            }
        }
    )*};
}

plain_options! {
    /// `true` or `false`. The summary is one line of English, for `plugin inspect` and for editors.
    bool Bool bool;
    /// An integer.
    int Int i64;
    /// A number.
    float Float f64;
    /// Any text.
    string String String;
    /// A list of texts.
    string_list StringList Vec<String>;
    /// Texts by name, in the order written.
    string_map StringMap Vec<(String, String)>;
}

impl OptionSpec<&'static str> {
    /// One of some words.
    pub const fn choice(name: &'static str, choices: &'static [&'static str], summary: &'static str) -> Self {
        Self {
            declared: DeclaredOption { name, summary, ty: OptionType::Choice(choices), required: false },
            read: |value, ty| match (value, ty) {
                (OptionValue::String(value), OptionType::Choice(choices)) => {
                    choices.iter().copied().find(|choice| choice == value)
                }
                _ => None,
            },
            write: |choice| OptionValue::String(choice.to_owned()),
        }
    }
}

impl<T> OptionSpec<T> {
    /// Has the host refuse an entry that lacks this option.
    pub const fn required(mut self) -> Self {
        self.declared.required = true;
        self
    }

    pub const fn name(&self) -> &'static str {
        self.declared.name
    }
}

/// The options that the user gave.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options(pub(crate) Vec<(String, OptionValue)>);

impl Options {
    /// Nothing when the user left the option out.
    pub fn get<T>(&self, option: OptionSpec<T>) -> Option<T> {
        let (_, value) = self.0.iter().rfind(|(name, _)| name == option.name())?;
        (option.read)(value, option.declared.ty)
    }

    /// Sets an option, for a test.
    pub fn with<T>(mut self, option: OptionSpec<T>, value: impl Into<T>) -> Self {
        self.0.push((option.name().to_owned(), (option.write)(value.into())));
        self
    }
}
