//! The boundary with the host: converts between the contract's flat types and the SDK's own.

pub mod bindings;
mod bodies;
mod cells;
mod declarations;
mod extensions;
mod messages;
pub mod roles;
mod rows;
mod types;
mod unknown;

pub(crate) use bindings::describing::masterbelt::plugin::input::read as read_input;
pub(crate) use bindings::describing::masterbelt::plugin::output::write as write_output;
pub(crate) use bindings::describing::masterbelt::plugin::{common, host, ir};
pub(crate) use messages::report;

/// Each use gets a copy of this, and a plain loop makes less code than `collect`, which tries to work in place.
fn convert<T, U>(items: Vec<T>, mut each: impl FnMut(T) -> U) -> Vec<U> {
    let mut converted = Vec::with_capacity(items.len());
    for item in items {
        converted.push(each(item));
    }
    converted
}
