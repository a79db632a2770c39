//! Typed master data for games.

fn main() {}
