//! Drives the `masterbelt` binary as a user does.

mod commands;
mod conformance;
mod conformance_codes;
mod exports;
mod exports_conformance;
mod exports_indexes;
mod exports_random;
mod extremes;
mod formatting;
mod frozen_plugins;
mod language_server;
mod linting;
mod outputs;
mod plugin_commands;
mod real_data;
mod sandbox;
mod starting;
mod support;
mod tables_odd_files;
mod tables_round_trip;
mod watching;
