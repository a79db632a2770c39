//! Runs the conformance cases against the host and against plugins.
