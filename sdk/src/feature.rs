//! The features that a target or an exporter lists in its [`Description`](crate::Description).
//!
//! A plugin names each one that it handles, so that the host can refuse a program that needs more instead of
//! letting the plugin fail on it. Bools, integers and strings need no feature. A target needs the features
//! of the reachable code, and an exporter those of the masters' fields.
//!
//! # Built-in methods
//!
//! Each is a feature of its own, named for its receiver and itself: `string.startsWith`. So a plugin is never sent
//! one that is newer than it is. Code that calls one which the plugin does not list is left out of its program, or
//! if a target would have to emit that code, the program is refused.

/// The type `float`.
pub const FLOAT: &str = "float";
/// Enums.
pub const ENUMS: &str = "enums";
/// The type `null`, or a union with it.
pub const NULLABLE: &str = "nullable";
/// A union with two or more members other than `null`.
pub const UNIONS: &str = "unions";
/// Lists.
pub const LISTS: &str = "lists";
/// Maps.
pub const MAPS: &str = "maps";
/// A product other than a master's own record.
pub const PRODUCTS: &str = "products";
/// A type with type parameters.
pub const GENERICS: &str = "generics";
/// Functions. This and those below concern targets only.
pub const FUNCTIONS: &str = "functions";
/// Methods of products.
pub const METHODS: &str = "methods";
/// Function literals, and functions as values.
pub const FUNCTION_VALUES: &str = "function-values";
/// The `match` statement.
pub const MATCH: &str = "match";
/// `asyncable`, `cancellable` or `failable`.
pub const EFFECTS: &str = "effects";
/// Masters.
pub const MASTERS: &str = "masters";
/// `ref` fields.
pub const REFERENCES: &str = "references";
/// `select` sections.
pub const PROJECTIONS: &str = "projections";
/// Scopes.
pub const SCOPES: &str = "scopes";
/// Every built-in method, present or future, for a plugin that need not know what one computes.
pub const ANY_BUILT_IN: &str = "any-built-in";
