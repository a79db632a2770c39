//! Relations, stages and predicates, spelled as a user of the generated API would.

use super::Body;
use crate::item::Item;
use crate::names::Space;
use crate::syntax::{Code, call};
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
        let (method, argument) = self.nested(|body| {
            let row = body.fresh("row");
            let handle = |field: usize| format!("{row}.{}", fields[field].name);
            let key = |ordering: &Ordering| {
                format!(
                    "({row}) => {}.{}()",
                    handle(ordering.field),
                    if ordering.descending { "desc" } else { "asc" }
                )
            };
            match stage {
                Stage::Where(predicate) => {
                    ("where", format!("({row}) => {}", body.predicate(predicate, &handle)))
                }
                Stage::OrderBy(ordering) => ("orderBy", key(ordering)),
                Stage::ThenBy(ordering) => ("thenBy", key(ordering)),
                Stage::Skip(count) => ("skip", body.expression(count).text),
                Stage::Take(count) => ("take", body.expression(count).text),
                other => unlisted_feature(other),
            }
        });
        Code::primary(format!("{}({argument})", receiver.member(method)))
    }

    fn predicate(&mut self, predicate: &Predicate, handle: &dyn Fn(usize) -> String) -> String {
        let (field, method, operands) = match predicate {
            Predicate::Compare { field, comparison, operand } => {
                (field, comparison.name(), vec![operand.clone()])
            }
            Predicate::In { field, operands } => (field, "in", operands.clone()),
            Predicate::Between { field, low, high } => (field, "between", vec![low.clone(), high.clone()]),
            Predicate::IsNull(field) => (field, "isNull", Vec::new()),
            Predicate::IsNotNull(field) => (field, "isNotNull", Vec::new()),
            Predicate::And(parts) => return self.combination("and", parts, handle),
            Predicate::Or(parts) => return self.combination("or", parts, handle),
            Predicate::Not(part) => return self.combination("not", std::slice::from_ref(part), handle),
            other => unlisted_feature(other),
        };
        call(&format!("{}.{method}", handle(*field)), &self.texts(&operands))
    }

    fn combination(
        &mut self,
        name: &str,
        parts: &[Rc<Predicate>],
        handle: &dyn Fn(usize) -> String,
    ) -> String {
        let parts: Vec<String> = parts.iter().map(|part| self.predicate(part, handle)).collect();
        call(&self.place.query(name, Space::Value), &parts)
    }
}
