//! Drives the `masterbelt` binary as a user does.

mod commands;
mod conformance;
mod conformance_codes;
mod formatting;
mod outputs;
mod real_data;
mod sandbox;
mod support;
mod tables_odd_files;
mod tables_round_trip;
mod watching;
