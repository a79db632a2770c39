//! Spells types and operators as source code does.

use crate::{BinaryOperator, Comparison, FunctionType, Program, Type, TypeId, UnaryOperator};

/// A type can double at every level of aliases, so its name is cut short after this many bytes.
const LONGEST_NAME: usize = 400;

impl Program {
    /// The type for a message, such as `map<string, int | null>`. A record goes by its master's path.
    pub fn type_name(&self, ty: TypeId) -> String {
        let mut name = String::new();
        if self.spell(ty, &mut name).is_none() {
            name.push('…');
        }
        name
    }

    /// None when the name has grown too long.
    fn spell(&self, ty: TypeId, out: &mut String) -> Option<()> {
        if out.len() > LONGEST_NAME {
            return None;
        }
        match &self.types[ty] {
            Type::Void => out.push_str("void"),
            Type::Null => out.push_str("null"),
            Type::Bool => out.push_str("bool"),
            Type::Int(kind) => out.push_str(kind.name()),
            Type::Float => out.push_str("float"),
            Type::String => out.push_str("string"),
            Type::List(item) => self.spell_applied("list", &[*item], out)?,
            Type::Map { key, value } => self.spell_applied("map", &[*key, *value], out)?,
            Type::Union(members) => self.spell_joined(members, " | ", out)?,
            Type::Enum(id) => out.push_str(&self.enums[*id].header.name),
            Type::Product(applied) => {
                let product = &self.products[applied.product];
                let master = product.record_of.filter(|master| master.index() < self.masters.len());
                let name = master.map_or(&product.header.name, |master| &self.masters[master].path);
                self.spell_applied(name, &applied.arguments, out)?;
            }
            Type::Parameter { name, .. } => out.push_str(name),
            Type::Function(function) => self.spell_function(function, out)?,
            Type::Relation(master) => out.extend(["Relation<", &self.masters[*master].path, ">"]),
        }
        Some(())
    }

    fn spell_applied(&self, name: &str, arguments: &[TypeId], out: &mut String) -> Option<()> {
        out.push_str(name);
        if !arguments.is_empty() {
            out.push('<');
            self.spell_joined(arguments, ", ", out)?;
            out.push('>');
        }
        Some(())
    }

    fn spell_joined(&self, types: &[TypeId], separator: &str, out: &mut String) -> Option<()> {
        for (index, &ty) in types.iter().enumerate() {
            out.push_str(if index > 0 { separator } else { "" });
            self.spell(ty, out)?;
        }
        Some(())
    }

    fn spell_function(&self, function: &FunctionType, out: &mut String) -> Option<()> {
        let effects = function.effects;
        out.extend(effects.asyncable.then_some("asyncable "));
        out.extend(effects.cancellable.then_some("cancellable "));
        out.extend(effects.failable.then_some("failable "));
        out.push_str("fn(");
        for (index, (name, ty)) in function.parameters.iter().enumerate() {
            out.extend((index > 0).then_some(", "));
            out.extend((function.variadic && index + 1 == function.parameters.len()).then_some("*"));
            out.extend([name, ": "]);
            self.spell(*ty, out)?;
        }
        out.push(')');
        if self.types[function.result] != Type::Void {
            out.push_str(": ");
            self.spell(function.result, out)?;
        }
        Some(())
    }
}

impl UnaryOperator {
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::Not => "!",
            Self::Plus => "+",
            Self::Minus => "-",
        }
    }
}

impl BinaryOperator {
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Compare(Comparison::Eq) => "==",
            Self::Compare(Comparison::Ne) => "!=",
            Self::Compare(Comparison::Lt) => "<",
            Self::Compare(Comparison::Le) => "<=",
            Self::Compare(Comparison::Gt) => ">",
            Self::Compare(Comparison::Ge) => ">=",
            Self::And => "&",
            Self::Or => "|",
            Self::Xor => "^",
            Self::ShiftLeft => "<<",
            Self::ShiftRight => ">>",
        }
    }
}
