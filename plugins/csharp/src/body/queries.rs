//! Relations, stages and predicates, spelled as a user of the generated API would.

use super::Body;
use crate::masters::handle_name;
use crate::syntax::{Code, call};
use masterbelt_sdk::code::upper_first;
use masterbelt_sdk::ir::{Expression, MasterId, Ordering, Predicate, ScopeId, Stage, Type, unlisted_feature};
use std::rc::Rc;

impl Body<'_> {
    pub(super) fn relation(&self, master: MasterId) -> Code {
        Code::primary(match self.context.owner == Some(master) {
            true => "this".to_owned(),
            false => self.place.shared_member(&self.place.project.names.masters[master.index()].entry),
        })
    }

    pub(super) fn scope_call(
        &mut self,
        relation: &Expression,
        id: ScopeId,
        arguments: &[Rc<Expression>],
    ) -> Code {
        let callee = self.natural(relation).member(&self.place.project.names.scopes[id.index()]);
        let scope = &self.program[id];
        Code::primary(call(
            &callee,
            &self.arguments(arguments, scope.parameters.len(), scope.variadic, false).0,
        ))
    }

    pub(super) fn stage(&mut self, relation: &Expression, stage: &Stage) -> Code {
        let Type::Relation(master) = relation.ty else { unlisted_feature(&relation.ty) };
        let receiver = self.natural(relation);
        let (method, argument) = self.nested(|body| {
            let row = body.fresh("row");
            let place = body.place;
            let handle = |field: usize| format!("{row}.{}", handle_name(place, master, field));
            let key = |ordering: &Ordering| {
                format!(
                    "{row} => {}.{}()",
                    handle(ordering.field),
                    if ordering.descending { "Desc" } else { "Asc" }
                )
            };
            match stage {
                Stage::Where(predicate) => {
                    ("Where", format!("{row} => {}", body.predicate(predicate, &handle)))
                }
                Stage::OrderBy(ordering) => ("OrderBy", key(ordering)),
                Stage::ThenBy(ordering) => ("ThenBy", key(ordering)),
                Stage::Skip(count) => ("Skip", body.converted(count).text),
                Stage::Take(count) => ("Take", body.converted(count).text),
                other => unlisted_feature(other),
            }
        });
        Code::primary(format!("{}({argument})", receiver.member(method)))
    }

    fn predicate(&mut self, predicate: &Predicate, handle: &dyn Fn(usize) -> String) -> String {
        let mut test = |field: &usize, method: &str, operands: &[Rc<Expression>]| {
            call(&format!("{}.{method}", handle(*field)), &self.items(operands, false))
        };
        let (combinator, parts) = match predicate {
            Predicate::Compare { field, comparison, operand } => {
                return test(field, &upper_first(comparison.name()), std::slice::from_ref(operand));
            }
            Predicate::In { field, operands } => return test(field, "In", operands),
            Predicate::Between { field, low, high } => {
                return test(field, "Between", &[low.clone(), high.clone()]);
            }
            Predicate::IsNull(field) => return test(field, "IsNull", &[]),
            Predicate::IsNotNull(field) => return test(field, "IsNotNull", &[]),
            Predicate::And(parts) => ("And", &parts[..]),
            Predicate::Or(parts) => ("Or", &parts[..]),
            Predicate::Not(part) => ("Not", std::slice::from_ref(part)),
            other => unlisted_feature(other),
        };
        let parts: Vec<String> = parts.iter().map(|part| self.predicate(part, handle)).collect();
        call(&self.place.static_member("Predicates", combinator), &parts)
    }
}
