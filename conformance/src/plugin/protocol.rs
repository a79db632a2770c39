//! What every target and exporter must keep to, whatever its output means.

use super::production::run;
use super::{Candidate, Subject};
use crate::case::Files;
use crate::expect::{diff, output};
use anyhow::{Result, bail, ensure};
use libtest_mimic::Completion;
use masterbelt_ir::{Header, Program};
use masterbelt_sandbox::{Plugin, Role};

/// Gives a second run another clock and other random numbers than the default ones.
pub const OTHER_SEED: u64 = 0x5eed;

/// One word in one case, so that it survives any mapping of names.
const MARK: &str = "zzunreachable";

/// The sandbox has refused a description that is malformed. This asks that it be of use too.
pub fn description(plugin: &Plugin) -> Result<()> {
    let description = plugin.description();
    ensure!(!description.version.is_empty(), "the version is empty");
    ensure!(!description.summary.is_empty(), "the summary is empty");
    if let Some(option) = description.options.iter().find(|option| option.summary.is_empty()) {
        bail!("the option `{}` has no summary", option.name);
    }
    Ok(())
}

pub fn check(subject: &Subject, candidate: &Candidate) -> Result<Completion> {
    let production = subject.production(candidate)?;
    if let Some(refusal) = production.refusal() {
        return Ok(refusal);
    }
    let (program, tables) = production.execution.valid()?;
    let again = run(&subject.plugin.with_ambient_seed(OTHER_SEED), program, tables, &production.options)?;
    same_bytes(&production.files, &again)?;
    if subject.plugin.role() == Role::Target {
        let (marked, names) = mark_unreachable(program);
        if !names.is_empty() {
            no_marks(&run(&subject.plugin, &marked, tables, &production.options)?, &names)?;
        }
    }
    // With a configuration, the section is about that configuration's outputs, which `--host` checks.
    if production.execution.configured.is_empty() {
        output::check(&candidate.case, &production.files)?;
    }
    Ok(Completion::Completed)
}

fn same_bytes(first: &Files, second: &Files) -> Result<()> {
    let Some(path) = first.keys().chain(second.keys()).find(|path| first.get(*path) != second.get(*path))
    else {
        return Ok(());
    };
    let text = |files: &Files| String::from_utf8(files.get(path)?.clone()).ok();
    let shown =
        text(first).zip(text(second)).map(|(first, second)| diff(&first, &second)).unwrap_or_default();
    let shown: Vec<&str> = shown.lines().skip(2).take(20).collect();
    bail!(
        "nondeterministic: `{path}` differs under another clock and other random numbers\n{}",
        shown.join("\n")
    )
}

/// Renames what no target may emit, since its own name could also be that of something else. Returns the names.
fn mark_unreachable(program: &Program) -> (Program, Vec<String>) {
    let mut marked = program.clone();
    let mut names = Vec::new();
    let mut mark = |header: &mut Header| {
        if !header.reachable {
            let name = format!("{MARK}{}x", names.len());
            names.push(std::mem::replace(&mut header.name, name));
        }
    };
    program.constants.ids().for_each(|id| mark(&mut marked.constants[id].header));
    program.aliases.ids().for_each(|id| mark(&mut marked.aliases[id].header));
    program.products.ids().for_each(|id| mark(&mut marked.products[id].header));
    program.enums.ids().for_each(|id| mark(&mut marked.enums[id].header));
    program.functions.ids().for_each(|id| mark(&mut marked.functions[id].header));
    (marked, names)
}

fn no_marks(files: &Files, names: &[String]) -> Result<()> {
    for (path, content) in files {
        let text = String::from_utf8_lossy(content).to_ascii_lowercase();
        let Some((_, after)) = text.split_once(MARK) else { continue };
        let digits: String = after.trim_start_matches('_').chars().take_while(char::is_ascii_digit).collect();
        let name = digits
            .parse()
            .ok()
            .and_then(|index: usize| names.get(index))
            .map_or("a declaration", String::as_str);
        bail!("dead symbol: `{path}` has `{name}`, which nothing public leads to");
    }
    Ok(())
}
