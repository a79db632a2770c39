//! The words that Go or the generated code has taken, and how a user's name steps around them.

use masterbelt_sdk::code::{lower_first, upper_first};

/// Words with spaces between them.
#[derive(Clone, Copy)]
pub struct Words(&'static str);

impl Words {
    pub fn iter(self) -> impl Iterator<Item = &'static str> {
        self.0.split(' ')
    }

    pub fn contains(self, name: &str) -> bool {
        self.iter().any(|word| word == name)
    }
}

pub const KEYWORDS: Words = Words(
    "_ break case chan const continue default defer else fallthrough for func go goto if import \
     interface map package range return select struct switch type var",
);

/// What a function's body may mention besides packages, so that no local may hide it.
pub const USED_IN_BODIES: Words = Words(
    "any bool ctx err error false float64 int int16 int32 int64 int8 len new nil panic self string true \
     uint uint16 uint32 uint64 uint8",
);

/// The other predeclared names, those that Go gives a meaning, and the variables of generated functions. A
/// local may have one of these, but no declaration of the package.
pub const USED_IN_THE_PACKAGE: Words = Words(
    "append byte cap clear close comparable complex complex128 complex64 copy delete float32 imag init \
     iota main make max min print println real recover rune uintptr in name part r record row db source",
);

/// The members of every relation.
pub const RELATION_MEMBERS: Words = Words(
    "Any Count FindBy FirstOrDefault Iter OrderBy Plan Skip Take ThenBy ToSlice Where executor \
     stages",
);

/// Methods to which Go gives a signature that no Masterbelt method can have, and which `go vet` checks.
pub const STANDARD_METHODS: Words = Words(
    "GobDecode GobEncode MarshalJSON MarshalXML ReadByte ReadRune UnmarshalJSON UnmarshalXML UnreadByte \
     UnreadRune WriteByte",
);

pub fn escape(name: &str) -> String {
    format!("{name}_")
}

/// An underscore has no capital, so it gets one in front, as in Go's other generators.
pub fn exported(name: &str) -> String {
    if name.starts_with('_') { format!("X{name}") } else { upper_first(name) }
}

pub fn visible(name: &str, public: bool) -> String {
    if public { exported(name) } else { outside_helpers(&lower_first(name)) }
}

/// The helpers' names all start with `masterbelt`.
pub fn outside_helpers(name: &str) -> String {
    if name.starts_with("masterbelt") { format!("_{name}") } else { name.to_owned() }
}

pub fn is_package_name(name: &str) -> bool {
    let is_letter = |c: char| c == '_' || c.is_ascii_alphabetic() || (c.is_alphabetic() && !c.is_numeric());
    name.starts_with(is_letter)
        && name.chars().all(|c| is_letter(c) || c.is_ascii_digit())
        && !KEYWORDS.contains(name)
}
