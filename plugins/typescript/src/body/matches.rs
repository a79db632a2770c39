//! `match`, as a chain of `if` and `else`. A `switch` would catch the `break` of a loop around it.

use super::Body;
use super::patterns::Subject;
use crate::syntax::{Code, Precedence};
use masterbelt_sdk::analysis::{FlatArm, flatten_arms, is_steady_local, union_name, walk_block};
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::*;
use std::collections::HashSet;

impl Body<'_> {
    pub(super) fn match_chain(&mut self, value: &Expression, arms: &[Arm], out: &mut CodeWriter) {
        let (program, arms) = (self.program, flatten_arms(arms, &value.ty));
        let looks_at_value = arms.iter().any(|arm| {
            let is_tested = !arm.is_fallback && arm.tests().next().is_some();
            is_tested || arm.locals().any(|local| program[local].read)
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
        self.find_stale_fields(&mut subject, arms.iter().flat_map(FlatArm::tests));
        // A guard's function literal may assign to a binding, which must then be one variable for the whole arm.
        let mut hoisted = HashSet::new();
        for arm in &arms {
            for local in arm.locals().filter(|local| program[local].read && arm.guard_assigns(*local)) {
                let name = self.name(local, &program[local].name);
                self.narrow(&name, &program[local].ty);
                emit!(out, "let {name}!: {};", self.place.ty(&program[local].ty));
                hoisted.insert(local);
            }
        }
        for (index, arm) in arms.iter().enumerate() {
            self.nested(|body| body.arm(&mut subject, arm, &arms[..index], &hoisted, out));
        }
        if arms.last().is_some_and(|last| !last.is_fallback) {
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
        if code.exact && is_steady_local(self.program, root) {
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
        flat: &FlatArm,
        earlier: &[FlatArm],
        hoisted: &HashSet<LocalId>,
        out: &mut CodeWriter,
    ) {
        let (program, &FlatArm { source: arm, ref alternatives, is_fallback, .. }) = (self.program, flat);
        let locals: Vec<LocalId> = flat.locals().filter(|local| program[local].read).collect();
        // A last arm needs tests only to choose where a binding comes from, and then none for its last pattern.
        let has_choice = locals.iter().any(|local| flat.binds_by_several_paths(*local));
        let tested =
            if is_fallback && !has_choice { 0 } else { alternatives.len() - usize::from(is_fallback) };
        self.check_distinguishable(alternatives, tested, arm.span);
        let tests: Vec<Code> = (alternatives[..tested].iter())
            .map(|alternative| Code::joined(self.tests(subject, &alternative.tests), Precedence::And))
            .collect();
        let mut conditions = Vec::new();
        if alternatives.len() > 1 || !flat.matches_anything() {
            // Members that look alike have one test.
            let mut seen = HashSet::new();
            let distinct = tests.iter().filter(|test| seen.insert(test.text.clone()));
            conditions.push(Code::joined(distinct.cloned().collect(), Precedence::Or));
        }
        let mut pending = Vec::new();
        for local in locals {
            let value = self.bound_value(subject, flat, &tests, local);
            if hoisted.contains(&local) {
                conditions
                    .push(Code::primary(format!("({} = {}, true)", self.locals[&local].text, value.text)));
            } else if Some(local) == arm.narrowed
                && self.is_narrowed_natively(subject, flat, local)
                && (!is_fallback || earlier.iter().all(|it| takes_whole_primitives(it.source)))
            {
                self.locals.insert(local, subject.code.clone());
            } else {
                self.locals.insert(local, value.clone());
                pending.push((local, value));
            }
        }
        conditions.extend(arm.guard.as_ref().map(|guard| self.expression(guard)));
        let condition = Code::joined(conditions, Precedence::And).text;
        match (earlier.len(), is_fallback) {
            (0, true) => out.open("{"),
            (0, false) => out.open(format_args!("if ({condition}) {{")),
            (_, true) if arm.body.is_empty() => {}
            (_, true) => out.reopen("} else {"),
            (_, false) => out.reopen(format_args!("}} else if ({condition}) {{")),
        }
        for (id, value) in pending {
            let local = &program[id];
            self.locals.remove(&id);
            if walk_block(&arm.body).reads(id) {
                let suffix =
                    if Some(id) == arm.narrowed { union_name(program, &local.ty) } else { String::new() };
                let is_inferred = value.exact;
                self.declare(id, &(local.name.clone() + &suffix), value, is_inferred, out);
            }
        }
        self.block(&arm.body, out);
    }

    /// Whether the arm's test makes the compiler see the subject just as the narrowed local is.
    fn is_narrowed_natively(&self, subject: &Subject, arm: &FlatArm, id: LocalId) -> bool {
        let local = &self.program[id];
        matches!(&arm.alternatives[..], [only] if only.tests.len() == 1)
            && matches!(local.ty, Type::Int(_) | Type::Float | Type::String)
            && subject.code.precedence == Precedence::Primary
            && !local.assigned
    }

    fn bound_value(&self, subject: &Subject, arm: &FlatArm, tests: &[Code], local: LocalId) -> Code {
        let ty = &self.program[local].ty;
        let mut values: Vec<(Code, Type)> =
            arm.bindings_of(local).map(|binding| self.follow(subject, &binding.path)).collect();
        let Some((mut value, found)) = values.pop() else { return subject.code.asserted(&self.place.ty(ty)) };
        if !arm.binds_by_several_paths(local) {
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

/// Whether the compiler rules the arm's members out for the arms after it.
fn takes_whole_primitives(arm: &Arm) -> bool {
    let is_primitive =
        |ty: &Type| matches!(ty, Type::Null | Type::Bool | Type::Int(_) | Type::Float | Type::String);
    arm.guard.is_none() && arm.patterns.iter().all(|it| it.test == PatternTest::Any && is_primitive(&it.ty))
}
