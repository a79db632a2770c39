//! Writes `match` as a chain of tests.

use crate::body::Body;
use crate::names::is_tagged;
use crate::syntax::member;
use masterbelt_sdk::analysis::{Check, FlatPattern, Step, completes_normally, flatten_pattern};
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::{Arm, Expression, Type, unlisted_feature};

impl Body<'_> {
    pub fn matching(&mut self, subject: &Expression, arms: &[Arm], out: &mut CodeWriter) {
        // A false guard goes on to the next arm, which `elseif` cannot do.
        let has_guards = arms.iter().any(|arm| arm.guard.is_some());
        let name = self.locals.fresh("subject");
        out.open("do");
        emit!(out, "local {name} = {}", self.expression(subject));
        for (index, arm) in arms.iter().enumerate() {
            let patterns: Vec<_> = arm.patterns.iter().map(|it| flatten_pattern(it, &subject.ty)).collect();
            let tests: Vec<_> = patterns.iter().map(|pattern| self.tests(&name, pattern)).collect();
            let keyword = if has_guards || index == 0 { "if" } else { "elseif" };
            emit!(out, "{keyword} {} then", tests.join(" or "));
            out.indented(|out| {
                if let Some(local) = arm.narrowed.filter(|local| self.program[local].read) {
                    let loses_tag = is_tagged(&subject.ty) && !is_tagged(&self.program[local].ty);
                    let value = if loses_tag { format!("values.untagged({name})") } else { name.clone() };
                    emit!(out, "local {} = {value}", self.local(local));
                }
                self.bind(&name, &patterns, &tests, out);
                self.arm(arm, has_guards, out);
            });
            if has_guards || index + 1 == arms.len() {
                out.line("end");
            }
        }
        if has_guards {
            out.line("::matched::");
        }
        out.close("end");
    }

    fn arm(&mut self, arm: &Arm, jumps: bool, out: &mut CodeWriter) {
        if let Some(guard) = &arm.guard {
            out.open(format!("if {} then", self.expression(guard)));
        }
        self.block(&arm.body, out);
        if jumps && completes_normally(&arm.body) {
            out.line("goto matched");
        }
        if arm.guard.is_some() {
            out.close("end");
        }
    }

    /// Declares an arm's bindings, with the values that the first matching alternative gives them.
    fn bind(&mut self, subject: &str, patterns: &[FlatPattern], tests: &[String], out: &mut CodeWriter) {
        if patterns.iter().all(|pattern| pattern.bindings == patterns[0].bindings) {
            for binding in &patterns[0].bindings {
                emit!(out, "local {} = {}", self.local(binding.local), self.path(subject, &binding.path));
            }
            return;
        }
        for binding in &patterns[0].bindings {
            emit!(out, "local {}", self.local(binding.local));
        }
        for (index, (pattern, test)) in patterns.iter().zip(tests).enumerate() {
            emit!(out, "{} {test} then", if index == 0 { "if" } else { "elseif" });
            for binding in &pattern.bindings {
                emit!(out, "  {} = {}", self.local(binding.local), self.path(subject, &binding.path));
            }
        }
        out.line("end");
    }

    fn tests(&mut self, subject: &str, pattern: &FlatPattern) -> String {
        let tests = pattern.tests.iter().map(|test| {
            let value = self.path(subject, &test.path);
            match &test.check {
                Check::Holds { member: Type::Null, .. } => format!("{value} == values.null"),
                Check::Holds { union, member } if is_tagged(union) => {
                    format!("{value}.type == {}", self.names.tag(member))
                }
                Check::Holds { .. } => format!("{value} ~= values.null"),
                Check::Equals(literal) => format!("{value} == {}", self.expression(literal)),
                other => unlisted_feature(other),
            }
        });
        tests.reduce(|earlier, test| format!("{earlier} and {test}")).unwrap_or("true".into())
    }

    fn path(&self, subject: &str, path: &[Step]) -> String {
        path.iter().fold(subject.to_owned(), |value, step| match step {
            Step::Member { union, member } if is_tagged(union) && *member != Type::Null => value + ".value",
            Step::Member { .. } => value,
            Step::Field { product, field, .. } => member(&value, &self.program.fields(product)[*field].name),
            other => unlisted_feature(other),
        })
    }
}
