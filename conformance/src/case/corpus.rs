//! Gathers case files from the binary and from folders.

use super::parse::parse;
use super::{Case, Origin};
use anyhow::{Context, Result, ensure};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const ENDING: &str = ".cases";

#[derive(Debug, Default)]
pub struct Corpus {
    /// By the file's path without its ending.
    files: BTreeMap<String, Vec<Case>>,
}

impl Corpus {
    /// Takes paths with forward slashes, and their contents.
    pub fn embedded(files: &[(&'static str, &'static [u8])]) -> Self {
        let shared = Arc::new(files.iter().copied().collect::<BTreeMap<_, _>>());
        let files = files.iter().filter_map(|(path, content)| {
            let stem = path.strip_suffix(ENDING)?;
            let origin = |_| Origin::Embedded { path: (*path).to_owned(), files: Arc::clone(&shared) };
            Some((stem.to_owned(), parse(stem, &String::from_utf8_lossy(content), origin)))
        });
        Self { files: files.collect() }
    }

    /// Adds the case files under a folder, each in place of any earlier one with its path.
    pub fn add_folder(&mut self, folder: &Path) -> Result<()> {
        let files = files_under(folder)?;
        ensure!(files.keys().any(|name| name.ends_with(ENDING)), "{} has no {ENDING} file", folder.display());
        for (name, path) in files {
            let Some(stem) = name.strip_suffix(ENDING) else { continue };
            let text =
                std::fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
            self.files.insert(
                stem.to_owned(),
                parse(stem, &text, |line| Origin::Disk { path: path.clone(), line }),
            );
        }
        Ok(())
    }

    /// The folders at the top.
    pub fn areas(&self) -> BTreeSet<String> {
        self.files.keys().filter_map(|stem| Some(stem.split_once('/')?.0.to_owned())).collect()
    }

    pub fn into_cases(self) -> Vec<Case> {
        self.files.into_values().flatten().collect()
    }
}

/// Every file under a folder, by its relative path with forward slashes.
pub fn files_under(folder: &Path) -> Result<BTreeMap<String, PathBuf>> {
    let mut files = BTreeMap::new();
    let mut pending = vec![(String::new(), folder.to_owned())];
    while let Some((prefix, folder)) = pending.pop() {
        let unreadable = || format!("cannot read the folder {}", folder.display());
        for entry in std::fs::read_dir(&folder).with_context(unreadable)? {
            let entry = entry.with_context(unreadable)?;
            let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
            if entry.file_type().with_context(unreadable)?.is_dir() {
                pending.push((format!("{name}/"), entry.path()));
            } else {
                files.insert(name, entry.path());
            }
        }
    }
    Ok(files)
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILES: &[(&str, &[u8])] = &[
        ("a/books.cases", b"=== one\n--- x.xlsx from files/x.xlsx\n"),
        ("a/files/x.xlsx", b"\xff\0"),
        ("a/old.cases", b"=== old\n"),
    ];

    #[test]
    fn built_in_cases_find_their_files_and_give_way_to_a_folder() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("a")).unwrap();
        std::fs::write(folder.path().join("a/old.cases"), "=== new\n").unwrap();
        let mut corpus = Corpus::embedded(FILES);
        corpus.add_folder(folder.path()).unwrap();
        let cases = corpus.into_cases();
        assert_eq!(cases.iter().map(|case| &case.name).collect::<Vec<_>>(), ["a/books/one", "a/old/new"]);
        assert_eq!(cases[0].files().unwrap()["x.xlsx"], b"\xff\0");
    }
}
