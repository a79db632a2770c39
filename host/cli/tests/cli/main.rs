//! Drives the `masterbelt` binary as a user does.

mod commands;
mod conformance;
mod conformance_codes;
mod formatting;
mod outputs;
mod real_data;
mod support;
mod watching;
