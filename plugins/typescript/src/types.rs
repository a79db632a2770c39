//! Spells types and signatures, and says which types look alike at run time.

use crate::file::Place;
use crate::item::Item;
use crate::names::Space;
use crate::syntax::call;
use masterbelt_sdk::analysis::have_same_field_names;
use masterbelt_sdk::ir::*;
use std::collections::HashSet;

impl Place<'_> {
    pub fn ty(self, ty: &Type) -> String {
        match ty {
            Type::Void => "void".to_owned(),
            Type::Null => "null".to_owned(),
            Type::Bool => "boolean".to_owned(),
            _ if self.project.settings.is_bigint(ty) => "bigint".to_owned(),
            Type::Int(_) | Type::Float => "number".to_owned(),
            Type::String => "string".to_owned(),
            Type::List(item) => match **item {
                Type::List(_) | Type::Union(_) | Type::Function(_) => {
                    format!("readonly ({})[]", self.ty(item))
                }
                _ => format!("readonly {}[]", self.ty(item)),
            },
            Type::Map(key, value) if **key == Type::String => {
                format!("{}<{}<string, {}>>", self.global("Readonly"), self.global("Record"), self.ty(value))
            }
            Type::Map(key, value) => {
                format!("{}<{}, {}>", self.global("ReadonlyMap"), self.ty(key), self.ty(value))
            }
            Type::Union(members) => {
                let spelled = members.iter().map(|member| match member {
                    Type::Function(_) => format!("({})", self.ty(member)),
                    _ => self.ty(member),
                });
                let mut seen = HashSet::new();
                spelled.filter(|text| seen.insert(text.clone())).collect::<Vec<_>>().join(" | ")
            }
            Type::Enum(id) => self.item(Item::Enum(*id), Space::Type),
            Type::Product(used) => {
                self.item(Item::Product(used.product), Space::Type) + &self.type_arguments(&used.arguments)
            }
            Type::Parameter { name, .. } => self.project.names.type_parameter(name),
            Type::Function(function) => self.function_type(function),
            Type::Relation(master) => self.of_master(&self.program[master], "Relation", Space::Type),
            other => unlisted_feature(other),
        }
    }

    pub fn type_arguments<'t>(self, arguments: impl IntoIterator<Item = &'t Type>) -> String {
        angled(arguments.into_iter().map(|argument| self.ty(argument)).collect())
    }

    /// The `<T>` of a declaration. A parameter that none of its types mentions is marked as unused.
    pub fn type_parameters<'t>(self, names: &[String], types: impl Iterator<Item = &'t Type>) -> String {
        let parts = types.take_while(|_| !names.is_empty()).flat_map(Type::with_all_parts);
        let used: Vec<usize> = parts
            .filter_map(|part| if let Type::Parameter { index, .. } = part { Some(index) } else { None })
            .collect();
        let names = names.iter().enumerate().map(|(index, name)| match used.contains(&index) {
            true => self.project.names.type_parameter(name),
            false => self.project.names.type_parameter(&format!("_{name}")),
        });
        angled(names.collect())
    }

    pub fn result_type(self, returns: &Type, effects: Effects) -> String {
        if effects.asyncable {
            format!("{}<{}>", self.global("Promise"), self.ty(returns))
        } else {
            self.ty(returns)
        }
    }

    fn function_type(self, function: &FunctionType) -> String {
        let mut scope = self.project.names.keywords.child();
        let mut parameters = Vec::new();
        for (index, (name, ty)) in function.parameters.iter().enumerate() {
            let name = scope.fresh(if name.is_empty() { "value" } else { name });
            parameters.push(match function.variadic && index + 1 == function.parameters.len() {
                true => format!("...{name}: {}", self.ty(&Type::List(ty.clone().into()))),
                false => format!("{name}: {}", self.ty(ty)),
            });
        }
        if function.effects.cancellable {
            let position = parameters.len() - usize::from(function.variadic);
            parameters.insert(position, format!("signal: {}", self.global("AbortSignal")));
        }
        format!("{} => {}", call("", &parameters), self.result_type(&function.returns, function.effects))
    }

    /// What `typeof` says of the values of a type.
    pub fn type_of(self, ty: &Type) -> &'static str {
        match ty {
            Type::Bool => "boolean",
            _ if self.project.settings.is_bigint(ty) => "bigint",
            Type::Int(_) | Type::Float | Type::Enum(_) => "number",
            Type::String => "string",
            Type::Function(_) => "function",
            Type::Null | Type::List(_) | Type::Map(..) | Type::Product(_) | Type::Relation(_) => "object",
            // None of these is a member of a union.
            Type::Void | Type::Union(_) | Type::Parameter { .. } => "object",
            other => unlisted_feature(other),
        }
    }

    /// Whether no test can tell the values of two different types apart.
    pub fn look_alike(self, first: &Type, second: &Type) -> bool {
        match (first, second) {
            (Type::Product(_), Type::Product(_)) => have_same_field_names(self.program, first, second),
            (Type::List(_), Type::List(_)) => true,
            (Type::Map(..), Type::Map(..)) => is_plain_object(first) == is_plain_object(second),
            (Type::Relation(_), other) | (other, Type::Relation(_)) => {
                is_plain_object(other) || matches!(other, Type::Relation(_))
            }
            _ if is_plain_object(first) && is_plain_object(second) => true,
            _ => self.type_of(first) != "object" && self.type_of(first) == self.type_of(second),
        }
    }
}

/// A product, or a map with string keys.
pub fn is_plain_object(ty: &Type) -> bool {
    matches!(ty, Type::Product(_)) || matches!(ty, Type::Map(key, _) if **key == Type::String)
}

fn angled(items: Vec<String>) -> String {
    if items.is_empty() { String::new() } else { format!("<{}>", items.join(", ")) }
}
