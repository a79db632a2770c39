//! The JavaScript and TypeScript under `editors/`.

use super::Language;
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use xtask::shell::{self, command};
use xtask::tree_sitter;

pub struct Editors;

impl Language for Editors {
    fn name(&self) -> &'static str {
        "editors"
    }

    /// Works in a copy, so that no package is installed in the checkout.
    fn set_up(&self) -> Result<()> {
        shell::require_program("npm", &["nodejs", "npm"])?;
        tree_sitter::set_up()?;
        let (source, copy) = (shell::root().join("editors"), workspace()?);
        let lock = "vscode/package-lock.json";
        let is_current =
            std::fs::read(copy.join("installed")).ok() == Some(std::fs::read(source.join(lock))?);
        for stale in ["vscode/src", "vscode/test", "vscode/syntaxes", "tree-sitter"] {
            let _ = std::fs::remove_dir_all(copy.join(stale));
        }
        shell::copy_folder(&source, &copy)?;
        if !is_current {
            shell::run(npm()?.args(["ci", "--ignore-scripts", "--no-audit", "--no-fund"]))?;
            std::fs::copy(source.join(lock), copy.join("installed"))?;
        }
        Ok(())
    }

    fn lint(&self) -> Result<()> {
        shell::run(npm()?.args(["run", "check"]))?;
        shell::run(npm()?.args(["run", "lint"]))
    }

    /// The tree-sitter grammar is tested with the conformance corpus.
    fn test(&self, _: &Path) -> Result<()> {
        shell::run(npm()?.arg("test"))?;
        let listing = shell::read(npm()?.args(["run", "package"]))?;
        for file in ["extension.js", "masterbelt.tmLanguage.json", "language-configuration.json"] {
            ensure!(listing.contains(file), "the extension lacks {file}:\n{listing}");
        }
        println!("packed {}", workspace()?.join("vscode/masterbelt.vsix").display());
        Ok(())
    }
}

fn workspace() -> Result<PathBuf> {
    shell::tools_dir("editors")
}

fn npm() -> Result<Command> {
    let mut npm = command("npm");
    npm.current_dir(workspace()?.join("vscode")).arg("--silent");
    Ok(npm)
}
