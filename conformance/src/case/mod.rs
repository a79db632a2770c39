//! A case: a small project, and what it must give.

mod bytes;
mod corpus;
mod parse;
mod update;

pub use bytes::unescape;
pub use corpus::{Corpus, files_under};
pub use update::rewrite;

use anyhow::{Context, Result, bail};
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

pub const CONFIGURATION: &str = "masterbelt.yml";
pub const ENTRY: &str = "main.mst";

const EXPECTATIONS: [&str; 8] =
    ["diagnostics", "results", "export.json", "formatted", "output", "queries", "refused", "options"];

/// A project's files, by path.
pub type Files = BTreeMap<String, Vec<u8>>;

#[derive(Debug, Clone, Default)]
pub struct Case {
    /// The case file's path without its ending, and then the case's own name.
    pub name: String,
    pub sections: Vec<Section>,
    pub origin: Origin,
    /// What is wrong with the way in which it is written.
    pub faults: Vec<String>,
}

#[derive(Debug, Clone, Default)]
pub struct Section {
    pub name: String,
    /// What follows the name: `hex`, say.
    pub form: String,
    /// Each line is ended by a line feed.
    pub text: String,
    /// The lines of the case file from the heading to the last one that is not blank, from zero.
    pub lines: std::ops::Range<usize>,
}

#[derive(Debug, Clone, Default)]
pub enum Origin {
    /// Made by a program, with all its files in its sections.
    #[default]
    Generated,
    /// A case file among the built-in files.
    Embedded {
        path: String,
        files: Arc<BTreeMap<&'static str, &'static [u8]>>,
    },
    Disk {
        path: PathBuf,
        line: usize,
    },
    /// A real project, which is read where it is.
    Project {
        configuration: PathBuf,
    },
}

impl Case {
    pub fn generated(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    pub fn with_section(mut self, name: &str, text: impl Into<String>) -> Self {
        self.sections.push(Section { name: name.to_owned(), text: text.into(), ..Section::default() });
        self
    }

    pub fn section(&self, name: &str) -> Option<&str> {
        self.sections.iter().find(|section| section.name == name).map(|section| section.text.as_str())
    }

    /// The lines of a section that are not blank.
    pub fn lines(&self, name: &str) -> impl Iterator<Item = &str> {
        self.section(name).unwrap_or_default().lines().filter(|line| !line.trim().is_empty())
    }

    /// The folder of the case file, from the top of its corpus.
    pub fn folder(&self) -> &str {
        self.name.rsplitn(3, '/').nth(2).unwrap_or_default()
    }

    pub fn expects_error(&self) -> bool {
        self.lines("diagnostics").any(|line| line.starts_with("error "))
    }

    /// The project, with a configuration even if the case has none.
    pub fn files(&self) -> Result<Files> {
        if let Some(fault) = self.faults.first() {
            bail!("{fault}");
        }
        let mut files = Files::new();
        for section in self.sections.iter().filter(|section| !EXPECTATIONS.contains(&section.name.as_str())) {
            let name = &section.name;
            if !name.contains('.') {
                bail!("`--- {name}` is no file name, and none of {}", EXPECTATIONS.join(", "));
            }
            if !stays_inside(name) {
                bail!("the file `{name}` is outside the case's project");
            }
            files.insert(name.clone(), self.content(section).with_context(|| format!("in `--- {name}`"))?);
        }
        files.entry(CONFIGURATION.to_owned()).or_insert_with(|| format!("entry: {ENTRY}\n").into_bytes());
        Ok(files)
    }

    /// An expectation that may be spelled in any of the forms of a file.
    pub fn exact_text(&self, name: &str) -> Result<Option<String>> {
        let section = self.sections.iter().find(|section| section.name == name);
        section.map(|section| Ok(String::from_utf8(self.content(section)?)?)).transpose()
    }

    fn content(&self, section: &Section) -> Result<Vec<u8>> {
        match section.form.as_str() {
            "" => Ok(section.text.clone().into_bytes()),
            "hex" => bytes::from_hex(&section.text),
            "escaped" => unescape(&section.text.replace('\n', "")),
            form => self.attachment(form.trim_start_matches("from").trim_start()),
        }
    }

    fn attachment(&self, relative: &str) -> Result<Vec<u8>> {
        if !stays_inside(relative) {
            bail!("`{relative}` is outside the case file's folder");
        }
        match &self.origin {
            Origin::Disk { path, .. } => std::fs::read(path.with_file_name(relative))
                .with_context(|| format!("cannot read `{relative}`")),
            Origin::Embedded { path, files } => {
                let folder = &path[..path.rfind('/').map_or(0, |slash| slash + 1)];
                let content = files.get(format!("{folder}{relative}").as_str());
                Ok(content.with_context(|| format!("`{relative}` is not built in"))?.to_vec())
            }
            Origin::Generated | Origin::Project { .. } => {
                bail!("the case has no folder to hold `{relative}`")
            }
        }
    }
}

fn stays_inside(path: &str) -> bool {
    Path::new(path).components().all(|part| matches!(part, Component::Normal(_)))
}

/// Puts files under a folder, and makes the folders that they need.
pub fn write_files<'a>(
    root: &Path,
    files: impl IntoIterator<Item = (&'a String, &'a Vec<u8>)>,
) -> Result<()> {
    std::fs::create_dir_all(root).with_context(|| format!("cannot create {}", root.display()))?;
    for (name, content) in files {
        let path = root.join(name);
        std::fs::create_dir_all(path.parent().unwrap_or(root))
            .and_then(|()| std::fs::write(&path, content))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}
