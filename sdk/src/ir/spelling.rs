//! Spells types as source code does.

use super::{FunctionType, Product, ProductType, Program, Type};

/// Inline products can double at every level of aliases, so a part that is longer than this is left out.
const LONGEST_FIELDS: usize = 400;

impl Program {
    /// A type with each product under its name in this program, which the host may have made up. For a message,
    /// use [`Self::written_type`].
    pub fn type_name(&self, ty: &Type) -> String {
        self.spell(ty, false)
    }

    /// A type for a message. A product whose name the user never wrote is shown by its fields, as in
    /// `list<{ x: float, y: float }>`, and a record by its master's path.
    pub fn written_type(&self, ty: &Type) -> String {
        self.spell(ty, true)
    }

    fn spell(&self, ty: &Type, as_written: bool) -> String {
        let part = |ty: &Type| self.spell(ty, as_written);
        match ty {
            Type::Void => "void".to_owned(),
            Type::Null => "null".to_owned(),
            Type::Bool => "bool".to_owned(),
            Type::Int(kind) => kind.name().to_owned(),
            Type::Float => "float".to_owned(),
            Type::String => "string".to_owned(),
            Type::List(item) => format!("list<{}>", part(item)),
            Type::Map(key, value) => format!("map<{}, {}>", part(key), part(value)),
            Type::Union(members) => {
                let mut members: Vec<_> = members.iter().collect();
                members.sort_by_key(|member| as_written && **member == Type::Null);
                members.into_iter().map(part).collect::<Vec<_>>().join(" | ")
            }
            Type::Enum(id) => self[id].header.name.clone(),
            Type::Product(used) => self.spell_product(used, as_written),
            Type::Parameter { name, .. } => name.to_string(),
            Type::Function(function) => self.spell_function(function, as_written),
            Type::Relation(master) => format!("Relation<{}>", self[master].path),
        }
    }

    fn spell_product(&self, used: &ProductType, as_written: bool) -> String {
        let product = &self[used.product];
        match product.record_of {
            Some(master) if as_written => self[master].path.clone(),
            _ if as_written && has_made_up_name(product) => self.spell_fields(product, used),
            _ if used.arguments.is_empty() => product.header.name.clone(),
            _ => {
                let arguments: Vec<_> = used.arguments.iter().map(|ty| self.spell(ty, as_written)).collect();
                format!("{}<{}>", product.header.name, arguments.join(", "))
            }
        }
    }

    fn spell_fields(&self, product: &Product, used: &ProductType) -> String {
        let mut text = String::new();
        for (field, ty) in product.fields.iter().zip(&used.fields) {
            text += if text.is_empty() { "" } else { ", " };
            if text.len() > LONGEST_FIELDS {
                text.push('…');
                break;
            }
            text += &format!("{}: {}", field.name, self.written_type(ty));
        }
        if text.is_empty() { "{}".to_owned() } else { format!("{{ {text} }}") }
    }

    fn spell_function(&self, function: &FunctionType, as_written: bool) -> String {
        let parameters = function.parameters.iter().enumerate().map(|(index, (name, ty))| {
            let gathers = function.variadic && index + 1 == function.parameters.len();
            format!("{}{name}: {}", if gathers { "*" } else { "" }, self.spell(ty, as_written))
        });
        let parameters = parameters.collect::<Vec<_>>().join(", ");
        match &function.returns {
            Type::Void => format!("fn({parameters})"),
            returns => format!("fn({parameters}): {}", self.spell(returns, as_written)),
        }
    }
}

/// A declared product's span is exactly its name. An inline one's holds its fields, and a copy of a generic one
/// has a longer name. A program that a test built has no spans.
fn has_made_up_name(product: &Product) -> bool {
    let span = product.header.span;
    let range = span.start.offset..span.end.offset;
    let holds_fields = product.fields.iter().any(|field| range.contains(&field.span.start.offset));
    !range.is_empty() && (holds_fields || range.len() != product.header.name.len())
}
