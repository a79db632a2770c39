//! Relations, stages and predicates, spelled as a user of the generated API would.

use super::Body;
use crate::item::Item;
use crate::names::Space;
use crate::syntax::{Code, call};
use masterbelt_sdk::analysis::{QueryTerm, stage_call};
use masterbelt_sdk::ir::*;
use std::rc::Rc;

impl Body<'_> {
    pub(super) fn relation(&self, master: MasterId) -> Code {
        match self.owner == Some(master) {
            true => Code::primary("this").inexact(),
            false => Code::primary(self.place.item(Item::Master(master), Space::Value)),
        }
    }

    pub(super) fn scope_call(
        &mut self,
        relation: &Expression,
        id: ScopeId,
        arguments: &[Rc<Expression>],
    ) -> Code {
        let (item, receiver, mut arguments) =
            (Item::Scope(id), self.expression(relation), self.texts(arguments));
        if item.is_public(self.program) {
            return Code::primary(call(&receiver.member(self.place.project.names.of(item)), &arguments));
        }
        arguments.insert(0, receiver.text);
        Code::primary(call(&self.place.item(item, Space::Value), &arguments))
    }

    pub(super) fn stage(&mut self, relation: &Expression, stage: &Stage) -> Code {
        let (receiver, fields) = (self.expression(relation), self.program.fields(&relation.ty));
        let (method, term) = stage_call(stage);
        let argument = self.nested(|body| {
            let row = body.fresh("row");
            let text = body.term(&term, &|field| format!("{row}.{}", fields[field].name));
            if matches!(term, QueryTerm::Value(_)) { text } else { format!("({row}) => {text}") }
        });
        Code::primary(format!("{}({argument})", receiver.member(method)))
    }

    fn term(&mut self, term: &QueryTerm, handle: &dyn Fn(usize) -> String) -> String {
        match term {
            QueryTerm::Value(value) => self.expression(value).text,
            QueryTerm::Handle { field, method, operands } => {
                call(&format!("{}.{method}", handle(*field)), &self.texts(operands))
            }
            QueryTerm::Combination { name, parts } => {
                let parts: Vec<String> = parts.iter().map(|part| self.term(part, handle)).collect();
                call(&self.place.query(name, Space::Value), &parts)
            }
        }
    }
}
