//! Lays a case out for the runner, and notes what the runner must answer.

use super::production::{Production, SQLITE_OPTION, run};
use super::{Candidate, Subject, bundled};
use crate::case::write_files;
use crate::expect::document::document;
use crate::expect::results::{self, Ending};
use crate::schema::{describe_master, describe_probe, option_to_json};
use crate::{query, random};
use anyhow::{Context, Result, ensure};
use masterbelt_ir::{OptionValue, Options};
use masterbelt_sandbox::Role;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// One thing that the runner is asked.
pub struct Item {
    pub name: String,
    /// How a failure names it.
    pub shown: String,
    pub expected: Expected,
}

pub enum Expected {
    Value(Value),
    Failure(String),
    Cancellation,
    Refusal,
}

/// The case's entry in the manifest, and its items.
pub fn lay_out(
    subject: &Subject,
    candidate: &Candidate,
    production: &Production,
    work: &Path,
) -> Result<(Value, Vec<Item>)> {
    let (program, tables) = production.execution.valid()?;
    let (directory, project) =
        (work.join("cases").join(&candidate.id), work.join("projects").join(&candidate.id));
    write_files(&directory, &production.files)?;
    write_files(&project, &production.execution.files)?;
    let options = production.options.iter().map(|(name, value)| (name.clone(), option_to_json(value)));
    let mut entry = json!({
        "id": candidate.id,
        "name": candidate.case.name,
        "options": options.collect::<Value>(),
        "directory": text(&directory),
        "files": production.files.keys().collect::<Vec<_>>(),
        "project": text(&project),
        "masters": program.masters.ids().map(|master| describe_master(program, master)).collect::<Value>(),
        "json": null,
        "sqlite": null,
        "probes": [],
        "queries": [],
        "refused": [],
    });
    let rows = document(program, tables);
    if subject.plugin.role() == Role::Exporter {
        entry["file"] = production.files.keys().next().map(|name| text(&directory.join(name))).into();
        let name = "document".to_owned();
        return Ok((entry, vec![Item { shown: name.clone(), name, expected: Expected::Value(rows) }]));
    }

    let mut layout = Layout { candidate, production, data: work.join("data"), items: Vec::new() };
    if !program.masters.is_empty() {
        let composites =
            Options::from([(SQLITE_OPTION.0.to_owned(), OptionValue::String(SQLITE_OPTION.1.to_owned()))]);
        entry["json"] = layout.export(subject, "json", ".json", &Options::new())?.into();
        entry["sqlite"] = layout.export(subject, "sqlite", ".db", &composites)?.into();
    }
    entry["probes"] = layout.probes()?;
    entry["queries"] = layout.queries(&rows)?;
    entry["refused"] = layout.refused()?;
    let mut names = std::collections::HashSet::new();
    for item in &layout.items {
        ensure!(names.insert(&item.name), "the case has two items named `{}`", item.name);
    }
    Ok((entry, layout.items))
}

pub fn text(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}

struct Layout<'a> {
    candidate: &'a Candidate,
    production: &'a Production,
    data: PathBuf,
    items: Vec<Item>,
}

impl Layout<'_> {
    fn save(&self, ending: &str, content: &Vec<u8>) -> Result<String> {
        let name = format!("{}{ending}", self.candidate.id);
        write_files(&self.data, [(&name, content)])?;
        Ok(text(&self.data.join(name)))
    }

    fn export(&self, subject: &Subject, kind: &str, ending: &str, options: &Options) -> Result<String> {
        let (program, tables) = self.production.execution.valid()?;
        let files = run(&bundled(&subject.host, kind)?, program, tables, options)?;
        self.save(ending, files.values().next().context("the exporter wrote nothing")?)
    }

    /// The written results bind the targets, as they do the evaluator. Where none is written, the evaluator's do.
    fn probes(&mut self) -> Result<Value> {
        let (program, tables) = self.production.execution.valid()?;
        let mut described = Vec::new();
        for probe in results::evaluate(&self.candidate.case, program, tables)? {
            ensure!(!probe.is_disputed(), "the evaluator disagrees with the case about `{}`", probe.name);
            let expected = match probe.ending {
                Ending::Returns(value) => Expected::Value(value),
                Ending::Fails(message) => Expected::Failure(message),
                Ending::Raises(_) => continue,
            };
            described.push(describe_probe(program, probe.function));
            self.items.push(Item { shown: format!("{}()", probe.name), name: probe.name, expected });
        }
        Ok(described.into())
    }

    fn queries(&mut self, rows: &Value) -> Result<Value> {
        let (program, _) = self.production.execution.valid()?;
        let random = self
            .candidate
            .random_queries
            .map(|(seed, count)| random::queries::generate(program, rows, seed, count));
        let mut described = Vec::new();
        for line in self.candidate.case.lines("queries").map(str::to_owned).chain(random.unwrap_or_default())
        {
            let (query, answer) = query::answered(&line, program, rows)?;
            described.push(serde_json::to_value(&query)?);
            let expected = answer.map_or(Expected::Cancellation, Expected::Value);
            self.items.push(Item { name: query.name, shown: line, expected });
        }
        Ok(described.into())
    }

    fn refused(&mut self) -> Result<Value> {
        let mut described = Vec::new();
        for line in self.candidate.case.lines("refused") {
            let name = format!("refused{}", described.len() + 1);
            described.push(json!({"name": name, "json": self.save(&format!("-{name}.json"), &line.into())?}));
            self.items.push(Item { shown: format!("{name}: {line}"), name, expected: Expected::Refusal });
        }
        Ok(described.into())
    }
}
