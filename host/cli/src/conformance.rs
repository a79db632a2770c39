//! `masterbelt conformance`. Its output is a test run's, and so is in English and has no reporter.

use clap::ArgGroup;
use masterbelt_conformance::{Corpus, Harness, HostSuite, PluginSettings, Result, Suite, plugin_tests};
use masterbelt_project::Host;
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

const EXAMPLES: &str = "\
Examples:
  masterbelt conformance lua.wasm                     Check a plugin's protocol
  masterbelt conformance lua.wasm --runner ./run.sh   Also run what it generates
  masterbelt conformance ini.wasm --cases cases       Add cases of your own
  masterbelt conformance --host language/             Check the host on some cases";

const PLUGIN_OPTIONS: [&str; 11] = [
    "runner",
    "runner_timeout",
    "options",
    "include",
    "features",
    "seed",
    "random_programs",
    "random_queries",
    "project",
    "project_queries",
    "keep",
];

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("for_plugins").args(PLUGIN_OPTIONS).multiple(true))]
pub struct Arguments {
    /// A plugin's file, or a bundled kind. Left out with --host
    #[arg(required_unless_present = "host")]
    plugin: Option<String>,
    /// Run only the tests whose names contain one of these
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,
    /// Test Masterbelt itself
    #[arg(long, conflicts_with = "for_plugins")]
    host: bool,
    /// With --host, rewrite the expectations that do not hold
    #[arg(long, requires = "host", requires = "cases", conflicts_with = "for_plugins")]
    update: bool,
    /// Add the .cases files under this folder; may be repeated
    #[arg(long, value_name = "DIR")]
    cases: Vec<PathBuf>,
    /// A list of tests that must fail, and their causes
    #[arg(long, value_name = "FILE")]
    known_failures: Vec<PathBuf>,
    /// Also check behaviour, through this command; it gets a manifest's path
    #[arg(long, value_name = "COMMAND")]
    runner: Option<String>,
    /// Stop the runner after this long, and fail its cases
    #[arg(long, value_name = "SECONDS", default_value = "1800", requires = "runner")]
    runner_timeout: NonZeroU32,
    /// Give the plugin an option in every case; may be repeated
    #[arg(long = "option", value_name = "KEY=VALUE")]
    options: Vec<String>,
    /// Also use the cases whose names start so; may be repeated
    #[arg(long, value_name = "PREFIX")]
    include: Vec<String>,
    /// Test the plugin as if it listed only these features
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    features: Option<Vec<String>>,
    /// The seed of the first random case
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many random programs to add
    #[arg(long, value_name = "N", default_value_t = 3)]
    random_programs: usize,
    /// How many random queries to add
    #[arg(long, value_name = "N", default_value_t = 200)]
    random_queries: usize,
    /// Add a case on a real project, given its folder or its configuration file
    #[arg(long, value_name = "PATH")]
    project: Option<PathBuf>,
    /// Queries for that project, one to a line
    #[arg(long, value_name = "FILE", requires = "project")]
    project_queries: Option<PathBuf>,
    /// Put the runner's manifest and files in this folder, and leave them there
    #[arg(long, value_name = "DIR", requires = "runner")]
    keep: Option<PathBuf>,
    /// Match whole names
    #[arg(long)]
    exact: bool,
    /// Leave out the tests whose names contain this; may be repeated
    #[arg(long, value_name = "FILTER")]
    skip: Vec<String>,
    /// Name the tests, and run none
    #[arg(long)]
    list: bool,
    /// Print one character for each test
    #[arg(short, long)]
    quiet: bool,
    /// How many tests run at once [default: one for each processor]
    #[arg(long, value_name = "N")]
    test_threads: Option<NonZeroUsize>,
}

pub fn run(arguments: &Arguments) -> ExitCode {
    let first_filter = arguments.plugin.iter().filter(|_| arguments.host);
    let mut harness = Harness::default();
    harness.filters = first_filter.chain(&arguments.filters).cloned().collect();
    harness.arguments.exact = arguments.exact;
    harness.arguments.skip.clone_from(&arguments.skip);
    harness.arguments.list = arguments.list;
    harness.arguments.quiet = arguments.quiet;
    harness.arguments.test_threads = arguments.test_threads.map(usize::from);
    match suite(arguments, &mut harness).and_then(|suite| harness.check_filters(&suite.tests).map(|()| suite))
    {
        Ok(suite) => harness.run_suite(suite),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn suite(arguments: &Arguments, harness: &mut Harness) -> Result<Suite> {
    arguments.known_failures.iter().try_for_each(|path| harness.read_known_failures(path))?;
    let host = Arc::new(Host::from_environment());
    let mut corpus = Corpus::embedded(CASE_FILES);
    CASE_FOLDER.into_iter().try_for_each(|folder| corpus.add_folder(Path::new(folder)))?;
    if arguments.host {
        arguments.cases.iter().try_for_each(|folder| corpus.add_folder(folder))?;
        return Ok(HostSuite::new(host, corpus.into_cases(), arguments.update).tests().into());
    }
    let settings = PluginSettings {
        plugin: arguments.plugin.clone().unwrap_or_default(),
        runner: arguments.runner.clone(),
        runner_timeout: Duration::from_secs(arguments.runner_timeout.get().into()),
        options: arguments.options.clone(),
        cases: arguments.cases.clone(),
        include: arguments.include.clone(),
        features: arguments.features.clone(),
        seed: arguments.seed,
        random_programs: arguments.random_programs,
        random_queries: arguments.random_queries,
        project: arguments.project.clone(),
        project_queries: arguments.project_queries.clone(),
        keep: arguments.keep.clone(),
    };
    plugin_tests(host, corpus, settings, harness)
}
