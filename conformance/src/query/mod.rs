//! Queries over the generated API. They serialise to the manifest's form.

mod cursor;
mod oracle;
mod parse;
mod shape;

pub use shape::Shape;

use crate::expect::value::difference;
use anyhow::{Context, Result, bail};
use masterbelt_ir::{MasterId, Program, TypeId};
use serde::Serialize;
use serde_json::Value;

#[derive(Debug, Serialize)]
pub struct Query {
    pub name: String,
    #[serde(flatten)]
    pub relation: Relation,
    pub terminal: Terminal,
    pub key: Vec<Operand>,
    pub columns: Vec<Field>,
    pub cancelled: bool,
}

#[derive(Debug, Serialize)]
pub struct Relation {
    #[serde(skip)]
    pub id: MasterId,
    pub master: String,
    pub module: String,
    pub stages: Vec<Stage>,
}

#[derive(Debug, Serialize)]
#[serde(tag = "stage", rename_all = "camelCase")]
pub enum Stage {
    Where { predicate: Predicate },
    OrderBy { field: Field, descending: bool },
    ThenBy { field: Field, descending: bool },
    Skip { count: i64 },
    Take { count: i64 },
    Scope { name: String, arguments: Vec<Operand> },
    Select { name: String },
    Join { reference: String, right: Relation },
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Predicate {
    Test { op: Test, field: Box<Field>, values: Vec<Operand> },
    Combination { op: Combinator, operands: Vec<Predicate> },
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Test {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    In,
    Between,
    IsNull,
    IsNotNull,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Combinator {
    And,
    Or,
    Not,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Terminal {
    List,
    Iterate,
    First,
    FindBy,
    Count,
    Any,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Side {
    Left,
    Right,
}

/// A scalar field of the rows at some point of a chain.
#[derive(Debug, Clone, Serialize)]
pub struct Field {
    pub name: String,
    #[serde(rename = "type")]
    pub description: Value,
    pub readonly: bool,
    pub side: Option<Side>,
    pub relation: String,
    pub module: String,
    /// The type without its `null`.
    #[serde(skip)]
    pub base: TypeId,
    #[serde(skip)]
    pub nullable: bool,
    /// The master whose rows hold it.
    #[serde(skip)]
    pub owner: MasterId,
}

#[derive(Debug, Serialize)]
pub struct Operand {
    #[serde(rename = "type")]
    pub description: Value,
    pub value: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variant: Option<String>,
    /// As a cell of the document would have it.
    #[serde(skip)]
    pub cell: Value,
}

/// Reads a line of a `queries` section, and works out its answer. A cancelled query has none.
pub fn answered(line: &str, program: &Program, document: &Value) -> Result<(Query, Option<Value>)> {
    let in_line = || format!("in the query `{line}`");
    let (query, stated) = parse::line(line, program).with_context(in_line)?;
    if query.cancelled {
        return Ok((query, None));
    }
    let stated = match stated {
        None => None,
        Some(parse::Stated::Answer(answer)) => Some(answer),
        Some(parse::Stated::SameAs(other)) => Some(
            oracle::answer(&other, program, document)
                .context("a scope follows `==`")
                .with_context(in_line)?,
        ),
    };
    let answer = match (oracle::answer(&query, program, document), stated) {
        (Some(computed), Some(stated)) => match difference(&computed, &stated) {
            Some(difference) => bail!("the oracle disagrees with what is stated {}: {difference}", in_line()),
            None => computed,
        },
        (Some(answer), None) | (None, Some(answer)) => answer,
        (None, None) => bail!("a scope needs `=>` or `==` {}", in_line()),
    };
    Ok((query, Some(answer)))
}
