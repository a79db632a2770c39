//! The boundary with the host: converts between the contract's flat types and the SDK's own.

pub mod bindings;
mod bodies;
mod declarations;
mod messages;
pub mod roles;
mod rows;
mod types;

pub(crate) use bindings::describing::masterbelt::plugin::input::read as read_input;
pub(crate) use bindings::describing::masterbelt::plugin::output::write as write_output;
pub(crate) use bindings::describing::masterbelt::plugin::{common, host, ir};
pub(crate) use messages::report;

/// The host sends an extension as a case only to a plugin that lists it as a feature.
fn unknown(extension: common::Extension) -> ! {
    panic!("this version of the SDK does not know the feature `{}`", extension.name)
}

fn convert<T, U>(items: Vec<T>, each: impl FnMut(T) -> U) -> Vec<U> {
    items.into_iter().map(each).collect()
}
