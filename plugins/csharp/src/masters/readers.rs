//! The methods that turn JSON values and SQL columns into records.

use super::derived::projected_properties;
use super::properties;
use crate::file::Place;
use crate::syntax::{arrow, braced, call, initializer, string_literal, switch_expression};
use crate::types::fixed_width;
use masterbelt_sdk::analysis::union_name;
use masterbelt_sdk::code::{CodeWriter, NameScope, upper_first};
use masterbelt_sdk::document::Shape;
use masterbelt_sdk::ir::{EnumId, Master, Type, unlisted_feature};
use masterbelt_sdk::sqlite::{self, Storage};
use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Json,
    Cell,
}

/// Writes each method when it is first asked for.
pub struct Readers<'a> {
    place: Place<'a>,
    scope: NameScope,
    names: HashMap<(Type, Source), String>,
    methods: Vec<String>,
    /// The name of each method's parameter.
    value: String,
}

impl<'a> Readers<'a> {
    pub fn new(place: Place<'a>) -> Self {
        let mut scope = place.project.names.scope.child();
        let value = scope.fresh("value");
        Self { place, scope, names: HashMap::new(), methods: Vec::new(), value }
    }

    pub fn write(&self, out: &mut CodeWriter) {
        braced(out, "internal static class MasterbeltReaders", |out| {
            for method in &self.methods {
                out.blank();
                out.line(method);
            }
        });
    }

    /// The method that reads a type from JSON.
    pub fn of_json(&mut self, ty: &Type) -> String {
        self.method(ty, Source::Json)
    }

    /// The method that reads a master's record from a row. Those of its projections come with it.
    pub fn of_rows(&mut self, master: &Master) -> String {
        let names = &self.place.project.names.masters[master.id.index()];
        let columns = sqlite::columns(self.place.program, master.id);
        self.scanner(&names.own.record, properties(self.place, master), columns.iter());
        for (projection, names) in master.projections.iter().zip(&names.projections) {
            let members = projected_properties(self.place, master, projection, names);
            self.scanner(&names.record, &members, projection.fields.iter().map(|&field| &columns[field]));
        }
        format!("Scan{}", names.own.record)
    }

    fn scanner<'c>(
        &mut self,
        class: &str,
        members: &[String],
        columns: impl Iterator<Item = &'c sqlite::Column>,
    ) {
        let fields = members.iter().zip(columns).enumerate().map(|(index, (member, column))| {
            let (cell, ty) = (format!("row[{index}]"), &column.ty);
            if column.storage != Storage::Json {
                return format!("{member} = {}", self.read(ty, &cell, Source::Cell));
            }
            format!("{member} = {cell}.IsNull ? {} : {cell}.Json({})", self.empty(ty), self.function(ty))
        });
        let fields: Vec<String> = fields.collect();
        self.methods.push(arrow(
            &format!("public static {class} Scan{class}(MasterbeltRow row)"),
            &initializer("new()", &fields),
        ));
    }

    /// What a field is when the export has left its column out.
    fn empty(&self, ty: &Type) -> String {
        let place = self.place;
        match ty {
            _ if ty.is_nullable() => "null".to_owned(),
            Type::String => "\"\"".to_owned(),
            Type::List(item) => place.array(&place.ty(item), &[]),
            Type::Map(key, value) => format!("new MasterbeltMap<{}, {}>()", place.ty(key), place.ty(value)),
            Type::Union(members) => place.wrap(ty, &members[0], &self.empty(&members[0])).text,
            Type::Product(used) => {
                let members = &place.project.names.products[used.product.index()].fields;
                let fields = members
                    .iter()
                    .zip(&used.fields)
                    .map(|(member, ty)| format!("{member} = {}", self.empty(ty)));
                initializer(&format!("new {}", place.ty(ty)), &fields.collect::<Vec<_>>())
            }
            Type::Bool
            | Type::Int(_)
            | Type::Float
            | Type::Enum(_)
            | Type::Function(_)
            | Type::Relation(_) => "default".to_owned(),
            other => unlisted_feature(other),
        }
    }

    /// An expression that reads `value` as a type.
    fn read(&mut self, ty: &Type, value: &str, source: Source) -> String {
        match ty {
            Type::Null | Type::Bool | Type::Int(_) | Type::Float | Type::String => {
                format!("{value}.{}()", upper_first(&self.place.program.type_name(ty)))
            }
            Type::List(item) => call(&format!("{value}.Items"), &[self.function(item)]),
            Type::Map(key, item) => {
                call(&format!("{value}.Entries"), &[self.function(key), self.function(item)])
            }
            _ => format!("{}({value})", self.method(ty, source)),
        }
    }

    /// A function that reads a type from JSON. C# 9 would allocate a delegate for a method at each use.
    fn function(&mut self, ty: &Type) -> String {
        format!("item => {}", self.read(ty, "item", Source::Json))
    }

    fn method(&mut self, ty: &Type, source: Source) -> String {
        if let Some(name) = self.names.get(&(ty.clone(), source)) {
            return name.clone();
        }
        let (place, value) = (self.place, self.value.clone());
        let (verb, parameter) =
            if source == Source::Json { ("Read", "MasterbeltJson") } else { ("Convert", "MasterbeltCell") };
        let name = self.scope.fresh(&format!("{verb}{}", union_name(place.program, ty)));
        self.names.insert((ty.clone(), source), name.clone());
        let body = match ty {
            Type::Enum(id) => self.variants(*id, source),
            Type::Union(_) => self.members(ty, source),
            Type::Product(used) => {
                let members = &place.project.names.products[used.product.index()].fields;
                let fields = place.program.fields(ty).iter().zip(members).zip(&used.fields).map(
                    |((field, member), ty)| {
                        let key = string_literal(&field.name);
                        let item = if ty.is_nullable() {
                            format!("{value}.Optional({key})")
                        } else {
                            format!("{value}[{key}]")
                        };
                        format!("{member} = {}", self.read(ty, &item, Source::Json))
                    },
                );
                match fields.collect::<Vec<_>>() {
                    none if none.is_empty() => {
                        format!("{value}.IsObject ? new() : throw {value}.Expected(\"an object\")")
                    }
                    fields => initializer("new()", &fields),
                }
            }
            // No cell holds a function or a relation, so such a master has no rows.
            Type::Function(_) | Type::Relation(_) => format!("throw {value}.Expected(\"no value\")"),
            other => unlisted_feature(other),
        };
        self.methods
            .push(arrow(&format!("public static {} {name}({parameter} {value})", place.ty(ty)), &body));
        name
    }

    fn variants(&mut self, id: EnumId, source: Source) -> String {
        let (declared, names) = (&self.place.program[id], &self.place.project.names.enums[id.index()]);
        let mut seen = HashSet::new();
        let variants =
            declared.variants.iter().zip(&names.fields).filter(|(variant, _)| seen.insert(variant.value));
        let mut arms: Vec<String> =
            variants.map(|(variant, name)| format!("{} => {}.{name}", variant.value, names.name)).collect();
        let (storage, value) = (fixed_width(declared.storage), self.value.clone());
        if seen.len() as u128 != 1 << storage.bits() {
            let expected = string_literal(&format!("the number of a variant of {}", declared.header.name));
            arms.push(format!("_ => throw {value}.Expected({expected})"));
        }
        switch_expression(&self.read(&Type::Int(storage), &value, source), &arms)
    }

    /// Tells a union's members apart as the export format says.
    fn members(&mut self, union: &Type, source: Source) -> String {
        let (place, value) = (self.place, self.value.clone());
        let mut wrapped = |member: &Type| place.wrap(union, member, &self.read(member, &value, source));
        if let Some(only) = union.base() {
            return format!("{value}.IsNull ? null : {}", wrapped(only));
        }
        // Any key is a string, so that comes last.
        let mut members: Vec<&Type> = union.members().iter().collect();
        members.sort_by_key(|member| (**member != Type::Null, **member == Type::String));
        let quotes_are_text = members.contains(&&Type::String);
        let arms = members.into_iter().map(|member| {
            let test = match Shape::of(member) {
                Some(Shape::Null) => return "{ IsNull: true } => null".to_owned(),
                Some(Shape::Bool) => "{ IsBool: true }".to_owned(),
                Some(Shape::Integer) if !quotes_are_text => {
                    "{ IsNumber: true } or { IsString: true }".to_owned()
                }
                Some(Shape::Integer | Shape::Float) => "{ IsNumber: true }".to_owned(),
                Some(Shape::String) => "{ IsString: true }".to_owned(),
                Some(Shape::Array) => "{ IsArray: true }".to_owned(),
                Some(Shape::Map) => "{ IsObject: true }".to_owned(),
                // What has no shape is in no cell, and its reader refuses any value.
                Some(Shape::Product) | None => {
                    let fields = place.program.fields(member).iter();
                    let keys: Vec<String> = fields.map(|field| string_literal(&field.name)).collect();
                    format!("_ when {}", call(&format!("{value}.HasExactly"), &keys))
                }
            };
            format!("{test} => {}", wrapped(member))
        });
        let mut arms: Vec<String> = arms.collect();
        arms.push(format!(
            "_ => throw {value}.Expected({})",
            string_literal(&place.program.type_name(union))
        ));
        switch_expression(&value, &arms)
    }
}
