//! Semantic tokens: the lexer's, with each name coloured by what it stands for.

use super::Module;
use masterbelt_check::index::{DefinitionId, DefinitionKind as Kind};
use masterbelt_syntax::{SyntaxKind, SyntaxToken};
use std::collections::HashMap;

pub const TOKEN_TYPES: [&str; 15] = [
    "keyword",
    "comment",
    "string",
    "number",
    "type",
    "class",
    "enum",
    "enumMember",
    "function",
    "method",
    "property",
    "parameter",
    "variable",
    "typeParameter",
    "decorator",
];
pub const TOKEN_MODIFIERS: [&str; 3] = ["declaration", "readonly", "documentation"];
const DECLARATION: u32 = 1;
const READONLY: u32 = 2;
const DOCUMENTATION: u32 = 4;

/// Five numbers for each token: lines and columns from the one before, length, type and modifiers.
pub fn tokens(module: &Module<'_>) -> Vec<u32> {
    let names = names_by_offset(module);
    let mut encoder =
        Encoder { module, data: Vec::new(), line: 0, start: module.lines.offset(Default::default()) };
    for token in module.root.descendants_with_tokens().filter_map(|child| child.into_token()) {
        let mut start = usize::from(token.text_range().start());
        let class = match names.get(&start).filter(|_| token.kind() == SyntaxKind::Identifier) {
            Some(&(id, role)) => Some(of_name(module.original(id).kind)).map(|(ty, bits)| (ty, bits | role)),
            None => of_token(&token),
        };
        let Some((ty, modifiers)) = class else { continue };
        // Few editors take a token that spans lines.
        for piece in token.text().split(['\r', '\n']) {
            encoder.push(start, piece, ty, modifiers);
            start += piece.len() + 1;
        }
    }
    encoder.data
}

struct Encoder<'a> {
    module: &'a Module<'a>,
    data: Vec<u32>,
    /// The line of the last token, and the byte at which it starts.
    line: u32,
    start: usize,
}

impl Encoder<'_> {
    fn push(&mut self, start: usize, text: &str, ty: &str, modifiers: u32) {
        let Some(ty) = TOKEN_TYPES.iter().position(|known| *known == ty).filter(|_| !text.is_empty()) else {
            return;
        };
        let encoding = self.module.context.client.encoding;
        let gap = self.module.source.text().get(self.start..start).unwrap_or_default();
        let (line, columns) = if gap.contains(['\r', '\n']) {
            let position = self.module.lines.position(start);
            (position.line, position.character)
        } else {
            (self.line, encoding.width(gap))
        };
        self.data.extend([line - self.line, columns, encoding.width(text), ty as u32, modifiers]);
        (self.line, self.start) = (line, start);
    }
}

fn names_by_offset(module: &Module<'_>) -> HashMap<usize, (DefinitionId, u32)> {
    let (index, file) = (&module.analysis.index, module.source.path());
    let used = index.references_in(file).iter().map(|it| (it.span.range().start, (it.definition, 0)));
    let declared = index.definitions.iter().filter(|(_, it)| it.name_span.file == *file);
    used.chain(declared.map(|(id, it)| (it.name_span.range().start, (id, DECLARATION)))).collect()
}

fn of_name(kind: Kind) -> (&'static str, u32) {
    match kind {
        Kind::Const | Kind::Binding => ("variable", READONLY),
        Kind::Variable | Kind::ImportAlias => ("variable", 0),
        Kind::Function | Kind::Validator => ("function", 0),
        Kind::Method | Kind::Scope => ("method", 0),
        Kind::Type | Kind::Projection => ("type", 0),
        Kind::Enum => ("enum", 0),
        Kind::Variant => ("enumMember", READONLY),
        Kind::Field => ("property", 0),
        Kind::Master => ("class", 0),
        Kind::Parameter => ("parameter", 0),
    }
}

/// A name that comes here is built in, or unknown.
fn of_token(token: &SyntaxToken) -> Option<(&'static str, u32)> {
    use SyntaxKind::*;
    let parent = token.parent()?;
    let is_called = || parent.parent().is_some_and(|outer| outer.kind() == CallExpr);
    let ty = match (token.kind(), parent.kind()) {
        (DocComment, _) => return Some(("comment", DOCUMENTATION)),
        (LineComment | BlockComment, _) => "comment",
        (String, _) => "string",
        (Integer | Float, _) => "number",
        (Identifier, NamedType | SourceEntry) => "type",
        (At | Dot | Identifier, Attribute) => "decorator",
        (Identifier, TypeParameterList) => "typeParameter",
        (Identifier, MemberExpr) if is_called() => "method",
        (Identifier, NameExpr) if is_called() => "function",
        (Identifier, MemberExpr | SourceOption | FieldValue) => "property",
        (Identifier, NameExpr) => "variable",
        (Identifier, Parameter) => "parameter",
        (kind, _) if kind.is_keyword() => "keyword",
        _ => return None,
    };
    Some((ty, 0))
}
