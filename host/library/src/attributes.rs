//! The table of attributes. `docs/architecture.md` says how to add one.

use crate::Sort;
use std::ops::RangeInclusive;

pub const LABEL: &str = "label";

pub static ATTRIBUTES: &[AttributeSpec] = &[AttributeSpec {
    name: LABEL,
    holders: &[Holder::Variant],
    argument: ("spelling", Sort::String),
    count: 1..=usize::MAX,
    help: "Other ways to write the variant in a cell.",
}];

/// An attribute that the host gives a meaning.
#[derive(Debug)]
pub struct AttributeSpec {
    /// Without the `@`. It has no dot, since those with one belong to plugins.
    pub name: &'static str,
    pub holders: &'static [Holder],
    /// The name and the sort of each of its arguments, which are constants.
    pub argument: (&'static str, Sort),
    /// How many it takes.
    pub count: RangeInclusive<usize>,
    pub help: &'static str,
}

/// What an attribute can stand before.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    Master,
    /// A `type` or an `enum`.
    Type,
    Constant,
    /// A method too.
    Function,
    Field,
    Variant,
}

impl Holder {
    pub const ALL: [Self; 6] =
        [Self::Master, Self::Type, Self::Constant, Self::Function, Self::Field, Self::Variant];

    pub fn name(self) -> &'static str {
        match self {
            Self::Master => "master",
            Self::Type => "type",
            Self::Constant => "const",
            Self::Function => "fn",
            Self::Field => "field",
            Self::Variant => "variant",
        }
    }

    /// Such as `master, field`.
    pub fn listed(holders: &[Self]) -> String {
        holders.iter().map(|holder| holder.name()).collect::<Vec<_>>().join(", ")
    }
}

impl AttributeSpec {
    pub fn named(name: &str) -> Option<&'static Self> {
        ATTRIBUTES.iter().find(|attribute| attribute.name == name)
    }

    /// Such as `@label(spelling: string, …)`.
    pub fn signature(&self) -> String {
        let (name, (argument, sort)) = (self.name, self.argument);
        match *self.count.end() {
            0 => format!("@{name}"),
            most => format!("@{name}({argument}: {}{})", sort.spelling(), if most > 1 { ", …" } else { "" }),
        }
    }
}
