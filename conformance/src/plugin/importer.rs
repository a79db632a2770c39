//! The tests of an importer. The host reads what it gives, so they need no runner.

use super::protocol::OTHER_SEED;
use super::{Candidate, Subject, rewinding};
use crate::Test;
use crate::case::{Case, ENTRY, Files};
use crate::execution::{Execution, Manner};
use crate::host::Judge;
use anyhow::{Result, ensure};
use libtest_mimic::Completion;
use masterbelt_sandbox::{Plugin, is_misbehaviour};
use std::sync::Arc;

type Damage = fn(&mut Vec<u8>);

pub fn tests(subject: &Arc<Subject>) -> Vec<Test> {
    let mut tests = vec![subject.test("foreign-files", foreign_files)];
    if subject.candidates.is_empty() {
        let reason = format!("no case has a `{}` source: add some with --cases", subject.kind());
        tests.push(Test::ignorable("cases", move || Ok(Completion::ignored_with(reason))));
    }
    tests.extend(subject.tests("protocol", protocol));
    tests.extend(subject.tests("behaviour", behaviour));
    tests
}

fn behaviour(subject: &Subject, candidate: &Candidate) -> Result<Completion> {
    let manner = Manner { outputs: true, plugin: Some(&subject.plugin) };
    Judge::new(&candidate.case).all(&Execution::of(&subject.host, &candidate.case, manner)?)?;
    Ok(Completion::Completed)
}

fn protocol(subject: &Subject, candidate: &Candidate) -> Result<Completion> {
    let files = candidate.case.files()?;
    let first = import(subject, &subject.plugin, files.clone(), "the case's files")?;
    let second =
        import(subject, &subject.plugin.with_ambient_seed(OTHER_SEED), files.clone(), "the case's files")?;
    ensure!(
        first.tables == second.tables && first.diagnostics == second.diagnostics,
        "nondeterministic: the rows or the diagnostics differ under another clock and other random numbers"
    );
    rewinding::check(subject, &first)?;
    let sources =
        first.program.iter().flat_map(|program| program.masters.values()).flat_map(|it| &it.sources);
    let paths: Vec<&String> =
        sources.filter(|it| it.kind == subject.kind()).map(|source| &source.path).collect();
    let damages: [(&str, Damage); 2] = [
        ("files cut in half", |content| content.truncate(content.len() / 2)),
        ("files with every 13th byte changed", |content| {
            content.iter_mut().skip(12).step_by(13).for_each(|byte| *byte ^= 0x0e)
        }),
    ];
    for (what, damage) in damages {
        let mut files = files.clone();
        files.iter_mut().filter(|(path, _)| paths.contains(path)).for_each(|(_, content)| damage(content));
        import(subject, &subject.plugin, files, what)?;
    }
    Ok(Completion::Completed)
}

/// Files of no format at all, which any importer must survive.
fn foreign_files(subject: &Subject) -> Result<()> {
    let ending = subject.plugin.description().file_extensions.first().map_or("dat", String::as_str);
    let (kind, path) = (subject.kind(), format!("things.{ending}"));
    let source = format!("master Things {{ record {{ primary id: int }} source {{ {kind} \"{path}\" }} }}");
    let mut random = fastrand::Rng::with_seed(OTHER_SEED);
    let noise = std::iter::repeat_with(|| random.u8(..)).take(4096).collect();
    let contents = [
        ("an empty file", Vec::new()),
        ("NUL bytes", vec![0; 4096]),
        ("line feeds", vec![b'\n'; 4096]),
        ("noise", noise),
    ];
    for (what, content) in contents {
        let mut files = Case::generated(what).with_section(ENTRY, &source).files()?;
        files.insert(path.clone(), content);
        import(subject, &subject.plugin, files, what)?;
    }
    Ok(())
}

/// The importer may refuse the files, but only with a diagnostic of its own.
fn import(subject: &Subject, plugin: &Plugin, files: Files, what: &str) -> Result<Execution> {
    let execution =
        Execution::of_files(&subject.host, files, Manner { outputs: false, plugin: Some(plugin) })?;
    ensure!(
        !execution.diagnostics.iter().any(is_misbehaviour),
        "it breaks down on {what}\n{}",
        execution.messages()
    );
    Ok(execution)
}
