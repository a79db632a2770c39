//! Writes functions and their statements.

use crate::names::{Names, free_names};
use crate::syntax::{Code, KEYWORDS, Level};
use masterbelt_sdk::analysis::walk_block;
use masterbelt_sdk::code::{CodeWriter, NameScope};
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::*;
use std::rc::Rc;

/// What generated bodies name, and so no local may hide.
const OWN_NAMES: &[&str] = &[
    "M", "private", "query", "values", "self", "data", "handles", "error", "ipairs", "math", "pairs", "utf8",
    "_", "_ENV",
];

/// The state of writing one declaration's code.
pub struct Body<'a> {
    pub program: &'a Program,
    pub names: &'a Names,
    pub locals: NameScope,
    /// What to pass as the dataset. A scope has none, and calls nothing that reads rows.
    pub data: &'static str,
    /// In a static, this master's name means `self`.
    pub static_of: Option<MasterId>,
}

impl<'a> Body<'a> {
    pub fn new(
        program: &'a Program,
        names: &'a Names,
        dataset: DatasetUse,
        static_of: Option<MasterId>,
    ) -> Self {
        let data = if dataset == DatasetUse::None { "nil" } else { "data" };
        Self { program, names, locals: free_names(&[KEYWORDS, OWN_NAMES].concat()), data, static_of }
    }

    pub fn local(&mut self, local: LocalId) -> String {
        self.locals.local(&self.program[local])
    }

    pub fn function(
        &mut self,
        leading: Vec<&str>,
        parameters: &[LocalId],
        variadic: bool,
        body: &Block,
    ) -> Code {
        let mut names: Vec<String> = leading.into_iter().map(String::from).collect();
        names.extend(parameters.iter().map(|&parameter| self.local(parameter)));
        let rest = names.last_mut().filter(|_| variadic).map(|last| std::mem::replace(last, "...".into()));
        let mut out = CodeWriter::new("  ");
        out.block(format!("function({})", names.join(", ")), "end", |out| {
            if let Some(rest) = rest {
                emit!(out, "local {rest} = {{ ... }}");
            }
            self.block(body, out);
        });
        Code::new(Level::Literal, out.finish().trim_end())
    }

    pub fn block(&mut self, block: &[Rc<Statement>], out: &mut CodeWriter) {
        for statement in block {
            self.statement(statement, out);
            // Lua allows nothing after it.
            if matches!(statement.kind, StatementKind::Return(_)) {
                break;
            }
        }
    }

    fn statement(&mut self, statement: &Statement, out: &mut CodeWriter) {
        match &statement.kind {
            StatementKind::Expression(value) => {
                // Only a call is a statement, and one that starts with `(` would continue the line above.
                let is_call =
                    matches!(value.kind, ExpressionKind::Call { .. } | ExpressionKind::CallValue { .. });
                let code = self.expression(value).text;
                emit!(out, "{}{code}", if is_call && !code.starts_with('(') { "" } else { "local _ = " });
            }
            StatementKind::Let { local, value } => {
                emit!(out, "local {} = {}", self.local(*local), self.expression(value));
            }
            StatementKind::Assign { local, value } => {
                emit!(out, "{} = {}", self.local(*local), self.expression(value));
            }
            StatementKind::Return(None) => out.line("return"),
            StatementKind::Return(Some(value)) => emit!(out, "return {}", self.expression(value)),
            StatementKind::If { .. } => self.conditional("if", statement, out),
            StatementKind::For { iteration, body } => self.repeat(iteration, body, out),
            StatementKind::Match { subject, arms } => self.matching(subject, arms, out),
            StatementKind::Break => out.line("break"),
            StatementKind::Continue => out.line("goto continue"),
            StatementKind::Fail(message) => emit!(out, "error({}, 0)", self.expression(message)),
            other => unlisted_feature(other),
        }
    }

    fn conditional(&mut self, keyword: &str, statement: &Statement, out: &mut CodeWriter) {
        let StatementKind::If { condition, then, otherwise } = &statement.kind else { return };
        emit!(out, "{keyword} {} then", self.expression(condition));
        out.indented(|out| self.block(then, out));
        match otherwise.as_slice() {
            [] => out.line("end"),
            [next] if matches!(next.kind, StatementKind::If { .. }) => self.conditional("elseif", next, out),
            _ => out.block("else", "end", |out| self.block(otherwise, out)),
        }
    }

    fn repeat(&mut self, iteration: &Iteration, body: &Block, out: &mut CodeWriter) {
        let header = match iteration {
            Iteration::List { item, items } => {
                format!("_, {} in ipairs({})", self.binding(*item), self.expression(items))
            }
            Iteration::Map { key, value, entries } => {
                format!(
                    "{}, {} in pairs({})",
                    self.binding(*key),
                    self.binding(*value),
                    self.expression(entries)
                )
            }
            Iteration::Range { counter, start, end } => {
                let (counter, start, end) =
                    (self.binding(*counter), self.expression(start), self.expression(end));
                format!("{counter} in values.counting({start}, {end})")
            }
            other => unlisted_feature(other),
        };
        out.block(format!("for {header} do"), "end", |out| {
            if walk_block(body).statements().any(|statement| statement.kind == StatementKind::Continue) {
                out.block("do", "end", |out| self.block(body, out));
                out.line("::continue::");
            } else {
                self.block(body, out);
            }
        });
    }

    fn binding(&mut self, local: Option<LocalId>) -> String {
        local.map_or("_".into(), |local| self.local(local))
    }
}
