//! The tree-sitter grammar passes its own tests, and parses every valid case.

use anyhow::{Result, ensure};
use masterbelt_conformance::{Case, Test};
use masterbelt_syntax::{decode, parse};
use xtask::shell;
use xtask::tree_sitter::Grammar;

pub fn test(cases: Vec<Case>) -> Test {
    Test::new("tree-sitter".to_owned(), move || check(&cases))
}

fn check(cases: &[Case]) -> Result<()> {
    let grammar = Grammar::generate()?;
    let report = shell::read(grammar.command().arg("test"))?;
    ensure!(
        report.contains("captures.mst") && report.contains("definitions.mst"),
        "tests are missing:\n{report}"
    );

    let folder = tempfile::tempdir()?;
    let mut paths = Vec::new();
    for case in cases {
        for (name, content) in case.files()?.iter().filter(|(name, _)| name.ends_with(".mst")) {
            if decode(name.as_str(), content).is_ok_and(|source| !parse(&source).has_errors()) {
                let path = folder.path().join(format!("{}+{name}", case.name).replace('/', "+"));
                std::fs::write(&path, content)?;
                paths.push(path);
            }
        }
    }
    ensure!(paths.len() > 100, "only {} sources were found", paths.len());
    shell::read(grammar.command().args(["parse", "--quiet"]).args(paths))?;

    let broken = folder.path().join("broken.mst");
    std::fs::write(&broken, "master { record")?;
    ensure!(
        !grammar.command().args(["parse", "--quiet"]).arg(broken).output()?.status.success(),
        "errors go unseen"
    );
    Ok(())
}
