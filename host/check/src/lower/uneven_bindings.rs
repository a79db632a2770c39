//! Names that an arm binds with another type in each alternative, such as `n` in `Box { v: int | string as n }`.
//!
//! The alternatives of an arm of the IR bind the same locals. So these bind nothing, and each read of such
//! a name calls a private function that matches the subject again and converts what it finds.

use super::Lowering;
use crate::declare::capitalised;
use crate::model::LocalId;
use crate::types::Ty;
use indexmap::IndexMap;
use masterbelt_ir::{self as ir, ExprKind, StatementKind};

/// For each name of an arm, a local of the IR for each type that it is bound with.
pub type Bound = IndexMap<LocalId, Vec<(ir::LocalId, Ty)>>;

/// The subject of a `match`.
pub struct Subject {
    pub ty: Ty,
    /// A local for its value, once an arm has needed one.
    pub held: Option<ir::LocalId>,
}

impl Lowering<'_> {
    /// Takes the uneven names out of an arm's alternatives.
    pub(super) fn unbind_uneven(
        &mut self,
        patterns: &mut [ir::Pattern],
        bound: &Bound,
        subject: &mut Subject,
    ) {
        for (&name, locals) in bound.iter().filter(|(_, locals)| locals.len() > 1) {
            let ty = self.part(subject.ty);
            let held = *subject.held.get_or_insert_with(|| self.fresh_local("subject", ty));
            let picker = self.picker(name, locals, patterns, ty);
            self.body.uneven.insert(name, (picker, held));
            let is_other = |local: &ir::LocalId| locals.iter().all(|(own, _)| own != local);
            for pattern in patterns.iter_mut() {
                rebind(pattern, &mut |local| Some(local).filter(is_other));
            }
        }
    }

    /// The function from a subject that one of the patterns matches to the value of the name.
    fn picker(
        &mut self,
        name: LocalId,
        locals: &[(ir::LocalId, Ty)],
        patterns: &[ir::Pattern],
        subject: ir::TypeId,
    ) -> ir::FunctionId {
        let source = &self.model.locals[name];
        let wanted = self.concrete(source.ty);
        let (value, result) = (self.fresh_local("value", subject), self.part(wanted));
        let function =
            self.private_function(&format!("pick{}", capitalised(&source.name)), value, result, Vec::new());
        let mut arms = Vec::new();
        for mut pattern in patterns.iter().cloned() {
            let mut found = None;
            rebind(&mut pattern, &mut |local| {
                let &(_, ty) = locals.iter().find(|(own, _)| *own == local)?;
                Some(found.insert((self.fresh_local("part", self.program.locals[local].ty), ty)).0)
            });
            if let Some((part, ty)) = found {
                let read = self.read(part);
                let converted = self.convert(read, ty, wanted);
                arms.push(self.returning_arm(pattern, converted));
            }
        }
        // Never taken. The IR cannot say so, and this call is the one value of the right type at hand.
        let arguments = vec![self.read(value)];
        let again = self.node(ExprKind::Call { function, receiver: None, arguments }, result);
        let anything = ir::Pattern { ty: subject, test: ir::PatternTest::Any, binding: None };
        arms.push(self.returning_arm(anything, again));
        let subject = self.read(value);
        self.program.functions[function].callable.body =
            vec![self.statement_here(StatementKind::Match { subject, arms })];
        function
    }
}

/// Replaces or removes each binding of a pattern.
fn rebind(pattern: &mut ir::Pattern, change: &mut impl FnMut(ir::LocalId) -> Option<ir::LocalId>) {
    pattern.binding = pattern.binding.and_then(&mut *change);
    if let ir::PatternTest::Fields(fields) = &mut pattern.test {
        fields.iter_mut().for_each(|(_, field)| rebind(field, change));
    }
}
