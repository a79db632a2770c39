//! The Go target.
