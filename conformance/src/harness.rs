//! Selects and runs tests, in the manner of `cargo test`.

use anyhow::{Context, Result, anyhow, bail};
use libtest_mimic::{Arguments, Completion, Trial};
use masterbelt_project::STACK_SIZE;
use std::collections::BTreeSet;
use std::path::Path;
use std::process::ExitCode;

pub struct Test {
    name: String,
    run: Box<dyn FnOnce() -> Result<Completion> + Send>,
}

impl Test {
    pub fn new(name: impl Into<String>, run: impl FnOnce() -> Result<()> + Send + 'static) -> Self {
        Self::ignorable(name, || run().map(|()| Completion::Completed))
    }

    pub fn ignorable(
        name: impl Into<String>,
        run: impl FnOnce() -> Result<Completion> + Send + 'static,
    ) -> Self {
        Self { name: name.into(), run: Box::new(run) }
    }
}

#[derive(Default)]
pub struct Harness {
    /// A test runs if it matches any of these, or if there are none.
    pub filters: Vec<String>,
    pub arguments: Arguments,
    known_failures: BTreeSet<String>,
}

impl Harness {
    /// For a test binary, which takes the arguments that `cargo test` passes on.
    pub fn from_args() -> Self {
        let mut arguments = Arguments::from_args();
        Self { filters: arguments.filter.take().into_iter().collect(), arguments, ..Self::default() }
    }

    pub fn read_known_failures(&mut self, path: &Path) -> Result<()> {
        let text =
            std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
        let names = text.lines().filter_map(|line| line.split('#').next()).map(str::trim);
        self.known_failures.extend(names.filter(|name| !name.is_empty()).map(str::to_owned));
        Ok(())
    }

    pub(crate) fn is_known_failure(&self, name: &str) -> bool {
        self.known_failures.contains(name)
    }

    pub(crate) fn selects(&self, name: &str) -> bool {
        let matches = |pattern: &String| self.matches(pattern, name);
        (self.filters.is_empty() || self.filters.iter().any(matches))
            && !self.arguments.skip.iter().any(matches)
    }

    fn matches(&self, pattern: &str, name: &str) -> bool {
        if self.arguments.exact { name == pattern } else { name.contains(pattern) }
    }

    /// A misspelt filter would otherwise pass for a successful run.
    pub fn check_filters(&self, tests: &[Test]) -> Result<()> {
        match self.filters.iter().find(|filter| !tests.iter().any(|test| self.matches(filter, &test.name))) {
            Some(filter) => bail!("the filter `{filter}` matches no test; --list names them"),
            None => Ok(()),
        }
    }

    pub fn run(mut self, mut tests: Vec<Test>) -> ExitCode {
        let strays = self.stray_known_failures(&tests);
        // libtest-mimic takes one filter only. It skips the rest by name, and so counts them as filtered out.
        let unselected = tests.iter().filter(|test| !self.selects(&test.name));
        self.arguments.skip = unselected.map(|test| test.name.clone()).collect();
        self.arguments.exact = true;
        if !strays.is_empty() {
            tests.push(Test::new("known-failures", move || bail!("no such test: {}", strays.join(", "))));
        }
        let trials = tests.into_iter().map(|Test { name, run }| {
            let is_known = self.is_known_failure(&name);
            Trial::ignorable_test(name, move || match (on_deep_stack(run), is_known) {
                (Ok(Completion::Completed), true) => {
                    Err("it passes, but is listed as a known failure".into())
                }
                (Err(_), true) => Ok(Completion::ignored_with("known failure")),
                (ending, _) => ending.map_err(|error| format!("{error:#}").into()),
            })
        });
        if libtest_mimic::run(&self.arguments, trials.collect()).has_failed() {
            ExitCode::FAILURE
        } else {
            ExitCode::SUCCESS
        }
    }

    /// One list serves runs with and without a runner, so a case's behaviour test need not be there.
    fn stray_known_failures(&self, tests: &[Test]) -> Vec<String> {
        let exists = |name: &str| tests.iter().any(|test| test.name == name);
        let strays =
            self.known_failures.iter().filter(|name| !exists(&name.replace("::behaviour", "::protocol")));
        strays.cloned().collect()
    }
}

fn on_deep_stack(run: Box<dyn FnOnce() -> Result<Completion> + Send>) -> Result<Completion> {
    std::thread::Builder::new().stack_size(STACK_SIZE).spawn(run)?.join().unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        Err(anyhow!("the host panicked: {}", message.unwrap_or_default()))
    })
}
