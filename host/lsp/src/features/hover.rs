//! The type, effects and documentation of the name under the pointer.

use super::completion::source_options;
use super::{Module, tokens_before};
use lsp_types::{Hover, HoverContents, MarkupContent};
use masterbelt_check::index::DefinitionKind;
use masterbelt_library::AttributeSpec;
use masterbelt_syntax::ast::{self, AstNode, HasName};
use masterbelt_syntax::{SyntaxKind, SyntaxToken};

pub fn hover(module: &Module<'_>, offset: usize) -> Option<Hover> {
    let token = module.identifier_at(offset)?;
    let declared = module.name_at(offset).map(|(_, id)| module.original(id));
    let typed = type_here(module, &token).map(|ty| format!("{}: {ty}", token.text()));
    let contents = match (declared, typed) {
        // A field has its generic type filled in, or stands for a ref; a local may have been narrowed.
        (Some(declared), Some(typed)) if !declared.signature.ends_with(&typed) => {
            module.markup(&format!("{typed}\n{}", declared.signature), &declared.docs)
        }
        (Some(declared), _) => module.markup(&declared.signature, &declared.docs),
        (None, Some(typed)) => module.markup(&typed, &[]),
        (None, None) => source_option(module, &token).or_else(|| from_the_library(module, &token))?,
    };
    let range = module.lines.range(token.text_range().into());
    Some(Hover { contents: HoverContents::Markup(contents), range: Some(range) })
}

/// The type of a field or a local where it is read.
fn type_here<'a>(module: &Module<'a>, token: &SyntaxToken) -> Option<&'a str> {
    let (index, file) = (&module.analysis.index, module.source.path());
    let candidates = match token.parent()?.kind() {
        SyntaxKind::MemberExpr => {
            let dot = tokens_before(token).next()?.text_range().start();
            index.members_after(file, dot.into()).iter().collect()
        }
        SyntaxKind::NameExpr | SyntaxKind::SelfExpr => {
            index.names_at(file, token.text_range().start().into())
        }
        _ => return None,
    };
    use DefinitionKind::{Binding, Field, Parameter, Variable};
    let found = candidates.into_iter().find(|candidate| candidate.name == token.text())?;
    matches!(found.kind, Field | Parameter | Variable | Binding).then_some(found.detail.as_str())
}

fn source_option(module: &Module<'_>, token: &SyntaxToken) -> Option<MarkupContent> {
    let option = ast::SourceOption::cast(token.parent()?)?;
    let kind = ast::SourceEntry::cast(option.syntax().parent()?)?.name()?;
    let spec = source_options(module, kind.text()).into_iter().find(|spec| spec.name == token.text())?;
    Some(module.markup(&format!("{}: {}", spec.name, spec.ty), &[spec.summary]))
}

/// An attribute, or a built-in method.
fn from_the_library(module: &Module<'_>, token: &SyntaxToken) -> Option<MarkupContent> {
    if let Some(attribute) = ast::Attribute::cast(token.parent()?) {
        let spec = AttributeSpec::named(&attribute.name())?;
        return Some(module.markup(&spec.signature(), &[spec.help.to_owned()]));
    }
    let dot = tokens_before(token).next()?.text_range().start();
    let members = module.analysis.index.members_after(module.source.path(), dot.into());
    let method = members.iter().find(|member| member.name == token.text())?;
    Some(module.markup(&method.detail, &[method.help?.to_owned()]))
}
