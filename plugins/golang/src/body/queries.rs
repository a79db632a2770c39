//! The stages that scopes add to relations.

use super::Body;
use super::value::Value;
use crate::syntax::Expr;
use masterbelt_sdk::analysis::{QueryTerm, stage_call};
use masterbelt_sdk::code::upper_first;
use masterbelt_sdk::ir::*;
use std::rc::Rc;

impl Body<'_> {
    pub(super) fn stage(&mut self, relation: &Rc<Expression>, stage: &Stage) -> Value {
        let Type::Relation(master) = relation.ty else { unlisted_feature(&relation.ty) };
        let (method, argument) = stage_call(stage);
        let mut operands = self.codes([relation].into_iter().chain(argument.operands()));
        let receiver = operands.remove(0);
        let argument = self.term(master, &argument, &mut operands);
        Value::exact(Expr::apply(receiver.member(&upper_first(method)), [argument]))
    }

    /// Takes the term's operands, which are printed already, off the front of `codes`.
    fn term(&self, master: MasterId, term: &QueryTerm, codes: &mut Vec<Expr>) -> Expr {
        match term {
            QueryTerm::Value(_) => codes.remove(0),
            QueryTerm::Handle { field, method, operands } => {
                let names = &self.package.names;
                let handles = &names.masters[master.index()].own.fields;
                let handle = &names.products[self.program[master].record.index()].fields[*field].public;
                let arguments: Vec<Expr> = codes.drain(..operands.len()).collect();
                Expr::apply(format!("{handles}.{handle}.{}", upper_first(method)), arguments)
            }
            QueryTerm::Combination { name, parts } => {
                let parts: Vec<Expr> = parts.iter().map(|part| self.term(master, part, codes)).collect();
                Expr::apply(upper_first(name), parts)
            }
        }
    }
}
