//! Embeds every `bundle/<kind>.wasm`, with its hash, so that the host names no kind and hashes none.

use sha2::{Digest, Sha256};
use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let folder = |variable| PathBuf::from(env::var_os(variable).unwrap_or_default());
    println!("cargo::rerun-if-changed=bundle");
    let entries = fs::read_dir(folder("CARGO_MANIFEST_DIR").join("bundle")).into_iter().flatten();
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "wasm"));
    paths.sort();

    let mut list = String::new();
    for path in paths {
        let kind = path.file_stem().unwrap_or_default().to_string_lossy();
        let sha256 = format!("{:x}", Sha256::digest(fs::read(&path)?));
        let file = format!("/bundle/{kind}.wasm");
        let bytes = format!("include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {file:?}))");
        list += &format!("Bundled {{ kind: {kind:?}, sha256: {sha256:?}, bytes: {bytes} }},\n");
    }
    fs::write(folder("OUT_DIR").join("bundle.rs"), format!("&[\n{list}]\n"))
}
