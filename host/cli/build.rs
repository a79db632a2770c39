//! Lists the conformance cases for a release build to embed.
//!
//! A debug build reads them from the checkout when it runs, so that editing a case rebuilds nothing.

use std::path::{Path, PathBuf};

fn main() -> std::io::Result<()> {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    let folder =
        PathBuf::from(variable("CARGO_MANIFEST_DIR")).join("../../conformance/cases").canonicalize()?;
    let mut files = Vec::new();
    println!("cargo::rerun-if-changed=build.rs");
    let checkout = if variable("PROFILE") == "debug" {
        Some(folder)
    } else {
        println!("cargo::rerun-if-changed={}", folder.display());
        list(&folder, "", &mut files)?;
        None
    };
    files.sort();
    let source = format!(
        "const CASE_FOLDER: Option<&str> = {checkout:?};\nconst CASE_FILES: &[(&str, &[u8])] = &[{}];\n",
        files.concat()
    );
    std::fs::write(PathBuf::from(variable("OUT_DIR")).join("cases.rs"), source)
}

fn list(folder: &Path, prefix: &str, files: &mut Vec<String>) -> std::io::Result<()> {
    for entry in folder.read_dir()? {
        let entry = entry?;
        let (name, path) = (format!("{prefix}{}", entry.file_name().to_string_lossy()), entry.path());
        if path.is_dir() {
            list(&path, &format!("{name}/"), files)?;
        } else {
            files.push(format!("({name:?}, include_bytes!({path:?})),\n"));
        }
    }
    Ok(())
}
