//! The bounds that keep checking quick, and what it produces small, on any input.

/// Modules in one chain of imports.
pub const IMPORT_DEPTH: usize = 1024;
/// Expressions, statements, types and declarations that wait for one another.
pub const DEPENDENCY_DEPTH: usize = 4096;
/// Levels of one type.
pub const TYPE_DEPTH: u32 = 256;
/// Parts of a type as a target spells it, where a product is just its name.
pub const SPELLED_TYPE_PARTS: u32 = 2048;
/// Parts of a type with the fields of every product counted.
pub const EXPANDED_TYPE_PARTS: u32 = 65_536;
/// Distinct types in a project.
pub const TYPES: usize = 200_000;
/// Fields of a product or of a key, with refs expanded.
pub const FIELDS: usize = 16_384;
/// Copies of generic products, one for each list of type arguments.
pub const INSTANCES: usize = 4096;
/// Passes over a project while the effects of function values are still growing.
pub const EFFECT_PASSES: usize = 16;
/// Comparisons of patterns in one `match`.
pub const MATCH_STEPS: usize = 10_000_000;
/// The alternatives that unions inside one product pattern multiply out to.
pub const PATTERN_ALTERNATIVES: usize = 256;
/// Past this many diagnostics, no more names are suggested: each suggestion reads every name in scope.
pub const SUGGESTIONS: usize = 200;
/// Bytes of a type or a list of names in a message.
pub const PRINTED_LENGTH: usize = 160;
/// The values, and the names of constants, in one argument of an attribute.
pub const ATTRIBUTE_PARTS: usize = 4096;
