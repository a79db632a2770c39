//! `match`: a `switch` where Go's can say the same, and otherwise `if` statements.

use super::Body;
use super::patterns::Subject;
use super::value::{Value, literal_constant};
use crate::syntax::{Case, Expr, Stmt, falls_through};
use masterbelt_sdk::analysis::{Check, FlatArm, Test, flatten_arms};
use masterbelt_sdk::ir::*;
use std::collections::HashSet;

/// An arm as an `if`.
struct Branch {
    /// What comes before the condition in the header: `v, ok := subject.(Wrapper); `.
    opening: String,
    /// Nothing when the arm matches any value.
    condition: Option<Value>,
    /// The bindings, and what the guard needs.
    prelude: Vec<Stmt>,
    /// A guard that has to come after the prelude.
    guard: Option<Expr>,
    body: Vec<Stmt>,
}

impl Body<'_> {
    pub(super) fn match_statement(&mut self, subject: &Expression, arms: &[Arm]) {
        let mut arms = flatten_arms(arms, &subject.ty);
        arms.truncate(arms.iter().position(FlatArm::takes_everything).map_or(arms.len(), |last| last + 1));
        let value = self.value(subject);
        if arms.len() == 1 || !self.fits_a_switch(&arms) {
            self.if_statements(subject, value, &arms);
        } else if matches!(subject.ty, Type::Union(_)) {
            self.type_switch(subject, value, &arms);
        } else {
            self.value_switch(subject, value, &arms);
        }
    }

    /// Whether each alternative is one test of the subject itself, and no two are the same.
    fn fits_a_switch(&self, arms: &[FlatArm]) -> bool {
        let mut seen = HashSet::new();
        let mut is_new_case = |test: &Test| match &test.check {
            _ if !test.path.is_empty() => false,
            Check::Holds { member, .. } => seen.insert(self.package.ty(member)),
            Check::Equals(literal) => {
                literal_constant(self.program, literal).is_some_and(|value| seen.insert(format!("{value:?}")))
            }
            _ => false,
        };
        arms.iter().all(|arm| {
            let is_plain = match arm.alternatives.as_slice() {
                [only] => only.tests.len() <= 1,
                several => several.iter().all(|it| it.bindings.is_empty() && it.tests.len() == 1),
            };
            is_plain && arm.source.guard.is_none() && arm.tests().all(&mut is_new_case)
        })
    }

    /// The name of a variable that has the subject's value and keeps it.
    fn subject_variable(&mut self, subject: &Expression, value: Value) -> String {
        let is_steady =
            matches!(value.code, Expr::Atom(_)) && value.constant.is_none() && value.infers(&subject.ty);
        if is_steady { value } else { self.hold("subject", &subject.ty, value) }.code.to_string()
    }

    fn case_body(&mut self, subject: &Subject, arm: &FlatArm) -> Vec<Stmt> {
        self.within_switch(|body| {
            body.scoped(|body| {
                body.declare_bindings(subject.expression, arm);
                let statements = body.block(&arm.source.body);
                [body.bindings(subject, arm), statements].concat()
            })
        })
    }

    fn type_switch(&mut self, subject: &Expression, value: Value, arms: &[FlatArm]) {
        let operand = self.typed(value, &subject.ty).in_header().asserted("type");
        self.scoped(|body| {
            let name = body.scope.fresh("v");
            let mut is_used = false;
            let cases = arms.iter().map(|arm| {
                let members = arm.tests().filter_map(Test::member_of_subject);
                let values: Vec<String> =
                    members.map(|it| body.package.wrapper(&subject.ty, it).to_owned()).collect();
                let access = Subject::new(subject, &name, (values.len() == 1).then_some(&name));
                let statements = body.case_body(&access, arm);
                is_used |= access.is_used();
                Case { values, body: statements }
            });
            let cases = cases.collect();
            let header = if is_used { format!("{name} := {operand}") } else { operand.to_string() };
            body.statements.push(Stmt::Switch { header, cases });
        });
    }

    fn value_switch(&mut self, subject: &Expression, value: Value, arms: &[FlatArm]) {
        let header = match arms.iter().any(|arm| arm.locals().next().is_some()) {
            true => self.subject_variable(subject, value),
            false => self.typed(value, &subject.ty).in_header().to_string(),
        };
        let access = Subject::new(subject, &header, None);
        let cases = arms.iter().map(|arm| {
            let literals = arm
                .tests()
                .filter_map(|test| if let Check::Equals(it) = &test.check { Some(it) } else { None });
            let values = self.codes(literals).iter().map(Expr::to_string).collect();
            Case { values, body: self.case_body(&access, arm) }
        });
        let cases = cases.collect();
        self.statements.push(Stmt::Switch { header, cases });
    }

    fn if_statements(&mut self, subject: &Expression, value: Value, arms: &[FlatArm]) {
        let name = self.subject_variable(subject, value);
        let flag = arms.iter().any(|arm| arm.source.guard.is_some()).then(|| self.scope.fresh("matched"));
        let mut is_used = false;
        let branches =
            arms.iter().map(|arm| self.scoped(|body| body.branch(subject, &name, arm, &mut is_used)));
        let branches: Vec<Branch> = branches.collect();
        if !is_used {
            self.emit(format!("_ = {name}"));
        }
        match flag.filter(|_| branches.iter().any(|branch| branch.guard.is_some())) {
            Some(flag) => self.branches_in_turn(branches, &flag),
            None => self.chain(branches),
        }
    }

    fn branch(&mut self, subject: &Expression, name: &str, arm: &FlatArm, is_used: &mut bool) -> Branch {
        let patterns = &arm.alternatives;
        let only = if let [only] = patterns.as_slice() { only.tests.first() } else { None };
        let asserted = only.and_then(Test::member_of_subject).filter(|member| **member != Type::Null);
        let variables = asserted.map(|_| (self.scope.fresh("v"), self.scope.fresh("ok")));
        let access = Subject::new(subject, name, variables.as_ref().map(|(wrapper, _)| wrapper.as_str()));
        let mut condition = match &variables {
            Some((_, ok)) => self.all_of(Some(Value::exact(ok)), &access, &patterns[0].tests[1..]),
            None if arm.matches_anything() => None,
            None => {
                let alternatives: Vec<Value> =
                    patterns.iter().filter_map(|it| self.all_of(None, &access, &it.tests)).collect();
                alternatives.into_iter().reduce(|first, second| self.logical(first, "||", second))
            }
        };

        self.declare_bindings(subject, arm);
        let (hoisted, mut guard) =
            self.apart(|body| arm.source.guard.as_ref().map(|guard| body.value(guard)));
        if hoisted.is_empty()
            && !arm.locals().any(|local| self.is_needed(local))
            && let Some(guard) = guard.take()
        {
            condition = Some(self.both(condition, guard));
        }
        let body = self.block(&arm.source.body);
        let prelude = [self.bindings(&access, arm), hoisted].concat();

        *is_used |= access.is_used() || asserted.is_some();
        let opening = asserted.zip(variables.as_ref()).map_or(String::new(), |(member, (wrapper, ok))| {
            let wrapper = if access.wrapper_used.get() { wrapper } else { "_" };
            format!("{wrapper}, {ok} := {name}.({}); ", self.package.wrapper(&subject.ty, member))
        });
        Branch { opening, condition, prelude, guard: guard.map(|guard| guard.code), body }
    }

    /// `if … else if …`, which needs every guard to be part of its condition.
    fn chain(&mut self, branches: Vec<Branch>) {
        let mut rest = Vec::new();
        let mut is_bare = false;
        for Branch { opening, condition, prelude, body, .. } in branches.into_iter().rev() {
            let then = [prelude, body].concat();
            is_bare = condition.is_none();
            rest = match condition {
                Some(it) => vec![Stmt::If {
                    header: format!("{opening}{}", it.code.in_header()),
                    then,
                    otherwise: rest,
                }],
                None => then,
            };
        }
        match is_bare && !rest.is_empty() {
            true => self.statements.push(Stmt::Block(rest)),
            false => self.statements.extend(rest),
        }
    }

    /// One `if` after another. When a body that has run does not leave, a flag turns the later ones off.
    fn branches_in_turn(&mut self, branches: Vec<Branch>, flag: &str) {
        let last = branches.len() - 1;
        let mut is_declared = false;
        for (index, Branch { opening, mut condition, mut prelude, guard, mut body }) in
            branches.into_iter().enumerate()
        {
            if is_declared {
                let unmatched = Value::exact(Expr::unary("!", flag.into()));
                condition = Some(
                    condition.into_iter().fold(unmatched, |first, second| self.logical(first, "&&", second)),
                );
            }
            if index < last && falls_through(&body) {
                body.insert(0, Stmt::Line(format!("{flag} = true")));
                if !std::mem::replace(&mut is_declared, true) {
                    self.emit(format!("{flag} := false"));
                }
            }
            let can_stand_alone = prelude.is_empty() && guard.is_none() && !falls_through(&body);
            match guard {
                Some(guard) => prelude.push(Stmt::when(guard.in_header().to_string(), body)),
                None => prelude.extend(body),
            }
            match condition {
                Some(it) => {
                    self.statements.push(Stmt::when(format!("{opening}{}", it.code.in_header()), prelude))
                }
                None if can_stand_alone || prelude.is_empty() => self.statements.extend(prelude),
                None => self.statements.push(Stmt::Block(prelude)),
            }
        }
    }
}
