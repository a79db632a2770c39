//! Describes the types of the records to `runtime/decode.ts`.

use crate::file::Place;
use crate::syntax::{array, call, entry, object, string_literal};
use masterbelt_sdk::analysis::union_name;
use masterbelt_sdk::code::{NameScope, lower_first};
use masterbelt_sdk::ir::{IntKind, Type, unlisted_feature};
use std::collections::HashMap;

/// The constants that hold the decoders of products and enums, each after those that it uses.
pub struct Decoders<'a> {
    place: Place<'a>,
    scope: NameScope,
    names: HashMap<Type, String>,
    pub declarations: Vec<String>,
}

impl<'a> Decoders<'a> {
    /// The names avoid those of `scope`.
    pub fn new(place: Place<'a>, scope: NameScope) -> Self {
        Self { place, scope, names: HashMap::new(), declarations: Vec::new() }
    }

    pub fn of(&mut self, ty: &Type) -> String {
        let place = self.place;
        match ty {
            Type::Null => "decode.nothing".to_owned(),
            Type::Int(IntKind::Int64) if place.project.settings.is_bigint(ty) => "decode.bigInt64".to_owned(),
            Type::Int(_) if place.project.settings.is_bigint(ty) => "decode.bigUint64".to_owned(),
            Type::Bool | Type::Int(_) | Type::Float | Type::String => {
                format!("decode.{}", place.program.type_name(ty))
            }
            Type::List(item) => call("decode.list", &[self.of(item)]),
            Type::Map(key, value) if **key == Type::String => call("decode.stringMap", &[self.of(value)]),
            Type::Map(key, value) => call("decode.map", &[self.of(key), self.of(value)]),
            Type::Union(members) => match ty.base() {
                Some(base) => call("decode.nullable", &[self.of(base)]),
                None => {
                    // Null is the empty value where there is one, and quoted digits are a string if they can be.
                    let mut members: Vec<&Type> = members.iter().collect();
                    members.sort_by_key(|member| (**member != Type::Null, **member != Type::String));
                    let members: Vec<String> = members.into_iter().map(|member| self.of(member)).collect();
                    call(&format!("decode.union<{}>", place.ty(ty)), &members)
                }
            },
            _ => self.named(ty),
        }
    }

    fn named(&mut self, ty: &Type) -> String {
        if let Some(name) = self.names.get(ty) {
            return name.clone();
        }
        let (place, program) = (self.place, self.place.program);
        let (function, parts) = match ty {
            Type::Enum(id) => {
                let values: Vec<String> =
                    program[id].variants.iter().map(|it| it.value.to_string()).collect();
                ("enumeration", array(&values))
            }
            Type::Product(product) => {
                let fields = program.fields(ty).iter().zip(&product.fields);
                let entries: Vec<String> =
                    fields.map(|(field, ty)| entry(&field.name, &self.of(ty))).collect();
                ("product", object(&entries))
            }
            other => unlisted_feature(other),
        };
        let name = self.scope.fresh(&format!("{}Decoder", lower_first(&union_name(program, ty))));
        let callee = format!("decode.{function}<{}>", place.ty(ty));
        let value = call(&callee, &[string_literal(&program.type_name(ty)), parts]);
        self.declarations.push(format!("const {name} = {value};"));
        self.names.insert(ty.clone(), name.clone());
        name
    }
}
