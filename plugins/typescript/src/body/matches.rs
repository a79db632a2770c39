//! `match`, as a chain of `if` and `else`. A `switch` would catch the `break` of a loop around it.

use super::Body;
use super::patterns::Subject;
use crate::syntax::{Code, Precedence};
use masterbelt_sdk::analysis::{FlatPattern, Node, Walk, flatten_pattern, union_name, walk, walk_block};
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::*;
use std::collections::HashSet;

impl Body<'_> {
    pub(super) fn match_chain(&mut self, value: &Expression, arms: &[Arm], out: &mut CodeWriter) {
        let program = self.program;
        let flatten =
            |arm: &Arm| arm.patterns.iter().map(|pattern| flatten_pattern(pattern, &value.ty)).collect();
        let flat: Vec<Vec<FlatPattern>> = arms.iter().map(flatten).collect();
        let looks_at_value = arms.iter().zip(&flat).enumerate().any(|(index, (arm, alternatives))| {
            let is_tested = !is_fallback(arms, index) && alternatives.iter().any(|it| !it.tests.is_empty());
            is_tested || bound_locals(arm, alternatives).any(|local| program[local].read)
        });
        let code = match looks_at_value {
            true => self.stable(value, out),
            false => {
                self.discard(value, out);
                Code::primary("undefined")
            }
        };
        let mut subject =
            Subject { code, ty: value.ty.clone(), stale: HashSet::new(), compared: HashSet::new() };
        self.find_stale_fields(
            &mut subject,
            flat.iter().flatten().flat_map(|alternative| &alternative.tests),
        );
        // A guard's function literal may assign to a binding, which must then be one variable for the whole arm.
        let mut hoisted = HashSet::new();
        for (arm, alternatives) in arms.iter().zip(&flat) {
            for local in bound_locals(arm, alternatives).filter(|local| program[local].read) {
                if arm.guard.as_ref().is_some_and(|guard| assigns(walk(guard), local)) {
                    let name = self.name(local, &program[local].name);
                    self.narrow(&name, &program[local].ty);
                    emit!(out, "let {name}!: {};", self.place.ty(&program[local].ty));
                    hoisted.insert(local);
                }
            }
        }
        for (index, alternatives) in flat.iter().enumerate() {
            self.nested(|body| body.arm(&mut subject, arms, index, alternatives, &hoisted, out));
        }
        if arms.last().is_some_and(|last| last.guard.is_some()) {
            out.reopen("} else {");
            emit!(out, "throw new {}(\"unreachable\");", self.place.global("Error"));
        }
        out.close("}");
    }

    /// Something that can be read again and again, and has the value's whole type.
    fn stable(&mut self, value: &Expression, out: &mut CodeWriter) -> Code {
        let mut root = value;
        while let ExpressionKind::Field { target, .. } = &root.kind {
            root = target;
        }
        let code = self.expression(value);
        if code.exact && matches!(root.kind, ExpressionKind::Local(id) if !self.program[id].assigned) {
            return code;
        }
        let name = self.fresh("subject");
        let is_inferred = code.exact && !self.may_be_circular(value);
        let code = if is_inferred { code } else { code.asserted(&self.place.ty(&value.ty)) };
        emit!(out, "const {name} = {};", code.text);
        Code::primary(name)
    }

    /// Opens an arm's branch and fills it.
    fn arm(
        &mut self,
        subject: &mut Subject,
        arms: &[Arm],
        index: usize,
        alternatives: &[FlatPattern],
        hoisted: &HashSet<LocalId>,
        out: &mut CodeWriter,
    ) {
        let (program, arm, is_fallback) = (self.program, &arms[index], is_fallback(arms, index));
        let locals: Vec<LocalId> =
            bound_locals(arm, alternatives).filter(|local| program[local].read).collect();
        // A last arm needs tests only to choose where a binding comes from, and then none for its last pattern.
        let has_choice = locals.iter().any(|local| takes_several_paths(alternatives, *local));
        let tested =
            if is_fallback && !has_choice { 0 } else { alternatives.len() - usize::from(is_fallback) };
        self.check_distinguishable(alternatives, tested, arm.span);
        let tests: Vec<Code> = (alternatives[..tested].iter())
            .map(|alternative| Code::joined(self.tests(subject, &alternative.tests), Precedence::And))
            .collect();
        let mut conditions = Vec::new();
        if alternatives.len() > 1 || alternatives.iter().any(|alternative| !alternative.tests.is_empty()) {
            // Members that look alike have one test.
            let mut seen = HashSet::new();
            let distinct = tests.iter().filter(|test| seen.insert(test.text.clone()));
            conditions.push(Code::joined(distinct.cloned().collect(), Precedence::Or));
        }
        let mut pending = Vec::new();
        for local in locals {
            let value = self.bound_value(subject, alternatives, &tests, local);
            if hoisted.contains(&local) {
                conditions
                    .push(Code::primary(format!("({} = {}, true)", self.locals[&local].text, value.text)));
            } else if Some(local) == arm.narrowed
                && self.is_narrowed_natively(subject, alternatives, local)
                && (!is_fallback || arms[..index].iter().all(takes_whole_primitives))
            {
                self.locals.insert(local, subject.code.clone());
            } else {
                self.locals.insert(local, value.clone());
                pending.push((local, value));
            }
        }
        conditions.extend(arm.guard.as_ref().map(|guard| self.expression(guard)));
        let condition = Code::joined(conditions, Precedence::And).text;
        match (index, is_fallback) {
            (0, true) => out.open("{"),
            (0, false) => out.open(format_args!("if ({condition}) {{")),
            (_, true) if arm.body.is_empty() => {}
            (_, true) => out.reopen("} else {"),
            (_, false) => out.reopen(format_args!("}} else if ({condition}) {{")),
        }
        for (id, value) in pending {
            let local = &program[id];
            self.locals.remove(&id);
            if walk_block(&arm.body).expressions().any(|part| part.kind == ExpressionKind::Local(id)) {
                let suffix =
                    if Some(id) == arm.narrowed { union_name(program, &local.ty) } else { String::new() };
                let is_inferred = value.exact;
                self.declare(id, &(local.name.clone() + &suffix), value, is_inferred, out);
            }
        }
        self.block(&arm.body, out);
    }

    /// Whether the arm's test makes the compiler see the subject just as the narrowed local is.
    fn is_narrowed_natively(&self, subject: &Subject, alternatives: &[FlatPattern], id: LocalId) -> bool {
        let local = &self.program[id];
        matches!(alternatives, [only] if only.tests.len() == 1)
            && matches!(local.ty, Type::Int(_) | Type::Float | Type::String)
            && subject.code.precedence == Precedence::Primary
            && !local.assigned
    }

    fn bound_value(
        &self,
        subject: &Subject,
        alternatives: &[FlatPattern],
        tests: &[Code],
        local: LocalId,
    ) -> Code {
        let ty = &self.program[local].ty;
        let values =
            alternatives.iter().filter_map(|it| it.bindings.iter().find(|binding| binding.local == local));
        let mut values: Vec<(Code, Type)> =
            values.map(|binding| self.follow(subject, &binding.path)).collect();
        let Some((mut value, found)) = values.pop() else { return subject.code.asserted(&self.place.ty(ty)) };
        if !takes_several_paths(alternatives, local) {
            let is_exact = found == *ty && !self.is_narrowed(&value.text, ty);
            return value.exact_if(is_exact);
        }
        for ((other, _), test) in values.iter().zip(tests).rev() {
            let text = format!("{} ? {} : {}", test.at(Precedence::Or), other.at(Precedence::Or), value.text);
            value = Code::new(text, Precedence::Lowest);
        }
        value.asserted(&self.place.ty(ty))
    }
}

/// The unguarded arms cover every value, so a last one needs no test.
fn is_fallback(arms: &[Arm], index: usize) -> bool {
    index + 1 == arms.len() && arms[index].guard.is_none()
}

/// Whether the compiler rules the arm's members out for the arms after it.
fn takes_whole_primitives(arm: &Arm) -> bool {
    let is_primitive =
        |ty: &Type| matches!(ty, Type::Null | Type::Bool | Type::Int(_) | Type::Float | Type::String);
    arm.guard.is_none() && arm.patterns.iter().all(|it| it.test == PatternTest::Any && is_primitive(&it.ty))
}

fn bound_locals(arm: &Arm, alternatives: &[FlatPattern]) -> impl Iterator<Item = LocalId> {
    let bindings = alternatives.iter().take(1).flat_map(|first| &first.bindings);
    bindings.map(|binding| binding.local).chain(arm.narrowed)
}

fn takes_several_paths(alternatives: &[FlatPattern], local: LocalId) -> bool {
    let mut bindings =
        alternatives.iter().flat_map(|it| &it.bindings).filter(|binding| binding.local == local);
    bindings.next().is_some_and(|first| bindings.any(|other| other.path != first.path))
}

fn assigns(mut nodes: Walk, local: LocalId) -> bool {
    nodes.any(|node| {
        matches!(node, Node::Statement(Statement { kind: StatementKind::Assign { local: target, .. }, .. }) if *target == local)
    })
}
