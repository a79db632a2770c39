//! Checks one pattern against the type of the value that it tests.

use crate::checker::Checker;
use crate::codes;
use crate::declare::TypeName;
use crate::index::Receiver;
use crate::model::{LocalId, LocalKind, Place, Text};
use crate::tree::{Pattern, Test};
use crate::types::{ERROR, Kind, NULL, Ty};
use masterbelt_diagnostics::excerpt;
use masterbelt_syntax::ast::{self, HasName};
use std::collections::HashMap;

/// The names that an arm binds. Its alternatives share their locals.
pub struct Bindings {
    /// Each local, and the last alternative that bound it.
    locals: HashMap<Text, (LocalId, usize)>,
    alternative: usize,
    agrees: bool,
    /// False once a part of a pattern has been reported.
    pub is_valid: bool,
    /// Whether a name may hold something that has to be converted to its type.
    pub converts: bool,
}

impl Default for Bindings {
    fn default() -> Self {
        Self { locals: HashMap::new(), alternative: 0, agrees: true, is_valid: true, converts: false }
    }
}

impl Bindings {
    /// Whether the alternative just read binds what the first one does.
    pub fn finish_alternative(&mut self) -> bool {
        let agrees = self.agrees && self.locals.values().all(|(_, last)| *last == self.alternative);
        self.alternative += 1;
        agrees
    }
}

impl Checker<'_> {
    /// Its type is [`ERROR`] after a report.
    pub(super) fn pattern(&mut self, node: &ast::Pattern, subject: Ty, bindings: &mut Bindings) -> Pattern {
        let at = self.at(node);
        let (written, test, name) = match node {
            ast::Pattern::Wildcard(_) => (subject, Test::Any, None),
            ast::Pattern::Type(node) => (self.annotation(node.ty(), "Pattern"), Test::Any, node.binding()),
            ast::Pattern::Enum(node) => {
                let (ty, test) = node.path().map_or((ERROR, Test::Any), |path| self.path_pattern(&path, at));
                (ty, test, None)
            }
            ast::Pattern::Literal(node) => {
                let value = node.literal().map(|literal| self.literal(&literal, false, Some(subject), at));
                let ty = value.as_ref().map_or(ERROR, |value| value.ty);
                (ty, value.filter(|_| ty != NULL).map_or(Test::Any, Test::Equals), None)
            }
            ast::Pattern::Product(node) => {
                (node.ty().map_or(ERROR, |ty| self.named_type(&ty)), Test::Any, node.binding())
            }
        };
        let is_primitive = |ty| {
            matches!(self.types.kind(ty), Kind::Null | Kind::Bool | Kind::String | Kind::Int(_) | Kind::Float)
        };
        let is_allowed = match node {
            ast::Pattern::Literal(_) => {
                written == NULL || self.types.members(subject).into_iter().all(is_primitive)
            }
            ast::Pattern::Product(_) => self.types.as_product(written).is_some(),
            _ => true,
        };
        let members: Option<Vec<_>> = self
            .types
            .members(written)
            .into_iter()
            .map(|member| self.types.member_like(subject, member))
            .collect();
        let ty = match members.filter(|_| is_allowed) {
            Some(_) if self.types.is_identical(written, subject) => subject,
            Some(members) => self.types.union(members),
            None if self.types.is_broken(written) || self.types.is_broken(subject) => ERROR,
            None => {
                self.report(codes::match_pattern_unrelated(excerpt(self.text(at)), self.show(subject)), at);
                ERROR
            }
        };
        bindings.is_valid &= ty != ERROR;
        self.note_type(ty);
        let test = match node {
            ast::Pattern::Product(node) => Test::Fields(self.field_patterns(node, ty, bindings)),
            _ => test,
        };
        let binding = name.map(|name| {
            self.note_conversion(ty, written);
            self.bind_in_pattern(&name, written, ty, bindings)
        });
        Pattern { ty, test, binding, at }
    }

    /// `Rank.Gold`, or a nested master as a type.
    fn path_pattern(&mut self, path: &ast::NamedType, at: Place) -> (Ty, Test) {
        let segments: Vec<_> = path.segments().collect();
        if let [owner, name] = &segments[..]
            && let TypeName::Plain(ty) = self.type_path([owner.clone()].into_iter(), false)
            && let Kind::Enum(id) = *self.types.kind(ty)
        {
            self.record_receiver(path, Receiver::Type(ty));
            if let Some(variant) = self.variant(ty, name, at) {
                return (ty, Test::Equals(variant));
            }
            let error = codes::match_pattern_unrelated(excerpt(self.text(at)), self.show(ty));
            self.report_unknown(error, name, self.model.enums[id].head.at.module, |checker| {
                checker.model.enums[id].variants.keys().cloned().collect()
            });
            return (ERROR, Test::Any);
        }
        (self.named_type(path), Test::Any)
    }

    fn field_patterns(
        &mut self,
        node: &ast::ProductPattern,
        ty: Ty,
        bindings: &mut Bindings,
    ) -> Vec<(u32, Pattern)> {
        let applied = self.types.as_product(ty);
        let (mut fields, mut seen) = (Vec::new(), HashMap::new());
        for field in node.fields() {
            let Some(name) = field.name() else { continue };
            let at = self.place(name.range());
            let mut found = applied.as_ref().and_then(|applied| {
                let index = self.field_index(applied.product, &name);
                if index.is_none() && !self.types.is_broken(ty) {
                    self.report_unknown_field(
                        codes::match_pattern_unknown_field(self.show(ty), &name),
                        applied.product,
                        &name,
                    );
                }
                index.map(|index| (index as u32, applied.fields[index].1))
            });
            if let Some(first) = seen.insert(name.to_string(), at) {
                self.report_repeat(codes::product_field_duplicate(&name), at, first);
                found = None;
                if field.pattern().is_none() {
                    continue;
                }
            }
            bindings.is_valid &= found.is_some();
            let ty = found.map_or(ERROR, |(_, ty)| ty);
            let pattern = match field.pattern() {
                Some(inner) => self.pattern(&inner, ty, bindings),
                None => Pattern {
                    ty,
                    test: Test::Any,
                    binding: Some(self.bind_in_pattern(&name, ty, ty, bindings)),
                    at,
                },
            };
            let is_partial_union = pattern.ty != ty && self.types.members(pattern.ty).len() > 1;
            bindings.converts |= is_partial_union && pattern.binding.is_some();
            fields.extend(found.map(|(index, _)| (index, pattern)));
        }
        fields
    }

    /// `held` is the type `ty` as the subject spells it. The first alternative gives the name its spelling.
    fn bind_in_pattern(&mut self, name: &ast::Name, ty: Ty, held: Ty, bindings: &mut Bindings) -> LocalId {
        if let Some((local, last)) = bindings.locals.get_mut(name.text())
            && *last < bindings.alternative
        {
            *last = bindings.alternative;
            let first = self.model.locals[*local].ty;
            bindings.agrees &= self.types.is_identical(first, ty);
            bindings.converts |= !self.types.is_same_declaration(first, held);
            self.record_local(name, *local);
            return *local;
        }
        bindings.agrees &= bindings.alternative == 0;
        bindings.converts |= !self.types.is_same_declaration(ty, held);
        let local = self.declare_local(name, ty, LocalKind::Fixed, self.place(name.range()).end);
        bindings.locals.insert(name.text().into(), (local, bindings.alternative));
        local
    }
}
