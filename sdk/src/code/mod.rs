//! Writing source code: indentation, names, imports and doc comments.

mod built_ins;
mod case;
mod claims;
mod files;
mod findings;
mod imports;
mod scope;
mod writer;

pub use built_ins::{built_in_features, built_in_helper};
pub use case::{lower_first, pascal_case, upper_first};
pub use claims::{Claim, Collision, NameClaims};
pub use files::{FileCollision, file_collisions};
pub use findings::report_all;
pub use imports::Imports;
pub use scope::NameScope;
pub use writer::{CodeWriter, doc_lines};
