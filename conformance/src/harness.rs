//! Selects and runs tests, in the manner of `cargo test`.

use crate::known::{KnownFailures, missing_cause};
use anyhow::{Context, Result, anyhow, bail};
use libtest_mimic::{Arguments, Completion, Conclusion, Trial};
use masterbelt_project::STACK_SIZE;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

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

/// Tests, and what they leave out.
pub struct Suite {
    pub tests: Vec<Test>,
    /// Asked when the tests have run. It gives a few words for each thing that they did not check.
    pub unchecked: Box<dyn FnOnce() -> Vec<String>>,
}

impl From<Vec<Test>> for Suite {
    fn from(tests: Vec<Test>) -> Self {
        Self { tests, unchecked: Box::new(Vec::new) }
    }
}

#[derive(Default)]
pub struct Harness {
    /// A test runs if it matches any of these, or if there are none.
    pub filters: Vec<String>,
    pub arguments: Arguments,
    known_failures: KnownFailures,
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
        self.known_failures.add(&text).with_context(|| format!("in {}", path.display()))
    }

    pub(crate) fn is_known_failure(&self, name: &str) -> bool {
        self.known_failures.causes(name).is_some()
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

    pub fn run(self, tests: Vec<Test>) -> ExitCode {
        exit_code(&self.conclude(tests, &Arc::default()))
    }

    /// Also prints, as the last line, what an "ok" does not cover.
    pub fn run_suite(self, Suite { tests, unchecked }: Suite) -> ExitCode {
        let (only_lists, excused) = (self.arguments.list, Arc::default());
        let conclusion = self.conclude(tests, &excused);
        if !only_lists {
            let mut gaps = unchecked();
            let counts = [
                (excused.with_cause.load(Relaxed), "known failure", ""),
                (excused.without_cause.load(Relaxed), "known failure", " without a cause"),
                (conclusion.num_filtered_out as usize, "test", " filtered out"),
            ];
            for (count, noun, rest) in counts.into_iter().filter(|(count, ..)| *count > 0) {
                gaps.push(counted(count, noun) + rest);
            }
            let gaps = if gaps.is_empty() { "nothing".to_owned() } else { gaps.join("; ") };
            // A reader that has gone is no reason to change the verdict.
            _ = writeln!(std::io::stdout(), "unchecked: {gaps}");
        }
        exit_code(&conclusion)
    }

    fn conclude(mut self, mut tests: Vec<Test>, excused: &Arc<Excused>) -> Conclusion {
        let strays = self.stray_known_failures(&tests);
        // libtest-mimic takes one filter only. It skips the rest by name, and so counts them as filtered out.
        let unselected = tests.iter().filter(|test| !self.selects(&test.name));
        self.arguments.skip = unselected.map(|test| test.name.clone()).collect();
        self.arguments.exact = true;
        if !strays.is_empty() {
            tests.push(Test::new("known-failures", move || bail!("no such test: {}", strays.join(", "))));
        }
        let trials = tests.into_iter().map(|Test { name, run }| {
            let (causes, excused) =
                (self.known_failures.causes(&name).map(<[_]>::to_vec), Arc::clone(excused));
            Trial::ignorable_test(name, move || {
                let ending = on_deep_stack(run).and_then(|ending| match causes {
                    Some(causes) => excused.judge(ending, &causes),
                    None => ending,
                });
                ending.map_err(|error| format!("{error:#}").into())
            })
        });
        libtest_mimic::run(&self.arguments, trials.collect())
    }

    /// One list serves runs with and without a runner, so a case's behaviour test need not be there.
    fn stray_known_failures(&self, tests: &[Test]) -> Vec<String> {
        let exists = |name: &str| tests.iter().any(|test| test.name == name);
        let strays =
            self.known_failures.names().filter(|name| !exists(&name.replace("::behaviour", "::protocol")));
        strays.map(str::to_owned).collect()
    }
}

/// Counts the tests that failed as they were known to.
#[derive(Default)]
struct Excused {
    with_cause: AtomicUsize,
    without_cause: AtomicUsize,
}

impl Excused {
    /// What becomes of the ending of a test that is listed as a known failure.
    fn judge(&self, ending: Result<Completion>, causes: &[String]) -> Result<Completion> {
        let failure = match ending {
            Ok(Completion::Completed) => bail!("it passes, but is listed as a known failure"),
            Ok(ignored) => return Ok(ignored),
            Err(error) => format!("{error:#}"),
        };
        if let Some(cause) = missing_cause(causes, &failure) {
            bail!("it is listed as failing with `{cause}`, but fails otherwise\n{failure}");
        }
        let count = if causes.is_empty() { &self.without_cause } else { &self.with_cause };
        count.fetch_add(1, Relaxed);
        Ok(Completion::ignored_with("known failure"))
    }
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn exit_code(conclusion: &Conclusion) -> ExitCode {
    if conclusion.has_failed() { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}

/// The outer error is the host's own, which no list of known failures excuses.
fn on_deep_stack(run: Box<dyn FnOnce() -> Result<Completion> + Send>) -> Result<Result<Completion>> {
    std::thread::Builder::new().stack_size(STACK_SIZE).spawn(run)?.join().map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        anyhow!("the host panicked: {}", message.unwrap_or_default())
    })
}
