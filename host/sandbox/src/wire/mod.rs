//! The types of the plugin contract, and the conversions between them and the host's own.

mod attributes;
mod bodies;
mod cells;
mod declarations;
mod program;
mod rows;
mod tables;
mod types;
mod view;

pub(crate) use bindings::exports::masterbelt::plugin::{generator, plugin, reader, writer};
pub(crate) use bindings::masterbelt::plugin::{common, host, input, ir, output};
pub(crate) use cells::CellRules;
pub use program::WireProgram;
pub(crate) use rows::row_batches;
pub(crate) use tables::{candidates, request};

use masterbelt_diagnostics::Severity;
use masterbelt_ir::{OptionValue, Options};

mod bindings {
    // One world that joins the three, so that they share their types.
    macro_rules! bindings_deriving {
        ($($derives:tt)*) => {
            wasmtime::component::bindgen!({
                path: "../../wit/0.1.0",
                inline: "
                    package masterbelt:sandbox;
                    world any-role {
                        include masterbelt:plugin/target@0.1.0;
                        include masterbelt:plugin/importer@0.1.0;
                        include masterbelt:plugin/exporter@0.1.0;
                    }
                ",
                world: "masterbelt:sandbox/any-role",
                imports: { default: trappable },
                additional_derives: [$($derives)*],
            });
        };
    }

    #[cfg(feature = "extism")]
    bindings_deriving!(serde::Serialize, serde::Deserialize);
    #[cfg(not(feature = "extism"))]
    bindings_deriving!();
}

pub(crate) fn options(options: &Options) -> common::Options {
    let value = |value: &OptionValue| match value.clone() {
        OptionValue::Bool(value) => common::OptionValue::Bool(value),
        OptionValue::Int(value) => common::OptionValue::Int(value),
        OptionValue::Float(value) => common::OptionValue::Float(value),
        OptionValue::String(value) => common::OptionValue::String(value),
        OptionValue::StringList(value) => common::OptionValue::StringList(value),
        OptionValue::StringMap(value) => common::OptionValue::StringMap(value),
    };
    options.iter().map(|(name, given)| (name.clone(), value(given))).collect()
}

impl From<common::Severity> for Severity {
    fn from(severity: common::Severity) -> Self {
        match severity {
            common::Severity::Error => Self::Error,
            common::Severity::Warning => Self::Warning,
            common::Severity::Info => Self::Info,
            common::Severity::Hint => Self::Hint,
        }
    }
}
