//! The patterns of one `match` arm, and the locals that they bind.

use super::Body;
use crate::syntax::Code;
use masterbelt_sdk::analysis::{FlatArm, union_name};
use masterbelt_sdk::ir::{Arm, LocalId, Pattern, PatternTest, Type, unlisted_feature};
use std::collections::HashMap;

const ANYTHING: &str = "_";

/// One alternative in C#.
pub struct Alternative {
    pub pattern: String,
    /// What must hold as well, for values that no constant pattern can spell.
    conditions: Vec<String>,
}

impl Alternative {
    pub fn matches_anything(&self) -> bool {
        self.pattern == ANYTHING
    }

    pub fn test(&self, subject: &str) -> String {
        let tests =
            [format!("{subject} is {}", self.pattern)].into_iter().chain(self.conditions.iter().cloned());
        tests.collect::<Vec<_>>().join(" && ")
    }
}

pub struct Selector {
    /// None when the arm takes every value.
    pub alternatives: Vec<Alternative>,
    /// Whether the alternatives declare variables.
    pub declares: bool,
    /// The locals that no pattern can declare: each one's name, and its value in terms of the subject.
    pub derived: Vec<(String, String)>,
}

impl Body<'_> {
    /// `is_late` says that the variables will belong to the current block.
    pub(super) fn selector(&mut self, flat: &FlatArm, subject: &str, ty: &Type, is_late: bool) -> Selector {
        let (program, arm) = (self.program, flat.source);
        let name_for = |body: &mut Self, local: LocalId, wanted: &str| {
            let name = if is_late { body.fresh_late(wanted) } else { body.fresh(wanted) };
            body.locals.insert(local, Code::primary(&name));
            name
        };
        let bound: Vec<LocalId> = flat.bound_locals().filter(|local| program[local].read).collect();
        let mut names: HashMap<LocalId, String> =
            bound.iter().map(|&local| (local, name_for(self, local, &program[local].name))).collect();
        let narrowed = arm.narrowed.map(|local| &program[local]).filter(|local| local.read);
        let narrowed_name = |body: &mut Self, local: LocalId| {
            name_for(
                body,
                local,
                &format!("{}As{}", program[local].name, union_name(program, &program[local].ty)),
            )
        };

        let mut derived = Vec::new();
        let mut unbound = narrowed.map(|local| local.id);
        let alternatives = if let [only] = &arm.patterns[..] {
            let mut only = Pattern::clone(only);
            if let Some(local) = narrowed.filter(|local| local.ty == only.ty && only.ty != Type::Null) {
                match only.binding.filter(|binding| names.contains_key(binding)) {
                    Some(binding) if !local.assigned && !program[binding].assigned => {
                        self.locals.insert(local.id, self.locals[&binding].clone());
                        unbound = None;
                    }
                    Some(_) => {}
                    None => {
                        names.insert(local.id, narrowed_name(self, local.id));
                        (only.binding, unbound) = (Some(local.id), None);
                    }
                }
            }
            let alternative = self.alternative(&only, ty, &names);
            match alternative.pattern.strip_prefix("var ").filter(|_| alternative.conditions.is_empty()) {
                Some(name) => {
                    derived.push((name.to_owned(), subject.to_owned()));
                    names.clear();
                    Vec::new()
                }
                None => vec![alternative],
            }
        } else {
            // C# declares no variable under `or`.
            derived.extend(
                bound.iter().map(|&local| (names[&local].clone(), self.pick(arm, local, subject, ty))),
            );
            names.clear();
            arm.patterns.iter().map(|pattern| self.alternative(pattern, ty, &names)).collect()
        };
        if let Some(local) = unbound {
            derived.push((narrowed_name(self, local), self.place.convert(subject, ty, &program[local].ty)));
        }
        let alternatives =
            if alternatives.iter().any(Alternative::matches_anything) { Vec::new() } else { alternatives };
        Selector { alternatives, declares: !names.is_empty(), derived }
    }

    /// The value that the first matching alternative binds to a local.
    fn pick(&mut self, arm: &Arm, local: LocalId, subject: &str, ty: &Type) -> String {
        let arms = arm.patterns.iter().map(|pattern| {
            let name = self.fresh_late("found");
            format!(
                "{} ? {name}",
                self.alternative(pattern, ty, &[(local, name.clone())].into()).test(subject)
            )
        });
        let arms: Vec<String> = arms.collect();
        format!("({} : throw new {}())", arms.join(" : "), self.place.library("InvalidOperationException"))
    }

    fn alternative(&mut self, pattern: &Pattern, ty: &Type, names: &HashMap<LocalId, String>) -> Alternative {
        let mut conditions = Vec::new();
        Alternative { pattern: self.pattern(pattern, ty, names, &mut conditions), conditions }
    }

    fn pattern(
        &mut self,
        pattern: &Pattern,
        ty: &Type,
        names: &HashMap<LocalId, String>,
        conditions: &mut Vec<String>,
    ) -> String {
        let name = pattern.binding.and_then(|local| names.get(&local));
        let and_binding = |test: String| name.map_or(test.clone(), |name| format!("{test} and var {name}"));
        let anything = || name.map_or(ANYTHING.to_owned(), |name| format!("var {name}"));
        let inner = match (&pattern.test, &pattern.ty) {
            (_, Type::Null) if pattern.ty != *ty => return and_binding("null".to_owned()),
            (PatternTest::Any, _) | (_, Type::Null) => anything(),
            (PatternTest::Equals(value), _) => match self.converted(value) {
                value if value.constant.is_some() => and_binding(value.text),
                value => {
                    let name = name.cloned().unwrap_or_else(|| self.fresh_late("number"));
                    conditions.push(format!("{name} == {value}"));
                    format!("var {name}")
                }
            },
            (PatternTest::Fields(fields), Type::Product(used)) => {
                let members = &self.place.project.names.products[used.product.index()].fields;
                let parts = fields.iter().filter_map(|(field, inner)| {
                    let inner = self.pattern(inner, &used.fields[*field], names, conditions);
                    (inner != ANYTHING).then(|| format!("{}: {inner}", members[*field]))
                });
                match parts.collect::<Vec<_>>().join(", ") {
                    parts if parts.is_empty() => anything(),
                    parts => {
                        format!("{{ {parts} }}{}", name.map_or(String::new(), |name| format!(" {name}")))
                    }
                }
            }
            other => unlisted_feature(other),
        };
        match inner {
            _ if pattern.ty == *ty => inner,
            _ if inner == ANYTHING => self.place.wrapper(ty, &pattern.ty),
            _ => format!("{} {{ Value: {inner} }}", self.place.wrapper(ty, &pattern.ty)),
        }
    }
}
