//! The tests of one plugin.

mod batches;
mod behaviour;
mod importer;
mod manifest;
mod options;
mod process;
mod production;
mod protocol;
mod rewinding;
mod runner;
mod selection;
mod substance;
mod unchecked;

use crate::expect::diagnostics::messages;
use crate::features::Features;
use crate::{Case, Corpus, Harness, Suite, Test};
use anyhow::{Context, Result, anyhow, bail, ensure};
use masterbelt_diagnostics::Diagnostic;
use masterbelt_project::{Host, host_catalogs};
use masterbelt_sandbox::{Limits, Plugin, Role};
use production::Production;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// How a plugin is to be tested. The command's options have the same names.
#[derive(Debug)]
pub struct PluginSettings {
    /// A file, or a bundled kind.
    pub plugin: String,
    pub runner: Option<String>,
    pub runner_timeout: Duration,
    /// Each is `KEY=VALUE`.
    pub options: Vec<String>,
    pub cases: Vec<PathBuf>,
    pub include: Vec<String>,
    /// Stands in for the plugin's own list.
    pub features: Option<Vec<String>>,
    pub seed: u64,
    pub random_programs: usize,
    pub random_queries: usize,
    pub project: Option<PathBuf>,
    pub project_queries: Option<PathBuf>,
    pub keep: Option<PathBuf>,
}

/// The plugin under test, and all that its tests share.
struct Subject {
    host: Arc<Host>,
    plugin: Plugin,
    settings: PluginSettings,
    /// Those that it is tested for.
    features: Features,
    candidates: Vec<Candidate>,
    /// Whether an importer has given any table in more than one batch.
    gave_several_batches: AtomicBool,
}

struct Candidate {
    /// A valid name in any language.
    id: String,
    case: Case,
    /// The seed and the number of the queries to add to the case's own.
    random_queries: Option<(u64, usize)>,
    production: OnceLock<Result<Production, String>>,
}

/// The harness says which cases the runner needs to build.
pub fn plugin_tests(
    host: Arc<Host>,
    built_in: Corpus,
    settings: PluginSettings,
    harness: &Harness,
) -> Result<Suite> {
    let plugin = load(&host, &settings.plugin)?;
    options::check_given(&plugin, &settings.options)?;
    if plugin.role() == Role::Importer && settings.runner.is_some() {
        bail!("an importer needs no --runner: the host reads what it gives");
    }
    if plugin.role() == Role::Importer && !settings.options.is_empty() {
        bail!("an importer takes no --option: a case sets options in its source entries");
    }
    let features = tested_features(&plugin, &settings)?;
    let candidates = selection::candidates(built_in, &plugin, &features, &settings)?;
    let gave_several_batches = AtomicBool::new(false);
    let subject = Arc::new(Subject { host, plugin, settings, features, candidates, gave_several_batches });
    Ok(Suite { tests: tests(&subject, harness), unchecked: Box::new(move || unchecked::gaps(&subject)) })
}

fn tests(subject: &Arc<Subject>, harness: &Harness) -> Vec<Test> {
    let mut tests = vec![subject.test("description", |subject| protocol::description(&subject.plugin))];
    match subject.plugin.role() {
        Role::Importer => return tests.into_iter().chain(importer::tests(subject)).collect(),
        Role::Target => tests.push(subject.test("writes-something", substance::writes_something)),
        Role::Exporter => tests.push(subject.test("every-row", substance::every_row)),
    }
    tests.extend(subject.tests("protocol", protocol::check));
    if subject.settings.runner.is_some() {
        tests.extend(behaviour::tests(subject, harness));
    }
    tests
}

fn tested_features(plugin: &Plugin, settings: &PluginSettings) -> Result<Features> {
    let listed = &plugin.description().features;
    let Some(chosen) = &settings.features else { return Ok(Features::new(listed)) };
    // `--features ""` chooses none.
    for name in chosen.iter().filter(|name| !name.is_empty()) {
        ensure!(listed.contains(name), "the plugin has no feature `{name}`; it has: {}", listed.join(", "));
    }
    Ok(Features::new(chosen))
}

impl Subject {
    fn kind(&self) -> &str {
        &self.plugin.description().kind
    }

    /// A test of the plugin as a whole.
    fn test(self: &Arc<Self>, name: &str, check: fn(&Self) -> Result<()>) -> Test {
        let subject = Arc::clone(self);
        Test::new(name, move || check(&subject))
    }

    /// One test for each case.
    fn tests(
        self: &Arc<Self>,
        aspect: &str,
        check: impl Fn(&Self, &Candidate) -> Result<libtest_mimic::Completion> + Clone + Send + 'static,
    ) -> Vec<Test> {
        let tests = self.candidates.iter().enumerate().map(|(index, candidate)| {
            let (subject, check) = (Arc::clone(self), check.clone());
            Test::ignorable(candidate.test_name(aspect), move || check(&subject, &subject.candidates[index]))
        });
        tests.collect()
    }
}

impl Candidate {
    fn new(number: usize, case: Case, random_queries: Option<(u64, usize)>) -> Self {
        Self { id: format!("case{number:03}"), case, random_queries, production: OnceLock::new() }
    }

    fn test_name(&self, aspect: &str) -> String {
        format!("{}::{aspect}", self.case.name)
    }
}

fn load(host: &Host, name: &str) -> Result<Plugin> {
    // A file that happens to be named like a bundled kind is reached as `./json`.
    if host.bundled_kinds().iter().any(|(kind, _)| kind == name) {
        return bundled(host, name);
    }
    let bytes = std::fs::read(Path::new(name)).with_context(|| {
        let kinds: Vec<String> = host.bundled_kinds().into_iter().map(|(kind, _)| kind).collect();
        format!("`{name}` is no bundled plugin ({}), and cannot be read as a file", kinds.join(", "))
    })?;
    host.load(name, &bytes, Limits::default()).map_err(load_failure)
}

fn bundled(host: &Host, kind: &str) -> Result<Plugin> {
    host.bundled(kind, Limits::default())
        .with_context(|| format!("`{kind}` is not bundled"))?
        .map_err(load_failure)
}

fn load_failure(diagnostic: Diagnostic) -> anyhow::Error {
    anyhow!(
        "the plugin does not load\n{}",
        messages(&[diagnostic], &host_catalogs().into_iter().collect()).trim_end()
    )
}
