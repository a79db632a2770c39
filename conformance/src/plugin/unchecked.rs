//! What a run leaves unchecked of a plugin, even when every test passes.

use super::Subject;
use crate::harness::counted;
use masterbelt_sandbox::Role;
use std::collections::BTreeSet;
use std::sync::atomic::Ordering::Relaxed;

pub fn gaps(subject: &Subject) -> Vec<String> {
    let mut gaps = Vec::new();
    if subject.plugin.role() != Role::Importer {
        if subject.settings.runner.is_none() {
            gaps.push("whether the output is right (no --runner)".to_owned());
        }
        gaps.extend(refused_cases(subject));
    } else if subject.candidates.is_empty() {
        gaps.push(format!("whether it reads any `{}` file (add cases with --cases)", subject.kind()));
    } else if !subject.gave_several_batches.load(Relaxed) {
        gaps.push("tables of more than one batch (add a large one with --cases)".to_owned());
    }
    gaps
}

fn refused_cases(subject: &Subject) -> Option<String> {
    let (mut count, mut features) = (0, BTreeSet::new());
    for candidate in &subject.candidates {
        if let Some(Ok(production)) = candidate.production.get() {
            count += usize::from(!production.missing_features.is_empty());
            features.extend(production.missing_features.iter().map(String::as_str));
        }
    }
    let features = Vec::from_iter(features).join(", ");
    (count > 0).then(|| format!("{} ignored for missing features ({features})", counted(count, "case")))
}
