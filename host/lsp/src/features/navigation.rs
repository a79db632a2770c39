//! From a name to its declaration, and from there to every use.

use super::{Module, tokens_at};
use crate::analysis::Analysis;
use crate::places::Places;
use lsp_types::{Location, Range};
use masterbelt_check::index::Definition;
use masterbelt_diagnostics::Span;
use masterbelt_syntax::ast::{self, AstNode};
use std::path::PathBuf;

/// A declaration, told in a way that holds across analyses.
pub struct Target {
    pub name: String,
    path: PathBuf,
    offset: u32,
}

impl Target {
    pub fn new(analysis: &Analysis, definition: &Definition) -> Self {
        let Span { file, start, .. } = &definition.name_span;
        Self { name: definition.name.clone(), path: analysis.files.real_path(file), offset: start.offset }
    }

    /// The declared name and then its uses, or nothing if the analysis does not reach it.
    pub fn occurrences<'a>(&self, analysis: &'a Analysis) -> Vec<&'a Span> {
        let Some(number) = analysis.module_number(&self.path) else { return Vec::new() };
        let (index, file) = (&analysis.index, analysis.modules()[number].1.path());
        let is_target =
            |it: &&Definition| it.name_span.start.offset == self.offset && it.name_span.file == *file;
        let declared = index.definitions.values().find(is_target).map(|definition| &definition.name_span);
        let uses = index.references.iter().filter(|it| is_target(&&index.definitions[it.definition]));
        declared.into_iter().chain(uses.map(|reference| &reference.span)).collect()
    }
}

pub fn definition(module: &Module<'_>, offset: usize) -> Option<Location> {
    let documents = &module.context.workspace.documents;
    if let Some((_, id)) = module.name_at(offset) {
        return Places::new(documents, &module.analysis.files).location(&module.original(id).name_span);
    }
    let import =
        tokens_at(&module.root, offset).find_map(|token| ast::UseDeclaration::cast(token.parent()?))?;
    let imported = module.analysis.index.modules[module.number].module_of(&import)?;
    Some(Location::new(documents.uri(&module.analysis.modules()[imported].0)?, Range::default()))
}

pub fn references(module: &Module<'_>, offset: usize, with_declaration: bool) -> Option<Vec<Location>> {
    let (workspace, (_, id)) = (module.context.workspace, module.name_at(offset)?);
    let target = Target::new(module.analysis, module.original(id));
    let mut locations = Vec::new();
    for analysis in workspace.analyses_mentioning(&target.name, module.analysis) {
        let mut spans = target.occurrences(&analysis);
        let declared = spans.first().copied();
        let definitions = &analysis.index.definitions;
        let is_alias =
            |it: &&Definition| it.original.is_some_and(|id| Some(&definitions[id].name_span) == declared);
        for alias in definitions.values().filter(is_alias) {
            spans.extend(Target::new(&analysis, alias).occurrences(&analysis));
        }
        let mut places = Places::new(&workspace.documents, &analysis.files);
        locations.extend(
            spans.into_iter().skip(usize::from(!with_declaration)).filter_map(|it| places.location(it)),
        );
    }
    locations.sort_by(|a, b| (&a.uri, a.range.start).cmp(&(&b.uri, b.range.start)));
    locations.dedup();
    Some(locations)
}
