//! Spells types and operators as source code does.

use crate::{
    BinaryOperator, Comparison, FunctionType, ProductType, Program, Type, TypeId, UnaryOperator, Written,
};

/// A type can double at every level of aliases, so its name is cut short after this many bytes.
const LONGEST_NAME: usize = 400;

impl Program {
    /// The type for a message, such as `map<string, { x: int } | null>`. A record goes by its master's path.
    pub fn type_name(&self, ty: TypeId) -> String {
        Speller { program: self, as_written: true, out: String::new() }.finish(ty)
    }

    /// Like [`Self::type_name`], with each product under the name that it was hoisted as. The order of a
    /// union's members and the names in generated code follow from this, so it never changes.
    pub fn hoisted_type_name(&self, ty: TypeId) -> String {
        Speller { program: self, as_written: false, out: String::new() }.finish(ty)
    }
}

/// Writes one type. Its methods give None when the name has grown too long.
struct Speller<'a> {
    program: &'a Program,
    /// Whether products appear as the user wrote them.
    as_written: bool,
    out: String,
}

impl Speller<'_> {
    fn finish(mut self, ty: TypeId) -> String {
        if self.spell(ty).is_none() {
            self.out.push('…');
        }
        self.out
    }

    fn spell(&mut self, ty: TypeId) -> Option<()> {
        let (program, out) = (self.program, &mut self.out);
        if out.len() > LONGEST_NAME {
            return None;
        }
        match &program.types[ty] {
            Type::Void => out.push_str("void"),
            Type::Null => out.push_str("null"),
            Type::Bool => out.push_str("bool"),
            Type::Int(kind) => out.push_str(kind.name()),
            Type::Float => out.push_str("float"),
            Type::String => out.push_str("string"),
            Type::List(item) => self.applied("list", &[*item])?,
            Type::Map { key, value } => self.applied("map", &[*key, *value])?,
            Type::Union(members) => self.union(members)?,
            Type::Enum(id) => out.push_str(&program.enums[*id].header.name),
            Type::Product(applied) => self.product(applied)?,
            Type::Parameter { name, .. } => out.push_str(name),
            Type::Function(function) => self.function(function)?,
            Type::Relation(master) => out.extend(["Relation<", &program.masters[*master].path, ">"]),
        }
        Some(())
    }

    /// The written order is lost, but hardly anyone writes `null` first.
    fn union(&mut self, members: &[TypeId]) -> Option<()> {
        let mut members = members.to_vec();
        if self.as_written {
            members.sort_by_key(|&member| self.program.types[member] == Type::Null);
        }
        self.joined(&members, " | ")
    }

    fn product(&mut self, applied: &ProductType) -> Option<()> {
        let product = &self.program.products[applied.product];
        match &product.written {
            _ if !self.as_written && product.record_of.is_none() => {
                self.applied(&product.header.name, &applied.arguments)
            }
            Written::Named { name, arguments } if arguments.is_empty() => {
                self.applied(name, &applied.arguments)
            }
            Written::Named { name, arguments } => self.applied(name, arguments),
            Written::Inline => self.fields(applied),
        }
    }

    /// A ref stands in place of the fields that it expands to.
    fn fields(&mut self, applied: &ProductType) -> Option<()> {
        let program = self.program;
        let product = &program.products[applied.product];
        self.out.push('{');
        for (index, (field, &ty)) in (0..).zip(product.fields.iter().zip(&applied.fields)) {
            let separator = if index == 0 { " " } else { ", " };
            match product.references.iter().find(|reference| reference.fields.contains(&index)) {
                None => {
                    self.out.extend([separator, &field.name, ": "]);
                    self.spell(ty)?;
                }
                Some(reference) if reference.fields[0] == index => {
                    let target = &program.masters[reference.target].path;
                    self.out.extend([separator, &reference.name, ": ref<", target, ">"]);
                    self.out.extend(reference.nullable.then_some(" | null"));
                }
                Some(_) => {}
            }
        }
        self.out.push_str(if product.fields.is_empty() { "}" } else { " }" });
        Some(())
    }

    fn applied(&mut self, name: &str, arguments: &[TypeId]) -> Option<()> {
        self.out.push_str(name);
        if !arguments.is_empty() {
            self.out.push('<');
            self.joined(arguments, ", ")?;
            self.out.push('>');
        }
        Some(())
    }

    fn joined(&mut self, types: &[TypeId], separator: &str) -> Option<()> {
        for (index, &ty) in types.iter().enumerate() {
            self.out.push_str(if index > 0 { separator } else { "" });
            self.spell(ty)?;
        }
        Some(())
    }

    fn function(&mut self, function: &FunctionType) -> Option<()> {
        let effects = function.effects;
        self.out.extend(effects.asyncable.then_some("asyncable "));
        self.out.extend(effects.cancellable.then_some("cancellable "));
        self.out.extend(effects.failable.then_some("failable "));
        self.out.push_str("fn(");
        for (index, (name, ty)) in function.parameters.iter().enumerate() {
            self.out.extend((index > 0).then_some(", "));
            self.out.extend((function.variadic && index + 1 == function.parameters.len()).then_some("*"));
            self.out.extend([name, ": "]);
            self.spell(*ty)?;
        }
        self.out.push(')');
        if self.program.types[function.result] != Type::Void {
            self.out.push_str(": ");
            self.spell(function.result)?;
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
