//! Statements, and Go's rules for where control can go.

use super::{Expr, indented};
use std::fmt;

#[derive(Debug, Clone, PartialEq)]
pub enum Stmt {
    /// A simple statement or a declaration, already printed.
    Line(String),
    Return(Vec<Expr>),
    /// `break` or `continue`, with any label.
    Jump(String),
    Panic(&'static str),
    /// The header is all between `if` and the block.
    If {
        header: String,
        then: Vec<Stmt>,
        otherwise: Vec<Stmt>,
    },
    /// Always has a condition or a range.
    For {
        label: Option<String>,
        header: String,
        body: Vec<Stmt>,
    },
    /// No `break` in it refers to it.
    Switch {
        header: String,
        cases: Vec<Case>,
    },
    Block(Vec<Stmt>),
}

/// A `case`, or with no values the `default`.
#[derive(Debug, Clone, PartialEq)]
pub struct Case {
    pub values: Vec<String>,
    pub body: Vec<Stmt>,
}

impl Case {
    pub fn new(value: impl Into<String>, body: Stmt) -> Self {
        Self { values: vec![value.into()], body: vec![body] }
    }
}

impl Stmt {
    pub fn when(header: impl Into<String>, then: Vec<Self>) -> Self {
        Self::If { header: header.into(), then, otherwise: Vec::new() }
    }

    pub fn give(result: impl Into<Expr>) -> Self {
        Self::Return(vec![result.into()])
    }

    /// Whether every path ends in a statement for which `is_exit` holds.
    fn always_exits(&self, is_exit: fn(&Self) -> bool) -> bool {
        let exits = |body: &[Self]| body.last().is_some_and(|last| last.always_exits(is_exit));
        match self {
            Self::If { then, otherwise, .. } => exits(then) && exits(otherwise),
            Self::Switch { cases, .. } => {
                cases.iter().any(|case| case.values.is_empty()) && cases.iter().all(|case| exits(&case.body))
            }
            Self::Block(body) => exits(body),
            other => is_exit(other),
        }
    }
}

/// Whether the compiler accepts these as the end of a function with results.
pub fn terminates(body: &[Stmt]) -> bool {
    body.last().is_some_and(|last| last.always_exits(|exit| matches!(exit, Stmt::Return(_) | Stmt::Panic(_))))
}

/// Whether `go vet` takes a statement after these for reachable.
pub fn falls_through(body: &[Stmt]) -> bool {
    let is_exit = |exit: &Stmt| matches!(exit, Stmt::Return(_) | Stmt::Panic(_) | Stmt::Jump(_));
    !body.last().is_some_and(|last| last.always_exits(is_exit))
}

fn lines(body: &[Stmt]) -> String {
    let line = |statement: &Stmt| match statement {
        Stmt::For { label: Some(label), .. } => format!("{label}:\n{}\n", indented(&statement.to_string())),
        _ => indented(&statement.to_string()) + "\n",
    };
    body.iter().map(line).collect()
}

/// The statements in braces.
pub fn block(body: &[Stmt]) -> String {
    format!("{{\n{}}}", lines(body))
}

impl fmt::Display for Stmt {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Line(text) | Self::Jump(text) => out.write_str(text),
            Self::Return(results) if results.is_empty() => out.write_str("return"),
            Self::Return(results) => {
                write!(out, "return {}", results.iter().map(Expr::to_string).collect::<Vec<_>>().join(", "))
            }
            Self::Panic(message) => write!(out, "panic({message:?})"),
            Self::If { header, then, otherwise } => {
                write!(out, "if {header} {}", block(then))?;
                match otherwise.as_slice() {
                    [] => Ok(()),
                    [next @ Self::If { .. }] => write!(out, " else {next}"),
                    _ => write!(out, " else {}", block(otherwise)),
                }
            }
            Self::For { header, body, .. } => write!(out, "for {header} {}", block(body)),
            Self::Switch { header, cases } => {
                writeln!(out, "switch {header}{}{{", if header.is_empty() { "" } else { " " })?;
                for Case { values, body } in
                    cases.iter().filter(|it| !it.values.is_empty() || !it.body.is_empty())
                {
                    match values.as_slice() {
                        [] => writeln!(out, "default:")?,
                        _ => writeln!(out, "case {}:", values.join(", "))?,
                    }
                    out.write_str(&lines(body))?;
                }
                out.write_str("}")
            }
            Self::Block(body) => out.write_str(&block(body)),
        }
    }
}
