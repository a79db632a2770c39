//! Relations, stages and predicates, spelled as a user of the generated API would.

use super::Body;
use crate::masters::handle_name;
use crate::syntax::{Code, call};
use masterbelt_sdk::analysis::{QueryTerm, stage_call};
use masterbelt_sdk::code::upper_first;
use masterbelt_sdk::ir::{Expression, MasterId, ScopeId, Stage, Type, unlisted_feature};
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
        let (method, term) = stage_call(stage);
        let argument = self.nested(|body| {
            let (row, place) = (body.fresh("row"), body.place);
            let text = body.term(&term, &|field| format!("{row}.{}", handle_name(place, master, field)));
            if matches!(term, QueryTerm::Value(_)) { text } else { format!("{row} => {text}") }
        });
        Code::primary(format!("{}({argument})", receiver.member(&upper_first(method))))
    }

    fn term(&mut self, term: &QueryTerm, handle: &dyn Fn(usize) -> String) -> String {
        match term {
            QueryTerm::Value(value) => self.converted(value).text,
            QueryTerm::Handle { field, method, operands } => {
                call(&format!("{}.{}", handle(*field), upper_first(method)), &self.items(operands, false))
            }
            QueryTerm::Combination { name, parts } => {
                let parts: Vec<String> = parts.iter().map(|part| self.term(part, handle)).collect();
                call(&self.place.static_member("Predicates", &upper_first(name)), &parts)
            }
        }
    }
}
