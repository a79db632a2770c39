//! The language server.
//!
//! One thread reads messages, one checks data, and the caller's does all else. The `server` takes in every
//! message that is waiting before it has the `workspace` check the program again, so a burst of edits costs
//! one check. The `features` answer from the resulting `analysis`.

mod analysis;
mod capabilities;
pub mod codes;
mod data;
mod documents;
mod features;
mod lines;
mod places;
mod problems;
mod server;
mod workspace;

pub use server::serve;
