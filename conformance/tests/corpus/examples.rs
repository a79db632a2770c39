//! The `mst` examples of the manual do what their fences say.

use crate::{formatting::check_program, repository};
use anyhow::{Result, bail, ensure};
use masterbelt_conformance::{Files, Test, files_under};
use masterbelt_diagnostics::{Diagnostic, Locale, Registry, SourceFile};
use masterbelt_project::{Host, host_catalogs};
use std::collections::BTreeSet;
use std::sync::Arc;

pub fn tests(host: &Arc<Host>) -> Result<Vec<Test>> {
    let mut pages = Vec::new();
    for entry in repository().read_dir()? {
        let entry = entry?;
        pages.push((entry.file_name().to_string_lossy().into_owned(), entry.path()));
    }
    for folder in ["docs", "spec"] {
        let files = files_under(&repository().join(folder))?.into_iter();
        pages.extend(files.map(|(name, path)| (format!("{folder}/{name}"), path)));
    }
    pages.retain(|(name, _)| name.ends_with(".md"));
    pages.sort();
    let mut tests = Vec::new();
    for (page, path) in pages {
        let mut importable = Files::new();
        for Example { line, attributes, text } in examples(&std::fs::read_to_string(path)?) {
            let named = attributes.iter().find_map(|attribute| attribute.strip_prefix("file="));
            let entry = named.unwrap_or("example.mst").to_owned();
            importable.insert(entry.clone(), text.into_bytes());
            let (host, files) = (Arc::clone(host), importable.clone());
            tests.push(Test::new(format!("examples/{page}:{line}"), move || {
                check(&host, &entry, &files, &attributes)
            }));
        }
    }
    Ok(tests)
}

struct Example {
    line: usize,
    attributes: Vec<String>,
    text: String,
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples = Vec::new();
    let mut lines = page.lines().enumerate();
    while let Some((index, opening)) = lines.find(|(_, line)| line.trim_start().starts_with("```")) {
        let info = opening.trim_start().trim_start_matches('`');
        let fence = opening[..opening.len() - info.len()].trim_start();
        let inside = lines.by_ref().take_while(|(_, line)| line.trim() != fence);
        let text = inside.fold(String::new(), |text, (_, line)| text + line + "\n");
        let mut words = info.split_whitespace();
        if words.next() == Some("mst") {
            examples.push(Example { line: index + 1, attributes: words.map(str::to_owned).collect(), text });
        }
    }
    examples
}

fn check(host: &Host, entry: &str, files: &Files, attributes: &[String]) -> Result<()> {
    let mut expected = BTreeSet::new();
    let mut only_parses = false;
    for attribute in attributes {
        match attribute.split_once('=') {
            Some(("error", code)) => drop(expected.insert(format!("masterbelt.{code}"))),
            Some(("file", _)) => {}
            None if attribute == "syntax" => only_parses = true,
            _ => bail!("`{attribute}` is none of `error=CODE`, `file=PATH` and `syntax`"),
        }
    }
    let mut errors = if only_parses {
        masterbelt_syntax::parse(&SourceFile::new(entry, String::from_utf8_lossy(&files[entry]))).diagnostics
    } else {
        check_program(host, entry, files).diagnostics
    };
    errors.retain(Diagnostic::is_error);
    let found: BTreeSet<String> = errors.iter().map(|error| error.code.to_string()).collect();
    let registry: Registry = host_catalogs().into_iter().collect();
    let messages = errors.iter().map(|error| {
        let line = error.span.as_ref().map_or(0, |span| span.start.line + 1);
        format!("line {line}: {}", registry.message_with_notes(error, Locale::English))
    });
    ensure!(
        found == expected,
        "expected {expected:?}, found {found:?}\n{}",
        messages.collect::<Vec<_>>().join("\n")
    );
    Ok(())
}
