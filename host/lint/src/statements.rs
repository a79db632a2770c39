//! Values that are thrown away, and statements that no path reaches.

use crate::codes;
use masterbelt_check::Checked;
use masterbelt_diagnostics::{Diagnostic, SourceFile, Span, excerpt};
use masterbelt_ir::{ExprKind, Program, Statement, StatementKind, Type};
use masterbelt_syntax::ast::{self, AstNode};
use std::collections::HashMap;

pub fn find_in_bodies(checked: &Checked, program: &Program, findings: &mut Vec<Diagnostic>) {
    let sources = checked.sources.iter().map(|source| (&**source.path(), source)).collect();
    let mut bodies = Bodies { program, sources, findings };
    let functions = program.functions.values().map(|function| &function.callable.body);
    let scopes = program.scopes.values().map(|scope| &scope.body);
    let rules = program.masters.values().flat_map(|master| {
        let filters = master.filters.iter().map(|filter| &filter.body);
        filters.chain(master.validators.iter().map(|validator| &validator.body))
    });
    let literals = program.expressions.values().filter_map(|expression| match &expression.kind {
        ExprKind::Literal(callable) => Some(&callable.body),
        _ => None,
    });
    for body in functions.chain(scopes).chain(rules).chain(literals) {
        bodies.visit(body);
    }
}

/// An expression at the top of a file is checked, but never run.
pub fn find_outside_bodies(checked: &Checked, findings: &mut Vec<Diagnostic>) {
    for (source, outline) in checked.sources.iter().zip(&checked.index.modules) {
        let statements = outline.parse.syntax().children().filter_map(ast::ExprStatement::cast);
        findings.extend(statements.map(|statement| ignored(source, source.span(statement.range()))));
    }
}

fn ignored(source: &SourceFile, span: Span) -> Diagnostic {
    let text = source.text().get(span.range()).unwrap_or_default();
    codes::ignored_value(excerpt(&text.split_whitespace().collect::<Vec<_>>().join(" "))).at(span)
}

struct Bodies<'a> {
    program: &'a Program,
    sources: HashMap<&'a str, &'a SourceFile>,
    findings: &'a mut Vec<Diagnostic>,
}

impl Bodies<'_> {
    /// Returns whether a path leads to the end of the block.
    fn visit(&mut self, block: &[Statement]) -> bool {
        let Some(leaving) = block.iter().position(|statement| !self.visit_statement(statement)) else {
            return true;
        };
        // What lowering appends to a body has no place of its own after the statement that leaves.
        let end = block[leaving].span.end;
        let mut rest = block[leaving + 1..].iter().filter(|statement| statement.span.start >= end);
        if let Some(first) = rest.next() {
            let end = rest.next_back().unwrap_or(first).span.end;
            self.findings.push(codes::unreachable_code().at(Span { end, ..first.span.clone() }));
        }
        false
    }

    /// Returns whether a path leads to the next statement.
    fn visit_statement(&mut self, statement: &Statement) -> bool {
        use StatementKind::*;
        match &statement.kind {
            Return(_) | Fail(_) | Break | Continue => return false,
            If { then, otherwise, .. } => return self.visit(then) | self.visit(otherwise),
            Match { arms, .. } => return arms.iter().filter(|arm| self.visit(&arm.body)).count() > 0,
            // It may run no times.
            For { body, .. } => _ = self.visit(body),
            Expression(id) if self.program.types[self.program.expressions[*id].ty] != Type::Void => {
                let source = self.sources.get(&*statement.span.file);
                self.findings.extend(source.map(|source| ignored(source, statement.span.clone())));
            }
            Expression(_) | Let { .. } | Assign { .. } | Assert { .. } => {}
        }
        true
    }
}
