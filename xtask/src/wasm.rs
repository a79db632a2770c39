//! Builds a Rust crate into a WebAssembly component.

use crate::shell::{self, command};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Debian's second Rust, which builds the standard library from source where rustup has no target.
const DEBIAN_RUST: [&str; 7] =
    ["rustc-web", "cargo-web", "rust-web-src", "clang-22", "lld-22", "llvm-22", "wasi-libc"];

/// Targets recurse over trees some 2,000 deep, which the default stack of 1 MiB cannot hold.
pub const RUST_FLAGS: [&str; 2] = ["-Ctarget-feature=+simd128", "-Clink-arg=-zstack-size=8388608"];

/// The exporter only creates and fills tables, and each part of SQLite left in is compiled on first use.
pub const SQLITE_FLAGS: &str = "-USQLITE_ENABLE_FTS5 -USQLITE_ENABLE_RTREE -USQLITE_ENABLE_DBSTAT_VTAB \
    -USQLITE_ENABLE_SESSION -USQLITE_ENABLE_PREUPDATE_HOOK -USQLITE_ENABLE_MATH_FUNCTIONS \
    -USQLITE_ENABLE_API_ARMOR -DSQLITE_OMIT_JSON -DSQLITE_OMIT_INTEGRITY_CHECK \
    -DSQLITE_OMIT_PROGRESS_CALLBACK -DSQLITE_OMIT_TRACE -DSQLITE_UNTESTABLE -DSQLITE_DEFAULT_MEMSTATUS=0";

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
    /// Imports nothing outside our WIT, as the bundled plugins do.
    Bare,
    /// What other people's plugins are usually built for.
    Wasip2,
}

impl Target {
    fn triple(self) -> &'static str {
        match self {
            Self::Bare => "wasm32-unknown-unknown",
            Self::Wasip2 => "wasm32-wasip2",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Quick,
    Optimised,
    /// Slower to run than `Optimised`, but quicker for the host to compile on first use.
    Small,
}

/// Builds the library in a crate's folder, inside the workspace or not, and returns the component.
pub fn build(folder: &Path, target: Target, profile: Profile) -> Result<Vec<u8>> {
    let mut cargo = cargo_for(target)?;
    cargo.args(["--quiet", "--lib", "--crate-type=cdylib", "--message-format=json-render-diagnostics"]);
    cargo.arg("--manifest-path").arg(folder.join("Cargo.toml"));
    cargo.arg("--target-dir").arg(shell::target_dir().join("guests"));
    // Given here, not in a manifest, so that crates outside the workspace share the built libraries.
    let (name, settings) = profile_settings(profile);
    cargo.args(["--profile", name]);
    for setting in settings {
        cargo.arg(format!("--config=profile.{name}.{setting}"));
    }
    let messages = shell::read(&mut cargo)?;
    let module = messages.lines().rev().find_map(wasm_artifact).context("cargo built no .wasm file")?;
    let bytes = std::fs::read(module)?;
    match target {
        Target::Wasip2 => Ok(bytes),
        Target::Bare => wit_component::ComponentEncoder::default().validate(true).module(&bytes)?.encode(),
    }
}

pub fn profile_settings(profile: Profile) -> (&'static str, Vec<&'static str>) {
    let (name, own): (_, &[&str]) = match profile {
        Profile::Quick => ("plugin-dev", &["opt-level=1", "incremental=true"]),
        Profile::Optimised => ("plugin", &["lto=true", "codegen-units=1"]),
        Profile::Small => ("plugin-small", &["lto=true", "codegen-units=1", "opt-level='s'"]),
    };
    (name, [&["inherits='release'", "panic='abort'", "strip=true"], own].concat())
}

fn wasm_artifact(message: &str) -> Option<PathBuf> {
    let message: serde_json::Value = serde_json::from_str(message).ok()?;
    let mut files = message["filenames"].as_array()?.iter().filter_map(|file| file.as_str());
    files.find(|file| file.ends_with(".wasm")).map(PathBuf::from)
}

/// Installs what building for both targets needs.
pub fn set_up() -> Result<()> {
    if !(rustup_has(Target::Bare)? && rustup_has(Target::Wasip2)?) {
        shell::install_packages(&DEBIAN_RUST)
            .context("or run `rustup target add wasm32-unknown-unknown wasm32-wasip2`")?;
    }
    if llvm_tool("clang").is_none() || llvm_tool("llvm-ar").is_none() {
        shell::install_packages(&["clang", "llvm"]).context("SQLite is built with clang")?;
    }
    Ok(())
}

fn sysroot(rustc: &str) -> Result<PathBuf> {
    Ok(shell::read(command(rustc).args(["--print", "sysroot"]))?.trim().into())
}

fn rustup_has(target: Target) -> Result<bool> {
    Ok(sysroot("rustc")?.join("lib/rustlib").join(target.triple()).is_dir())
}

fn llvm_tool(name: &str) -> Option<PathBuf> {
    shell::find_program(&format!("{name}-22")).or_else(|| shell::find_program(name))
}

/// `cargo rustc`, with the toolchain and flags for a target.
fn cargo_for(target: Target) -> Result<Command> {
    set_up()?;
    let remaps = path_remaps()?;
    let mut flags: Vec<String> = RUST_FLAGS.map(String::from).into();
    flags.extend(remaps.iter().map(|remap| format!("--remap-path-prefix={remap}")));
    let mut cargo = if rustup_has(target)? {
        let mut cargo = command("cargo");
        cargo.arg("rustc");
        cargo
    } else {
        debian_cargo(target, &mut flags)?
    };
    cargo.args(["--target", target.triple()]);
    cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\u{1f}"));
    // A guest must not get the features that host crates ask for.
    cargo.env_remove("CARGO_RESOLVER_FEATURE_UNIFICATION");
    let triple = target.triple().replace('-', "_");
    let c_flags: Vec<String> = remaps.iter().map(|remap| format!("-ffile-prefix-map={remap}")).collect();
    cargo.env(format!("CFLAGS_{triple}"), c_flags.join(" ") + " -mbulk-memory");
    cargo.env("SQLITE_WASM_RS_FLAGS", SQLITE_FLAGS);
    cargo.envs(llvm_tool("clang").map(|tool| (format!("CC_{triple}"), tool)));
    cargo.envs(llvm_tool("llvm-ar").map(|tool| (format!("AR_{triple}"), tool)));
    Ok(cargo)
}

fn debian_cargo(target: Target, flags: &mut Vec<String>) -> Result<Command> {
    let mut cargo = command("/usr/bin/cargo");
    cargo
        .args(["rustc", "-Zbuild-std=std,panic_abort"])
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTC", "/usr/bin/rustc");
    cargo.env_remove("LD_LIBRARY_PATH");
    match target {
        Target::Bare => flags.push("-Clinker=wasm-ld-22".into()),
        Target::Wasip2 => {
            let host = shell::read(command("rustc").args(["--print", "host-tuple"]))?;
            let linker =
                sysroot("rustc")?.join("lib/rustlib").join(host.trim()).join("bin/wasm-component-ld");
            flags.push(format!("-Clinker={}", linker.display()));
            flags.extend(["-Clink-self-contained=no", "-L/usr/lib/wasm32-wasi"].map(String::from));
            flags.push("-Clink-arg=--wasm-ld-path=/usr/bin/wasm-ld-22".into());
        }
    }
    Ok(cargo)
}

/// `FROM=TO` pairs that keep this machine's folders out of panic messages. Later ones win.
fn path_remaps() -> Result<Vec<String>> {
    let home = std::env::home_dir().context("there is no home directory")?;
    let cargo_home = std::env::var_os("CARGO_HOME").map_or_else(|| home.join(".cargo"), PathBuf::from);
    let mut remaps = vec![(home, "home"), (sysroot("rustc")?, "rust"), (shell::root(), "masterbelt")];
    remaps.extend([("/usr/lib/rustlib/src/rust".into(), "rust"), (shell::target_dir(), "target")]);
    let mut registries: Vec<PathBuf> = std::fs::read_dir(cargo_home.join("registry/src"))
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .collect();
    registries.sort();
    remaps.extend(registries.into_iter().map(|registry| (registry, "crates")));
    Ok(remaps.into_iter().map(|(from, to)| format!("{}={to}", from.display())).collect())
}
