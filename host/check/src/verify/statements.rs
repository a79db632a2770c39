//! Verifies statements and patterns.

use super::Verifier;
use masterbelt_ir::*;

impl Verifier<'_> {
    /// Whether no path runs off its end.
    pub(super) fn block(&mut self, bound: &[LocalId], block: &Block) -> bool {
        let outer = self.visible.len();
        bound.iter().for_each(|&local| self.declare(local));
        let leaving = block.iter().filter(|statement| self.statement(statement)).count();
        self.visible.truncate(outer);
        leaving > 0
    }

    fn statement(&mut self, Statement { kind, span }: &Statement) -> bool {
        let program = self.program;
        match kind {
            StatementKind::Expression(value) => drop(self.expression(*value)),
            StatementKind::Let { local, value } => {
                self.expect(*value, program.locals[*local].ty, "a local starts with a value of its type");
                self.declare(*local);
            }
            StatementKind::Assign { local, value } => {
                self.expect(*value, program.locals[*local].ty, "a local is assigned a value of its type");
                self.require(self.visible.contains(local), "an assigned local is in scope", span);
            }
            StatementKind::Return(value) => {
                let result = self.body.result.filter(|&result| program.types[result] != Type::Void);
                self.require(
                    value.is_some() == result.is_some(),
                    "a return has a value exactly if the body has a result",
                    span,
                );
                if let Some((value, result)) = value.zip(result) {
                    self.expect(value, result, "a returned value has the result's type");
                }
                return true;
            }
            StatementKind::If { condition, then, otherwise } => {
                self.expect_simple(*condition, &Type::Bool);
                return self.block(&[], then) & self.block(&[], otherwise);
            }
            StatementKind::For { iteration, body } => {
                let bound = self.iteration(iteration, span);
                let outer = std::mem::replace(&mut self.body.is_in_loop, true);
                self.block(&bound, body);
                self.body.is_in_loop = outer;
            }
            StatementKind::Match { subject, arms } => {
                let ty = self.expression(*subject);
                return arms.iter().filter(|arm| self.arm(arm, ty)).count() == arms.len();
            }
            StatementKind::Break | StatementKind::Continue => {
                self.require(self.body.is_in_loop, "a jump is in a loop", span)
            }
            StatementKind::Fail(message) => {
                self.expect_simple(*message, &Type::String);
                self.incur(Effects { failable: true, ..Effects::NONE }, DatasetUse::None, span);
                return true;
            }
            StatementKind::Assert { condition, .. } => self.expect_simple(*condition, &Type::Bool),
        }
        false
    }

    /// The locals that it binds.
    fn iteration(&mut self, iteration: &Iteration, span: &Span) -> Vec<LocalId> {
        let (bound, types) = match *iteration {
            Iteration::List { item, list } => (vec![item], self.program.types[self.expression(list)].parts()),
            Iteration::Map { key, value, map } => {
                (vec![key, value], self.program.types[self.expression(map)].parts())
            }
            Iteration::Range { counter, start, end } => {
                [start, end]
                    .into_iter()
                    .for_each(|bound| self.expect_simple(bound, &Type::Int(IntKind::Int)));
                (vec![counter], vec![self.program.expressions[start].ty])
            }
        };
        let agrees = |(local, &ty): (&Option<LocalId>, _)| {
            local.is_none_or(|local| self.agrees(ty, self.program.locals[local].ty, &[]))
        };
        self.require(
            bound.len() == types.len() && bound.iter().zip(&types).all(agrees),
            "a loop binds its subject's parts",
            span,
        );
        bound.into_iter().flatten().collect()
    }

    fn arm(&mut self, arm: &Arm, subject: TypeId) -> bool {
        let mut bindings = Vec::new();
        for pattern in &arm.patterns {
            let mut bound = Vec::new();
            self.pattern(pattern, subject, &mut bound, &arm.span);
            bound.sort();
            bindings.push(bound);
        }
        bindings.dedup();
        self.require(bindings.len() == 1, "the alternatives of an arm bind the same locals", &arm.span);
        if let Some(narrowed) = arm.narrowed {
            let ty = self.program.locals[narrowed].ty;
            let (members, all) = (self.members(ty), self.members(subject));
            let is_narrower = members.len() < all.len()
                && members.iter().all(|&member| all.iter().any(|&other| self.agrees(member, other, &[])));
            let holds =
                |pattern: &Pattern| members.iter().any(|&member| self.agrees(member, pattern.ty, &[]));
            self.require(
                is_narrower && arm.patterns.iter().all(holds),
                "a narrowed local holds what its arm matches",
                &arm.span,
            );
        }
        let outer = self.visible.len();
        bindings.pop().into_iter().flatten().chain(arm.narrowed).for_each(|local| self.declare(local));
        arm.guard.into_iter().for_each(|guard| self.expect_simple(guard, &Type::Bool));
        let leaves = self.block(&[], &arm.body);
        self.visible.truncate(outer);
        leaves
    }

    pub(super) fn members(&self, ty: TypeId) -> Vec<TypeId> {
        if let Type::Union(members) = &self.program.types[ty] { members.clone() } else { vec![ty] }
    }

    fn pattern(&mut self, pattern: &Pattern, tested: TypeId, bound: &mut Vec<LocalId>, span: &Span) {
        let is_related = self.agrees(pattern.ty, tested, &[]) || self.members(tested).contains(&pattern.ty);
        self.require(is_related, "a pattern has the tested type or one of its members", span);
        if let Some(local) = pattern.binding {
            self.require(
                self.agrees(pattern.ty, self.program.locals[local].ty, &[]),
                "a binding has its pattern's type",
                span,
            );
            bound.push(local);
        }
        match &pattern.test {
            PatternTest::Any => {}
            PatternTest::Equals(value) => {
                self.expect(*value, pattern.ty, "a compared value has its pattern's type")
            }
            PatternTest::Fields(fields) => {
                for (index, inner) in fields {
                    if let Some(ty) = self.field(pattern.ty, *index, span) {
                        self.pattern(inner, ty, bound, span);
                    }
                }
            }
        }
    }
}
