//! The stages that scopes add to relations.

use super::Body;
use super::value::Value;
use crate::syntax::Expr;
use masterbelt_sdk::code::upper_first;
use masterbelt_sdk::ir::*;
use std::rc::Rc;

impl Body<'_> {
    pub(super) fn stage(&mut self, relation: &Rc<Expression>, stage: &Stage) -> Value {
        let Type::Relation(master) = relation.ty else { unlisted_feature(&relation.ty) };
        let mut operands = vec![relation];
        match stage {
            Stage::Where(predicate) => gather_operands(predicate, &mut operands),
            Stage::Skip(count) | Stage::Take(count) => operands.push(count),
            _ => {}
        }
        let mut operands = self.codes(operands);
        let receiver = operands.remove(0);
        let ordering = |ordering: &Ordering| {
            vec![self.ask(
                master,
                ordering.field,
                if ordering.descending { "Desc" } else { "Asc" },
                Vec::new(),
            )]
        };
        let (method, arguments) = match stage {
            Stage::Where(predicate) => {
                ("Where", vec![self.predicate(master, predicate, &mut operands.into_iter())])
            }
            Stage::OrderBy(key) => ("OrderBy", ordering(key)),
            Stage::ThenBy(key) => ("ThenBy", ordering(key)),
            Stage::Skip(_) => ("Skip", operands),
            Stage::Take(_) => ("Take", operands),
            other => unlisted_feature(other),
        };
        Value::exact(Expr::apply(receiver.member(method), arguments))
    }

    fn predicate(
        &self,
        master: MasterId,
        predicate: &Predicate,
        operands: &mut std::vec::IntoIter<Expr>,
    ) -> Expr {
        let mut ask = |field: &usize, method: &str, count| {
            self.ask(master, *field, method, operands.take(count).collect())
        };
        let (combinator, parts) = match predicate {
            Predicate::Compare { field, comparison, .. } => {
                return ask(field, &upper_first(comparison.name()), 1);
            }
            Predicate::In { field, operands } => return ask(field, "In", operands.len()),
            Predicate::Between { field, .. } => return ask(field, "Between", 2),
            Predicate::IsNull(field) => return ask(field, "IsNull", 0),
            Predicate::IsNotNull(field) => return ask(field, "IsNotNull", 0),
            Predicate::And(parts) => ("And", parts.as_slice()),
            Predicate::Or(parts) => ("Or", parts.as_slice()),
            Predicate::Not(part) => ("Not", std::slice::from_ref(part)),
            other => unlisted_feature(other),
        };
        Expr::apply(
            combinator,
            parts.iter().map(|part| self.predicate(master, part, operands)).collect::<Vec<_>>(),
        )
    }

    /// Calls a method of a field's handle.
    fn ask(&self, master: MasterId, field: usize, method: &str, arguments: Vec<Expr>) -> Expr {
        let names = &self.package.names;
        let handle = &names.products[self.program[master].record.index()].fields[field].public;
        Expr::apply(format!("{}.{handle}.{method}", names.masters[master.index()].own.fields), arguments)
    }
}

fn gather_operands<'a>(predicate: &'a Predicate, all: &mut Vec<&'a Rc<Expression>>) {
    match predicate {
        Predicate::Compare { operand, .. } => all.push(operand),
        Predicate::In { operands, .. } => all.extend(operands),
        Predicate::Between { low, high, .. } => all.extend([low, high]),
        Predicate::And(parts) | Predicate::Or(parts) => {
            parts.iter().for_each(|part| gather_operands(part, all))
        }
        Predicate::Not(part) => gather_operands(part, all),
        _ => {}
    }
}
