//! Drives the `masterbelt` binary as a user does.

#[cfg(target_os = "linux")]
mod address_space;
mod catalogs;
mod commands;
mod conformance;
mod exports;
mod extremes;
mod formatting;
mod frozen_plugins;
mod gems;
mod language_server;
mod linting;
mod outputs;
mod plugin_commands;
#[cfg(target_os = "linux")]
mod progress;
mod sandbox;
mod starting;
mod support;
mod tables;
mod warnings;
mod watching;
