//! What kind of word belongs at the cursor. It goes by tokens, as the tree of half-typed code says little.

use super::{tokens_at, tokens_before};
use masterbelt_syntax::SyntaxKind::*;
use masterbelt_syntax::{SyntaxNode, SyntaxToken};

pub enum Expected {
    /// In a comment or a string, or where a new name is being made up.
    Nothing,
    /// After this dot.
    Member(SyntaxToken),
    /// In the braces of an import, which open with this token.
    Export(SyntaxToken),
    /// After an `@`.
    Attribute,
    SourceKind,
    /// Holds the source kind.
    SourceOption(SyntaxToken),
    /// Holds the source kind and the option's name.
    OptionValue(SyntaxToken, SyntaxToken),
    Keywords(&'static str),
    /// The names that are in scope at this offset, and these keywords.
    Names(usize, &'static str),
}

const DECLARATIONS: &str = "use pub const type enum fn master asyncable cancellable failable";
const SECTIONS: &str = "record source filter validation static select scope indexed master pub";
const STATICS: &str = "pub const fn asyncable cancellable failable";
const FIELDS: &str = "primary readonly writable fn";
const VALUES: &str = "true false null fn";
const STATEMENTS: &str =
    "let const if else match for in as return break continue fail assert true false null fn";

pub fn expected(root: &SyntaxNode, offset: usize) -> Expected {
    let Some(left) = tokens_at(root, offset).next().filter(|_| offset > 0) else {
        return Expected::Keywords(DECLARATIONS);
    };
    let is_at_end = usize::from(left.text_range().end()) == offset;
    let is_closed =
        |closer: &str| is_at_end && left.text().len() > closer.len() && left.text().ends_with(closer);
    let is_word = match left.kind() {
        LineComment | DocComment | Integer | Float => return Expected::Nothing,
        BlockComment if !is_closed("*/") => return Expected::Nothing,
        String if !is_closed("\"") => return Expected::Nothing,
        // Without a name after it, it is no token.
        Unknown if left.text() == "@" => return Expected::Attribute,
        kind => kind == Identifier || kind.is_keyword(),
    };
    let previous = if is_word || left.kind().is_trivia() { tokens_before(&left).next() } else { Some(left) };
    previous.map_or(Expected::Keywords(DECLARATIONS), |previous| after(previous, offset))
}

fn after(previous: SyntaxToken, offset: usize) -> Expected {
    let end = usize::from(previous.text_range().end());
    match previous.kind() {
        At => return Expected::Attribute,
        Dot if previous.parent().is_some_and(|parent| parent.kind() == Attribute) => {
            return Expected::Nothing;
        }
        Dot => return Expected::Member(previous),
        ConstKeyword | LetKeyword | TypeKeyword | EnumKeyword | MasterKeyword | FnKeyword | ForKeyword
        | AsKeyword | ScopeKeyword | SelectKeyword | ValidateKeyword | PrimaryKeyword | ReadonlyKeyword
        | WritableKeyword => return Expected::Nothing,
        _ => {}
    }
    // After any of these, a type or a value is still to come.
    let wants_operand = !previous.kind().is_keyword()
        && !matches!(previous.kind(), LeftBrace | RightBrace | RightParen | RightBracket | Identifier)
        && !previous.kind().is_literal();
    let Some(brace) = open_brace(&previous) else {
        return if wants_operand { Expected::Names(end, VALUES) } else { Expected::Keywords(DECLARATIONS) };
    };
    let starts_item = matches!(previous.kind(), LeftBrace | Comma);
    let head: Vec<_> = tokens_before(&brace).take(2).collect();
    let is_in_source = || {
        open_brace(&head[0])
            .and_then(|it| tokens_before(&it).next())
            .is_some_and(|it| it.kind() == SourceKeyword)
    };
    match head.iter().map(SyntaxToken::kind).collect::<Vec<_>>()[..] {
        [UseKeyword | PubKeyword, ..] => Expected::Export(brace),
        [SourceKeyword, ..] => Expected::SourceKind,
        [String, _] if is_in_source() => match tokens_before(&previous).next() {
            _ if starts_item => Expected::SourceOption(head[1].clone()),
            Some(option) if previous.kind() == Colon => Expected::OptionValue(head[1].clone(), option),
            _ => Expected::Names(end, VALUES),
        },
        [FilterKeyword, ..] => Expected::Keywords("include exclude"),
        [ValidationKeyword, ..] => Expected::Keywords("each all"),
        [EachKeyword | AllKeyword, ..] => Expected::Keywords("validate"),
        [RecordKeyword, ..] if starts_item => Expected::Keywords(FIELDS),
        [StaticKeyword, ..] if !wants_operand => Expected::Keywords(STATICS),
        [Identifier, MasterKeyword] if !wants_operand => Expected::Keywords(SECTIONS),
        [Identifier, EnumKeyword] => Expected::Nothing,
        _ if previous.kind() == RightBrace => {
            Expected::Names(past_block(&previous, &brace, offset), STATEMENTS)
        }
        _ if is_in_predicate(&previous) => Expected::Names(end, "and or not true false null"),
        _ => Expected::Names(end, if wants_operand { VALUES } else { STATEMENTS }),
    }
}

/// The innermost `{` that is not closed by the end of a token.
fn open_brace(token: &SyntaxToken) -> Option<SyntaxToken> {
    let mut depth = 0;
    std::iter::once(token.clone()).chain(tokens_before(token)).find(|token| {
        depth += i32::from(token.kind() == RightBrace) - i32::from(token.kind() == LeftBrace);
        depth < 0
    })
}

/// An offset that the locals of a block that has just closed do not touch. The block around it may still
/// lack its own closing brace, and then ends before the cursor.
fn past_block(closed: &SyntaxToken, open: &SyntaxToken, cursor: usize) -> usize {
    let outer = open.parent().filter(|outer| usize::from(outer.text_range().end()) < cursor);
    let statement =
        outer.and_then(|outer| closed.parent_ancestors().find(|it| it.parent().as_ref() == Some(&outer)));
    statement.map_or(cursor, |statement| statement.text_range().start().into())
}

/// Whether a token is in the callback of a `where`.
fn is_in_predicate(token: &SyntaxToken) -> bool {
    let callback = token.parent_ancestors().find(|node| node.kind() == FunctionExpr);
    let first = callback.and_then(|callback| callback.first_token());
    first.and_then(|first| tokens_before(&first).nth(1)).is_some_and(|stage| stage.text() == "where")
}
