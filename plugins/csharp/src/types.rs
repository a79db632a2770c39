//! Spells types, and the values that depend on a type's shape.

use crate::file::Place;
use crate::names::wrapper_name;
use crate::syntax::{Code, initializer};
use masterbelt_sdk::analysis::union_name;
use masterbelt_sdk::ir::{FunctionType, IntKind, Type, unlisted_feature};

/// The most parameters that a `Func` or an `Action` has.
const MOST_LIBRARY_PARAMETERS: usize = 16;

pub fn integer_keyword(kind: IntKind) -> &'static str {
    ["nint", "sbyte", "short", "int", "long", "nuint", "byte", "ushort", "uint", "ulong"][kind as usize]
}

/// For where a native integer will not do, as the storage of an enum.
pub fn fixed_width(kind: IntKind) -> IntKind {
    match kind {
        IntKind::Int => IntKind::Int64,
        IntKind::Uint => IntKind::Uint64,
        fixed => fixed,
    }
}

pub fn with_arguments(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}<{}>", arguments.join(", ")) }
}

impl Place<'_> {
    pub fn ty(self, ty: &Type) -> String {
        let names = &self.project.names;
        match ty {
            Type::Void => "void".to_owned(),
            Type::Null => "object?".to_owned(),
            Type::Bool => "bool".to_owned(),
            Type::Int(kind) => integer_keyword(*kind).to_owned(),
            Type::Float => "double".to_owned(),
            Type::String => "string".to_owned(),
            Type::List(item) => with_arguments(&self.library("IReadOnlyList"), &[self.ty(item)]),
            Type::Map(key, value) => {
                with_arguments(&self.library("IReadOnlyDictionary"), &[self.ty(key), self.ty(value)])
            }
            Type::Union(_) => {
                self.declared(&union_name(self.program, ty)) + if ty.is_nullable() { "?" } else { "" }
            }
            Type::Enum(id) => self.declared(&names.enums[id.index()].name),
            Type::Product(used) => {
                let arguments: Vec<String> =
                    used.arguments.iter().map(|argument| self.ty(argument)).collect();
                with_arguments(&self.declared(&names.products[used.product.index()].name), &arguments)
            }
            Type::Parameter { index, name } => {
                self.type_parameters.get(*index).map_or(&**name, |it| it).to_owned()
            }
            Type::Function(function) => self.delegate(function),
            Type::Relation(master) => self.declared(&names.masters[master.index()].own.relation()),
            other => unlisted_feature(other),
        }
    }

    /// What a method with this result returns.
    pub fn result(self, returns: &Type, is_async: bool) -> String {
        match returns {
            _ if !is_async => self.ty(returns),
            Type::Void => self.library("Task"),
            _ => with_arguments(&self.library("Task"), &[self.ty(returns)]),
        }
    }

    fn delegate(self, function: &FunctionType) -> String {
        let mut arguments: Vec<String> = function.parameters.iter().map(|(_, ty)| self.ty(ty)).collect();
        if let Some(last) = arguments.last_mut().filter(|_| function.variadic) {
            last.push_str("[]");
        }
        if function.effects.cancellable {
            insert_token(&mut arguments, function.variadic.into(), self.library("CancellationToken"));
        }
        let arity = arguments.len();
        let returns = function.returns != Type::Void || function.effects.asyncable;
        if returns {
            arguments.push(self.result(&function.returns, function.effects.asyncable));
        }
        let kind = if returns { "Func" } else { "Action" };
        if arity <= MOST_LIBRARY_PARAMETERS {
            return with_arguments(&self.library(kind), &arguments);
        }
        self.project.needs.delegates.borrow_mut().insert((arity, returns));
        with_arguments(&self.declared(&format!("Masterbelt{kind}")), &arguments)
    }

    /// The class that holds one member of a union, such as `IntOrString.Int_`.
    pub fn wrapper(self, union: &Type, member: &Type) -> String {
        self.static_member(&union_name(self.program, union), &wrapper_name(self.program, member))
    }

    /// A value of a member as a value of its union.
    pub fn wrap(self, union: &Type, member: &Type, value: &str) -> Code {
        let head = format!("new {}", self.wrapper(union, member));
        let unity = self.project.settings.unity;
        Code::primary(if unity {
            format!("{head}({value})")
        } else {
            initializer(&head, &[format!("Value = {value}")])
        })
        .inexact()
    }

    /// A value of a union as the type that it is known to have, or as another union that has its member.
    pub fn convert(self, value: &str, from: &Type, to: &Type) -> String {
        match to {
            _ if from == to => value.to_owned(),
            Type::Null => "(object?)null".to_owned(),
            Type::Union(_) => {
                self.project
                    .needs
                    .conversions
                    .borrow_mut()
                    .entry(to.clone())
                    .or_default()
                    .insert(from.clone());
                format!("{}({value})", self.static_member(&union_name(self.program, to), "From"))
            }
            _ if from.base().is_some() => format!("{value}!.Value"),
            _ => format!(
                "(({}){value}{}).Value",
                self.wrapper(from, to),
                if from.is_nullable() { "!" } else { "" }
            ),
        }
    }

    /// A class for a map that is being filled. `Dictionary` refuses a null key.
    pub fn map_class(self, key: &Type, value: &Type) -> String {
        let arguments = [self.ty(key), self.ty(value)];
        if key.is_nullable() || matches!(key, Type::Parameter { .. }) {
            self.project.needs.helpers.set(true);
            return with_arguments("MasterbeltMap", &arguments);
        }
        with_arguments(&self.library("Dictionary"), &arguments)
    }

    /// An array of these items.
    pub fn array(self, item: &str, items: &[String]) -> String {
        match items {
            [] => format!("{}.Empty<{item}>()", self.library("Array")),
            _ => initializer(&format!("new {item}[]"), items),
        }
    }

    /// The same where the type is expected, so that C# 12 needs none.
    pub fn expected_array(self, item: &str, items: &[String]) -> String {
        if self.project.settings.unity { self.array(item, items) } else { crate::syntax::collection(items) }
    }
}

/// The token comes last, or just before the `variadic` items at the end.
pub fn insert_token(items: &mut Vec<String>, variadic: usize, token: String) {
    items.insert(items.len() - variadic, token);
}
