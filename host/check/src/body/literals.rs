//! Literals of scalars, collections and products.

use crate::checker::Checker;
use crate::codes;
use crate::model::{Place, ProductId};
use crate::tree::{Constant, Expr, ExprKind};
use crate::types::{BOOL, ERROR, FLOAT, INT, Kind, NULL, STRING, Ty, listed};
use masterbelt_diagnostics::excerpt;
use masterbelt_ir::IntKind;
use masterbelt_syntax::ast::{self, HasName, LiteralValue};
use std::collections::HashMap;

/// A magnitude that is too large becomes one that no type holds.
pub fn signed(magnitude: Option<u128>, is_negative: bool) -> i128 {
    let magnitude = magnitude.and_then(|magnitude| i128::try_from(magnitude).ok()).unwrap_or(i128::MAX);
    if is_negative { -magnitude } else { magnitude }
}

impl Checker<'_> {
    /// `at` includes the minus sign of a negated one.
    pub(super) fn literal(
        &mut self,
        node: &ast::Literal,
        is_negated: bool,
        hint: Option<Ty>,
        at: Place,
    ) -> Expr {
        let is_negative = is_negated || node.is_negative();
        let (constant, ty) = match node.value() {
            None => return Expr::error(at),
            Some(LiteralValue::Null) => (Constant::Null, NULL),
            Some(LiteralValue::Bool(value)) => (Constant::Bool(value), BOOL),
            Some(LiteralValue::String(value)) => (Constant::String(value), STRING),
            Some(LiteralValue::Float(value)) => {
                (Constant::Float(if is_negative { -value } else { value }.to_bits()), FLOAT)
            }
            Some(LiteralValue::Integer(magnitude)) => {
                let (value, ty) = (signed(magnitude, is_negative), self.integer_literal_type(hint));
                let kind = match *self.types.kind(ty) {
                    Kind::Int(kind) => kind,
                    Kind::Error => return Expr::error(at),
                    _ if value.abs() == i128::MAX => IntKind::Int,
                    _ => {
                        return Expr {
                            kind: ExprKind::Constant(Constant::Float((value as f64).to_bits())),
                            ty,
                            at,
                        };
                    }
                };
                if !kind.holds(value) {
                    self.report_out_of_range(self.text(at), kind, at);
                }
                (Constant::Int(value), ty)
            }
        };
        Expr { kind: ExprKind::Constant(constant), ty, at }
    }

    pub fn report_out_of_range(&mut self, written: &str, kind: IntKind, at: Place) {
        self.report(codes::integer_out_of_range(excerpt(written), kind.name(), kind.min(), kind.max()), at);
    }

    /// The wanted type if it is numeric, else its one integer or its one numeric member, else `int`.
    pub(super) fn integer_literal_type(&self, hint: Option<Ty>) -> Ty {
        let Some(hint) = hint else { return INT };
        let integer = self.types.only_member(hint, |kind| matches!(kind, Kind::Int(_) | Kind::Error));
        let numeric = || self.types.only_member(hint, |kind| matches!(kind, Kind::Int(_) | Kind::Float));
        integer.or_else(numeric).unwrap_or(INT)
    }

    pub(super) fn collection(&mut self, node: &ast::CollectionExpr, hint: Option<Ty>, at: Place) -> Expr {
        let items: Vec<_> = node.items().collect();
        let wanted = hint.map_or(Kind::Void, |hint| self.types.kind(hint).clone());
        let (keys, values) = (items.iter().map(|item| item.key()), items.iter().map(|item| item.value()));
        let (kind, ty) = match wanted {
            Kind::Error => {
                self.check_stranded(keys.chain(values).flatten());
                return Expr::error(at);
            }
            _ if node.is_map() || (items.is_empty() && matches!(wanted, Kind::Map(..))) => {
                let wanted = if let Kind::Map(key, value) = wanted { Some((key, value)) } else { None };
                let (keys, key) = self.elements(keys, wanted.map(|(key, _)| key));
                let (values, value) = self.elements(values, wanted.map(|(_, value)| value));
                (ExprKind::Map(keys.into_iter().zip(values).collect()), Kind::Map(key, value))
            }
            Kind::List(element) => (ExprKind::List(self.elements(values, Some(element)).0), wanted),
            _ if items.is_empty() => {
                let error = match hint {
                    Some(hint) => codes::empty_collection_type_mismatch(self.show(hint)),
                    None => codes::empty_collection_missing_type(),
                };
                return self.refuse(error, at);
            }
            _ => {
                let (values, element) = self.elements(values, None);
                (ExprKind::List(values), Kind::List(element))
            }
        };
        let ty = hint.filter(|&hint| *self.types.kind(hint) == ty).unwrap_or_else(|| self.types.make(ty));
        Expr { kind, ty, at }
    }

    /// The elements as the wanted type, or else as the union of their own.
    fn elements(
        &mut self,
        nodes: impl Iterator<Item = Option<ast::Expr>>,
        wanted: Option<Ty>,
    ) -> (Vec<Expr>, Ty) {
        if let Some(ty) = wanted {
            return (nodes.map(|node| self.expect(node, ty, codes::element_type_mismatch)).collect(), ty);
        }
        let values: Vec<_> = nodes.map(|node| self.value(node, None)).collect();
        let ty = self.types.union(values.iter().map(|value| value.ty));
        (values.into_iter().map(|value| self.convert(value, ty)).collect(), ty)
    }

    /// The member of `ty` that a literal without a type name builds: its one product, or the one with these fields.
    pub(super) fn product_for_literal(&self, node: &ast::ProductExpr, ty: Ty) -> Option<Ty> {
        self.types.only_member(ty, |kind| matches!(kind, Kind::Product(_) | Kind::Error)).or_else(|| {
            self.types.only_member(
                ty,
                |kind| matches!(kind, Kind::Product(applied) if self.has_fields_of(node, applied.product)),
            )
        })
    }

    pub(super) fn has_fields_of(&self, node: &ast::ProductExpr, product: ProductId) -> bool {
        let fields = &self.model.products[product].fields;
        node.fields().count() == fields.len()
            && node.fields().filter_map(|field| field.name()).all(|name| fields.contains_key(name.text()))
    }

    pub(super) fn product_literal(&mut self, node: &ast::ProductExpr, hint: Option<Ty>, at: Place) -> Expr {
        let ty = match node.ty() {
            Some(name) => Some(self.named_type(&name)),
            None => hint.map(|hint| self.product_for_literal(node, hint).unwrap_or(hint)),
        };
        let Some((ty, applied)) = ty.and_then(|ty| Some((ty, self.types.as_product(ty)?))) else {
            let has_products =
                |ty| self.types.members(ty).into_iter().any(|ty| self.types.as_product(ty).is_some());
            match ty {
                Some(ERROR) => {}
                Some(ty) if node.ty().is_some() || !has_products(ty) => {
                    self.report(codes::product_literal_type_mismatch(self.show(ty)), at);
                }
                _ => self.report(codes::product_literal_missing_type(), at),
            }
            self.check_stranded(node.fields().filter_map(|field| field.value()));
            return Expr::error(at);
        };
        let (mut fields, mut given) = (Vec::new(), HashMap::new());
        let mut is_misspelled = false;
        let is_intact =
            !self.types.is_broken(ty) && !self.is_damaged(self.model.products[applied.product].head.whole);
        for field in node.fields() {
            let Some(name) = field.name() else { continue };
            let Some(index) = self.field_index(applied.product, &name) else {
                if is_intact {
                    self.report_unknown_field(
                        codes::product_field_unknown(self.show(ty), &name),
                        applied.product,
                        &name,
                    );
                }
                self.check_stranded(field.value());
                is_misspelled = true;
                continue;
            };
            let name_at = self.place(name.range());
            if let Some(first) = given.insert(index, name_at) {
                self.report_repeat(codes::product_field_duplicate(&name), name_at, first);
            }
            let mismatch = |expected, actual| codes::product_field_type_mismatch(&name, expected, actual);
            fields.push((index as u32, self.expect(field.value(), applied.fields[index].1, mismatch)));
        }
        if given.len() < applied.fields.len() && is_intact && !is_misspelled {
            let missing = applied.fields.iter().enumerate().filter(|(index, _)| !given.contains_key(index));
            self.report(
                codes::product_field_missing(self.show(ty), listed(missing.map(|(_, (name, _))| name))),
                at,
            );
        }
        Expr { kind: ExprKind::Product(fields), ty, at }
    }
}
