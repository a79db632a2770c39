//! Values that are thrown away, and statements that no path reaches.

use crate::codes;
use masterbelt_check::Checked;
use masterbelt_diagnostics::{Diagnostic, SourceFile, Span, excerpt};
use masterbelt_ir::{Block, Expr, ExprKind, Program, Statement, StatementKind, Type, walk};
use masterbelt_syntax::ast::{self, AstNode};
use std::collections::HashMap;

/// In functions, scopes and function literals.
pub fn find_in_bodies(checked: &Checked, program: &Program, findings: &mut Vec<Diagnostic>) {
    let mut bodies = Bodies::new(checked, program, findings);
    let functions = program.functions.values().map(|function| &function.callable.body);
    let scopes = program.scopes.values().map(|scope| &scope.body);
    for body in functions.chain(scopes).chain(program.expressions.values().filter_map(literal_body)) {
        bodies.visit(body);
    }
}

/// In filters and validators, and the function literals that they hold.
pub fn find_in_rules(checked: &Checked, program: &Program, findings: &mut Vec<Diagnostic>) {
    let mut bodies = Bodies::new(checked, program, findings);
    for master in program.masters.values() {
        let filters = master.filters.iter().map(|filter| (&filter.body, false));
        for (body, can_assert) in filters.chain(master.validators.iter().map(|rule| (&rule.body, true))) {
            bodies.can_assert = can_assert;
            bodies.visit(body);
            bodies.can_assert = false;
            for literal in walk::block(program, body).expressions().filter_map(|(_, it)| literal_body(it)) {
                bodies.visit(literal);
            }
        }
    }
}

fn literal_body(expression: &Expr) -> Option<&Block> {
    match &expression.kind {
        ExprKind::Literal(callable) => Some(&callable.body),
        _ => None,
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
    /// Whether the body is a validator's own, where `assert` may stand.
    can_assert: bool,
    findings: &'a mut Vec<Diagnostic>,
}

impl<'a> Bodies<'a> {
    fn new(checked: &'a Checked, program: &'a Program, findings: &'a mut Vec<Diagnostic>) -> Self {
        let sources = checked.sources.iter().map(|source| (&**source.path(), source)).collect();
        Self { program, sources, can_assert: false, findings }
    }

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
            Expression(id) => self.report_dropped(statement, &self.program.expressions[*id]),
            Let { .. } | Assign { .. } | Assert { .. } => {}
        }
        true
    }

    fn report_dropped(&mut self, statement: &Statement, value: &Expr) {
        let Some(source) = self.sources.get(&*statement.span.file) else { return };
        let advice = match self.program.types[value.ty] {
            Type::Void => return,
            Type::Bool if self.can_assert => Some(codes::write_assert()),
            Type::String if self.can_assert => Some(codes::assert_takes_no_message()),
            _ => None,
        };
        self.findings
            .push(advice.into_iter().fold(ignored(source, statement.span.clone()), Diagnostic::with_note));
    }
}
