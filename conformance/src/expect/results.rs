//! The `results` section.

use super::diagnostics::short_code;
use super::value::difference;
use crate::case::Case;
use crate::schema::option_to_json;
use anyhow::{Context, Result};
use masterbelt_data::Table;
use masterbelt_eval::{CallError, Evaluator};
use masterbelt_ir::{FunctionId, Program, Symbol, Type};
use serde_json::Value;

/// How a call ends.
#[derive(Debug, Clone, PartialEq)]
pub enum Ending {
    Returns(Value),
    Fails(String),
    /// An evaluation error, by its code. Targets are not asked, as the language leaves them free there.
    Raises(String),
}

/// A function that the section names.
pub struct Probe {
    pub name: String,
    pub function: FunctionId,
    /// The line as it is written, if it has more than the name.
    written: Option<(String, Ending)>,
    /// What the evaluator says.
    pub ending: Ending,
}

impl Probe {
    /// Whether the line says something else than the evaluator does.
    pub fn is_disputed(&self) -> bool {
        self.written.as_ref().is_some_and(|(_, written)| !agree(&self.ending, written))
    }
}

/// Calls each function of the section in the evaluator. An empty section stands for all that it could name.
pub fn evaluate(case: &Case, program: &Program, tables: &[Table]) -> Result<Vec<Probe>> {
    let Some(section) = case.section("results") else { return Ok(Vec::new()) };
    let callable = callable_functions(program);
    let mut lines: Vec<&str> = case.lines("results").collect();
    if section.is_empty() {
        lines.extend(callable.iter().map(|&(name, _)| name));
    }
    let evaluator = Evaluator::new(program, masterbelt_eval::Limits::default());
    let probes = lines.into_iter().map(|line| {
        let (name, rest) = line.split_once(' ').unwrap_or((line, ""));
        let &(_, function) = callable.iter().find(|(callable, _)| *callable == name).with_context(|| {
            format!("`{name}` is no `pub fn` of the entry module without parameters and with a scalar result")
        })?;
        let written = parse_ending(rest).with_context(|| format!("cannot read the result `{line}`"))?;
        let ending = match evaluator.call(tables, function) {
            Ok(value) => Ending::Returns(option_to_json(&value)),
            Err(CallError::Failed(message)) => Ending::Fails(message),
            Err(CallError::Error(diagnostic)) => Ending::Raises(diagnostic.code.into_owned()),
        };
        Ok(Probe {
            name: name.to_owned(),
            function,
            written: written.map(|it| (line.to_owned(), it)),
            ending,
        })
    });
    probes.collect()
}

/// The section as it should be. It keeps the lines that hold as they are spelled.
pub fn section(probes: &[Probe]) -> String {
    let lines = probes.iter().map(|Probe { name, written, ending, .. }| match (written, ending) {
        (Some((line, written)), _) if agree(ending, written) => format!("{line}\n"),
        (_, Ending::Returns(value)) => format!("{name} = {value}\n"),
        (_, Ending::Fails(message)) => format!("{name} fails {}\n", Value::from(message.as_str())),
        (_, Ending::Raises(code)) => format!("{name} raises {}\n", short_code(code)),
    });
    lines.collect()
}

fn agree(evaluated: &Ending, written: &Ending) -> bool {
    match (evaluated, written) {
        (Ending::Returns(evaluated), Ending::Returns(written)) => difference(evaluated, written).is_none(),
        (Ending::Raises(evaluated), Ending::Raises(written)) => short_code(evaluated) == written,
        _ => evaluated == written,
    }
}

fn parse_ending(text: &str) -> Result<Option<Ending>> {
    Ok(match text.trim().split_once(' ') {
        None if text.trim().is_empty() => None,
        Some(("=", value)) => Some(Ending::Returns(serde_json::from_str(value)?)),
        Some(("fails", message)) => Some(Ending::Fails(serde_json::from_str(message)?)),
        Some(("raises", code)) => Some(Ending::Raises(code.to_owned())),
        _ => anyhow::bail!("expected `= JSON`, `fails \"message\"` or `raises CODE`"),
    })
}

fn callable_functions(program: &Program) -> Vec<(&str, FunctionId)> {
    let symbols = program.modules.values().last().into_iter().flat_map(|entry| &entry.symbols);
    let functions = symbols.filter_map(|symbol| {
        let &Symbol::Function(id) = symbol else { return None };
        let function = &program.functions[id];
        let result = &program.types[function.callable.result];
        let is_scalar = matches!(result, Type::Bool | Type::Int(_) | Type::Float | Type::String);
        (function.header.public && function.callable.parameters.is_empty() && is_scalar)
            .then_some((function.header.name.as_str(), id))
    });
    functions.collect()
}
