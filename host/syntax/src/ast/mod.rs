//! A typed view of the tree.
//!
//! A part that the source lacks is `None`. In a file without syntax errors, that only happens to parts that
//! the grammar makes optional. Nodes are cheap to clone, compare by identity, and stay on their thread.

use crate::{SyntaxKind, SyntaxNode, SyntaxToken};
use std::ops::Range;

/// Declares a node whose kind has its name, with accessors for the first child, or all children, of a type.
macro_rules! node {
    ($(#[$meta:meta])* $name:ident $(: $($capability:ident),+)? {
        $($(#[$part_meta:meta])* $part:ident: $how:ident<$target:ty>),* $(,)?
    }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub struct $name(crate::SyntaxNode);

        impl crate::ast::AstNode for $name {
            fn cast(node: crate::SyntaxNode) -> Option<Self> {
                (node.kind() == crate::SyntaxKind::$name).then_some(Self(node))
            }

            fn syntax(&self) -> &crate::SyntaxNode {
                &self.0
            }
        }

        $($(impl crate::ast::$capability for $name {})+)?

        impl $name {
            $(node!(@part $(#[$part_meta])* $part $how $target);)*
        }
    };
    (@part $(#[$meta:meta])* $part:ident Option $target:ty) => {
        $(#[$meta])*
        pub fn $part(&self) -> Option<$target> {
            crate::ast::children(&self.0).next()
        }
    };
    (@part $(#[$meta:meta])* $part:ident Iterator $target:ty) => {
        $(#[$meta])*
        pub fn $part(&self) -> impl Iterator<Item = $target> + use<> {
            crate::ast::children(&self.0)
        }
    };
}

/// Declares an enum of nodes.
macro_rules! choice {
    ($(#[$meta:meta])* $name:ident { $($variant:ident($target:ty)),* $(,)? }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub enum $name {
            $($variant($target)),*
        }

        impl crate::ast::AstNode for $name {
            fn cast(node: crate::SyntaxNode) -> Option<Self> {
                None$(.or_else(|| <$target as crate::ast::AstNode>::cast(node.clone()).map(Self::$variant)))*
            }

            fn syntax(&self) -> &crate::SyntaxNode {
                match self {
                    $(Self::$variant(node) => crate::ast::AstNode::syntax(node)),*
                }
            }
        }
    };
}

mod declaration;
mod expression;
mod literal;
mod master;
mod statement;
mod types;

pub use declaration::*;
pub use expression::*;
pub use literal::*;
pub use master::*;
pub use statement::*;
pub use types::*;

/// A typed node.
pub trait AstNode: Sized {
    fn cast(node: SyntaxNode) -> Option<Self>;

    fn syntax(&self) -> &SyntaxNode;

    /// The node's bytes, without its documentation comments.
    fn range(&self) -> Range<usize> {
        let whole = self.syntax().text_range();
        let first = self.syntax().children_with_tokens().find(|child| !child.kind().is_trivia());
        first.map_or(whole.start(), |child| child.text_range().start()).into()..whole.end().into()
    }

    /// The first token of a kind that belongs to this node and not to a child.
    fn token(&self, kind: SyntaxKind) -> Option<SyntaxToken> {
        tokens(self.syntax()).find(|token| token.kind() == kind)
    }
}

/// A node that declares or mentions one name.
pub trait HasName: AstNode {
    fn name(&self) -> Option<Name> {
        self.token(SyntaxKind::Identifier).map(Name)
    }
}

/// A node that documentation comments can precede.
pub trait HasDocs: AstNode {
    /// One entry for each line, with the text after `///` as it was written.
    fn docs(&self) -> Vec<String> {
        let leading = self.syntax().children_with_tokens().take_while(|child| child.kind().is_trivia());
        let comments = leading.filter_map(|child| child.into_token());
        comments
            .filter(|token| token.kind() == SyntaxKind::DocComment)
            .filter_map(|token| token.text().strip_prefix("///").map(str::to_owned))
            .collect()
    }
}

/// A node that can be `pub`.
pub trait HasVisibility: AstNode {
    fn is_public(&self) -> bool {
        self.token(SyntaxKind::PubKeyword).is_some()
    }
}

/// A function, function literal, function type or scope.
pub trait HasSignature: AstNode {
    fn parameter_list(&self) -> Option<ParameterList> {
        children(self.syntax()).next()
    }

    fn parameters(&self) -> impl Iterator<Item = Parameter> + use<Self> {
        self.parameter_list().into_iter().flat_map(|list| list.parameters())
    }

    fn result_type(&self) -> Option<TypeExpr> {
        children(self.syntax()).next()
    }

    /// The effects that are written before `fn`.
    fn effects(&self) -> Effects {
        Effects {
            asyncable: self.token(SyntaxKind::AsyncableKeyword).is_some(),
            failable: self.token(SyntaxKind::FailableKeyword).is_some(),
            cancellable: self.token(SyntaxKind::CancellableKeyword).is_some(),
        }
    }
}

/// A set of effect modifiers.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Effects {
    pub asyncable: bool,
    pub failable: bool,
    pub cancellable: bool,
}

/// An identifier, or the `_` of a `for` statement.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Name(SyntaxToken);

impl Name {
    fn cast(token: SyntaxToken) -> Option<Self> {
        matches!(token.kind(), SyntaxKind::Identifier | SyntaxKind::Underscore).then_some(Self(token))
    }

    pub fn text(&self) -> &str {
        self.0.text()
    }

    pub fn range(&self) -> Range<usize> {
        self.0.text_range().into()
    }

    pub fn is_wildcard(&self) -> bool {
        self.0.kind() == SyntaxKind::Underscore
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.text())
    }
}

fn children<N: AstNode>(node: &SyntaxNode) -> impl Iterator<Item = N> + use<N> {
    node.children().filter_map(N::cast)
}

fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.children_with_tokens().filter_map(|child| child.into_token())
}

fn names(node: &SyntaxNode) -> impl Iterator<Item = Name> + use<> {
    tokens(node).filter_map(Name::cast)
}

fn name_after(node: &SyntaxNode, mark: SyntaxKind) -> Option<Name> {
    tokens(node).skip_while(|token| token.kind() != mark).find_map(Name::cast)
}

fn child_after<N: AstNode>(node: &SyntaxNode, mark: SyntaxKind) -> Option<N> {
    let rest = node.children_with_tokens().skip_while(|child| child.kind() != mark);
    rest.filter_map(|child| child.into_node()).find_map(N::cast)
}
