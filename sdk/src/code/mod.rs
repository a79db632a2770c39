//! Writing source code: indentation, names, imports and doc comments.

mod case;
mod claims;
mod imports;
mod scope;
mod writer;

pub use case::{lower_first, pascal_case, upper_first};
pub use claims::{Claim, Collision, NameClaims};
pub use imports::Imports;
pub use scope::NameScope;
pub use writer::{CodeWriter, doc_lines};
