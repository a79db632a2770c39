//! Holds the host against every expectation of a case.

use crate::case::{Case, ENTRY, Origin, rewrite};
use crate::execution::{Execution, Manner};
use crate::expect::document::document;
use crate::expect::results::Ending;
use crate::expect::{diagnostics, diff, output, results, value};
use crate::{Test, query};
use anyhow::{Context, Result, anyhow, bail, ensure};
use masterbelt_diagnostics::{SourceFile, has_errors};
use masterbelt_project::Host;
use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

pub struct HostSuite {
    host: Arc<Host>,
    update: bool,
    /// Each case runs once, whichever test asks first.
    cases: Vec<(Case, OnceLock<Verdict>)>,
}

struct Verdict {
    failure: Option<String>,
    codes: BTreeSet<String>,
}

impl HostSuite {
    /// With `update`, an expectation that does not hold is rewritten.
    pub fn new(host: Arc<Host>, cases: Vec<Case>, update: bool) -> Arc<Self> {
        Arc::new(Self {
            host,
            update,
            cases: cases.into_iter().map(|case| (case, OnceLock::new())).collect(),
        })
    }

    pub fn tests(self: &Arc<Self>) -> Vec<Test> {
        let tests = self.cases.iter().enumerate().map(|(index, (case, _))| {
            let suite = Arc::clone(self);
            Test::new(&case.name, move || {
                suite.verdict(index).failure.as_ref().map_or(Ok(()), |text| bail!("{text}"))
            })
        });
        tests.collect()
    }

    /// Each code of a diagnostic or a note that a passing case gave, with that case's name.
    pub fn produced_codes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.cases.iter().enumerate().flat_map(|(index, (case, _))| {
            let verdict = self.verdict(index);
            verdict
                .codes
                .iter()
                .filter(|_| verdict.failure.is_none())
                .map(|code| (code.as_str(), case.name.as_str()))
        })
    }

    fn verdict(&self, index: usize) -> &Verdict {
        let (case, verdict) = &self.cases[index];
        verdict.get_or_init(|| {
            let mut judge = Judge { case, update: self.update, codes: BTreeSet::new() };
            let execution = Execution::of(&self.host, case, Manner { outputs: true, plugin: None });
            let failure =
                execution.and_then(|execution| judge.all(&execution)).err().map(|error| match &case.origin {
                    Origin::Disk { path, line } => format!("{}:{line}: {error:#}", path.display()),
                    _ => format!("{error:#}"),
                });
            Verdict { failure, codes: judge.codes }
        })
    }
}

pub struct Judge<'a> {
    case: &'a Case,
    update: bool,
    codes: BTreeSet<String>,
}

impl<'a> Judge<'a> {
    pub fn new(case: &'a Case) -> Self {
        Self { case, update: false, codes: BTreeSet::new() }
    }

    pub fn all(&mut self, execution: &Execution) -> Result<()> {
        self.diagnostics(execution)?;
        if let Some(program) = &execution.program {
            let faults = masterbelt_check::verify(program);
            ensure!(faults.is_empty(), "the checked program is malformed:\n{}", faults.join("\n"));
        }
        if has_errors(&execution.diagnostics) {
            ensure!(execution.written.is_empty(), "files were written in spite of an error");
        }
        self.results(execution)?;
        self.rows(execution)?;
        self.formatting(execution)?;
        // Without outputs of its own, the section is about the plugin under test.
        if execution.configured.is_empty() { Ok(()) } else { output::check(self.case, &execution.written) }
    }

    fn diagnostics(&mut self, execution: &Execution) -> Result<()> {
        for diagnostic in &execution.diagnostics {
            self.codes.insert(diagnostic.code.to_string());
            self.codes.extend(diagnostic.notes.iter().map(|note| note.code.to_string()));
            let is_registered = execution.registry.codes().any(|info| info.code == diagnostic.code);
            ensure!(is_registered, "`{}` is in no catalog", diagnostic.code);
        }
        let expected = self.lines("diagnostics");
        let found =
            diagnostics::section(&expected, &execution.diagnostics, &execution.files, &execution.registry);
        self.hold("diagnostics", &expected, &found)
            .map_err(|error| anyhow!("{error}\n{}", execution.messages()))
    }

    fn results(&mut self, execution: &Execution) -> Result<()> {
        if self.case.section("results").is_none() {
            return Ok(());
        }
        let (program, tables) = execution.valid().context("there are no results")?;
        let probes = results::evaluate(self.case, program, tables)?;
        self.codes.extend(probes.iter().filter_map(|probe| match &probe.ending {
            Ending::Raises(code) => Some(code.clone()),
            _ => None,
        }));
        self.hold("results", &self.lines("results"), &results::section(&probes))
    }

    fn rows(&self, execution: &Execution) -> Result<()> {
        let expected = self.case.section("export.json");
        if expected.is_none() && self.case.section("queries").is_none() {
            return Ok(());
        }
        let (program, tables) = execution.valid().context("there are no rows")?;
        let rows = document(program, tables);
        for line in self.case.lines("queries") {
            query::answered(line, program, &rows)?;
        }
        let Some(expected) = expected else { return Ok(()) };
        let complaint = match serde_json::from_str(expected) {
            // This way round, as it is the case that may quote an integer.
            Ok(expected) if value::difference(&rows, &expected).is_none() => return Ok(()),
            Ok(expected) => value::difference(&expected, &rows).unwrap_or_default(),
            Err(error) => format!("it is no JSON: {error}"),
        };
        self.hold("export.json", expected, &one_row_to_a_line(&rows)).context(complaint)
    }

    fn formatting(&self, execution: &Execution) -> Result<()> {
        let Some(expected) = self.case.exact_text("formatted")? else { return Ok(()) };
        let source = execution.files.get(ENTRY).context("there is no `main.mst` to format")?;
        let formatted =
            masterbelt_syntax::format(&SourceFile::new(ENTRY, String::from_utf8_lossy(source)), "").map_err(
                |refusal| {
                    anyhow!("it is not formatted\n{}", diagnostics::messages(&refusal, &execution.registry))
                },
            )?;
        self.hold("formatted", &expected, &formatted)
    }

    fn lines(&self, section: &str) -> String {
        self.case.lines(section).map(|line| format!("{line}\n")).collect()
    }

    fn hold(&self, section: &str, expected: &str, found: &str) -> Result<()> {
        match (expected == found, self.update) {
            (true, _) => Ok(()),
            (false, true) => rewrite(self.case, section, found),
            (false, false) => bail!("`--- {section}` does not hold\n{}", diff(expected, found)),
        }
    }
}

fn one_row_to_a_line(document: &serde_json::Value) -> String {
    let tables = document.as_object().into_iter().flatten().map(|(name, rows)| {
        let rows: Vec<String> =
            rows.as_array().into_iter().flatten().map(|row| format!("\n  {row}")).collect();
        format!("\"{name}\": [{}]", rows.join(","))
    });
    format!("{{{}}}\n", tables.collect::<Vec<_>>().join(",\n"))
}
