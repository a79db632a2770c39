//! Checks the options written for a plugin against those that it declares.

use super::yaml::{Node, Value};
use super::{Located, Setting};
use crate::codes;
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::{OptionSpec, OptionType, OptionValue, Options};

/// The typed options, or None after an error. An unknown option is only a warning.
pub fn typed_options(
    kind: &str,
    settings: &[Setting],
    specs: &[OptionSpec],
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Options> {
    let mut options = Options::new();
    let mut valid = true;
    for Setting { name, node, value_span } in settings {
        let Some(spec) = specs.iter().find(|spec| spec.name == name.value) else {
            let unknown = codes::unknown_option(kind, &name.value).at(name.span.clone());
            diagnostics.push(unknown.suggesting(&name.value, specs.iter().map(|spec| &spec.name)));
            continue;
        };
        match typed(node, &spec.ty) {
            Some(value) => drop(options.insert(name.value.clone(), value)),
            None => {
                let invalid = codes::invalid_option(kind, &name.value, &spec.ty, node.value.shown());
                diagnostics.push(invalid.at(value_span.clone()));
                valid = false;
            }
        }
    }
    valid.then_some(options)
}

/// Reports each required option that is missing, and says whether all are there.
pub fn has_required(
    kind: &Located<String>,
    options: &Options,
    specs: &[OptionSpec],
    diagnostics: &mut Vec<Diagnostic>,
) -> bool {
    let reported = diagnostics.len();
    let missing = specs.iter().filter(|spec| spec.required && !options.contains_key(&spec.name));
    diagnostics
        .extend(missing.map(|spec| codes::missing_option(&kind.value, &spec.name).at(kind.span.clone())));
    diagnostics.len() == reported
}

/// The checker sees a choice only as a string, so a source option's value is checked once it is known.
pub fn choice_fault(kind: &str, spec: &OptionSpec, value: &OptionValue) -> Option<Diagnostic> {
    match (&spec.ty, value) {
        (OptionType::Choice(choices), OptionValue::String(text)) if !choices.contains(text) => {
            Some(codes::invalid_option(kind, &spec.name, &spec.ty, Value::String(text.clone()).shown()))
        }
        _ => None,
    }
}

fn typed(node: &Node, ty: &OptionType) -> Option<OptionValue> {
    Some(match (ty, &node.value) {
        (OptionType::Bool, Value::Bool(value)) => OptionValue::Bool(*value),
        (OptionType::Int, Value::Int(value)) => OptionValue::Int(i64::try_from(*value).ok()?),
        (OptionType::Float, Value::Int(value)) => OptionValue::Float(*value as f64),
        (OptionType::Float, Value::Float(value)) if value.is_finite() => OptionValue::Float(*value),
        (OptionType::String, Value::String(text)) => OptionValue::String(text.clone()),
        (OptionType::Choice(choices), Value::String(text)) if choices.contains(text) => {
            OptionValue::String(text.clone())
        }
        (OptionType::StringList, Value::List(items)) => {
            OptionValue::StringList(items.iter().map(text).collect::<Option<_>>()?)
        }
        (OptionType::StringMap, Value::Map(pairs)) => {
            let pairs: Vec<(String, String)> =
                pairs.iter().map(|(key, value)| Some((text(key)?, text(value)?))).collect::<Option<_>>()?;
            let keys: std::collections::HashSet<&String> = pairs.iter().map(|(key, _)| key).collect();
            if keys.len() < pairs.len() {
                return None;
            }
            OptionValue::StringMap(pairs)
        }
        _ => return None,
    })
}

fn text(node: &Node) -> Option<String> {
    match &node.value {
        Value::String(text) => Some(text.clone()),
        _ => None,
    }
}
