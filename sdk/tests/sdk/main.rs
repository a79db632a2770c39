//! The SDK as a plugin author meets it. The bundled plugins' tests cover the way through the sandbox.

mod analysis;
mod code;
mod exporting;
mod importing;
mod targets;
mod types;
