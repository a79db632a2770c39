//! One check of a program, from a project's entry or from a module that no entry reaches.

use masterbelt_check::Index;
use masterbelt_diagnostics::{Diagnostic, SourceFile, Span};
use masterbelt_project::paths::real_path;
use masterbelt_project::{Host, Project, Run};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub struct Analysis {
    pub project: Arc<Project>,
    /// The real path of the module that it started at, if that was not the entry.
    pub start: Option<PathBuf>,
    pub index: Index,
    pub diagnostics: Vec<Diagnostic>,
    pub files: Files,
}

/// The texts that a run's spans point into.
pub struct Files {
    pub root: PathBuf,
    /// Each with its real path. The modules come first, in the order of the index.
    pub sources: Vec<(PathBuf, SourceFile)>,
    numbers: HashMap<Arc<str>, usize>,
}

impl Files {
    pub fn new(root: &Path, sources: Vec<SourceFile>) -> Self {
        let numbers =
            sources.iter().enumerate().map(|(number, file)| (file.path().clone(), number)).collect();
        let sources = sources.into_iter().map(|file| (real_path(&root.join(&**file.path())), file)).collect();
        Self { root: root.to_owned(), sources, numbers }
    }

    /// By the path that spans have.
    pub fn named(&self, shown: &str) -> Option<&(PathBuf, SourceFile)> {
        self.numbers.get(shown).map(|&number| &self.sources[number])
    }

    pub fn real_path(&self, shown: &str) -> PathBuf {
        self.named(shown).map_or_else(|| real_path(&self.root.join(shown)), |(path, _)| path.clone())
    }

    pub fn text(&self, span: &Span) -> &str {
        self.named(&span.file).and_then(|(_, file)| file.text().get(span.range())).unwrap_or_default()
    }
}

impl Analysis {
    pub fn new(
        host: &Host,
        project: &Arc<Project>,
        start: Option<&Path>,
        unsaved: HashMap<PathBuf, String>,
    ) -> Self {
        let mut run = Run::new(host, project);
        run.unsaved = unsaved;
        let checked = match start {
            Some(path) => Some(run.lint_module(&project.shown(path))),
            None => run.lint_entry(),
        };
        let (index, mut sources) =
            checked.map(|checked| (checked.index, checked.sources)).unwrap_or_default();
        sources.push(project.config_file.clone());
        Self {
            project: Arc::clone(project),
            start: start.map(Path::to_owned),
            index,
            diagnostics: run.diagnostics,
            files: Files::new(&project.root, sources),
        }
    }

    /// Each with its real path.
    pub fn modules(&self) -> &[(PathBuf, SourceFile)] {
        &self.files.sources[..self.index.modules.len()]
    }

    pub fn module_number(&self, path: &Path) -> Option<usize> {
        self.modules().iter().position(|(known, _)| known == path)
    }
}
