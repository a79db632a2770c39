//! Gives the runner all cases at once, and holds its answers against each.

use super::manifest::{self, Expected, Item, text};
use super::production::Production;
use super::runner::{self, Answers, Line};
use super::{Candidate, Subject};
use crate::expect::value::{difference, show};
use crate::{Harness, Test};
use anyhow::{Context, Result, anyhow, bail, ensure};
use libtest_mimic::Completion;
use serde_json::json;
use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::{Arc, OnceLock};

const ASPECT: &str = "behaviour";
const MANIFEST: &str = "manifest.json";
const RESULTS: &str = "results.jsonl";
const FOLDERS: [&str; 4] = ["cases", "projects", "data", "scratch"];

/// What is wrong with each case that the runner had, by its id.
type Verdicts = HashMap<String, Result<()>>;

/// The one run of the runner, which whichever test comes first starts.
struct Batch {
    selected: BTreeSet<String>,
    /// The ids of the cases whose failure nobody is shown.
    known_failures: BTreeSet<String>,
    verdicts: OnceLock<Result<Verdicts>>,
}

pub fn tests(subject: &Arc<Subject>, harness: &Harness) -> Vec<Test> {
    let ids_where = |holds: fn(&Harness, &str) -> bool| {
        let candidates = subject.candidates.iter().filter(|it| holds(harness, &it.test_name(ASPECT)));
        candidates.map(|candidate| candidate.id.clone()).collect()
    };
    let batch = Arc::new(Batch {
        selected: ids_where(Harness::selects),
        known_failures: ids_where(Harness::is_known_failure),
        verdicts: OnceLock::new(),
    });
    subject.tests(ASPECT, move |subject, candidate| batch.verdict(subject, candidate))
}

impl Batch {
    fn verdict(&self, subject: &Subject, candidate: &Candidate) -> Result<Completion> {
        if let Some(refusal) = subject.production(candidate)?.refusal() {
            return Ok(refusal);
        }
        match self.verdicts.get_or_init(|| run_batch(subject, self.cases(subject))) {
            Ok(verdicts) => match verdicts.get(&candidate.id).context("the runner was not given the case")? {
                Ok(()) => Ok(Completion::Completed),
                Err(error) => bail!("{error:#}"),
            },
            // A broken runner fails every case. One of them shows all that it printed.
            Err(error) => match self.cases(subject).find(|(it, _)| !self.known_failures.contains(&it.id)) {
                Some((first, _)) if first.id != candidate.id => {
                    let summary = error.to_string();
                    bail!("{}; see {}", summary.lines().next().unwrap_or_default(), first.test_name(ASPECT))
                }
                _ => bail!("{error:#}"),
            },
        }
    }

    /// Those that the runner gets.
    fn cases<'a>(&self, subject: &'a Subject) -> impl Iterator<Item = (&'a Candidate, &'a Production)> {
        let selected = subject.candidates.iter().filter(|candidate| self.selected.contains(&candidate.id));
        let produced =
            selected.filter_map(|candidate| Some((candidate, subject.production(candidate).ok()?)));
        produced.filter(|(_, production)| production.refusal().is_none())
    }
}

fn run_batch<'a>(
    subject: &Subject,
    cases: impl Iterator<Item = (&'a Candidate, &'a Production)>,
) -> Result<Verdicts> {
    let temporary = tempfile::tempdir()?;
    let work = std::path::absolute(subject.settings.keep.as_deref().unwrap_or(temporary.path()))?;
    prepare(&work).with_context(|| format!("cannot work in {}", work.display()))?;

    let (mut verdicts, mut entries, mut asked) = (Verdicts::new(), Vec::new(), Vec::new());
    for (candidate, production) in cases {
        match manifest::lay_out(subject, candidate, production, &work) {
            Ok((entry, items)) => {
                entries.push(entry);
                asked.push((candidate, items));
            }
            Err(error) => drop(verdicts.insert(candidate.id.clone(), Err(error))),
        }
    }
    let manifest = json!({
        "protocol": 1,
        "role": subject.plugin.role().name(),
        "kind": subject.kind(),
        "root": text(&work.join("cases")),
        "scratch": text(&work.join("scratch")),
        "results": text(&work.join(RESULTS)),
        "cases": entries,
    });
    std::fs::write(work.join(MANIFEST), format!("{manifest:#}\n"))?;
    let command = subject.settings.runner.as_deref().unwrap_or_default();
    let first_gap = |answers: &Answers| {
        asked.iter().find_map(|(Candidate { id, case, .. }, items)| {
            let item = first_unanswered(items, answers.get(id).map_or(&[], Vec::as_slice))?;
            Some(format!("{id} ({}): {}", case.name, item.shown))
        })
    };
    let timeout = subject.settings.runner_timeout;
    let answers = runner::run(command, &work.join(MANIFEST), &work.join(RESULTS), timeout, first_gap)?;
    verdicts.extend(asked.into_iter().map(|(Candidate { id, .. }, items)| {
        let lines = answers.get(id).ok_or_else(|| anyhow!("the runner said nothing of it"));
        (id.clone(), lines.and_then(|lines| judge(&items, lines)).context(id.clone()))
    }));
    Ok(verdicts)
}

/// Clears an earlier run away. Any other folder must be empty, as it may hold somebody's work.
fn prepare(work: &Path) -> Result<()> {
    std::fs::create_dir_all(work)?;
    if work.join(MANIFEST).is_file() && FOLDERS.iter().all(|folder| work.join(folder).is_dir()) {
        FOLDERS.iter().try_for_each(|folder| std::fs::remove_dir_all(work.join(folder)))?;
        if work.join(RESULTS).exists() {
            std::fs::remove_file(work.join(RESULTS))?;
        }
    } else {
        ensure!(work.read_dir()?.next().is_none(), "it is not empty, and is not left from an earlier run");
    }
    FOLDERS.iter().try_for_each(|folder| std::fs::create_dir(work.join(folder)))?;
    Ok(std::fs::write(work.join(MANIFEST), "{}")?)
}

fn build_failure(lines: &[Line]) -> Option<&String> {
    lines.iter().filter(|line| line.item.is_none()).find_map(|line| line.error.as_ref())
}

/// A case that did not build has no answers to wait for.
fn first_unanswered<'a>(items: &'a [Item], lines: &[Line]) -> Option<&'a Item> {
    let is_answered = |item: &Item| lines.iter().any(|line| line.item.as_ref() == Some(&item.name));
    items.iter().find(|item| !is_answered(item)).filter(|_| build_failure(lines).is_none())
}

fn judge(items: &[Item], lines: &[Line]) -> Result<()> {
    const MOST_SHOWN: usize = 12;
    if let Some(error) = build_failure(lines) {
        bail!("the runner could not build or load it\n{error}");
    }
    let faults = items.iter().filter_map(|item| {
        let mut answers = lines.iter().filter(|line| line.item.as_ref() == Some(&item.name)).peekable();
        let fault = match answers.peek() {
            None => "the runner gave no answer".to_owned(),
            Some(_) => answers.find_map(|answer| fault(&item.expected, answer))?,
        };
        Some(format!("{}\n    {fault}", item.shown))
    });
    let faults: Vec<String> = faults.collect();
    let shown = faults[..faults.len().min(MOST_SHOWN)].join("\n");
    ensure!(faults.is_empty(), "{} of {} answers are wrong\n{shown}", faults.len(), items.len());
    Ok(())
}

fn fault(expected: &Expected, answer: &Line) -> Option<String> {
    let wanted = match (expected, &answer.error, &answer.value) {
        (Expected::Refusal, ..) if answer.skipped => return None,
        (Expected::Refusal | Expected::Cancellation, Some(_), _) => return None,
        (Expected::Failure(message), Some(error), _) if message == error => return None,
        (Expected::Value(value), None, Some(found)) => return difference(value, found),
        (Expected::Value(value), ..) => show(value),
        (Expected::Failure(message), ..) => format!("the failure {message:?}"),
        (Expected::Refusal | Expected::Cancellation, ..) => "a failure".to_owned(),
    };
    let found = match (&answer.error, &answer.value) {
        (Some(error), _) => format!("the failure {error:?}"),
        (None, Some(value)) => show(value),
        (None, None) => "neither `value` nor `error`".to_owned(),
    };
    Some(format!("expected {wanted}, found {found}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gap_is_the_first_item_without_a_line_in_a_case_that_built() {
        let items = ["a", "b", "c"].map(|name| Item {
            name: name.to_owned(),
            shown: String::new(),
            expected: Expected::Refusal,
        });
        let gap = |lines: serde_json::Value| {
            let lines: Vec<Line> = serde_json::from_value(lines).unwrap();
            first_unanswered(&items, &lines).map(|item| item.name.as_str())
        };
        let line = |item: &str| json!({"case": "case001", "item": item, "error": "refused"});
        assert_eq!(gap(json!([line("c"), line("a")])), Some("b"));
        assert_eq!(gap(json!([line("c"), line("a"), line("b")])), None);
        assert_eq!(gap(json!([{"case": "case001", "error": "no compiler"}])), None);
    }
}
