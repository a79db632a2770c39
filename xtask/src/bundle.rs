//! Keeps the checked-in components in step with their sources.

use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use xtask::shell::{self, command};
use xtask::wasm::{self, Profile, Target};

fn bundle_dir() -> PathBuf {
    shell::root().join("host/sandbox/bundle")
}

/// The folders of `plugins/`, each named for its kind.
pub fn kinds() -> Result<Vec<String>> {
    let entries = std::fs::read_dir(shell::root().join("plugins"))?;
    let mut kinds: Vec<String> =
        entries.flatten().filter_map(|entry| entry.file_name().into_string().ok()).collect();
    kinds.sort();
    Ok(kinds)
}

/// A target sees no rows, so compiling it takes far longer than running it.
fn profile_of(kind: &str) -> Profile {
    if matches!(kind, "csharp" | "golang" | "typescript") { Profile::Small } else { Profile::Optimised }
}

/// Rebuilds the components whose sources changed: all of them, unless some are named.
pub fn update(only: &[String]) -> Result<()> {
    std::fs::create_dir_all(bundle_dir())?;
    let mut records = read_records();
    for kind in stale_kinds()?.into_iter().filter(|kind| only.is_empty() || only.contains(kind)) {
        eprintln!("bundling {kind}");
        let sources = source_hash(&kind)?;
        let component =
            wasm::build(&shell::root().join("plugins").join(&kind), Target::Bare, profile_of(&kind))?;
        check_no_local_paths(&kind, &component)?;
        std::fs::write(bundle_dir().join(format!("{kind}.wasm")), &component)?;
        records.insert(kind, record(&sources, &component));
        let lines: Vec<String> = records.iter().map(|(kind, record)| format!("{kind} {record}\n")).collect();
        std::fs::write(bundle_dir().join("hashes.txt"), lines.concat())?;
    }
    Ok(())
}

/// Fails if a component is not the one recorded for today's sources.
pub fn check() -> Result<()> {
    let stale = stale_kinds()?;
    ensure!(stale.is_empty(), "the bundle is stale for {}; run `cargo xtask bundle`", stale.join(", "));
    Ok(())
}

/// Builds a crate quickly, to `<folder>/<its folder's name>.wasm`.
pub fn build_into(source: &Path, target: Target, profile: Profile, folder: &Path) -> Result<PathBuf> {
    let component = wasm::build(source, target, profile)?;
    std::fs::create_dir_all(folder)?;
    let path =
        folder.join(source.file_name().context("the crate's folder has no name")?).with_extension("wasm");
    // Renamed into place, since a running test may be reading the old one.
    let partial = path.with_extension("partial");
    std::fs::write(&partial, component)?;
    std::fs::rename(partial, &path)?;
    Ok(path)
}

fn stale_kinds() -> Result<Vec<String>> {
    let records = read_records();
    let mut stale = Vec::new();
    for kind in kinds()? {
        let component = std::fs::read(bundle_dir().join(format!("{kind}.wasm"))).unwrap_or_default();
        if records.get(&kind) != Some(&record(&source_hash(&kind)?, &component)) {
            stale.push(kind);
        }
    }
    Ok(stale)
}

fn record(source_hash: &str, component: &[u8]) -> String {
    format!("sources={source_hash} component={:x}", Sha256::digest(component))
}

fn read_records() -> BTreeMap<String, String> {
    let text = std::fs::read_to_string(bundle_dir().join("hashes.txt")).unwrap_or_default();
    text.lines()
        .filter_map(|line| line.split_once(' '))
        .map(|(kind, rest)| (kind.into(), rest.into()))
        .collect()
}

/// Covers the plugin, the SDK, the WIT, the versions of all dependencies, and the build's settings.
fn source_hash(kind: &str) -> Result<String> {
    let root = shell::root();
    let mut hash = Sha256::new();
    for folder in [root.join("plugins").join(kind), root.join("sdk"), root.join("wit")] {
        for file in shell::files_under(&folder)?.iter().filter(|file| !file.starts_with(folder.join("tests")))
        {
            let content = std::fs::read(file)?;
            let name = file.strip_prefix(&root)?.to_string_lossy().replace('\\', "/");
            hash.update(format!("{name} {}\n", content.len()));
            hash.update(content);
        }
    }
    let mut tree = command("cargo");
    tree.args(["tree", "--quiet", "--locked", "--prefix=none", "--edges=normal,no-proc-macro"]);
    tree.args(["--target=wasm32-unknown-unknown", "--package"]).arg(format!("masterbelt-{kind}"));
    let tree = shell::read(tree.env_remove("CARGO_RESOLVER_FEATURE_UNIFICATION"))?;
    // What follows a name and version in brackets is a local path or a repeat mark.
    let dependencies: BTreeSet<&str> = tree.lines().filter_map(|line| line.split(" (").next()).collect();
    hash.update(format!(
        "{dependencies:?} {:?} {} {:?}",
        wasm::RUST_FLAGS,
        wasm::SQLITE_FLAGS,
        wasm::profile_settings(profile_of(kind))
    ));
    Ok(format!("{:x}", hash.finalize()))
}

fn check_no_local_paths(kind: &str, component: &[u8]) -> Result<()> {
    let text = String::from_utf8_lossy(component);
    let folders =
        [std::env::home_dir(), Some(shell::root()), Some(shell::target_dir()), Some("registry/src".into())];
    for folder in folders.into_iter().flatten() {
        ensure!(
            !text.contains(&format!("{}/", folder.display())),
            "{kind}.wasm holds the path {}",
            folder.display()
        );
    }
    Ok(())
}
