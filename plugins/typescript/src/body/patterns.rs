//! The tests of a pattern, and the ways from a subject to the values in it.

use super::Body;
use super::operators::compared;
use crate::syntax::{Code, Precedence, call, string_literal};
use crate::types::is_plain_object;
use masterbelt_sdk::analysis::{Check, FlatPattern, Step, Test};
use masterbelt_sdk::ir::*;
use std::collections::HashSet;

/// The value that a `match` looks at.
pub(super) struct Subject {
    pub code: Code,
    pub ty: Type,
    /// The fields of it that the compiler may have narrowed before the `match`.
    pub stale: HashSet<String>,
    /// Each path and variant's number that has been compared. Two variants may share a number.
    pub compared: HashSet<(String, i128, usize)>,
}

impl Body<'_> {
    /// The value at the end of a path, and its type.
    pub(super) fn follow(&self, subject: &Subject, path: &[Step]) -> (Code, Type) {
        path.iter().fold((subject.code.clone(), subject.ty.clone()), |(code, _), step| match step {
            Step::Member { member, .. } => (code.asserted(&self.place.ty(member)), member.clone()),
            Step::Field { product, field, ty } => {
                let access = Code::primary(code.member(&self.program.fields(product)[*field].name));
                let is_stale = subject.stale.contains(&access.text);
                (if is_stale { access.asserted(&self.place.ty(ty)) } else { access }, ty.clone())
            }
            other => unlisted_feature(other),
        })
    }

    /// Marks the fields that tests will look at and that are narrowed already.
    pub(super) fn find_stale_fields<'t>(&self, subject: &mut Subject, tests: impl Iterator<Item = &'t Test>) {
        for test in tests.filter(|test| is_only_fields(&test.path)) {
            let (code, ty) = self.follow(subject, &test.path);
            if self.is_narrowed(&code.text, &ty) {
                subject.stale.insert(code.text);
            }
        }
    }

    /// Refuses an arm that would have to tell a member of a union from one that looks alike. Only the first
    /// `tested` alternatives get a test.
    pub(super) fn check_distinguishable(&self, alternatives: &[FlatPattern], tested: usize, span: Span) {
        for alternative in &alternatives[..tested] {
            for test in &alternative.tests {
                let Check::Holds { union, member } = &test.check else { continue };
                let mut twins =
                    union.members().iter().filter(|it| *it != member && self.place.look_alike(member, it));
                // The test for a product goes by its fields, so it does not let all that look alike pass.
                let is_taken_too = |twin: &Type| {
                    !is_plain_object(member)
                        && alternative.tests.last() == Some(test)
                        && alternatives.iter().any(|other| is_same_but_for_member(alternative, other, twin))
                };
                if let Some(twin) = twins.find(|twin| !is_taken_too(twin)) {
                    self.place.project.refuse_union(span, union, member, twin);
                }
            }
        }
    }

    /// What must all hold for one alternative to match.
    pub(super) fn tests(&mut self, subject: &mut Subject, tests: &[Test]) -> Vec<Code> {
        let mut codes = Vec::new();
        let mut tests = tests.iter().peekable();
        while let Some(test) = tests.next() {
            let (value, ty) = self.follow(subject, &test.path);
            self.narrow(&value.text, &ty);
            match &test.check {
                Check::Equals(expected) => codes.push(self.equals(subject, value, &ty, expected)),
                Check::Holds { union, member } => {
                    // Strict equality checks the type too.
                    let is_of_member =
                        |next: &&Test| next.path.split_last().is_some_and(|(_, rest)| rest == test.path);
                    match tests.peek().copied().filter(is_of_member).map(|next| &next.check) {
                        Some(Check::Equals(expected)) => {
                            codes.push(self.equals(subject, value, &ty, expected));
                            tests.next();
                        }
                        _ => codes.extend(self.holds(&value, union, member)),
                    }
                }
                other => unlisted_feature(other),
            }
        }
        codes
    }

    fn equals(&mut self, subject: &mut Subject, mut value: Code, ty: &Type, expected: &Expression) -> Code {
        if let ExpressionKind::Variant(id, variant) = expected.kind {
            let variants = &self.program[id].variants;
            let number = variants[variant].value;
            let mut twins =
                variants.iter().enumerate().filter(|(index, it)| it.value == number && *index != variant);
            if twins.any(|(twin, _)| subject.compared.contains(&(value.text.clone(), number, twin))) {
                value = value.asserted(&self.place.ty(ty));
            }
            subject.compared.insert((value.text.clone(), number, variant));
        }
        compared(&value, "===", &self.expression(expected))
    }

    fn holds(&self, value: &Code, union: &Type, member: &Type) -> Vec<Code> {
        let (place, null) = (self.place, Code::primary("null"));
        let test = match member {
            Type::Null => compared(value, "===", &null),
            _ if union.base().is_some() => compared(value, "!==", &null),
            _ if place.type_of(member) != "object" => {
                let type_of = Code::new(format!("typeof {}", value.at(Precedence::Unary)), Precedence::Unary);
                compared(&type_of, "===", &Code::primary(string_literal(place.type_of(member))))
            }
            Type::List(_) => Code::primary(format!("{}.isArray({})", place.global("Array"), value.text)),
            Type::Map(..) if !is_plain_object(member) => {
                compared(value, "instanceof", &Code::primary(place.global("Map")))
            }
            _ => return self.holds_object(value, union, member),
        };
        vec![test]
    }

    /// Tells a product from each other one by a field that only one of the two has.
    fn holds_object(&self, value: &Code, union: &Type, member: &Type) -> Vec<Code> {
        let names =
            |ty: &Type| self.program.fields(ty).iter().map(|field| field.name.as_str()).collect::<Vec<_>>();
        let (own, mut required, mut excluded) = (names(member), Vec::new(), Vec::new());
        for other in
            union.members().iter().filter(|it| matches!(it, Type::Product(_)) && *it != member).map(names)
        {
            if required.iter().any(|name| !other.contains(name))
                || excluded.iter().any(|name| other.contains(name))
            {
                continue;
            }
            match own.iter().find(|name| !other.contains(name)) {
                Some(name) => required.push(*name),
                None => excluded.extend(other.iter().find(|name| !own.contains(name))),
            }
        }
        let has =
            |name: &str| call(&self.place.helper("HasField"), &[value.text.clone(), string_literal(name)]);
        let mut tests: Vec<String> = required.into_iter().map(has).collect();
        if tests.is_empty() {
            tests.push(format!("{}({})", self.place.helper("IsObject"), value.text));
        }
        tests.extend(excluded.into_iter().map(|name| format!("!{}", has(name))));
        tests.into_iter().map(|text| Code::new(text, Precedence::Unary)).collect()
    }
}

/// Whether `other` tests and binds just as `pattern` does, except that its last test asks for `member`.
fn is_same_but_for_member(pattern: &FlatPattern, other: &FlatPattern, member: &Type) -> bool {
    let (Some((last, earlier)), Some((other_last, other_earlier))) =
        (pattern.tests.split_last(), other.tests.split_last())
    else {
        return false;
    };
    let sources = |pattern: &FlatPattern| -> Vec<(LocalId, Vec<Step>)> {
        let is_field = |step: &&Step| matches!(step, Step::Field { .. });
        pattern
            .bindings
            .iter()
            .map(|it| (it.local, it.path.iter().filter(is_field).cloned().collect()))
            .collect()
    };
    earlier == other_earlier
        && last.path == other_last.path
        && matches!(&other_last.check, Check::Holds { member: asked, .. } if asked == member)
        && sources(pattern) == sources(other)
}

fn is_only_fields(path: &[Step]) -> bool {
    !path.is_empty() && path.iter().all(|step| matches!(step, Step::Field { .. }))
}
