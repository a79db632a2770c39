//! Renames a declaration and its uses, after checking that the edited program would mean the same.

use super::navigation::Target;
use super::{Module, tokens_at};
use crate::analysis::Analysis;
use crate::codes;
use lsp_types::{Range, TextEdit};
use masterbelt_check::index::{Definition, DefinitionKind};
use masterbelt_diagnostics::{Diagnostic, SourceFile, Span, excerpt};
use masterbelt_syntax::RESERVED_WORDS;
use masterbelt_syntax::ast::{self, AstNode, HasName};
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

/// The new texts for one file, by the start and end of what they replace.
struct FileEdits {
    source: SourceFile,
    replacements: BTreeMap<(usize, usize), String>,
}

pub fn prepare(module: &Module<'_>, offset: usize) -> Result<Range, Diagnostic> {
    subject(module, offset).map(|(span, _)| module.lines.range(span.range()))
}

pub fn rename(module: &Module<'_>, offset: usize, new_name: &str) -> Result<Value, Diagnostic> {
    let (workspace, (_, definition)) = (module.context.workspace, subject(module, offset)?);
    check_name(new_name)?;
    let target = Target::new(module.analysis, definition);
    let mut analyses = workspace.analyses_mentioning(&target.name, module.analysis);
    analyses.retain(|analysis| !target.occurrences(analysis).is_empty());

    let mut edits = BTreeMap::<PathBuf, FileEdits>::new();
    let mut spells_out_patterns = false;
    for analysis in &analyses {
        refuse_hidden_uses(analysis, &target.name)?;
        for span in target.occurrences(analysis) {
            let Some((path, source)) = analysis.files.named(&span.file) else { continue };
            let renamed = format!("{new_name}{}", suffix(analysis.files.text(span), &target.name)?);
            let pattern = long_pattern(analysis, span, definition, &renamed);
            spells_out_patterns |= pattern.is_some();
            let file = edits.entry(path.clone());
            let file =
                file.or_insert_with(|| FileEdits { source: source.clone(), replacements: BTreeMap::new() });
            file.replacements.insert((span.range().start, span.range().end), pattern.unwrap_or(renamed));
        }
    }

    let mut texts: HashMap<_, _> = workspace.documents.unsaved();
    texts.extend(edits.iter().map(|(path, file)| (path.clone(), file.applied())));
    for before in &analyses {
        let after = Analysis::new(&workspace.host, &before.project, before.start.as_deref(), texts.clone());
        refuse_new_errors(module, before, &after)?;
        if !binds_alike(before, &after, spells_out_patterns) {
            return Err(codes::rename_captures(new_name));
        }
    }

    let changes = edits.into_iter().filter_map(|(path, FileEdits { source, replacements })| {
        let lines = workspace.documents.lines(&path, source.text());
        let edits =
            replacements.into_iter().map(|((start, end), text)| TextEdit::new(lines.range(start..end), text));
        Some((workspace.documents.uri(&path)?.as_str().to_owned(), json!(edits.collect::<Vec<_>>())))
    });
    Ok(json!({ "changes": changes.collect::<serde_json::Map<_, _>>() }))
}

/// On an import alias, it is the alias that is renamed.
fn subject<'a>(module: &Module<'a>, offset: usize) -> Result<(&'a Span, &'a Definition), Diagnostic> {
    let (span, id) = module.name_at(offset).ok_or_else(codes::rename_nothing)?;
    let (written, definition) = (module.analysis.files.text(span), &module.analysis.index.definitions[id]);
    if !suffix(written, &definition.name)?.is_empty() {
        return Err(codes::rename_expanded_field(written, &definition.name));
    }
    Ok((span, definition))
}

/// A field that a ref expands to has the key's name after the ref's. Only an operator lacks the name.
fn suffix<'a>(written: &'a str, name: &str) -> Result<&'a str, Diagnostic> {
    written.strip_prefix(name).ok_or_else(|| codes::rename_operator(name, written))
}

fn check_name(name: &str) -> Result<(), Diagnostic> {
    if RESERVED_WORDS.contains(&name) {
        return Err(codes::rename_keyword(name));
    }
    let parse = masterbelt_syntax::parse(&SourceFile::new("", format!("const {name} = 0")));
    let declared = parse.syntax().descendants().find_map(|node| ast::ConstItem::cast(node)?.name());
    if parse.has_errors() || declared.is_none_or(|declared| declared.text() != name) {
        return Err(codes::rename_invalid_name(excerpt(name)));
    }
    Ok(())
}

fn errors(analysis: &Analysis) -> impl Iterator<Item = &Diagnostic> {
    // Only what stops the checker can hide a name, and these never do, whatever their severity.
    let is_fault = |found: &&Diagnostic| {
        found.is_error()
            && !masterbelt_lint::is_finding(found)
            && !masterbelt_project::is_raised_warning(found)
            && !found.code.starts_with("masterbelt.evaluator.")
    };
    analysis.diagnostics.iter().filter(is_fault)
}

/// The index lacks the names that an error kept the checker from resolving.
fn refuse_hidden_uses(analysis: &Analysis, name: &str) -> Result<(), Diagnostic> {
    let mut files = errors(analysis).filter_map(|error| analysis.files.named(&error.span.as_ref()?.file));
    match files.find(|(_, file)| file.text().contains(name)) {
        Some((_, file)) => Err(codes::rename_blocked(file.path(), name)),
        None => Ok(()),
    }
}

fn refuse_new_errors(module: &Module<'_>, before: &Analysis, after: &Analysis) -> Result<(), Diagnostic> {
    let is_new =
        |error: &&Diagnostic| errors(before).all(|old| (&old.code, &old.span) != (&error.code, &error.span));
    let Some(error) = errors(after).find(is_new) else { return Ok(()) };
    let place = error.span.as_ref().map(|span| format!("{}:{}", span.file, span.start.line + 1));
    let message = module.context.registry.message(error, module.context.locale);
    Err(codes::rename_breaks(place.unwrap_or_default(), message))
}

/// Whether each use still leads to the same declaration. Declarations are numbered without regard to names.
/// The types in patterns that were spelled out are new uses.
fn binds_alike(before: &Analysis, after: &Analysis, allows_new_uses: bool) -> bool {
    let (before, after) = (&before.index.references, &after.index.references);
    let mut later = after.iter();
    (allows_new_uses || before.len() == after.len())
        && before.iter().all(|old| later.any(|new| new.definition == old.definition))
}

/// In `Point { x }`, one word names a field and a local. Renaming either takes `Point { x: int as y }`.
fn long_pattern(analysis: &Analysis, span: &Span, renamed: &Definition, new_name: &str) -> Option<String> {
    let number = analysis.module_number(&analysis.files.named(&span.file)?.0)?;
    let token = tokens_at(&analysis.index.modules[number].parse.syntax(), span.range().start).last()?;
    ast::FieldPattern::cast(token.parent()?).filter(|pattern| pattern.pattern().is_none())?;
    let (_, local) = analysis.index.name_at(&span.file, span.start.offset)?;
    let (_, ty) = analysis.index.definitions[local].signature.split_once(": ")?;
    Some(match renamed.kind {
        DefinitionKind::Field => format!("{new_name}: {ty} as {}", token.text()),
        _ => format!("{}: {ty} as {new_name}", token.text()),
    })
}

impl FileEdits {
    fn applied(&self) -> String {
        let (old, mut new, mut done) = (self.source.text(), String::new(), 0);
        for (&(start, end), replacement) in &self.replacements {
            new.extend([&old[done..start], replacement]);
            done = end;
        }
        new + &old[done..]
    }
}
