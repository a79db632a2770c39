//! What can be written at the cursor.

use super::surroundings::{Expected, expected};
use super::{Module, tokens_at, tokens_before};
use lsp_types::{CompletionItem, CompletionItemKind as ItemKind, Documentation};
use masterbelt_check::Environment;
use masterbelt_check::index::{Completion, Definition, DefinitionKind as Kind};
use masterbelt_ir::{OptionSpec, OptionType};
use masterbelt_library::{ATTRIBUTES, AttributeSpec};
use masterbelt_project::Run;
use masterbelt_syntax::ast::{self, AstNode, HasName, HasSignature, HasVisibility};
use masterbelt_syntax::{SyntaxKind, SyntaxToken};

pub fn complete(module: &Module<'_>, offset: usize) -> Vec<CompletionItem> {
    let mut items = match expected(&module.root, offset) {
        Expected::Nothing => Vec::new(),
        Expected::Member(dot) => members(module, &dot),
        Expected::Export(brace) => exports(module, &brace).unwrap_or_default(),
        Expected::Attribute => ATTRIBUTES.iter().map(attribute).collect(),
        Expected::SourceKind => {
            importers(module).source_kinds().into_iter().map(|kind| plain(kind, ItemKind::MODULE)).collect()
        }
        Expected::SourceOption(kind) => source_options(module, kind.text()).into_iter().map(option).collect(),
        Expected::OptionValue(kind, option) => {
            let spec =
                source_options(module, kind.text()).into_iter().find(|spec| spec.name == option.text());
            match spec.map(|spec| spec.ty) {
                Some(OptionType::Choice(choices)) => {
                    choices.iter().map(|choice| plain(format!("\"{choice}\""), ItemKind::VALUE)).collect()
                }
                Some(OptionType::Bool) => keywords("true false"),
                _ => names(module, offset),
            }
        }
        Expected::Keywords(words) => keywords(words),
        Expected::Names(offset, words) => [names(module, offset), keywords(words)].concat(),
    };
    // Editors would sort by label, and bury the locals and fields among what is built in.
    items.iter_mut().enumerate().for_each(|(rank, item)| item.sort_text = Some(format!("{rank:06}")));
    items
}

fn importers<'a>(module: &Module<'a>) -> Run<'a> {
    Run::new(&module.context.workspace.host, &module.analysis.project)
}

pub fn source_options(module: &Module<'_>, kind: &str) -> Vec<OptionSpec> {
    importers(module).source_options(kind).unwrap_or_default()
}

fn option(spec: OptionSpec) -> CompletionItem {
    CompletionItem {
        detail: Some(spec.ty.to_string()),
        documentation: Some(Documentation::String(spec.summary)),
        ..plain(spec.name, ItemKind::PROPERTY)
    }
}

fn attribute(spec: &AttributeSpec) -> CompletionItem {
    CompletionItem {
        detail: Some(spec.signature()),
        documentation: Some(Documentation::String(spec.help.to_owned())),
        ..plain(spec.name.to_owned(), ItemKind::PROPERTY)
    }
}

fn plain(label: String, kind: ItemKind) -> CompletionItem {
    CompletionItem { label, kind: Some(kind), ..CompletionItem::default() }
}

fn keywords(words: &str) -> Vec<CompletionItem> {
    words.split(' ').map(|word| plain(word.to_owned(), ItemKind::KEYWORD)).collect()
}

fn names(module: &Module<'_>, offset: usize) -> Vec<CompletionItem> {
    let visible = module.analysis.index.names_at(module.source.path(), offset as u32);
    // The checker skips a query callback that has no body yet, and so its parameter.
    let token = tokens_at(&module.root, offset).next();
    let callback = token.and_then(|token| token.parent_ancestors().find_map(ast::FunctionExpr::cast));
    let bodiless = callback.filter(|it| it.body().is_none() && it.token(SyntaxKind::Arrow).is_some());
    let parameters = bodiless.into_iter().flat_map(|it| it.parameters()).filter_map(|it| it.name());
    let missing = parameters.filter(|parameter| visible.iter().all(|name| name.name != parameter.text()));
    let missing = missing.map(|parameter| plain(parameter.to_string(), ItemKind::VARIABLE));
    missing.chain(visible.iter().map(|name| item(module, name))).collect()
}

fn members(module: &Module<'_>, dot: &SyntaxToken) -> Vec<CompletionItem> {
    let (index, file, start) =
        (&module.analysis.index, module.source.path(), dot.text_range().start().into());
    let known = index.members_after(file, start);
    if !known.is_empty() {
        return known.iter().map(|member| item(module, member)).collect();
    }
    // The checker has no receiver for the dot of a type, or of a pattern that ends there.
    let Some(owner) = tokens_before(dot).next() else { return Vec::new() };
    let mut owners = index.names_at(file, start).into_iter().filter(|name| name.name == owner.text());
    let Some(owner) = owners.find_map(|name| name.definition) else { return Vec::new() };
    let owner = index.definitions[owner].original.unwrap_or(owner);
    let is_member =
        |it: &Definition| it.parent == Some(owner) && matches!(it.kind, Kind::Variant | Kind::Master);
    let members = index.definitions.iter().filter(|(_, definition)| is_member(definition));
    let completion = |(id, it): (_, &Definition)| Completion {
        name: it.name.clone(),
        kind: it.kind,
        detail: it.signature.clone(),
        definition: Some(id),
        help: None,
    };
    members.map(|member| item(module, &completion(member))).collect()
}

/// The public names of the module that an import reads.
fn exports(module: &Module<'_>, brace: &SyntaxToken) -> Option<Vec<CompletionItem>> {
    let (index, import) =
        (&module.analysis.index, brace.parent_ancestors().find_map(ast::UseDeclaration::cast)?);
    let number = index.modules[module.number].module_of(&import)?;
    let file = module.analysis.modules()[number].1.path();
    let mut declarations =
        index.modules[number].parse.syntax().children().filter_map(ast::UseDeclaration::cast);
    let passes_names_on = declarations.any(|declaration| declaration.is_public());
    let is_exported = |name: &&Completion| {
        let definition = name.definition.map(|id| &index.definitions[id]);
        definition.is_some_and(|it| it.public && (passes_names_on || it.name_span.file == *file))
    };
    Some(index.names_at(file, 0).into_iter().filter(is_exported).map(|name| item(module, name)).collect())
}

fn item(module: &Module<'_>, completion: &Completion) -> CompletionItem {
    let kind = match completion.kind {
        Kind::Const => ItemKind::CONSTANT,
        Kind::Function | Kind::Validator => ItemKind::FUNCTION,
        Kind::Method | Kind::Scope => ItemKind::METHOD,
        Kind::Type | Kind::Projection => ItemKind::STRUCT,
        Kind::Enum => ItemKind::ENUM,
        Kind::Variant => ItemKind::ENUM_MEMBER,
        Kind::Field => ItemKind::FIELD,
        Kind::Master => ItemKind::CLASS,
        Kind::Parameter | Kind::Variable | Kind::Binding | Kind::ImportAlias => ItemKind::VARIABLE,
    };
    let documented = completion.definition.map(|id| module.original(id)).filter(|it| !it.docs.is_empty());
    let declared = documented.map(|it| module.markup(&it.signature, &it.docs));
    let built_in = completion.help.map(|help| module.markup(&completion.detail, &[help.to_owned()]));
    CompletionItem {
        detail: Some(completion.detail.clone()).filter(|detail| !detail.is_empty()),
        documentation: declared.or(built_in).map(Documentation::MarkupContent),
        ..plain(completion.name.clone(), kind)
    }
}
