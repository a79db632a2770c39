//! Spells types for messages, under the names that the user gave them.

use super::{FunctionType, Kind, Ty, VOID};
use crate::checker::Checker;
use crate::limits::PRINTED_LENGTH;
use crate::model::{Origin, Text};
use masterbelt_ir::Effects;

pub fn effect_words(effects: Effects) -> impl Iterator<Item = &'static str> {
    [("asyncable", effects.asyncable), ("cancellable", effects.cancellable), ("failable", effects.failable)]
        .into_iter()
        .filter_map(|(word, is_set)| is_set.then_some(word))
}

/// Joins names with commas, as far as a message can show them.
pub fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let mut text = String::new();
    for name in names {
        let is_full = text.len() > PRINTED_LENGTH;
        text += if text.is_empty() { "" } else { ", " };
        if is_full {
            return text + "…";
        }
        text += name.as_ref();
    }
    text
}

impl Checker<'_> {
    pub fn show(&self, ty: Ty) -> String {
        let mut text = String::new();
        self.spell(ty, &mut text);
        cut_short(text)
    }

    /// `failable fn name(a: int): int`, where the name may be empty.
    pub fn show_function(&self, name: &str, function: &FunctionType) -> String {
        let mut text = String::new();
        self.spell_function(name, function, &mut text);
        cut_short(text)
    }

    fn spell(&self, ty: Ty, out: &mut String) {
        if out.len() > PRINTED_LENGTH {
            return;
        }
        let kind = &self.types.entry(ty).kind;
        match kind {
            Kind::Error => *out += "?",
            Kind::Void => *out += "void",
            Kind::Null => *out += "null",
            Kind::Bool => *out += "bool",
            Kind::Float => *out += "float",
            Kind::String => *out += "string",
            Kind::Int(kind) => *out += kind.name(),
            Kind::Parameter(_, name) => *out += name,
            Kind::Enum(id) => *out += &self.model.enums[*id].head.name,
            Kind::List(_) => self.spell_applied("list", &kind.parts(), out),
            Kind::Map(..) => self.spell_applied("map", &kind.parts(), out),
            Kind::Alias { name, arguments, .. } => self.spell_applied(name, arguments, out),
            Kind::Relation(master) => *out += &format!("Relation<{}>", self.model.masters[*master].path),
            Kind::Ref(master) => *out += &format!("ref<{}>", self.model.masters[*master].path),
            Kind::Function(function) => self.spell_function("", function, out),
            Kind::Union(members) => separated(members, " | ", out, |&member, out| self.spell(member, out)),
            Kind::Fields(fields) => self.spell_fields(fields, out),
            Kind::Product(applied) => {
                let product = &self.model.products[applied.product];
                match product.origin {
                    Origin::Anonymous => self.spell_fields(&applied.fields, out),
                    Origin::Record(master) => *out += &self.model.masters[master].path,
                    _ => self.spell_applied(&product.head.name, &applied.arguments, out),
                }
            }
        }
    }

    fn spell_applied(&self, name: &str, arguments: &[Ty], out: &mut String) {
        *out += name;
        if !arguments.is_empty() {
            *out += "<";
            separated(arguments, ", ", out, |&argument, out| self.spell(argument, out));
            *out += ">";
        }
    }

    fn spell_fields(&self, fields: &[(Text, Ty)], out: &mut String) {
        let space = if fields.is_empty() { "" } else { " " };
        *out += &format!("{{{space}");
        separated(fields, ", ", out, |(name, ty), out| {
            *out += &format!("{name}: ");
            self.spell(*ty, out);
        });
        *out += &format!("{space}}}");
    }

    fn spell_function(&self, name: &str, function: &FunctionType, out: &mut String) {
        effect_words(function.effects).for_each(|word| *out += &format!("{word} "));
        *out += &format!("fn{}{name}(", if name.is_empty() { "" } else { " " });
        let mut remaining = function.parameters.len();
        separated(&function.parameters, ", ", out, |(name, ty), out| {
            remaining -= 1;
            *out += &format!("{}{name}: ", if function.variadic && remaining == 0 { "*" } else { "" });
            self.spell(*ty, out);
        });
        *out += ")";
        if function.result != VOID {
            *out += ": ";
            self.spell(function.result, out);
        }
    }
}

fn separated<T>(items: &[T], separator: &str, out: &mut String, mut write: impl FnMut(&T, &mut String)) {
    for (position, item) in items.iter().enumerate() {
        if out.len() > PRINTED_LENGTH {
            break;
        }
        *out += if position == 0 { "" } else { separator };
        write(item, out);
    }
}

fn cut_short(mut text: String) -> String {
    if text.len() > PRINTED_LENGTH {
        text.truncate(text.floor_char_boundary(PRINTED_LENGTH));
        text += "…";
    }
    text
}
