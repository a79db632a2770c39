//! What every name stands for, for editors and the linter.

mod build;
mod recording;

pub(crate) use build::build;
pub(crate) use recording::{Receiver, Recording};

use masterbelt_diagnostics::Span;
use masterbelt_ir::{Arena, Id};
use masterbelt_syntax::Parse;
use masterbelt_syntax::ast::{self, AstNode};
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

pub type DefinitionId = Id<Definition>;

#[derive(Debug, Default)]
pub struct Index {
    pub definitions: Arena<Definition>,
    /// In order of file and position. Declaring a name is no reference to it.
    pub references: Vec<Reference>,
    /// For each `.` whose receiver is known, its span and what can follow it.
    pub member_accesses: Vec<(Span, Arc<[Completion]>)>,
    /// Each name with the stretch in which it is visible. Where two overlap, the earlier entry wins.
    pub visible_names: Vec<(Span, Completion)>,
    /// In the order of [`crate::Checked::sources`].
    pub modules: Vec<ModuleOutline>,
    /// Each file's stretch of `references`.
    reference_ranges: HashMap<Arc<str>, Range<usize>>,
}

/// A module's tree, and where its imports lead.
#[derive(Debug)]
pub struct ModuleOutline {
    pub parse: Parse,
    /// The `use` declarations whose module loaded, in source order.
    pub imports: Vec<ResolvedImport>,
}

#[derive(Debug)]
pub struct ResolvedImport {
    /// The byte at which the declaration starts.
    pub start: usize,
    /// An index into [`Index::modules`].
    pub module: usize,
}

impl ModuleOutline {
    pub fn module_of(&self, declaration: &ast::UseDeclaration) -> Option<usize> {
        let found = self.imports.binary_search_by_key(&declaration.range().start, |import| import.start);
        Some(self.imports[found.ok()?].module)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DefinitionKind {
    Const,
    Function,
    Method,
    /// A `type` declaration.
    Type,
    Enum,
    Variant,
    Field,
    Master,
    Scope,
    Validator,
    Projection,
    Parameter,
    /// A `let`.
    Variable,
    /// A local `const`, or a name that a loop or a pattern binds.
    Binding,
    /// The name after `as` in an import.
    ImportAlias,
}

#[derive(Debug, Clone)]
pub struct Definition {
    pub name: String,
    pub kind: DefinitionKind,
    pub name_span: Span,
    /// Without its documentation comments.
    pub full_span: Span,
    pub docs: Vec<String>,
    /// Such as `failable fn parse(text: string): int`, with inferred types and effects.
    pub signature: String,
    pub public: bool,
    /// The master, type or enum that it is a member of.
    pub parent: Option<DefinitionId>,
    /// For an import alias, the declaration behind it.
    pub original: Option<DefinitionId>,
}

/// A use of a name. For a field that a ref expands to, such as `item_id`, the definition is the ref.
#[derive(Debug, Clone)]
pub struct Reference {
    pub span: Span,
    pub definition: DefinitionId,
}

/// A name that can be written somewhere.
#[derive(Debug, Clone)]
pub struct Completion {
    pub name: String,
    pub kind: DefinitionKind,
    /// Its signature or type. May be empty.
    pub detail: String,
    /// None for what is built in, `self`, `row` and `table` included.
    pub definition: Option<DefinitionId>,
    /// For a method of the library.
    pub help: Option<&'static str>,
}

/// The end counts, as a cursor there still touches the text.
fn touches(span: &Span, file: &str, offset: u32) -> bool {
    (span.start.offset..=span.end.offset).contains(&offset) && *span.file == *file
}

impl Index {
    /// The name that is used or declared at a byte offset, and its definition.
    pub fn name_at(&self, file: &str, offset: u32) -> Option<(&Span, DefinitionId)> {
        let declared = self.definitions.iter().map(|(id, definition)| (&definition.name_span, id));
        let used = self.references.iter().map(|reference| (&reference.span, reference.definition));
        declared.chain(used).find(|(span, _)| touches(span, file, offset))
    }

    /// The uses of names in one file, in order.
    pub fn references_in(&self, file: &str) -> &[Reference] {
        self.reference_ranges.get(file).map_or(&[], |range| &self.references[range.clone()])
    }

    /// What can follow the `.` that starts at a byte offset.
    pub fn members_after(&self, file: &str, dot: u32) -> &[Completion] {
        let found =
            self.member_accesses.iter().find(|(span, _)| span.start.offset == dot && *span.file == *file);
        found.map_or(&[], |(_, members)| members)
    }

    /// The values and types that can be named at a byte offset, the innermost first.
    pub fn names_at(&self, file: &str, offset: u32) -> Vec<&Completion> {
        let mut seen = HashSet::new();
        let visible =
            self.visible_names.iter().filter(|(span, _)| touches(span, file, offset)).map(|(_, name)| name);
        let is_type =
            |kind| matches!(kind, DefinitionKind::Type | DefinitionKind::Enum | DefinitionKind::Master);
        visible.filter(|name| seen.insert((&name.name, is_type(name.kind)))).collect()
    }
}
