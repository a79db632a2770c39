//! Sets up toolchains, builds the bundle, and runs the checks.

fn main() {}
