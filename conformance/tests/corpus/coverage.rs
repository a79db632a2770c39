//! Every code is produced by a case, or else is listed with the reason why none can produce it.

use crate::repository;
use anyhow::{Result, ensure};
use masterbelt_conformance::{HostSuite, files_under};
use masterbelt_project::Host;
use std::collections::{BTreeMap, BTreeSet};

pub fn check(host: &Host, suite: &HostSuite) -> Result<()> {
    let registered = registered_codes(host)?;
    let produced: BTreeMap<&str, &str> = suite.produced_codes().collect();
    let mut faults = Vec::new();
    let mut listed = BTreeSet::new();
    for (file, path) in files_under(&repository().join("conformance/cases/uncovered"))? {
        for line in std::fs::read_to_string(path)?.lines().filter(|line| !line.is_empty()) {
            let (code, reason) = line.split_once('\t').unwrap_or((line, ""));
            let code = if registered.contains(code) { code.to_owned() } else { format!("masterbelt.{code}") };
            if !registered.contains(&code) {
                faults.push(format!("uncovered/{file}: {code} is not registered"));
            } else if let Some(case) = produced.get(code.as_str()) {
                faults.push(format!("uncovered/{file}: {code} is produced by {case}"));
            } else if reason.trim().is_empty() {
                faults.push(format!("uncovered/{file}: {code} has no reason"));
            }
            listed.insert(code);
        }
    }
    let bare = registered.difference(&listed).filter(|code| !produced.contains_key(code.as_str()));
    faults.extend(bare.map(|code| format!("no passing case produces {code}")));
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    Ok(())
}

/// The host's are read from its message files, which takes in the crates above this one.
fn registered_codes(host: &Host) -> Result<BTreeSet<String>> {
    let mut codes = BTreeSet::new();
    for (name, path) in files_under(&repository().join("host"))? {
        if name.split_once('/').is_some_and(|(_, inside)| inside == "messages/en.tsv") {
            let messages = std::fs::read_to_string(path)?;
            codes.extend(messages.lines().filter_map(|line| Some(line.split_once('\t')?.0.to_owned())));
        }
    }
    for (kind, _) in host.bundled_kinds() {
        let plugin = host.bundled(&kind, Default::default()).unwrap().unwrap();
        codes.extend(plugin.catalog().codes.iter().map(|info| info.code.clone()));
    }
    Ok(codes)
}
