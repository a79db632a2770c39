//! The stages of a relation. Their callbacks look like function literals and describe a query.

use super::calls::{Call, plain_signature};
use super::{Site, expressions::without_parentheses};
use crate::checker::Checker;
use crate::codes;
use crate::index::Receiver;
use crate::model::{LocalId, LocalKind, MasterId, Place, Text};
use crate::tree::{Expr, ExprKind, Predicate, Stage};
use crate::types::{ERROR, FunctionType, INT, Kind, Ty, Types, VOID};
use masterbelt_ir::{Comparison, Ordering, ValidatorScope};
use masterbelt_syntax::ast::{self, HasName, HasSignature};

/// The methods of `row.field` for a field's type. Empty if it cannot be queried.
pub fn handle_methods(types: &Types, field: Ty) -> Vec<&'static str> {
    let base = types.nullable_base(field);
    let mut methods = match types.kind(base.unwrap_or(field)) {
        Kind::Bool => vec!["eq", "ne", "in"],
        Kind::Int(_) | Kind::Float | Kind::String | Kind::Enum(_) => {
            vec!["eq", "ne", "in", "lt", "le", "gt", "ge", "between", "asc", "desc"]
        }
        _ => return Vec::new(),
    };
    methods.extend(base.iter().flat_map(|_| ["isNull", "isNotNull"]));
    methods
}

/// The callback that is being read.
#[derive(Clone, Copy)]
struct Callback {
    master: MasterId,
    row: LocalId,
}

/// What a method of a field builds.
enum Term {
    Predicate(Predicate),
    Ordering(Ordering),
}

impl Checker<'_> {
    pub(super) fn stage(&mut self, relation: Expr, master: MasterId, name: &ast::Name, call: Call) -> Expr {
        let (ty, at) = (relation.ty, call.at);
        if !matches!(self.frame.site, Site::Scope | Site::Validator(ValidatorScope::All)) {
            // One report is enough for a whole chain.
            self.report(codes::stage_outside_scope(name), call.name);
            return Expr::error(at);
        }
        let stage = match (name.text(), &call.arguments[..]) {
            ("skip" | "take", _) => {
                let count = self.arguments(&plain_signature(&[("count", INT)], ty), call).pop();
                count.map(if name.text() == "skip" { Stage::Skip } else { Stage::Take })
            }
            (_, [callback]) => {
                self.scoped(self.at(callback), |checker| checker.callback_stage(master, name, callback))
            }
            _ => {
                self.report(codes::call_argument_count_mismatch(name, 1, call.arguments.len()), at);
                None
            }
        };
        match stage {
            Some(stage) => Expr { kind: ExprKind::Stage(Box::new(relation), Box::new(stage)), ty, at },
            None => relation,
        }
    }

    /// Here and below, None follows a report.
    fn callback_stage(&mut self, master: MasterId, stage: &ast::Name, node: &ast::Expr) -> Option<Stage> {
        let Some((row, body)) = callback_parts(node) else {
            self.report(codes::query_callback_expected(stage), self.at(node));
            return None;
        };
        let record = self.product_type(self.model.masters[master].record, self.at(node));
        let row = self.declare_local(&row, record, LocalKind::QueryRow, self.place(row.range()).end);
        let callback = Callback { master, row };
        if stage.text() == "where" {
            return self.predicate(callback, body).map(Stage::Where);
        }
        let at = self.at(&body);
        let Term::Ordering(ordering) = self.term(callback, body, codes::query_ordering_expected)? else {
            self.report(codes::query_ordering_expected(), at);
            return None;
        };
        Some(if stage.text() == "orderBy" { Stage::OrderBy(ordering) } else { Stage::ThenBy(ordering) })
    }

    fn predicate(&mut self, callback: Callback, node: ast::Expr) -> Option<Predicate> {
        let at = self.at(&node);
        if let Some(ast::Expr::Call(call)) = without_parentheses(Some(node.clone()))
            && let Some(ast::Expr::Name(callee)) = call.callee()
            && let Some(name) = callee.name().filter(|name| matches!(name.text(), "and" | "or" | "not"))
        {
            let operands: Vec<_> =
                call.arguments().map(|operand| self.predicate(callback, operand)).collect();
            let (is_not, count) = (name.text() == "not", operands.len());
            if (is_not && count != 1) || (!is_not && count < 2) {
                self.report(
                    codes::call_argument_count_mismatch(&name, if is_not { "1" } else { "2+" }, count),
                    at,
                );
                return None;
            }
            let mut operands = operands.into_iter().collect::<Option<Vec<_>>>()?;
            return Some(match name.text() {
                "and" => Predicate::And(operands),
                "or" => Predicate::Or(operands),
                _ => Predicate::Not(Box::new(operands.pop()?)),
            });
        }
        let Term::Predicate(predicate) = self.term(callback, node, codes::query_predicate_expected)? else {
            self.report(codes::query_predicate_expected(), at);
            return None;
        };
        Some(predicate)
    }

    /// Reads `row.field.method(operands)`.
    fn term(
        &mut self,
        callback: Callback,
        node: ast::Expr,
        malformed: fn() -> masterbelt_diagnostics::Diagnostic,
    ) -> Option<Term> {
        let at = self.at(&node);
        let node = without_parentheses(Some(node))?;
        let call = if let ast::Expr::Call(call) = &node { Some(call.clone()) } else { None };
        // Half-written forms are followed as far as they go, for completion's sake.
        let mut accesses = Vec::new();
        let mut root = call.as_ref().map_or(Some(node), |call| call.callee());
        while let Some(ast::Expr::Member(access)) = without_parentheses(root.clone()) {
            root = access.target();
            accesses.push(access);
        }
        let root =
            if let Some(ast::Expr::Name(root)) = without_parentheses(root) { root.name() } else { None };
        if let Some(root) = root.filter(|root| self.find_local(root.text()) == Some(callback.row))
            && let Some(field_access) = accesses.pop()
        {
            self.record_local(&root, callback.row);
            let (field, ty) = self.field_handle(callback.master, &field_access)?;
            if let Some(method_access) = accesses.pop() {
                self.record_receiver(&method_access, Receiver::Handle(ty));
                if let (Some(call), true) = (call, accesses.is_empty()) {
                    let owner = Place { end: self.at(&field_access).end, ..self.place(root.range()) };
                    return self.handle_call(
                        field,
                        ty,
                        owner,
                        &method_access.name()?,
                        self.written_call(&call),
                    );
                }
            }
        }
        self.report(malformed(), at);
        None
    }

    fn field_handle(&mut self, master: MasterId, access: &ast::MemberExpr) -> Option<(u32, Ty)> {
        self.record_receiver(access, Receiver::Row(master));
        let (name, product) = (access.name()?, self.model.masters[master].record);
        let record = *self.model.products[product].own.done()?;
        let Some(index) = self.field_index(product, &name) else {
            if !self.types.is_broken(record) {
                self.report_unknown_field(
                    codes::scope_unknown_field(&self.model.masters[master].path, &name),
                    product,
                    &name,
                );
            }
            return None;
        };
        let ty = self.types.as_product(record)?.fields[index].1;
        if handle_methods(&self.types, ty).is_empty() {
            if ty != ERROR {
                self.report(
                    codes::query_field_unsupported_type(&name, self.show(ty)),
                    self.place(name.range()),
                );
            }
            return None;
        }
        Some((index as u32, ty))
    }

    fn handle_call(
        &mut self,
        field: u32,
        ty: Ty,
        owner: Place,
        method: &ast::Name,
        call: Call,
    ) -> Option<Term> {
        let methods = handle_methods(&self.types, ty);
        if !methods.contains(&method.text()) {
            let note = codes::handle_methods(self.show(ty), methods.join(", "));
            let error = codes::unknown_member(self.text(owner), method).with_note(note);
            self.report_unknown(error, method, self.frame.module, |_| {
                methods.into_iter().map(Text::from).collect()
            });
            return None;
        }
        let operand = ("value", self.types.nullable_base(ty).unwrap_or(ty));
        let signature = match method.text() {
            "asc" | "desc" | "isNull" | "isNotNull" => plain_signature(&[], VOID),
            "between" => plain_signature(&[operand, operand], VOID),
            name => FunctionType { variadic: name == "in", ..plain_signature(&[operand], VOID) },
        };
        let mut operands = self.arguments(&signature, call);
        let mut compare = |comparison| Some(Predicate::Compare(field, comparison, operands.pop()?));
        Some(Term::Predicate(match method.text() {
            "eq" => compare(Comparison::Eq)?,
            "ne" => compare(Comparison::Ne)?,
            "lt" => compare(Comparison::Lt)?,
            "le" => compare(Comparison::Le)?,
            "gt" => compare(Comparison::Gt)?,
            "ge" => compare(Comparison::Ge)?,
            "in" => Predicate::In(field, operands),
            "between" => Predicate::Between(field, operands.try_into().ok()?),
            "isNull" => Predicate::IsNull(field),
            "isNotNull" => Predicate::IsNotNull(field),
            direction => return Some(Term::Ordering(Ordering { field, descending: direction == "desc" })),
        }))
    }
}

/// The parameter and the expression of `fn(row) => expression` or `fn(row) { return expression }`.
fn callback_parts(node: &ast::Expr) -> Option<(ast::Name, ast::Expr)> {
    let ast::Expr::Function(literal) = without_parentheses(Some(node.clone()))? else { return None };
    let [parameter] = &literal.parameters().collect::<Vec<_>>()[..] else { return None };
    let is_bare = parameter.ty().is_none()
        && !parameter.is_variadic()
        && literal.result_type().is_none()
        && literal.effects() == ast::Effects::default();
    let body = match literal.body().filter(|_| is_bare)? {
        ast::Body::Arrow(body) => body,
        ast::Body::Block(block) => match &block.statements().collect::<Vec<_>>()[..] {
            [ast::Statement::Return(statement)] => statement.value()?,
            _ => return None,
        },
    };
    Some((parameter.name()?, body))
}
