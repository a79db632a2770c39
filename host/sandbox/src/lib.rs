//! Runs plugins within limits, and checks all that they hand back.
//!
//! A [`Sandbox`] loads a [`Plugin`], which generates, imports or exports. A call that returns `None` has
//! pushed an error. Only the backends (`component`, `extism`) know how a plugin is called; they meet the
//! rest in `guest` and `host`.

mod address_space;
mod ambient;
mod bundle;
mod cache;
pub mod codes;
mod compiler;
mod component;
mod description;
mod exporter;
#[cfg(feature = "extism")]
mod extism;
mod features;
mod guest;
mod host;
mod importer;
mod limits;
mod outline;
mod paths;
mod plugin;
mod reader;
mod sandbox;
mod session;
mod target;
mod wire;

pub use address_space::{address_space_fault, address_space_limit};
pub use bundle::{bundled_bytes, bundled_kinds};
pub use codes::is_misbehaviour;
pub use description::{Description, Role};
pub use exporter::Run;
pub use host::Input;
pub use importer::{Importer, SourceInput};
pub use limits::Limits;
pub use outline::role_of;
pub use plugin::{Entry, Job, Plugin};
pub use sandbox::{Sandbox, sha256_hex};
pub use target::GeneratedFile;
pub use wire::WireProgram;
