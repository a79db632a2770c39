//! Lints and tests the `extism` feature, which needs a later Rust than the rest of the project.

use anyhow::{Context, Result};
use std::process::Command;
use xtask::shell::{self, command};

const EXAMPLE: &str = "examples/extism-go";
/// Of Rust 1.
const LEAST_MINOR_VERSION: u32 = 96;

pub fn set_up() -> Result<()> {
    shell::require_program("go", &["golang-go"])?;
    if !rust_is_recent()? {
        shell::install_packages(&["rustc-web", "cargo-web", "rust-web-clippy"])
            .with_context(|| format!("or update Rust to 1.{LEAST_MINOR_VERSION}"))?;
    }
    Ok(())
}

pub fn test() -> Result<()> {
    set_up()?;
    let mut vet = command("go");
    vet.args(["vet", "."]).env("GOOS", "wasip1").env("GOARCH", "wasm");
    shell::run(vet.current_dir(shell::root().join(EXAMPLE)))?;
    let unformatted = shell::read(command("gofmt").args(["-l", EXAMPLE]))?;
    anyhow::ensure!(unformatted.is_empty(), "run gofmt on {unformatted}");

    let mut cargo = cargo_with_clippy()?;
    cargo.args(["test", "--locked", "--package=masterbelt-sandbox", "--features=extism", "--lib"]);
    cargo.arg("--target-dir").arg(shell::target_dir().join("extism"));
    cargo.arg("--profile=extism-tests");
    shell::run(cargo.args(["--", "extism::"]))
}

/// Clippy is the compiler of the tests, which saves going through the dependencies twice.
fn cargo_with_clippy() -> Result<Command> {
    let folder = if rust_is_recent()? { "" } else { "/usr/bin/" };
    let mut cargo = command(format!("{folder}cargo"));
    cargo
        .env("RUSTC", format!("{folder}rustc"))
        .env("RUSTC_WORKSPACE_WRAPPER", format!("{folder}clippy-driver"));
    // This is how `cargo clippy` passes arguments on.
    cargo.env("CLIPPY_ARGS", "--no-deps__CLIPPY_HACKERY__--deny=warnings__CLIPPY_HACKERY__");
    cargo.env_remove("LD_LIBRARY_PATH").env_remove("CARGO_RESOLVER_FEATURE_UNIFICATION");
    if !folder.is_empty() {
        // They would lead Debian's Clippy to rustup's standard library.
        cargo.env_remove("RUSTUP_HOME").env_remove("RUSTUP_TOOLCHAIN");
    }
    Ok(cargo)
}

fn rust_is_recent() -> Result<bool> {
    let version = shell::read(command("rustc").arg("--version"))?;
    let minor: u32 =
        version.split('.').nth(1).and_then(|minor| minor.parse().ok()).context("rustc has no version")?;
    Ok(minor >= LEAST_MINOR_VERSION)
}
