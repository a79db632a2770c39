//! Outputs appear whole or not at all: each is written aside, and all are moved into place together.

mod claims;
mod commit;
mod staged;

pub use claims::Claims;
pub use commit::commit;
pub use staged::{Destination, Staged};
