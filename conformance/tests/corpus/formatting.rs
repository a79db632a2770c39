//! Formatting any case keeps its comments and its program, and formatting again changes nothing.

use anyhow::{Context, Result, ensure};
use masterbelt_check::{Checked, Environment};
use masterbelt_conformance::{Case, Files, Test, diff};
use masterbelt_diagnostics::SourceFile;
use masterbelt_ir::OptionSpec;
use masterbelt_project::Host;
use masterbelt_sandbox::Role;
use masterbelt_syntax::{SyntaxKind, decode, format, parse};
use std::collections::BTreeMap;
use std::sync::Arc;

/// One test for each case file.
pub fn tests(host: &Arc<Host>, cases: Vec<Case>) -> Vec<Test> {
    let mut by_file: BTreeMap<String, Vec<Case>> = BTreeMap::new();
    for case in cases {
        by_file.entry(case.name.rsplit_once('/').unwrap().0.to_owned()).or_default().push(case);
    }
    let tests = by_file.into_iter().map(|(file, cases)| {
        let host = Arc::clone(host);
        Test::new(format!("formatting/{file}"), move || {
            cases.iter().try_for_each(|case| check(&host, case).with_context(|| case.name.clone()))
        })
    });
    tests.collect()
}

fn check(host: &Host, case: &Case) -> Result<()> {
    let files = case.files()?;
    let mut formatted = files.clone();
    for (path, content) in formatted.iter_mut().filter(|(path, _)| path.ends_with(".mst")) {
        let Ok(source) = decode(path.as_str(), content) else { continue };
        let Ok(once) = format(&source, "") else { continue };
        let result = SourceFile::new(path.as_str(), once.as_str());
        let twice = format(&result, "").ok().with_context(|| format!("{path} no longer parses:\n{once}"))?;
        ensure!(once == twice, "{path} changes again:\n{}", diff(&once, &twice));
        ensure!(comments(&source) == comments(&result), "{path} has other comments:\n{once}");
        *content = once.into_bytes();
    }
    let (before, after) = (meaning(host, &files), meaning(host, &formatted));
    ensure!(before == after, "it means something else:\n{}", diff(&before, &after));
    Ok(())
}

fn comments(source: &SourceFile) -> Vec<String> {
    use masterbelt_syntax::ast::AstNode;
    let tokens = parse(source).root().syntax().descendants_with_tokens().filter_map(|part| part.into_token());
    let comments = tokens.filter(|token| {
        matches!(token.kind(), SyntaxKind::LineComment | SyntaxKind::BlockComment | SyntaxKind::DocComment)
    });
    comments.map(|comment| comment.text().split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// The codes and the checked program, without positions or the spacing of quoted source.
fn meaning(host: &Host, files: &Files) -> String {
    let Checked { program, diagnostics, .. } = check_program(host, "main.mst", files);
    let codes: Vec<&str> = diagnostics.iter().map(|diagnostic| &*diagnostic.code).collect();
    let dump = format!("{codes:?}{program:?}");
    let pieces = dump.split("Position {").enumerate().map(|(index, piece)| match piece.split_once('}') {
        Some((_, after)) if index > 0 => after,
        _ => piece,
    });
    pieces.map(|piece| piece.replace("\\n", "").replace(' ', "") + "\n").collect()
}

/// Checks modules that are in memory, with the bundled importers' options.
pub fn check_program(host: &Host, entry: &str, files: &Files) -> Checked {
    masterbelt_check::check(entry, &mut InMemory { host, files })
}

struct InMemory<'a> {
    host: &'a Host,
    files: &'a Files,
}

impl Environment for InMemory<'_> {
    fn read(&mut self, path: &str) -> std::io::Result<Vec<u8>> {
        self.files.get(path).cloned().ok_or(std::io::ErrorKind::NotFound.into())
    }

    fn source_kinds(&mut self) -> Vec<String> {
        let importers = self.host.bundled_kinds().into_iter().filter(|(_, role)| *role == Role::Importer);
        importers.map(|(kind, _)| kind).collect()
    }

    fn source_options(&mut self, kind: &str) -> Option<Vec<OptionSpec>> {
        let importer = self.host.bundled(kind, Default::default())?.ok()?;
        Some([masterbelt_data::layout_options(), importer.description().options.clone()].concat())
    }
}
