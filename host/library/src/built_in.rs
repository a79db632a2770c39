//! What a row of the table of built-in methods holds.

use crate::{BUILT_INS, Pattern};

/// The type of a receiver, a parameter or a result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Bool,
    Int,
    String,
    /// A string that holds a regular expression. The checker tries a literal one.
    Pattern,
    Strings,
}

impl Sort {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Bool => "bool",
            Self::Int => "int",
            Self::String | Self::Pattern => "string",
            Self::Strings => "list<string>",
        }
    }
}

/// A method that has no effects and gives one result everywhere.
pub struct BuiltIn {
    /// Such as `string.trim`. It is also the feature that a plugin lists for it.
    pub name: &'static str,
    pub parameters: &'static [(&'static str, Sort)],
    pub result: Sort,
    pub help: &'static str,
    /// Whether targets have it. Otherwise only rules and filters can call it.
    pub is_generated: bool,
    /// None if the arguments are not of the stated sorts.
    pub run: for<'a> fn(Arguments<'a>) -> Option<Answer<'a>>,
}

impl BuiltIn {
    /// The methods of a receiver, such as `string`, in the table's order.
    pub fn of(receiver: &str) -> impl Iterator<Item = &'static Self> {
        BUILT_INS.iter().filter(move |built_in| built_in.receiver() == receiver)
    }

    pub fn receiver(&self) -> &'static str {
        self.name.split_once('.').map_or("", |(receiver, _)| receiver)
    }

    pub fn method(&self) -> &'static str {
        self.name.split_once('.').map_or(self.name, |(_, method)| method)
    }

    /// Such as `slice(start: int, end: int): string`.
    pub fn signature(&self) -> String {
        let parameters: Vec<_> =
            self.parameters.iter().map(|(name, sort)| format!("{name}: {}", sort.spelling())).collect();
        format!("{}({}): {}", self.method(), parameters.join(", "), self.result.spelling())
    }
}

impl PartialEq for BuiltIn {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl std::fmt::Debug for BuiltIn {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.name)
    }
}

/// A value that the evaluator passes in.
#[derive(Clone, Copy)]
pub enum Argument<'a> {
    Int(i64),
    Text(&'a str),
    Pattern(&'a Pattern),
}

/// The receiver, at position zero, and the arguments after it.
#[derive(Clone, Copy)]
pub struct Arguments<'a>(pub &'a [Argument<'a>]);

impl<'a> Arguments<'a> {
    pub(crate) fn text(self, position: usize) -> Option<&'a str> {
        if let Argument::Text(text) = *self.0.get(position)? { Some(text) } else { None }
    }

    pub(crate) fn int(self, position: usize) -> Option<i64> {
        if let Argument::Int(int) = *self.0.get(position)? { Some(int) } else { None }
    }

    pub(crate) fn pattern(self, position: usize) -> Option<&'a Pattern> {
        if let Argument::Pattern(pattern) = *self.0.get(position)? { Some(pattern) } else { None }
    }
}

/// A result, from which the evaluator builds a value within its limits.
pub enum Answer<'a> {
    Bool(bool),
    Text(&'a str),
    Texts(Box<dyn Iterator<Item = &'a str> + 'a>),
}
