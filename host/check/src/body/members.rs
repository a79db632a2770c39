//! Works out what a name or a member access stands for.

use super::operators::Operator;
use super::{Site, expressions::without_parentheses};
use crate::checker::Checker;
use crate::codes;
use crate::declare::{STAGES, TypeName};
use crate::effects::Use;
use crate::index::Receiver;
use crate::model::{
    ConstId, FunctionId, Item, Local, LocalId, LocalKind, MasterId, Meaning, Place, ProductId, ScopeId,
    Space, Text,
};
use crate::tree::{Expr, ExprKind};
use crate::types::{ERROR, INT, Kind, Ty};
use masterbelt_diagnostics::Diagnostic;
use masterbelt_library::BuiltIn;
use masterbelt_syntax::ast::{self, HasName};

/// What an expression is before it is known whether it is called, followed by a dot, or used as a value.
pub enum Resolved {
    Value(Expr),
    Type(Ty),
    Master(MasterId),
    Function(FunctionId),
    Range,
    Methods(Expr, Vec<FunctionId>),
    /// A built-in method, such as `add`.
    Operator(Expr, Operator),
    Scope(Expr, ScopeId),
    Stage(Expr, MasterId, ast::Name),
    ToList(Expr),
    BuiltIn(Expr, &'static BuiltIn),
}

impl Checker<'_> {
    pub(super) fn resolve(&mut self, node: Option<ast::Expr>) -> Resolved {
        let node = without_parentheses(node);
        let at = node.as_ref().map_or(self.place(0..0), |node| self.at(node));
        let resolved = match node {
            Some(ast::Expr::Name(node)) => node.name().map(|name| self.resolve_name(&name, at)),
            Some(ast::Expr::Member(node)) => {
                self.deeper(at, |checker| checker.resolve_member(&node, at)).flatten()
            }
            Some(ast::Expr::SelfValue(_)) => Some(Resolved::Value(match self.find_local("self") {
                Some(local) => self.read_local(local, at),
                None => self.refuse(codes::unknown_name("self").with_note(codes::self_unavailable()), at),
            })),
            other => Some(Resolved::Value(self.expression(other, None))),
        };
        if let Some(Resolved::Value(value)) = &resolved {
            self.note_type(value.ty);
        }
        resolved.unwrap_or(Resolved::Value(Expr::error(at)))
    }

    fn resolve_name(&mut self, name: &ast::Name, at: Place) -> Resolved {
        if let Some(local) = self.find_local(name.text()) {
            self.record_local(name, local);
            return Resolved::Value(self.read_local(local, at));
        }
        match self.look_up(Space::Values, name) {
            Some(Meaning::Item(item)) => return self.resolve_item(item, at),
            Some(_) => return Resolved::Value(Expr::error(at)),
            None if name.text() == "range" => return Resolved::Range,
            None => {}
        }
        match self.type_name(name) {
            Some(TypeName::Master(master)) => return Resolved::Master(master),
            Some(TypeName::Plain(ty)) => return Resolved::Type(ty),
            Some(TypeName::Generic(_, count)) => {
                return Resolved::Value(self.refuse(codes::type_argument_count_mismatch(name, count, 0), at));
            }
            _ => {}
        }
        if let Some(item) = self.frame.statics.and_then(|master| self.static_member(master, name)) {
            return self.resolve_item(item, at);
        }
        if !self.model.namespaces[self.frame.module].is_open {
            let advice = self.field_advice(name.text()).or_else(|| self.variant_advice(name.text()));
            let error = advice.into_iter().fold(codes::unknown_name(name), Diagnostic::with_note);
            self.report_unknown(error, name, self.frame.module, Self::names_in_scope);
        }
        Resolved::Value(Expr::error(at))
    }

    fn names_in_scope(&self) -> Vec<Text> {
        let module = self.frame.module;
        let declared = self.names_in(module, Space::Values).chain(self.names_in(module, Space::Types));
        let names = declared.map(|(name, _)| name).chain(self.frame.locals.keys()).cloned();
        names.chain(["range", "true", "false", "null"].map(Text::from)).collect()
    }

    pub(super) fn read_local(&mut self, local: LocalId, at: Place) -> Expr {
        self.model.locals[local].is_used = true;
        let Local { name, ty, kind, .. } = &self.model.locals[local];
        match kind {
            LocalKind::QueryRow => self.refuse(codes::query_row_as_value(name), at),
            _ => Expr { kind: ExprKind::Local(local), ty: *ty, at },
        }
    }

    fn resolve_item(&mut self, item: Item, at: Place) -> Resolved {
        match item {
            Item::Const(id) => Resolved::Value(self.read_const(id, at)),
            Item::Function(id) => Resolved::Function(id),
            Item::Master(id) => Resolved::Master(id),
            _ => Resolved::Value(Expr::error(at)),
        }
    }

    fn read_const(&mut self, id: ConstId, at: Place) -> Expr {
        let constant = &self.model.constants[id];
        let (owner, unit) = (constant.owner, constant.unit);
        if let Site::Const(current) = self.frame.site
            && (owner.is_none() || owner == self.model.constants[current].owner)
            && constant.head.at.module == self.frame.module
            && id.index() >= current.index()
        {
            let error = codes::forward_reference(&constant.head.name);
            return self.refuse(error, at);
        }
        let ty = self.const_type(id, at);
        if ty != ERROR {
            self.note_use(Use::Runs(unit), at);
            if owner.is_some() {
                self.note_use(Use::NamesStatic, at);
            }
        }
        Expr { kind: ExprKind::Const(id), ty, at }
    }

    pub(super) fn all_rows(&mut self, master: MasterId, at: Place) -> Expr {
        Expr { kind: ExprKind::Relation(master), ty: self.make_type(Kind::Relation(master), at), at }
    }

    /// None after a report.
    fn resolve_member(&mut self, node: &ast::MemberExpr, at: Place) -> Option<Resolved> {
        let target_at = node.target().map_or(at, |target| self.at(&target));
        let (receiver, value) = match self.resolve(node.target()) {
            Resolved::Master(master) => (Receiver::Master(master), self.all_rows(master, target_at)),
            Resolved::Type(ty) => (Receiver::Type(ty), Expr { ty, ..Expr::error(target_at) }),
            other => {
                let value = self.as_value(other, None, target_at);
                let value = self.refusing_void(value);
                (Receiver::Value(value.ty), value)
            }
        };
        self.record_receiver(node, receiver);
        let (name, ty) = (node.name()?, value.ty);
        let found = match receiver {
            _ if ty == ERROR => return None,
            Receiver::Master(master) => match self.static_member(master, &name) {
                Some(item) => Some(self.resolve_item(item, at)),
                None => self.instance_member(value, &name, at),
            },
            Receiver::Type(_) => self.variant(ty, &name, at).map(Resolved::Value),
            _ => self.instance_member(value, &name, at),
        };
        if found.is_none() {
            self.report_unknown_member(receiver, ty, &name);
        }
        found
    }

    pub fn field_index(&mut self, product: ProductId, name: &ast::Name) -> Option<usize> {
        let index = self.model.products[product].fields.get_index_of(name.text())?;
        self.record_reference(name, self.field_place(product, index));
        Some(index)
    }

    /// The declared name behind a field.
    pub fn field_place(&self, product: ProductId, index: usize) -> Place {
        let product = &self.model.products[product];
        product
            .fields
            .get_index(index)
            .map_or(product.head.at, |(_, origin)| product.declared[*origin].head.at)
    }

    pub(super) fn variant(&mut self, ty: Ty, name: &ast::Name, at: Place) -> Option<Expr> {
        let Kind::Enum(id) = *self.types.kind(ty) else { return None };
        let (index, _, &(ref head, value)) = self.model.enums[id].variants.get_full(name.text())?;
        self.record_reference(name, head.at);
        Some(Expr { kind: ExprKind::Variant { index: index as u32, value }, ty, at })
    }

    fn instance_member(&mut self, value: Expr, name: &ast::Name, at: Place) -> Option<Resolved> {
        match (self.types.kind(value.ty).clone(), name.text()) {
            (Kind::Product(applied), _) => {
                if let Some(index) = self.field_index(applied.product, name) {
                    let (kind, ty) =
                        (ExprKind::Field(Box::new(value), index as u32), applied.fields[index].1);
                    return Some(Resolved::Value(Expr { kind, ty, at }));
                }
                let product = &self.model.products[applied.product];
                let Some(methods) = product.overloads.get(name.text()).cloned() else {
                    // A ref that could not be expanded has lost its fields.
                    return self.types.is_broken(value.ty).then(|| Resolved::Value(Expr::error(at)));
                };
                self.record_reference(name, self.model.functions[*methods.first()?].head.at);
                Some(Resolved::Methods(value, methods))
            }
            (_, text) if self.length_name(value.ty) == Some(text) => {
                Some(Resolved::Value(Expr { kind: ExprKind::Length(Box::new(value)), ty: INT, at }))
            }
            (Kind::Relation(master), text) => match self.model.masters[master].scopes.get(text) {
                _ if text == "toList" => Some(Resolved::ToList(value)),
                _ if STAGES.contains(&text) => Some(Resolved::Stage(value, master, name.clone())),
                Some(&scope) => {
                    self.record_reference(name, self.model.scopes[scope].head.at);
                    Some(Resolved::Scope(value, scope))
                }
                None => None,
            },
            (_, text) => {
                if let Some(built_in) = self.built_ins_of(value.ty).find(|it| it.method() == text) {
                    return Some(Resolved::BuiltIn(value, built_in));
                }
                let operator =
                    Operator::named(text).filter(|&operator| self.has_operator(value.ty, operator))?;
                Some(Resolved::Operator(value, operator))
            }
        }
    }
}
