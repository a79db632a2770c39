//! The members that strings and collections have, and calls of those in the library's table.

use super::calls::{Call, plain_signature};
use crate::checker::Checker;
use crate::codes;
use crate::tree::{Constant, Expr, ExprKind};
use crate::types::{BOOL, INT, Kind, STRING, Ty};
use masterbelt_diagnostics::excerpt;
use masterbelt_library::{BuiltIn, Pattern, Sort};

impl Checker<'_> {
    /// What a type calls the number of its parts.
    pub fn length_name(&self, ty: Ty) -> Option<&'static str> {
        match self.types.kind(ty) {
            Kind::String => Some("length"),
            Kind::List(_) | Kind::Map(..) => Some("size"),
            _ => None,
        }
    }

    pub fn built_ins_of(&self, ty: Ty) -> impl Iterator<Item = &'static BuiltIn> + use<> {
        let receiver = matches!(self.types.kind(ty), Kind::String).then_some("string");
        receiver.into_iter().flat_map(BuiltIn::of)
    }

    pub fn type_of_sort(&mut self, sort: Sort) -> Ty {
        match sort {
            Sort::Bool => BOOL,
            Sort::Int => INT,
            Sort::String | Sort::Pattern => STRING,
            Sort::Strings => self.types.make(Kind::List(STRING)),
        }
    }

    pub(super) fn call_built_in(&mut self, receiver: Expr, built_in: &'static BuiltIn, call: Call) -> Expr {
        let parameters: Vec<_> =
            built_in.parameters.iter().map(|&(name, sort)| (name, self.type_of_sort(sort))).collect();
        let (ty, at) = (self.type_of_sort(built_in.result), call.at);
        let mut arguments = self.arguments(&plain_signature(&parameters, ty), call);
        for (argument, (_, sort)) in arguments.iter().zip(built_in.parameters) {
            if let (Sort::Pattern, Some(Constant::String(pattern))) = (sort, argument.constant())
                && let Err(detail) = Pattern::new(&pattern)
            {
                self.report(codes::pattern_invalid(excerpt(&pattern), detail), argument.at);
            }
        }
        arguments.insert(0, receiver);
        Expr { kind: ExprKind::BuiltIn(built_in, arguments), ty, at }
    }
}
