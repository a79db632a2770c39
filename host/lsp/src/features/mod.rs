//! Answers the requests about one module.

mod completion;
mod formatting;
mod hover;
mod navigation;
mod rename;
mod surroundings;
mod symbols;
mod tokens;

pub use tokens::{TOKEN_MODIFIERS, TOKEN_TYPES};

use crate::analysis::Analysis;
use crate::capabilities::Client;
use crate::codes;
use crate::documents::real_path_of;
use crate::lines::Lines;
use crate::workspace::Workspace;
use lsp_server::ErrorCode;
use lsp_types::{MarkupContent, MarkupKind, Position};
use masterbelt_check::index::{Definition, DefinitionId};
use masterbelt_diagnostics::{Diagnostic, Locale, Registry, SourceFile, Span};
use masterbelt_syntax::{SyntaxKind, SyntaxNode, SyntaxToken, TextSize};
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::Path;

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub workspace: &'a Workspace,
    pub client: Client,
    pub registry: &'a Registry,
    pub locale: Locale,
}

/// The module that a request is about.
struct Module<'a> {
    context: Context<'a>,
    analysis: &'a Analysis,
    number: usize,
    path: &'a Path,
    source: &'a SourceFile,
    lines: Lines<'a>,
    root: SyntaxNode,
}

type Answer = Result<Value, (ErrorCode, Diagnostic)>;

pub fn answer(context: Context<'_>, method: &str, params: Value) -> Answer {
    let refused = |reason| (ErrorCode::RequestFailed, reason);
    let at = |module: &Module<'_>| read::<Position>(&params["position"]).map(|at| module.lines.offset(at));
    let feature: &dyn Fn(&Module<'_>) -> Answer = match method.strip_prefix("textDocument/") {
        Some("hover") => &|module| Ok(json!(hover::hover(module, at(module)?))),
        Some("definition") => &|module| Ok(json!(navigation::definition(module, at(module)?))),
        Some("references") => &|module| {
            let with_declaration = params["context"]["includeDeclaration"] == true;
            Ok(json!(navigation::references(module, at(module)?, with_declaration)))
        },
        Some("prepareRename") => &|module| Ok(json!(rename::prepare(module, at(module)?).map_err(refused)?)),
        Some("rename") => {
            &|module| rename::rename(module, at(module)?, read(&params["newName"])?).map_err(refused)
        }
        Some("completion") => &|module| Ok(json!(completion::complete(module, at(module)?))),
        Some("documentSymbol") => &|module| Ok(symbols::symbols(module)),
        Some("formatting") => &|module| Ok(json!(formatting::format(module))),
        Some("semanticTokens/full") => &|module| Ok(json!({ "data": tokens::tokens(module) })),
        _ => return Err((ErrorCode::MethodNotFound, codes::unknown_method(method))),
    };
    let path = real_path_of(read(&params["textDocument"]["uri"])?);
    let Some((analysis, number)) = context.workspace.analysis_of(&path) else { return Ok(Value::Null) };
    let source = &analysis.modules()[number].1;
    let lines = context.workspace.documents.lines(&path, source.text());
    let root = analysis.index.modules[number].parse.syntax();
    feature(&Module { context, analysis, number, path: &path, source, lines, root })
}

fn read<'a, T: Deserialize<'a>>(value: &'a Value) -> Result<T, (ErrorCode, Diagnostic)> {
    T::deserialize(value).map_err(|error| (ErrorCode::InvalidParams, codes::invalid_message(error)))
}

/// The one or two tokens that touch an offset, the left one first.
fn tokens_at(root: &SyntaxNode, offset: usize) -> impl Iterator<Item = SyntaxToken> + use<> {
    root.token_at_offset(TextSize::new(offset as u32).min(root.text_range().end()))
}

/// The tokens that the grammar sees before one, the nearest first.
fn tokens_before(token: &SyntaxToken) -> impl Iterator<Item = SyntaxToken> + use<> {
    let root = token.parent_ancestors().last();
    // Not `prev_token`, which stops at a node that recovery left empty.
    let previous = move |token: &SyntaxToken| {
        let start = usize::from(token.text_range().start());
        tokens_at(root.as_ref()?, start).next().filter(|_| start > 0)
    };
    std::iter::successors(Some(token.clone()), previous).skip(1).filter(|token| !token.kind().is_trivia())
}

impl<'a> Module<'a> {
    fn name_at(&self, offset: usize) -> Option<(&'a Span, DefinitionId)> {
        // An operator can stand for a method, but a name that touches it comes first.
        let offset =
            self.identifier_at(offset).map_or(offset, |name| usize::from(name.text_range().start()) + 1);
        self.analysis.index.name_at(self.source.path(), offset as u32)
    }

    /// Looks through an import alias.
    fn original(&self, id: DefinitionId) -> &'a Definition {
        let definitions = &self.analysis.index.definitions;
        &definitions[definitions[id].original.unwrap_or(id)]
    }

    fn identifier_at(&self, offset: usize) -> Option<SyntaxToken> {
        tokens_at(&self.root, offset)
            .find(|token| matches!(token.kind(), SyntaxKind::Identifier | SyntaxKind::SelfKeyword))
    }

    /// A line of code, and the lines of prose about it.
    fn markup(&self, code: &str, docs: &[String]) -> MarkupContent {
        let docs: Vec<_> =
            docs.iter().map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end()).collect();
        let (kind, code) = match self.context.client.shows_markdown {
            true => (MarkupKind::Markdown, format!("```masterbelt\n{code}\n```")),
            false => (MarkupKind::PlainText, code.to_owned()),
        };
        MarkupContent { kind, value: format!("{code}\n\n{}", docs.join("\n")).trim_end().to_owned() }
    }
}
