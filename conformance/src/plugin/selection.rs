//! Decides which cases a plugin gets.

use super::{Candidate, PluginSettings, batches};
use crate::case::{CONFIGURATION, Case, Corpus, ENTRY, Origin};
use crate::features::Features;
use crate::random;
use anyhow::{Context, Result, ensure};
use masterbelt_sandbox::{Plugin, Role};
use std::path::Path;

/// A driver with more is slow to compile, and a failure in it slow to read.
const QUERIES_IN_A_CASE: usize = 100;
const QUERIES_ON_A_PROJECT: usize = 34;

pub fn candidates(
    mut corpus: Corpus,
    plugin: &Plugin,
    features: &Features,
    settings: &PluginSettings,
) -> Result<Vec<Candidate>> {
    let areas = corpus.areas();
    for folder in &settings.cases {
        corpus.add_folder(folder)?;
    }
    let (role, kind) = (plugin.role(), plugin.description().kind.as_str());
    let own_folder = format!("{role}s/{kind}");
    let is_for_plugin = |case: &Case| {
        let area = case.name.split('/').next().unwrap_or_default();
        let is_added =
            !areas.contains(area) || settings.include.iter().any(|prefix| case.name.starts_with(prefix));
        if role == Role::Importer {
            return (is_added || area == "importers" || area == "data")
                && mentions(case, &format!("{kind} \""));
        }
        let is_chosen = is_added || case.folder() == "targets" || case.folder() == own_folder;
        is_chosen && !case.expects_error() && (role == Role::Target || mentions(case, "master "))
    };
    let all = corpus.into_cases();
    for prefix in &settings.include {
        let is_known = all.iter().any(|case| case.name.starts_with(prefix));
        ensure!(is_known, "no case's name starts with `{prefix}`; `--host --list` names them");
    }
    let mut cases: Vec<_> = all.into_iter().filter(is_for_plugin).map(|case| (case, None)).collect();
    if role == Role::Exporter {
        cases.push((batches::for_exporter(features, None), None));
    } else if role == Role::Importer && kind == "csv" {
        cases.push((batches::for_csv_importer(), None));
    }
    if role != Role::Importer {
        cases.extend(generated(role, features, settings));
        if let Some(configuration) = &settings.project {
            let queries = (settings.seed, settings.random_queries.min(QUERIES_ON_A_PROJECT));
            cases.push((project(configuration, settings.project_queries.as_deref())?, Some(queries)));
        }
    }
    let candidates =
        cases.into_iter().zip(1..).map(|((case, queries), number)| Candidate::new(number, case, queries));
    Ok(candidates.collect())
}

/// Each has its seed in its name, so that `--seed` alone brings it back.
fn generated(
    role: Role,
    features: &Features,
    settings: &PluginSettings,
) -> Vec<(Case, Option<(u64, usize)>)> {
    let seeds = || (0..).map(|offset| settings.seed.wrapping_add(offset));
    let starts = (0..settings.random_queries).step_by(QUERIES_IN_A_CASE);
    let queries = seeds().zip(starts).map(|(seed, start)| {
        let count = QUERIES_IN_A_CASE.min(settings.random_queries - start);
        (random::tables::case(format!("random/queries/{seed}"), seed, role, features), Some((seed, count)))
    });
    let programs =
        seeds().take(if role == Role::Target { settings.random_programs } else { 0 }).map(|seed| {
            let case = Case::generated(format!("random/programs/{seed}"));
            (
                case.with_section(ENTRY, random::programs::generate(seed, features))
                    .with_section("results", ""),
                None,
            )
        });
    queries.chain(programs).collect()
}

fn project(configuration: &Path, queries: Option<&Path>) -> Result<Case> {
    let unreadable = |path: &Path| format!("cannot read {}", path.display());
    let mut configuration = configuration.canonicalize().with_context(|| unreadable(configuration))?;
    if configuration.is_dir() {
        configuration.push(CONFIGURATION);
    }
    let name = configuration.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
    let queries =
        queries.map(|path| std::fs::read_to_string(path).with_context(|| unreadable(path))).transpose()?;
    let case =
        Case::generated(format!("project/{name}")).with_section("queries", queries.unwrap_or_default());
    Ok(Case { origin: Origin::Project { configuration }, ..case })
}

fn mentions(case: &Case, text: &str) -> bool {
    case.sections.iter().any(|section| section.name.ends_with(".mst") && section.text.contains(text))
}
