//! The projects that the editor has come across, and the current analyses of their modules.

use crate::analysis::{Analysis, Files};
use crate::documents::Documents;
use masterbelt_diagnostics::{Diagnostic, SourceFile};
use masterbelt_project::paths::real_path;
use masterbelt_project::{Host, Project};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

pub struct Workspace {
    pub host: Arc<Host>,
    pub documents: Documents,
    /// By root.
    pub projects: BTreeMap<PathBuf, Configured>,
    /// Those from an entry come first. A file belongs to the first that has it.
    pub analyses: Vec<Rc<Analysis>>,
    /// Folders that may hold a configuration.
    roots: BTreeSet<PathBuf>,
}

/// The outcome of reading a configuration.
pub struct Configured {
    /// The last one that was valid, so that a half-typed setting does not upset every module.
    pub project: Option<Arc<Project>>,
    pub failure: Option<(Vec<Diagnostic>, Files)>,
}

pub fn is_configuration(path: &Path) -> bool {
    Project::CONFIG_NAMES.iter().any(|name| path.ends_with(name))
}

pub fn is_module(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "mst")
}

impl Workspace {
    pub fn new(host: Arc<Host>) -> Self {
        let (documents, projects, analyses, roots) = Default::default();
        Self { host, documents, projects, analyses, roots }
    }

    pub fn consider_folder(&mut self, folder: PathBuf) {
        self.roots.insert(folder);
    }

    /// The projects there are dropped, but for those that have an open file.
    pub fn leave_folder(&mut self, folder: &Path) {
        self.roots.retain(|root| !root.starts_with(folder));
    }

    /// After a buffer changed.
    pub fn forget_analyses_of(&mut self, path: &Path) {
        if is_configuration(path) {
            return self.forget_all();
        }
        self.analyses.retain(|analysis| analysis.module_number(path).is_none());
    }

    /// After files may have changed, come or gone.
    pub fn forget_all(&mut self) {
        self.analyses.clear();
    }

    /// Checks again what has been forgotten.
    pub fn refresh(&mut self) {
        let mut kept = std::mem::take(&mut self.analyses);
        let mut take_kept = |root: &Path, start: Option<&Path>| {
            let found = kept.iter().position(|it| it.project.root == root && it.start.as_deref() == start);
            found.map(|position| kept.swap_remove(position))
        };
        let owners: Vec<_> = self.documents.open.keys().filter_map(|path| root_above(path)).collect();
        self.roots.extend(owners);
        self.roots.retain(|root| Project::config_path(root, None).is_some());
        self.projects.retain(|root, _| self.roots.contains(root));
        for root in self.roots.clone() {
            let analysis = take_kept(&root, None).or_else(|| {
                let project = self.configure(&root)?;
                Some(self.analyse(&project, None))
            });
            self.analyses.extend(analysis);
        }
        for (path, _) in self.documents.open.iter().filter(|(_, document)| document.is_module) {
            if self.analysis_of(path).is_none()
                && let Some(project) = self.project_around(path)
            {
                let analysis = take_kept(&project.root, Some(path));
                let analysis = analysis.unwrap_or_else(|| self.analyse(&project, Some(path)));
                self.analyses.push(analysis);
            }
        }
    }

    /// With the module's number in it.
    pub fn analysis_of(&self, path: &Path) -> Option<(&Analysis, usize)> {
        self.analyses.iter().find_map(|analysis| Some((&**analysis, analysis.module_number(path)?)))
    }

    /// Every analysis, and one more for each closed module that has the word and that none of them reaches.
    /// Those are looked for throughout a project's folder, or else beside `origin`'s first module.
    pub fn analyses_mentioning(&self, word: &str, origin: &Analysis) -> Vec<Rc<Analysis>> {
        let mut analyses = self.analyses.clone();
        let is_project = self.projects.contains_key(&origin.project.root);
        let mut folders = vec![origin.project.root.clone()];
        while let Some(folder) = folders.pop() {
            for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
                let Ok(kind) = entry.file_type() else { continue };
                if kind.is_dir() && is_project && !entry.file_name().as_encoded_bytes().starts_with(b".") {
                    folders.push(entry.path());
                } else if kind.is_file() && is_module(&entry.path()) {
                    let path = real_path(&entry.path());
                    if analyses.iter().all(|analysis| analysis.module_number(&path).is_none())
                        && std::fs::read_to_string(&path).is_ok_and(|text| text.contains(word))
                    {
                        analyses.push(self.analyse(&origin.project, Some(&path)));
                    }
                }
            }
        }
        analyses
    }

    fn analyse(&self, project: &Arc<Project>, start: Option<&Path>) -> Rc<Analysis> {
        Rc::new(Analysis::new(&self.host, project, start, self.documents.unsaved()))
    }

    /// Reads a configuration again, from its buffer if it has one.
    fn configure(&mut self, root: &Path) -> Option<Arc<Project>> {
        let path = Project::config_path(root, None)?;
        let name = path.file_name()?.to_string_lossy();
        let loaded = match self.documents.open.get(&real_path(&path)) {
            Some(buffer) => Project::configured_by(SourceFile::new(&*name, &*buffer.text), root.to_owned()),
            None => Project::load(root, None),
        };
        let configured = match loaded {
            Ok(project) => Configured { project: Some(Arc::new(project)), failure: None },
            Err(failure) => Configured {
                project: self.projects.remove(root).and_then(|earlier| earlier.project),
                failure: Some((failure.diagnostics, Files::new(root, failure.sources))),
            },
        };
        let project = configured.project.clone();
        self.projects.insert(root.to_owned(), configured);
        project
    }

    /// The nearest project above a module, or else one with nothing configured.
    fn project_around(&self, module: &Path) -> Option<Arc<Project>> {
        let root = root_above(module);
        root.as_ref().and_then(|root| self.projects.get(root)?.project.clone()).or_else(|| {
            let root = root.or_else(|| module.parent().map(Path::to_owned))?;
            Project::configured_by(SourceFile::new(Project::CONFIG_NAMES[0], ""), root).ok().map(Arc::new)
        })
    }
}

fn root_above(file: &Path) -> Option<PathBuf> {
    file.ancestors().skip(1).find(|folder| Project::config_path(folder, None).is_some()).map(Path::to_owned)
}
