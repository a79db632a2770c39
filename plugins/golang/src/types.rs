//! Spells types and signatures.

use crate::package::Package;
use crate::syntax::{Expr, spread};
use masterbelt_sdk::ir::{FunctionType, Type, unlisted_feature};

pub const CONTEXT_PARAMETER: &str = "ctx context.Context";

impl Package<'_> {
    pub fn ty(&self, ty: &Type) -> String {
        match ty {
            Type::Void | Type::Null => "any".to_owned(),
            Type::Bool => "bool".to_owned(),
            Type::Int(kind) => kind.name().to_owned(),
            Type::Float => "float64".to_owned(),
            Type::String => "string".to_owned(),
            Type::List(item) => format!("[]{}", self.ty(item)),
            Type::Map(key, value) => format!("map[{}]{}", self.ty(key), self.ty(value)),
            Type::Union(_) => self.names.union(ty).name.clone(),
            Type::Enum(id) => self.names.enums[id.index()].name.clone(),
            Type::Product(used) => {
                let name = &self.names.products[used.product.index()].name;
                name.clone() + &bracketed(used.arguments.iter().map(|argument| self.ty(argument)))
            }
            Type::Parameter { name, .. } => self.names.type_parameter(name),
            Type::Function(function) => self.function_type(function),
            Type::Relation(master) => self.names.masters[master.index()].own.relation.clone(),
            other => unlisted_feature(other),
        }
    }

    fn function_type(&self, function: &FunctionType) -> String {
        let mut scope = self.names.keywords.child();
        let declared = function.parameters.iter().enumerate().map(|(index, (name, ty))| {
            let gathers = function.variadic && index + 1 == function.parameters.len();
            let name = if name.is_empty() { "_".to_owned() } else { scope.fresh(name) };
            format!("{name} {}{}", if gathers { "..." } else { "" }, self.ty(ty))
        });
        let context = function.effects.cancellable.then(|| CONTEXT_PARAMETER.to_owned());
        let parameters: Vec<String> = context.into_iter().chain(declared).collect();
        format!(
            "func({}){}",
            parameters.join(", "),
            self.results(&function.returns, function.effects.failable)
        )
    }

    /// A declaration's signature, from its opening parenthesis.
    pub fn signature(&self, parameters: &[String], returns: &Type, failable: bool) -> String {
        spread(parameters) + &self.results(returns, failable)
    }

    fn results(&self, returns: &Type, failable: bool) -> String {
        match (returns, failable) {
            (Type::Void, false) => String::new(),
            (Type::Void, true) => " error".to_owned(),
            (_, false) => format!(" {}", self.ty(returns)),
            (_, true) => format!(" ({}, error)", self.ty(returns)),
        }
    }

    pub fn zero(&self, ty: &Type) -> Expr {
        Expr::Atom(match ty {
            Type::Bool => "false".to_owned(),
            Type::Int(_) | Type::Float | Type::Enum(_) => "0".to_owned(),
            Type::String => "\"\"".to_owned(),
            Type::Product(_) | Type::Relation(_) => format!("{}{{}}", self.ty(ty)),
            Type::Parameter { .. } => format!("*new({})", self.ty(ty)),
            Type::Void | Type::Null | Type::List(_) | Type::Map(..) | Type::Union(_) | Type::Function(_) => {
                "nil".to_owned()
            }
            other => unlisted_feature(other),
        })
    }

    /// `[T any, U any]`, as a generic declaration has it.
    pub fn type_parameters(&self, names: &[String]) -> String {
        bracketed(names.iter().map(|name| format!("{} any", self.names.type_parameter(name))))
    }

    /// `[T, U]`, as a use within a generic declaration has it.
    pub fn own_type_arguments(&self, names: &[String]) -> String {
        bracketed(names.iter().map(|name| self.names.type_parameter(name)))
    }

    /// What selects a field of a product within the package.
    pub fn field_name(&self, product: &Type, field: usize) -> &str {
        match product {
            Type::Product(used) => &self.names.products[used.product.index()].fields[field].stored,
            other => unlisted_feature(other),
        }
    }
}

fn bracketed(items: impl Iterator<Item = String>) -> String {
    let items: Vec<String> = items.collect();
    if items.is_empty() { String::new() } else { format!("[{}]", items.join(", ")) }
}
