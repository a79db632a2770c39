//! The shape and order of the JSON export, for it and for formats that follow it.
//!
//! A product is an object with its fields in order of name. A map is an object with its keys as text, in
//! order of that text. A list is an array, an enum is its number, and a union is its member's value.

mod ambiguity;
mod json;
mod layout;
mod shape;

pub use ambiguity::{
    AmbiguousUnion, AmbiguousValue, ambiguous_union, ambiguous_unions, refuse_ambiguous_values,
};
pub use json::Json;
pub use layout::{Encoder, Layout};
pub use shape::Shape;

/// How a format writes numbers, which decides what a reader can tell apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Numbers {
    /// As in JSON: integers and floats look alike, and integers from 2^53 on are quoted.
    Untyped,
    /// As in MessagePack: integers and floats differ, and no integer is quoted.
    Typed,
}
