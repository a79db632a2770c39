//! All that must pass before a change lands.

use crate::{bundle, extism, languages};
use anyhow::Result;
use std::path::PathBuf;
use std::time::Instant;
use xtask::shell::{self, command};
use xtask::wasm::{self, Profile, Target};

pub fn set_up() -> Result<()> {
    for (program, component) in [("cargo-fmt", "rustfmt"), ("cargo-clippy", "clippy")] {
        if !command(program).arg("--version").output().is_ok_and(|output| output.status.success()) {
            shell::run(command("rustup").args(["component", "add", component]))?;
        }
    }
    wasm::set_up()?;
    shell::require_program("soffice", &["libreoffice-calc"])?;
    extism::set_up()?;
    languages::all().iter().try_for_each(|language| language.set_up())
}

pub fn lint() -> Result<()> {
    shell::run(command("cargo").args(["fmt", "--all", "--check"]))?;
    let clippy = ["clippy", "--locked", "--workspace", "--all-targets", "--", "--deny=warnings"];
    shell::run(command("cargo").args(clippy))?;
    lint_fuzzers()?;
    languages::all().iter().try_for_each(|language| language.lint())
}

/// They are outside the workspace.
fn lint_fuzzers() -> Result<()> {
    let cargo = || {
        let mut cargo = command("cargo");
        cargo
            .current_dir(shell::root().join("fuzz"))
            .env("CARGO_TARGET_DIR", shell::target_dir().join("fuzz"));
        // Nothing is linked, so libFuzzer need not be compiled.
        cargo.env("CUSTOM_LIBFUZZER_PATH", "/nowhere/libfuzzer.a");
        cargo
    };
    shell::run(cargo().args(["fmt", "--check"]))?;
    shell::run(cargo().args(["clippy", "--quiet", "--locked", "--", "--deny=warnings"]))
}

pub fn test() -> Result<()> {
    step("set-up", set_up)?;
    step("stale bundle", bundle::check)?;
    step("lints", lint)?;
    step("plugins build from source", build_plugins)?;
    step("Rust tests", || {
        shell::run(command("cargo").args(["test", "--locked", "--workspace", "--no-fail-fast"]))
    })?;
    for language in languages::all() {
        step(language.name(), || language.test(&debug_binary()))?;
    }
    step("Extism", extism::test)
}

/// The binary that `cargo test` and `cargo build` leave.
pub fn debug_binary() -> PathBuf {
    shell::target_dir().join("debug").join(format!("masterbelt{}", std::env::consts::EXE_SUFFIX))
}

/// Builds a package's binary with optimisations.
pub fn release_binary(package: &str) -> Result<PathBuf> {
    shell::run(command("cargo").args(["build", "--quiet", "--locked", "--release", "--package", package]))?;
    Ok(shell::target_dir().join("release").join(format!("{package}{}", std::env::consts::EXE_SUFFIX)))
}

fn build_plugins() -> Result<()> {
    let build =
        |kind: &String| wasm::build(&shell::root().join("plugins").join(kind), Target::Bare, Profile::Quick);
    bundle::kinds()?.iter().try_for_each(|kind| build(kind).map(drop))
}

fn step(name: &str, work: impl FnOnce() -> Result<()>) -> Result<()> {
    eprintln!("== {name}");
    let start = Instant::now();
    work()?;
    eprintln!("== {name}: done in {} s", start.elapsed().as_secs());
    Ok(())
}
