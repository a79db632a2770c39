//! Builds the release archive, and tries both ways of installing.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use xtask::shell::{self, command};

/// Packs the binary, the manual and the plugin contract, then unpacks them elsewhere and tries the binary.
pub fn archive() -> Result<PathBuf> {
    crate::bundle::check()?;
    let binary = crate::checks::release_binary("masterbelt")?;
    let host = shell::read(command("rustc").args(["--print", "host-tuple"]))?;
    let name = format!("masterbelt-{}-{}", env!("CARGO_PKG_VERSION"), host.trim());
    let program = binary.file_name().context("the binary has no name")?;

    let staging = tempfile::tempdir()?;
    let folder = staging.path().join(&name);
    for part in ["docs", "spec", "wit"] {
        shell::copy_folder(&shell::root().join(part), &folder.join(part))?;
    }
    std::fs::copy(shell::root().join("README.md"), folder.join("README.md"))?;
    std::fs::copy(&binary, folder.join(program))?;
    let archive = shell::target_dir().join(format!("{name}.tar.gz"));
    shell::run(command("tar").arg("-czf").arg(&archive).arg("-C").arg(staging.path()).arg(&name))?;

    let unpacked = tempfile::tempdir()?;
    shell::run(command("tar").arg("-xzf").arg(&archive).arg("-C").arg(unpacked.path()))?;
    try_out(&unpacked.path().join(name).join(program))?;
    Ok(archive)
}

/// Installs the last commit as a user would from git, and tries the binary.
pub fn try_install() -> Result<()> {
    let root = tempfile::tempdir()?;
    let mut cargo = command("cargo");
    cargo.current_dir(root.path()).args(["install", "--locked", "masterbelt", "--git"]);
    // With a shared target directory, cargo would install the checkout's binary without building the commit.
    cargo
        .arg(format!("file://{}", shell::root().display()))
        .arg("--target-dir")
        .arg(root.path().join("target"));
    shell::run(cargo.arg("--root").arg(root.path()))?;
    try_out(&root.path().join("bin").join(format!("masterbelt{}", std::env::consts::EXE_SUFFIX)))
}

/// Runs it in an empty folder, with an empty environment.
fn try_out(binary: &Path) -> Result<()> {
    let project = tempfile::tempdir()?;
    let run = |arguments: &[&str]| {
        let mut masterbelt = command(binary);
        masterbelt
            .current_dir(project.path())
            .env_clear()
            .env("MASTERBELT_CACHE_DIR", project.path().join("cache"));
        shell::read(masterbelt.args(arguments))
    };
    run(&["init"])?;
    run(&["build"])?;
    let export = std::fs::read_to_string(project.path().join("out/masterdata.json"))?;
    ensure!(export.contains("Reed Bow"), "the export lacks a row:\n{export}");
    for subject in crate::bundle::kinds()?.iter().map(String::as_str).chain(["--host"]) {
        let report = run(&["conformance", "--quiet", subject])?;
        let summary = report.lines().rfind(|line| line.starts_with("test result")).unwrap_or_default();
        ensure!(
            summary.contains("ok. ") && !summary.contains("ok. 0 "),
            "no case ran for {subject}:\n{report}"
        );
        println!("{subject}: {summary}");
    }
    Ok(())
}
