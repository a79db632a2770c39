//! The typed options of sources, exporters and targets.

use std::collections::BTreeMap;

/// An option that a plugin or the host declares.
#[derive(Debug, Clone, PartialEq)]
pub struct OptionSpec {
    pub name: String,
    pub ty: OptionType,
    pub required: bool,
    pub summary: String,
}

#[derive(Debug, Clone, PartialEq)]
pub enum OptionType {
    Bool,
    Int,
    Float,
    String,
    /// One of these strings.
    Choice(Vec<String>),
    StringList,
    StringMap,
}

/// Spelled as the language spells types.
impl std::fmt::Display for OptionType {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Bool => out.write_str("bool"),
            Self::Int => out.write_str("int"),
            Self::Float => out.write_str("float"),
            Self::String => out.write_str("string"),
            Self::Choice(choices) => write!(out, "\"{}\"", choices.join("\" | \"")),
            Self::StringList => out.write_str("list<string>"),
            Self::StringMap => out.write_str("map<string, string>"),
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum OptionValue {
    Bool(bool),
    Int(i64),
    Float(f64),
    String(String),
    StringList(Vec<String>),
    StringMap(Vec<(String, String)>),
}

pub type Options = BTreeMap<String, OptionValue>;
