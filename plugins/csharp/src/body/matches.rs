//! `match`, as a `switch` where C# takes one, and otherwise as a chain of `if`.

use super::Body;
use super::patterns::Selector;
use crate::file::Warning;
use crate::syntax::{Code, Precedence, braced, writer};
use masterbelt_sdk::analysis::{
    FlatArm, Scalar, breaks_out, completes_normally, flatten_arms, flatten_pattern, is_steady_local, walk,
};
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::*;
use std::collections::HashSet;

/// An arm in C#.
struct Case<'a> {
    arm: &'a Arm,
    selector: Selector,
    guard: Option<Code>,
    body: CodeWriter,
}

impl Case<'_> {
    fn takes_everything(&self) -> bool {
        self.selector.alternatives.is_empty() && self.guard.is_none()
    }
}

impl Body<'_> {
    pub(super) fn match_statement(&mut self, subject: &Expression, arms: &[Arm], out: &mut CodeWriter) {
        let value = self.exact(subject);
        let is_variable = is_steady_local(self.program, subject) && value.precedence == Precedence::Primary;
        let is_switch = value.constant.is_none() && fits_a_switch(self.program, &subject.ty, arms);
        let is_reread = |arm: &Arm| {
            arm.narrowed.is_some()
                || arm
                    .patterns
                    .iter()
                    .any(|it| it.binding.is_some() || matches!(it.test, PatternTest::Fields(_)))
        };
        let name = match () {
            _ if is_variable => value.text.clone(),
            _ if is_switch && !arms.iter().any(is_reread) => String::new(),
            _ => self.fresh_late("subject"),
        };

        let mut cases: Vec<Case> = Vec::new();
        for arm in &flatten_arms(arms, &subject.ty) {
            if cases.last().is_some_and(Case::takes_everything) {
                self.place.allow(Warning::Unreachable);
                self.place.allow(Warning::UnusedLocal);
                break;
            }
            cases.push(match is_switch {
                true => self.nested(|body| body.case(arm, &name, &subject.ty, false)),
                false => self.case(arm, &name, &subject.ty, true),
            });
        }
        // C# cannot see that the arms cover every value, and would miss a `return` after them.
        let fallback = (!arms.iter().any(|arm| completes_normally(&arm.body))).then(|| {
            format!(
                "throw new {}(\"No pattern matches the value.\");",
                self.place.library("InvalidOperationException")
            )
        });

        let derives = cases.iter().any(|case| !case.selector.derived.is_empty());
        if is_switch && !derives {
            return write_switch(&value.text, &cases, fallback, out);
        }
        // The last arm takes what is left, so it needs a test only for the variables in it.
        if let Some(last) =
            cases.last_mut().filter(|it| !is_switch && it.guard.is_none() && !it.selector.declares)
        {
            last.selector.alternatives.clear();
        }
        if !derives && cases.iter().all(|case| case.selector.alternatives.is_empty()) {
            self.discard(subject, out);
        } else if !is_variable {
            emit!(out, "var {name} = {value};");
        }
        if is_switch {
            write_switch(&name, &cases, fallback, out)
        } else {
            write_chain(&name, &cases, fallback, out)
        }
    }

    fn case<'a>(&mut self, arm: &FlatArm<'a>, subject: &str, ty: &Type, is_late: bool) -> Case<'a> {
        let (selector, arm) = (self.selector(arm, subject, ty, is_late), arm.source);
        let mut body = writer();
        let guard = arm.guard.as_ref().map(|guard| self.converted(guard));
        if guard.as_ref().is_some_and(|guard| guard.constant.is_some()) {
            self.place.allow(Warning::Unreachable);
        }
        let guard = match guard {
            Some(guard) if !selector.derived.is_empty() => {
                let bindings: String = selector
                    .derived
                    .iter()
                    .map(|(name, value)| format!("{value} is var {name} && "))
                    .collect();
                Some(Code::new(bindings + &guard.at(Precedence::AndAlso), Precedence::AndAlso))
            }
            Some(guard) => Some(guard),
            None => {
                selector.derived.iter().for_each(|(name, value)| emit!(body, "var {name} = {value};"));
                None
            }
        };
        self.block(&arm.body, &mut body);
        Case { arm, selector, guard, body }
    }
}

fn write_switch(subject: &str, cases: &[Case], fallback: Option<String>, out: &mut CodeWriter) {
    braced(out, format_args!("switch ({subject})"), |out| {
        for case in cases {
            let patterns: Vec<&str> = case.selector.alternatives.iter().map(|it| &*it.pattern).collect();
            match &case.guard {
                None if patterns.is_empty() => out.line("default:"),
                None => patterns.iter().for_each(|pattern| emit!(out, "case {pattern}:")),
                Some(guard) if patterns.is_empty() => emit!(out, "case var _ when {guard}:"),
                Some(guard) => emit!(out, "case {} when {guard}:", patterns.join(" or ")),
            }
            let write_body = |out: &mut CodeWriter| {
                out.append(&case.body);
                if completes_normally(&case.arm.body) {
                    out.line("break;");
                }
            };
            let declares =
                |it: &Statement| matches!(it.kind, StatementKind::Let { .. } | StatementKind::Match { .. });
            if !case.selector.derived.is_empty() || case.arm.body.iter().any(|it| declares(it)) {
                out.block("{", "}", write_body);
            } else {
                out.indented(write_body);
            }
        }
        if let Some(fallback) = fallback.filter(|_| !cases.iter().any(Case::takes_everything)) {
            out.line("default:");
            out.indented(|out| out.line(fallback));
        }
    });
}

fn write_chain(subject: &str, cases: &[Case], fallback: Option<String>, out: &mut CodeWriter) {
    for (index, case) in cases.iter().enumerate() {
        let tests: Vec<String> = case.selector.alternatives.iter().map(|it| it.test(subject)).collect();
        let test = Code::new(
            tests.join(" || "),
            if tests.len() > 1 { Precedence::OrElse } else { Precedence::AndAlso },
        );
        let keyword = if index == 0 { "if" } else { "else if" };
        match &case.guard {
            None if tests.is_empty() && index == 0 => {}
            None if tests.is_empty() => out.line("else"),
            None => emit!(out, "{keyword} ({test})"),
            Some(guard) if tests.is_empty() => emit!(out, "{keyword} ({guard})"),
            Some(guard) => emit!(
                out,
                "{keyword} ({} && {})",
                test.at(Precedence::AndAlso),
                guard.at(Precedence::AndAlso)
            ),
        }
        out.block("{", "}", |out| out.append(&case.body));
    }
    if let Some(fallback) = fallback.filter(|_| !cases.iter().any(Case::takes_everything)) {
        braced(out, "else", |out| out.line(fallback));
    }
}

/// What a label compares with.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Label {
    Anything,
    Bool(bool),
    Integer(i128),
    Text(String),
}

/// In a `switch`, `break` would not leave the loop, and a label that earlier ones cover is an error. Only
/// plain labels are looked into.
fn fits_a_switch(program: &Program, ty: &Type, arms: &[Arm]) -> bool {
    let mut covered: HashSet<(&Type, Label)> = HashSet::new();
    let is_variable =
        |part: &Expression| matches!(part.kind, ExpressionKind::Local(_) | ExpressionKind::Call { .. });
    *ty != Type::Bool
        && arms.len() > 1
        && arms.iter().all(|arm| {
            let may_be_constant =
                arm.guard.as_ref().is_some_and(|guard| !walk(guard).expressions().any(is_variable));
            !breaks_out(&arm.body)
                && !may_be_constant
                && arm.patterns.iter().all(|pattern| {
                    let Some(label) = label(program, pattern) else { return false };
                    let has = |label| covered.contains(&(&pattern.ty, label));
                    let has_both_bools = has(Label::Bool(true)) && has(Label::Bool(false));
                    let is_covered = has(label.clone()) || has(Label::Anything) || has_both_bools;
                    if arm.guard.is_none() {
                        covered.insert((&pattern.ty, label));
                    }
                    !is_covered
                })
        })
}

fn label(program: &Program, pattern: &Pattern) -> Option<Label> {
    let PatternTest::Equals(value) = &pattern.test else {
        return flatten_pattern(pattern, &pattern.ty).tests.is_empty().then_some(Label::Anything);
    };
    let is_native = matches!(value.ty, Type::Int(IntKind::Int | IntKind::Uint));
    match Scalar::of_literal(program, value)? {
        Scalar::Bool(flag) => Some(Label::Bool(flag)),
        Scalar::Int(number) => {
            (!is_native || i32::try_from(number).is_ok()).then_some(Label::Integer(number))
        }
        Scalar::String(text) => Some(Label::Text(text)),
        Scalar::Float(_) => None,
    }
}
