//! The tree-sitter CLI, with our grammar generated for it.

use crate::shell::{self, command};
use anyhow::Result;
use std::process::Command;

const VERSION: &str = "0.27.1";

/// Builds the CLI if it is missing. Its npm package only downloads a binary from elsewhere.
pub fn set_up() -> Result<std::path::PathBuf> {
    let folder = shell::tools_dir(&format!("tree-sitter-{VERSION}"))?;
    let program = folder.join("bin").join(format!("tree-sitter{}", std::env::consts::EXE_SUFFIX));
    if !program.is_file() {
        let mut cargo = command("cargo");
        cargo.args(["install", "--quiet", "--locked", "--debug", "--no-default-features", "tree-sitter-cli"]);
        cargo.args(["--version", VERSION, "--root"]).arg(&folder);
        shell::run(
            cargo.arg("--target-dir").arg(folder.join("target")).env("CARGO_PROFILE_DEV_DEBUG", "false"),
        )?;
        std::fs::remove_dir_all(folder.join("target"))?;
    }
    Ok(program)
}

/// A copy of the grammar with its parser generated.
pub struct Grammar {
    program: std::path::PathBuf,
    folder: tempfile::TempDir,
}

impl Grammar {
    pub fn generate() -> Result<Self> {
        shell::require_program("node", &["nodejs", "npm"])?;
        let grammar = Self { program: set_up()?, folder: tempfile::tempdir()? };
        shell::copy_folder(&shell::root().join("editors/tree-sitter"), grammar.folder.path())?;
        shell::read(grammar.command().arg("generate"))?;
        Ok(grammar)
    }

    /// `tree-sitter`, in the copy.
    pub fn command(&self) -> Command {
        let mut tree_sitter = command(&self.program);
        tree_sitter
            .current_dir(self.folder.path())
            .env("TREE_SITTER_LIBDIR", self.folder.path().join("built"));
        tree_sitter
    }
}
