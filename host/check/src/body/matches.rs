//! The `match` statement: its arms, their bindings, and the narrowing of its subject.

use super::coverage::Coverage;
use super::expressions::without_parentheses;
use super::patterns::Bindings;
use crate::checker::Checker;
use crate::model::{LocalId, LocalKind, Place};
use crate::tree::{Arm, ExprKind, Pattern, StatementKind, Test};
use crate::types::{BOOL, ERROR, Ty, listed};
use crate::{codes, limits};
use masterbelt_syntax::SyntaxKind;
use masterbelt_syntax::ast::{self, AstNode, LiteralValue};

/// The alternatives of an arm must all be of one of these.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Type,
    Enum,
    Product,
    Wildcard,
    Bool,
    Number,
    String,
}

impl Checker<'_> {
    pub(super) fn match_statement(&mut self, node: &ast::MatchStatement, at: Place) -> StatementKind {
        let subject = self.value(node.subject(), None);
        let is_name = matches!(without_parentheses(node.subject()), Some(ast::Expr::Name(_)));
        let mut arms = Vec::new();
        let mut heads = Vec::new();
        let mut is_sound = !self.types.is_broken(subject.ty);
        for arm in node.arms() {
            let written: Vec<_> = arm.patterns().collect();
            let ends = written.first().zip(written.last());
            let head = ends.map_or(at, |(first, last)| self.place(first.range().start..last.range().end));
            let checked = self.scoped(self.at(&arm), |checker| {
                let named = is_name.then(|| (checker.text(subject.at), &subject.kind));
                let (patterns, is_valid) = checker.alternatives(&written, subject.ty);
                is_sound &= is_valid;
                let narrowed =
                    named.and_then(|(name, kind)| checker.narrow(name, kind, subject.ty, &patterns, head));
                let guard = arm.guard().map(|guard| {
                    checker.expect(Some(guard), BOOL, |_, actual| codes::match_guard_non_bool(actual))
                });
                let body = checker.block(arm.body());
                let narrowed = narrowed.filter(|&local| checker.model.locals[local].is_used);
                Arm { patterns, narrowed, guard, body, at: checker.at(&arm) }
            });
            arms.push(checked);
            heads.push((head, written.iter().any(|pattern| matches!(pattern, ast::Pattern::Wildcard(_)))));
        }
        if is_sound && !arms.is_empty() {
            let keyword = node
                .token(SyntaxKind::MatchKeyword)
                .map_or(at, |token| self.place(token.text_range().into()));
            self.check_coverage(
                subject.ty,
                &arms,
                &heads,
                Place { end: subject.at.end.max(keyword.end), ..keyword },
            );
        }
        StatementKind::Match { subject, arms }
    }

    /// The patterns of an arm, whose bindings come into scope, and whether they are all valid.
    fn alternatives(&mut self, written: &[ast::Pattern], subject: Ty) -> (Vec<Pattern>, bool) {
        let mut bindings = Bindings::default();
        let mut patterns = Vec::new();
        let (mut first_form, mut is_valid) = (None, true);
        for node in written {
            let pattern = self.pattern(node, subject, &mut bindings);
            let form = form_of(node, &pattern);
            let agrees = bindings.finish_alternative();
            is_valid &= pattern.ty != ERROR && bindings.is_valid;
            if is_valid && form != *first_form.get_or_insert(form) {
                self.report(codes::match_alternative_mixed_kinds(), pattern.at);
                is_valid = false;
            } else if is_valid && !agrees {
                self.report(codes::match_alternative_bindings_mismatch(), pattern.at);
                is_valid = false;
            }
            patterns.push(pattern);
        }
        if bindings.converts && self.types.is_generic(subject) {
            self.note_generic_conversion();
        }
        (patterns, is_valid)
    }

    fn narrow(
        &mut self,
        name: &str,
        subject: &ExprKind,
        ty: Ty,
        patterns: &[Pattern],
        head: Place,
    ) -> Option<LocalId> {
        let narrowed = self.types.union(patterns.iter().map(|pattern| pattern.ty));
        let (kind, at) = match *subject {
            _ if self.types.is_identical(narrowed, ty) => return None,
            ExprKind::Local(original) if self.find_local(name) == Some(original) => (
                LocalKind::Narrowed { original, loops: self.frame.loops, has_lapsed: false },
                self.model.locals[original].at,
            ),
            ExprKind::Const(id) if self.find_local(name).is_none() => {
                (LocalKind::Fixed, self.model.constants[id].head.at)
            }
            _ => return None,
        };
        let local = self.new_local(name.into(), narrowed, kind, at);
        self.bind_local(name.into(), local, head.end);
        Some(local)
    }

    /// `heads` has the place of each arm's patterns, and whether they are the wildcard.
    fn check_coverage(&mut self, subject: Ty, arms: &[Arm], heads: &[(Place, bool)], at: Place) {
        let mut coverage = Coverage::new(self);
        let mut findings = Vec::new();
        for (arm, &(head, is_wildcard)) in arms.iter().zip(heads) {
            if arm.patterns.iter().all(|pattern| coverage.covers(pattern)) {
                findings.push((codes::match_unreachable_arm(), head));
            } else if is_wildcard {
                findings.push((codes::match_wildcard_loosens(), head));
            }
            if arm.guard.is_none() {
                arm.patterns.iter().for_each(|pattern| coverage.add(pattern));
            }
        }
        let missing = coverage.missing(subject);
        if coverage.has_given_up() {
            findings = vec![(codes::match_too_complex(limits::MATCH_STEPS), at)];
        } else if !missing.is_empty() {
            findings.push((codes::match_non_exhaustive(listed(missing)), at));
        }
        findings.into_iter().for_each(|(finding, at)| self.report(finding, at));
    }
}

fn form_of(node: &ast::Pattern, checked: &Pattern) -> Form {
    match node {
        ast::Pattern::Enum(_) if matches!(checked.test, Test::Equals(_)) => Form::Enum,
        ast::Pattern::Type(_) | ast::Pattern::Enum(_) => Form::Type,
        ast::Pattern::Product(_) => Form::Product,
        ast::Pattern::Wildcard(_) => Form::Wildcard,
        ast::Pattern::Literal(pattern) => match pattern.literal().and_then(|literal| literal.value()) {
            Some(LiteralValue::Bool(_)) => Form::Bool,
            Some(LiteralValue::String(_)) => Form::String,
            Some(LiteralValue::Integer(_) | LiteralValue::Float(_)) => Form::Number,
            Some(LiteralValue::Null) | None => Form::Type,
        },
    }
}
