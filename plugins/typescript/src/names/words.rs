//! The words that a declaration cannot be called.

use masterbelt_sdk::code::NameScope;

/// What a module reserves, what CommonJS output would, and the generator's own parameters.
const KEYWORDS: &str = "arguments await break case catch class const continue debugger default delete do else \
    enum eval export exports extends false finally for function globalThis if implements import in instanceof \
    interface let new null package private protected public require return static super switch this throw true \
    try typeof undefined var void while with yield __esModule data signal _data _signal";

const TYPE_KEYWORDS: &str = "any as asserts bigint boolean infer intrinsic keyof never number object readonly \
    string symbol type unique unknown";

/// What a relation has of its own. One with a `then` would pass for a promise.
const RELATION_MEMBERS: &str = "constructor __proto__ then plan fields withPlan recordsIn where orderBy thenBy \
    skip take toArray firstOrDefault count any findBy";

/// The standard library's names in generated modules.
pub const GLOBALS: [&str; 11] = [
    "AbortSignal",
    "Array",
    "BigInt",
    "Error",
    "Map",
    "Number",
    "Object",
    "Promise",
    "Readonly",
    "ReadonlyMap",
    "Record",
];

/// A scope in which only the keywords are taken.
pub fn scope() -> NameScope {
    NameScope::new(&KEYWORDS.split(' ').collect::<Vec<_>>(), |word| format!("{word}_"))
}

pub fn type_name(keywords: &NameScope, name: &str) -> String {
    escaped_among(TYPE_KEYWORDS, &keywords.escaped(name))
}

pub fn relation_member(name: &str) -> String {
    escaped_among(RELATION_MEMBERS, name)
}

fn escaped_among(words: &str, name: &str) -> String {
    if words.split(' ').any(|word| word == name) { format!("{name}_") } else { name.to_owned() }
}
