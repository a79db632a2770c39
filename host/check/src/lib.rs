//! Modules, names, types and lowering.
