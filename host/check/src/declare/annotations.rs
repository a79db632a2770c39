//! Resolves type expressions.

use super::declared_effects;
use crate::body::Frame;
use crate::checker::Checker;
use crate::codes;
use crate::model::{AliasId, Item, Lazy, MasterId, Meaning, Origin, Place, Space, Text};
use crate::types::{self, BOOL, ERROR, FLOAT, FunctionType, Kind, NULL, STRING, Ty};
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::IntKind;
use masterbelt_syntax::ast::{self, HasName, HasSignature};

pub fn built_in_type_names() -> impl Iterator<Item = &'static str> {
    ["bool", "string", "float", "list", "map", "ref", "Error"]
        .into_iter()
        .chain(IntKind::ALL.map(IntKind::name))
}

/// A user's own `float` or `ref` is allowed.
pub(super) fn is_reserved_type_name(name: &str) -> bool {
    !matches!(name, "float" | "ref") && built_in_type_names().any(|reserved| reserved == name)
}

pub fn capitalised(name: &str) -> String {
    let mut name = name.to_owned();
    if let Some(first) = name.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    name
}

/// What a name means as a type, before any arguments.
pub enum TypeName {
    Plain(Ty),
    Master(MasterId),
    /// A declared type over its own parameters, and their number.
    Generic(Ty, usize),
    List,
    Map,
    Ref,
}

impl Checker<'_> {
    /// The type of a value. `role` extends the name that an anonymous product in it is hoisted under.
    pub fn annotation(&mut self, node: Option<ast::TypeExpr>, role: &str) -> Ty {
        let Some(node) = node else { return ERROR };
        let ty = self.field_annotation(Some(node.clone()), role);
        self.refusing_ref(ty, self.at(&node))
    }

    /// Like [`Self::annotation`], but it may be a ref.
    pub(super) fn field_annotation(&mut self, node: Option<ast::TypeExpr>, role: &str) -> Ty {
        let Some(node) = node else { return ERROR };
        let outer = self.frame.hoisted_name.len();
        self.frame.hoisted_name += &capitalised(role);
        let ty = self.deeper(self.at(&node), |checker| checker.type_expression(&node));
        self.frame.hoisted_name.truncate(outer);
        ty.unwrap_or(ERROR)
    }

    pub fn refusing_ref(&mut self, ty: Ty, at: Place) -> Ty {
        if self.types.reference(ty).is_none() {
            return ty;
        }
        self.report(codes::ref_outside_field(), at);
        ERROR
    }

    fn type_expression(&mut self, node: &ast::TypeExpr) -> Ty {
        match node {
            ast::TypeExpr::Null(_) => NULL,
            ast::TypeExpr::Named(named) => self.named_type(named),
            ast::TypeExpr::Product(product) => self.anonymous_product(product),
            ast::TypeExpr::Union(union) => {
                let members: Vec<_> =
                    union.members().map(|member| self.field_annotation(Some(member), "")).collect();
                let ty = self.types.union(members);
                let is_ref = |member| matches!(self.types.kind(member), Kind::Ref(_));
                if self.types.reference(ty).is_none() && self.types.members(ty).into_iter().any(is_ref) {
                    self.report(codes::ref_outside_field(), self.at(node));
                    return ERROR;
                }
                ty
            }
            ast::TypeExpr::Function(function) => {
                let (parameters, variadic) = self.parameter_types(function, None);
                let result = self.annotation(function.result_type(), "Result");
                let effects = declared_effects(function);
                self.types.function(FunctionType { parameters, variadic, result, effects })
            }
        }
    }

    pub fn named_type(&mut self, node: &ast::NamedType) -> Ty {
        let at = self.at(node);
        let written: Vec<_> = node.arguments().collect();
        let meaning = self.type_path(node.segments(), !written.is_empty());
        let expected = match meaning {
            TypeName::Plain(ERROR) => written.len(),
            TypeName::Plain(_) | TypeName::Master(_) => 0,
            TypeName::Generic(_, count) => count,
            TypeName::List | TypeName::Ref => 1,
            TypeName::Map => 2,
        };
        if written.len() != expected {
            let name = node.segments().map(|name| name.to_string()).collect::<Vec<_>>().join(".");
            let error = match expected {
                0 => codes::type_not_generic(name),
                _ => codes::type_argument_count_mismatch(name, expected, written.len()),
            };
            self.report(error, at);
            return ERROR;
        }
        if let (TypeName::Ref, [target]) = (&meaning, &written[..]) {
            return self.ref_type(target);
        }
        let roles: &[&str] = if matches!(meaning, TypeName::Map) { &["Key", "Value"] } else { &[] };
        let resolve = |(position, argument)| {
            self.annotation(Some(argument), roles.get::<usize>(position).copied().unwrap_or_default())
        };
        let arguments: Vec<_> = written.into_iter().enumerate().map(resolve).collect();
        match (meaning, &arguments[..]) {
            (TypeName::Plain(ty), _) => ty,
            (TypeName::Master(master), _) => self.product_type(self.model.masters[master].record, at),
            (TypeName::Generic(own, _), _) => self.types.substitute(own, &arguments),
            (TypeName::List, &[element]) => self.types.make(Kind::List(element)),
            (TypeName::Map, &[key, value]) => self.types.make(Kind::Map(key, value)),
            _ => ERROR,
        }
    }

    /// Leaves the target's record alone, which may be the very one being resolved.
    fn ref_type(&mut self, target: &ast::TypeExpr) -> Ty {
        if let ast::TypeExpr::Named(named) = target
            && named.argument_list().is_none()
            && let TypeName::Master(master) = self.type_path(named.segments(), false)
        {
            return self.types.make(Kind::Ref(master));
        }
        let ty = self.field_annotation(Some(target.clone()), "");
        match self.types.as_product(ty).map(|applied| self.model.products[applied.product].origin) {
            Some(Origin::Record(master)) => return self.types.make(Kind::Ref(master)),
            _ if ty == ERROR => {}
            _ => self.report(codes::ref_non_master_target(self.show(ty)), self.at(target)),
        }
        ERROR
    }

    /// Resolves `Name` or `Master.Nested`.
    pub fn type_path(&mut self, mut segments: impl Iterator<Item = ast::Name>, is_applied: bool) -> TypeName {
        let Some(mut name) = segments.next() else { return TypeName::Plain(ERROR) };
        let found =
            if is_applied && name.text() == "ref" { Some(TypeName::Ref) } else { self.type_name(&name) };
        let Some(mut meaning) = found else {
            self.report_unknown_type(&name);
            return TypeName::Plain(ERROR);
        };
        for segment in segments {
            let member = match meaning {
                TypeName::Plain(ERROR) => break,
                TypeName::Master(master) => self.static_member(master, &segment),
                _ => None,
            };
            let Some(Item::Master(nested)) = member else {
                let parent = if let TypeName::Master(master) = meaning { Some(master) } else { None };
                let module = parent.map_or(self.frame.module, |id| self.model.masters[id].head.at.module);
                self.report_unknown(codes::unknown_member(&name, &segment), &segment, module, |checker| {
                    parent.iter().flat_map(|&id| checker.model.masters[id].statics.keys().cloned()).collect()
                });
                return TypeName::Plain(ERROR);
            };
            (meaning, name) = (TypeName::Master(nested), segment);
        }
        meaning
    }

    fn report_unknown_type(&mut self, name: &ast::Name) {
        let module = self.frame.module;
        if !self.model.namespaces[module].is_open {
            // In a pattern, a variant without its enum reads as a type.
            let advice = self.variant_advice(name.text());
            let error = advice.into_iter().fold(codes::unknown_type(name), Diagnostic::with_note);
            self.report_unknown(error, name, module, |checker| {
                let declared = checker.names_in(module, Space::Types).map(|(name, _)| name.clone());
                let parameters = checker.frame.type_parameters.iter().cloned();
                declared.chain(parameters).chain(built_in_type_names().map(Text::from)).collect()
            });
        }
    }

    pub fn type_name(&mut self, name: &ast::Name) -> Option<TypeName> {
        let at = self.place(name.range());
        if let Some(index) = self.frame.type_parameters.iter().position(|known| **known == *name.text()) {
            return Some(TypeName::Plain(self.types.make(Kind::Parameter(index as u32, name.text().into()))));
        }
        let (own, count) = match self.look_up(Space::Types, name) {
            Some(Meaning::Item(Item::Master(id))) => return Some(TypeName::Master(id)),
            Some(Meaning::Item(Item::Enum(id))) => (self.types.make(Kind::Enum(id)), 0),
            Some(Meaning::Item(Item::Alias(id))) => {
                (self.alias_type(id, at), self.model.aliases[id].parameters.len())
            }
            Some(Meaning::Item(Item::Product(id))) => {
                (self.product_type(id, at), self.model.products[id].parameters.len())
            }
            Some(_) => (ERROR, 0),
            None => match name.text() {
                "list" => return Some(TypeName::List),
                "map" => return Some(TypeName::Map),
                "ref" => return Some(TypeName::Ref),
                "bool" => (BOOL, 0),
                "string" => (STRING, 0),
                "float" => (FLOAT, 0),
                "Error" => (self.error_type(at), 0),
                other => (types::integer(IntKind::ALL.into_iter().find(|kind| kind.name() == other)?), 0),
            },
        };
        Some(if count == 0 || own == ERROR { TypeName::Plain(own) } else { TypeName::Generic(own, count) })
    }

    pub fn check_alias(&mut self, id: AliasId) {
        self.alias_type(id, self.model.aliases[id].head.at);
    }

    /// The alias over its own parameters.
    fn alias_type(&mut self, id: AliasId, at: Place) -> Ty {
        let alias = &self.model.aliases[id];
        let (head, node, parameters) = match alias.target {
            Lazy::Done(ty) => return ty,
            Lazy::Running => {
                self.report(codes::cyclic_type(&alias.head.name), at);
                return ERROR;
            }
            Lazy::Waiting => (alias.head.clone(), alias.node.clone(), alias.parameters.clone()),
        };
        self.model.aliases[id].target = Lazy::Running;
        let frame = Frame::of_declaration(&head, &head.name, parameters.clone());
        let target = self.in_frame(frame, |checker| checker.field_annotation(node, ""));
        let arguments = self.parameters_as_types(&parameters).into();
        let ty = self.make_type(Kind::Alias { name: head.name, arguments, target }, head.at);
        self.model.aliases[id].target = Lazy::Done(ty);
        ty
    }

    pub(super) fn parameters_as_types(&mut self, parameters: &[Text]) -> Vec<Ty> {
        let make =
            |(index, name): (usize, &Text)| self.types.make(Kind::Parameter(index as u32, name.clone()));
        parameters.iter().enumerate().map(make).collect()
    }

    /// Reports at `at` if the type cannot be.
    pub fn make_type(&mut self, kind: Kind, at: Place) -> Ty {
        self.deeper(at, |checker| checker.types.make(kind)).unwrap_or(ERROR)
    }

    /// The parameters of a signature, and whether the last is variadic. `context` supplies missing types.
    pub fn parameter_types(
        &mut self,
        node: &impl HasSignature,
        context: Option<&dyn Fn(usize) -> Ty>,
    ) -> (Vec<(Text, Ty)>, bool) {
        let written: Vec<_> = node.parameters().collect();
        let mut seen = std::collections::HashMap::new();
        let mut parameters = Vec::new();
        for (position, parameter) in written.iter().enumerate() {
            let name: Text = parameter.name().as_ref().map_or("", |name| name.text()).into();
            let at = parameter.name().map_or(self.at(parameter), |name| self.place(name.range()));
            if let Some(first) = seen.insert(name.clone(), at) {
                self.report_repeat(codes::duplicate_function_parameter(&name), at, first);
            }
            if parameter.is_variadic() && position + 1 < written.len() {
                self.report(codes::variadic_not_last(&name), self.at(parameter));
            }
            let ty = match (parameter.ty(), context) {
                (Some(annotation), _) => self.annotation(Some(annotation), &name),
                (None, Some(context)) => context(position),
                (None, None) => {
                    self.report(codes::function_parameter_missing_type(&name), at);
                    ERROR
                }
            };
            parameters.push((name, ty));
        }
        (parameters, written.last().is_some_and(|last| last.is_variadic()))
    }
}
