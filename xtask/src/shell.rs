//! Runs programs, installs missing ones, and knows where things are kept.

use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Once;

/// The checkout.
pub fn root() -> PathBuf {
    // Read at run time, since checkouts that share a target directory also share this binary.
    let here = std::env::current_dir().unwrap_or_default();
    let found = here.ancestors().find(|folder| folder.join("xtask/Cargo.toml").is_file());
    found.map_or_else(|| Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), Path::to_path_buf)
}

pub fn target_dir() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

/// A folder for downloaded tools, outside the checkout. It is made if need be.
pub fn tools_dir(name: &str) -> Result<PathBuf> {
    let cache = match std::env::var_os("XDG_CACHE_HOME") {
        Some(cache) => PathBuf::from(cache),
        None => std::env::home_dir().context("there is no home directory")?.join(".cache"),
    };
    let folder = cache.join("masterbelt-tools").join(name);
    std::fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
    Ok(folder)
}

/// A command that starts in the checkout.
pub fn command(program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(program);
    command.current_dir(root());
    // `cargo run` sets these for xtask itself. Build scripts that watch them would run again and again.
    for (name, _) in std::env::vars_os() {
        if name
            .to_str()
            .is_some_and(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_"))
        {
            command.env_remove(name);
        }
    }
    command
}

pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {:?}", command.get_program()))?;
    ensure!(status.success(), "`{}` failed ({status})", spelled(command));
    Ok(())
}

/// Runs a command and returns its standard output.
pub fn read(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start {:?}", command.get_program()))?;
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    ensure!(output.status.success(), "`{}` failed ({})\n{text}", spelled(command), output.status);
    Ok(text)
}

fn spelled(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ")
}

/// Where a program is on the `PATH`.
pub fn find_program(name: &str) -> Option<PathBuf> {
    let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
    std::env::split_paths(&std::env::var_os("PATH")?)
        .map(|folder| folder.join(&file))
        .find(|path| path.is_file())
}

/// Installs the Debian packages unless `program` is there already.
pub fn require_program(program: &str, packages: &[&str]) -> Result<PathBuf> {
    if find_program(program).is_none() {
        install_packages(packages).with_context(|| format!("`{program}` is needed"))?;
    }
    find_program(program)
        .with_context(|| format!("`{program}` is still missing after installing {packages:?}"))
}

/// Installs those of the Debian packages that are missing.
pub fn install_packages(packages: &[&str]) -> Result<()> {
    if find_program("apt-get").is_none() {
        bail!("there is no apt-get; install this system's equivalent of: {}", packages.join(" "));
    }
    let installed = |package: &str| {
        let status =
            command("dpkg-query").args(["--show", "--showformat=${db:Status-Status}", package]).output();
        status.is_ok_and(|output| output.stdout == b"installed")
    };
    let missing: Vec<&str> = packages.iter().copied().filter(|package| !installed(package)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let is_root = read(command("id").arg("-u"))?.trim() == "0";
    let apt = || {
        let mut apt = command(if is_root { "env" } else { "sudo" });
        apt.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-o", "DPkg::Lock::Timeout=300"]);
        apt
    };
    static UPDATE: Once = Once::new();
    let mut updated = Ok(());
    UPDATE.call_once(|| updated = run(apt().arg("update")));
    updated?;
    eprintln!("installing {}", missing.join(" "));
    run(apt().args(["install", "--yes", "--no-install-recommends"]).args(missing).stdout(Stdio::null()))
}

/// Every file under a folder, in sorted order.
pub fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))? {
        let path = entry?.path();
        if path.is_dir() { files.extend(files_under(&path)?) } else { files.push(path) }
    }
    files.sort();
    Ok(files)
}

/// Copies a folder's files into another, which is made if need be.
pub fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    for file in files_under(from)? {
        let copy = to.join(file.strip_prefix(from)?);
        std::fs::create_dir_all(copy.parent().context("a file has a folder")?)?;
        // Not `fs::copy`, which would carry over a read-only mode.
        std::fs::write(copy, std::fs::read(file)?)?;
    }
    Ok(())
}

/// Runs clippy and the native tests of a crate that is outside the workspace.
pub fn check_outside_crate(folder: &Path) -> Result<()> {
    for arguments in [&["clippy", "--all-targets", "--", "--deny=warnings"][..], &["test"]] {
        let mut cargo = command("cargo");
        cargo.current_dir(folder).env("CARGO_TARGET_DIR", target_dir().join("outside"));
        read(cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_TERM_QUIET", "true").args(arguments))?;
    }
    Ok(())
}
