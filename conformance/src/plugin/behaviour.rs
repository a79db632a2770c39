//! Gives the runner all cases at once, and holds its answers against each.

use super::Subject;
use super::manifest::{self, Expected, Item, text};
use super::runner::{self, Line};
use crate::expect::value::{difference, show};
use crate::{Harness, Test};
use anyhow::{Context, Result, anyhow, bail, ensure};
use libtest_mimic::Completion;
use serde_json::json;
use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::{Arc, OnceLock};

const MANIFEST: &str = "manifest.json";
const RESULTS: &str = "results.jsonl";
const FOLDERS: [&str; 4] = ["cases", "projects", "data", "scratch"];

/// What is wrong with each case that the runner had, by its id.
type Verdicts = HashMap<String, Result<()>>;

pub fn tests(subject: &Arc<Subject>, harness: &Harness) -> Vec<Test> {
    let selected =
        subject.candidates.iter().filter(|candidate| harness.selects(&candidate.test_name("behaviour")));
    let selected: BTreeSet<String> = selected.map(|candidate| candidate.id.clone()).collect();
    let shared = Arc::new((selected, OnceLock::<Result<Verdicts>>::new()));
    subject.tests("behaviour", move |subject, candidate| {
        if let Some(refusal) = subject.production(candidate)?.refusal() {
            return Ok(refusal);
        }
        let (selected, batch) = &*shared;
        match batch.get_or_init(|| run_batch(subject, selected)).as_ref().map(|all| all.get(&candidate.id)) {
            Ok(Some(Ok(()))) => Ok(Completion::Completed),
            Ok(Some(Err(error))) | Err(error) => bail!("{error:#}"),
            Ok(None) => bail!("the runner was not given the case"),
        }
    })
}

fn run_batch(subject: &Subject, selected: &BTreeSet<String>) -> Result<Verdicts> {
    let temporary = tempfile::tempdir()?;
    let work = std::path::absolute(subject.settings.keep.as_deref().unwrap_or(temporary.path()))?;
    prepare(&work).with_context(|| format!("cannot work in {}", work.display()))?;

    let (mut verdicts, mut entries, mut asked) = (Verdicts::new(), Vec::new(), Vec::new());
    for candidate in subject.candidates.iter().filter(|candidate| selected.contains(&candidate.id)) {
        let Some(production) = subject.production(candidate).ok().filter(|it| it.refusal().is_none()) else {
            continue;
        };
        match manifest::lay_out(subject, candidate, production, &work) {
            Ok((entry, items)) => {
                entries.push(entry);
                asked.push((&candidate.id, items));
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
    let lines = runner::run(command, &work.join(MANIFEST), &work.join(RESULTS))?;
    verdicts.extend(asked.into_iter().map(|(id, items)| {
        let lines = lines.get(id).ok_or_else(|| anyhow!("the runner said nothing of it"));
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

fn judge(items: &[Item], lines: &[Line]) -> Result<()> {
    const MOST_SHOWN: usize = 12;
    if let Some(error) = lines.iter().filter(|line| line.item.is_none()).find_map(|line| line.error.as_ref())
    {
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
