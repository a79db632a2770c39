//! The outline of a module.

use super::Module;
use lsp_types::{Range, SymbolKind};
use masterbelt_syntax::{SyntaxKind, SyntaxNode};
use serde::Serialize;
use serde_json::{Value, json};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Symbol {
    name: String,
    kind: SymbolKind,
    range: Range,
    selection_range: Range,
    children: Vec<Symbol>,
}

pub fn symbols(module: &Module<'_>) -> Value {
    let symbols = symbols_under(module, &module.root);
    if module.context.client.nests_symbols {
        return json!(symbols);
    }
    let mut flat = Vec::new();
    flatten(&symbols, None, &json!(module.context.workspace.documents.uri(module.path)), &mut flat);
    flat.into()
}

fn flatten(symbols: &[Symbol], container: Option<&str>, uri: &Value, flat: &mut Vec<Value>) {
    for Symbol { name, kind, range, children, .. } in symbols {
        let mut symbol = json!({ "name": name, "kind": kind, "location": { "uri": uri, "range": range } });
        if let Some(container) = container {
            symbol["containerName"] = container.into();
        }
        flat.push(symbol);
        flatten(children, Some(name), uri, flat);
    }
}

fn symbols_under(module: &Module<'_>, parent: &SyntaxNode) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    let is_local = |node: &SyntaxNode| matches!(node.kind(), SyntaxKind::Block | SyntaxKind::ParameterList);
    for node in parent.children().filter(|node| !is_local(node)) {
        let children = symbols_under(module, &node);
        let mut tokens = node.children_with_tokens().filter_map(|child| child.into_token());
        match (kind_of(&node), tokens.find(|token| token.kind() == SyntaxKind::Identifier)) {
            (Some(kind), Some(name)) => symbols.push(Symbol {
                name: name.text().to_owned(),
                kind,
                range: module.lines.range(node.text_range().into()),
                selection_range: module.lines.range(name.text_range().into()),
                children,
            }),
            _ => symbols.extend(children),
        }
    }
    symbols
}

fn kind_of(node: &SyntaxNode) -> Option<SymbolKind> {
    use SyntaxKind::*;
    Some(match node.kind() {
        ConstItem => SymbolKind::CONSTANT,
        TypeDeclaration | SelectSection => SymbolKind::STRUCT,
        EnumDeclaration => SymbolKind::ENUM,
        Variant => SymbolKind::ENUM_MEMBER,
        Field => SymbolKind::FIELD,
        MasterDeclaration => SymbolKind::CLASS,
        ScopeDeclaration => SymbolKind::METHOD,
        FunctionDeclaration if node.parent()?.kind() == ProductType => SymbolKind::METHOD,
        FunctionDeclaration | ValidationRule => SymbolKind::FUNCTION,
        _ => return None,
    })
}
