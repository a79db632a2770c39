//! The kinds of tokens and nodes, and the tree types that carry them.

macro_rules! kinds {
    (
        punctuation { $($mark:ident $mark_text:literal)* }
        keywords { $($keyword:ident $keyword_text:literal)* }
        contextual { $($contextual:ident $contextual_text:literal)* }
        others { $($(#[$meta:meta])* $other:ident)* }
    ) => {
        /// What a token or a node is.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum SyntaxKind {
            $(#[doc = concat!("`", $mark_text, "`")] $mark,)*
            $(#[doc = concat!("`", $keyword_text, "`")] $keyword,)*
            $(#[doc = concat!("`", $contextual_text, "`, where it is no name")] $contextual,)*
            $($(#[$meta])* $other,)*
        }

        /// The words that cannot be names.
        pub const RESERVED_WORDS: &[&str] = &[$($keyword_text),*];

        impl SyntaxKind {
            const ALL: &[Self] = &[$(Self::$mark,)* $(Self::$keyword,)* $(Self::$contextual,)* $(Self::$other,)*];

            /// The spelling of a keyword or of punctuation.
            pub fn spelling(self) -> Option<&'static str> {
                match self {
                    $(Self::$mark => Some($mark_text),)*
                    $(Self::$keyword => Some($keyword_text),)*
                    $(Self::$contextual => Some($contextual_text),)*
                    _ => None,
                }
            }

            /// The kind of a reserved word.
            pub fn from_reserved_word(word: &str) -> Option<Self> {
                match word {
                    $($keyword_text => Some(Self::$keyword),)*
                    _ => None,
                }
            }

            pub fn is_keyword(self) -> bool {
                matches!(self, $(Self::$keyword)|* | $(Self::$contextual)|*)
            }
        }
    };
}

kinds! {
    punctuation {
        LeftParen "(" RightParen ")" LeftBracket "[" RightBracket "]" LeftBrace "{" RightBrace "}"
        Comma "," Colon ":" Dot "." Equal "=" Arrow "=>" At "@"
        Bang "!" Plus "+" Minus "-" Star "*" Slash "/" Percent "%" Ampersand "&" Pipe "|" Caret "^"
        EqualEqual "==" BangEqual "!=" Less "<" LessEqual "<=" Greater ">" GreaterEqual ">="
        ShiftLeft "<<" ShiftRight ">>"
    }
    keywords {
        AllKeyword "all" AsKeyword "as" AssertKeyword "assert" AsyncableKeyword "asyncable"
        BreakKeyword "break" CancellableKeyword "cancellable" ConstKeyword "const"
        ContinueKeyword "continue" EachKeyword "each" ElseKeyword "else" EnumKeyword "enum"
        ExcludeKeyword "exclude" FailKeyword "fail" FailableKeyword "failable" FalseKeyword "false"
        FilterKeyword "filter" FnKeyword "fn" ForKeyword "for" FromKeyword "from" IfKeyword "if"
        InKeyword "in" IncludeKeyword "include" LetKeyword "let" MasterKeyword "master"
        MatchKeyword "match" NullKeyword "null" PrimaryKeyword "primary" PubKeyword "pub"
        ReadonlyKeyword "readonly" RecordKeyword "record" ReturnKeyword "return" SelectKeyword "select"
        SelfKeyword "self" SourceKeyword "source" StaticKeyword "static" TrueKeyword "true"
        TypeKeyword "type" UseKeyword "use" ValidateKeyword "validate" ValidationKeyword "validation"
        WritableKeyword "writable" Underscore "_"
    }
    contextual { ScopeKeyword "scope" IndexedKeyword "indexed" }
    others {
        /// Also `in` after a dot, and a reserved word that was wrongly used as a name.
        Identifier
        Integer
        Float
        String
        /// Also a byte-order mark.
        Whitespace
        LineComment
        BlockComment
        DocComment
        /// Characters that form no token.
        Unknown
        /// What the parser sees past the last token. It is never in a tree.
        EndOfFile

        Root
        /// Tokens that the parser skipped.
        Error
        UseDeclaration Import ConstDeclaration ConstItem TypeDeclaration TypeParameterList
        EnumDeclaration Variant FunctionDeclaration ParameterList Parameter
        MasterDeclaration RecordSection SourceSection SourceEntry SourceOption FilterSection FilterRule
        ValidationSection ValidationGroup ValidationRule StaticSection SelectSection SelectField
        ScopeDeclaration Attribute
        NamedType NullType UnionType ProductType Field FunctionType TypeArgumentList
        Block ExprStatement ReturnStatement IfStatement MatchStatement MatchArm ForStatement
        BreakStatement ContinueStatement FailStatement AssertStatement LocalStatement AssignStatement
        TypePattern EnumPattern LiteralPattern ProductPattern FieldPattern WildcardPattern
        Literal NameExpr SelfExpr ParenExpr UnaryExpr BinaryExpr CollectionExpr CollectionItem
        ProductExpr FieldValue CastExpr MemberExpr CallExpr ArgumentList FunctionExpr
    }
}

impl SyntaxKind {
    /// A comment of any of the three kinds.
    pub fn is_comment(self) -> bool {
        matches!(self, Self::LineComment | Self::BlockComment | Self::DocComment)
    }

    /// What the grammar ignores: whitespace, comments, and characters that form no token.
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Whitespace | Self::Unknown) || self.is_comment()
    }

    pub fn is_effect(self) -> bool {
        matches!(self, Self::AsyncableKeyword | Self::FailableKeyword | Self::CancellableKeyword)
    }

    pub fn is_field_modifier(self) -> bool {
        matches!(self, Self::PrimaryKeyword | Self::ReadonlyKeyword | Self::WritableKeyword)
    }

    pub fn is_literal(self) -> bool {
        use SyntaxKind::*;
        matches!(self, NullKeyword | TrueKeyword | FalseKeyword | Integer | Float | String)
    }
}

/// Ties rowan's untyped tree to [`SyntaxKind`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Masterbelt {}

impl rowan::Language for Masterbelt {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::ALL.get(usize::from(raw.0)).copied().unwrap_or(SyntaxKind::Error)
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.into()
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> Self {
        Self(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Masterbelt>;
pub type SyntaxToken = rowan::SyntaxToken<Masterbelt>;
pub type SyntaxElement = rowan::SyntaxElement<Masterbelt>;
