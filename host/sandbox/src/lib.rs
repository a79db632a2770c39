//! Runs plugins in wasmtime, within limits.
