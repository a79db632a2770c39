//! Finds declarations that end up with one name in the generated code.

use crate::ir::Span;
use std::collections::HashMap;

/// One namespace of the generated code, such as a package or a class.
#[derive(Debug, Clone, Default)]
pub struct NameClaims {
    claims: HashMap<String, Option<Claim>>,
}

/// A declaration that needs a name.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// What source code calls it.
    pub source_name: String,
    pub span: Span,
}

/// Two claims on one name. Report it at `second.span`, and name the other with
/// [`Program::place`](crate::ir::Program::place).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Collision {
    pub name: String,
    /// Nothing when the generator itself has the name.
    pub first: Option<Claim>,
    pub second: Claim,
}

impl NameClaims {
    /// Takes a name for the generator's own code. Do this before the claims.
    pub fn reserve(&mut self, name: impl Into<String>) {
        self.claims.entry(name.into()).or_default();
    }

    /// Takes a generated name for a declaration, or says who has it.
    #[must_use]
    pub fn claim(&mut self, name: &str, source_name: &str, span: Span) -> Option<Collision> {
        let second = Claim { source_name: source_name.to_owned(), span };
        match self.claims.get(name) {
            Some(first) => Some(Collision { name: name.to_owned(), first: first.clone(), second }),
            None => {
                self.claims.insert(name.to_owned(), Some(second));
                None
            }
        }
    }

    pub fn contains(&self, name: &str) -> bool {
        self.claims.contains_key(name)
    }
}
