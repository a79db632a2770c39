//! The C# name of every declaration. Tables are indexed by id, and are empty for what is not emitted.

mod assign;
mod files;
mod members;
pub mod words;

use crate::settings::Settings;
use masterbelt_sdk::analysis::union_name;
use masterbelt_sdk::code::NameScope;
use masterbelt_sdk::ir::{Field, Program, Type};
use members::grant;
use std::collections::HashSet;

pub struct Names {
    pub files: Vec<String>,
    /// The types of the namespace.
    pub types: HashSet<String>,
    /// All that can hide a type of the library: those, aliases, and the segments of the namespace.
    pub hiding: HashSet<String>,
    /// The members of the shared class.
    pub shared: HashSet<String>,
    /// The class of the built-in methods. Empty when the program calls none.
    pub library: String,
    /// What a local must avoid, outside the shared class and inside it.
    pub scope: NameScope,
    pub shared_scope: NameScope,
    pub constants: Vec<String>,
    pub functions: Vec<String>,
    pub scopes: Vec<String>,
    pub aliases: Vec<TypeNames>,
    pub enums: Vec<TypeNames>,
    pub products: Vec<TypeNames>,
    pub masters: Vec<MasterNames>,
    /// For each module, its re-exports that need a member: the index among them, and the name.
    pub reexports: Vec<Vec<(usize, String)>>,
    /// In order of name.
    pub unions: Vec<Type>,
}

#[derive(Clone, Default)]
pub struct TypeNames {
    pub name: String,
    pub parameters: Vec<String>,
    /// A product's fields, or an enum's variants.
    pub fields: Vec<String>,
    pub members: HashSet<String>,
}

#[derive(Clone, Default)]
pub struct MasterNames {
    /// The field of the shared class that queries start from.
    pub entry: String,
    pub own: RelationNames,
    pub projections: Vec<RelationNames>,
    pub joins: Vec<RelationNames>,
    /// Those of the relation class.
    pub members: HashSet<String>,
}

/// The classes of a master, a projection or a join.
#[derive(Clone, Default)]
pub struct RelationNames {
    pub stem: String,
    /// The class of its rows.
    pub record: String,
    /// What leads here from the master's relation.
    pub method: String,
}

impl RelationNames {
    pub fn relation(&self) -> String {
        format!("{}Relation", self.stem)
    }

    /// The class of its handles. `side` is empty, `Left` or `Right`.
    pub fn fields(&self, side: &str) -> String {
        format!("{}{side}Fields", self.stem)
    }
}

impl MasterNames {
    /// The method of `MasterData` that returns the master's executor.
    pub fn executor(&self) -> String {
        format!("Get{}Executor", self.own.stem)
    }
}

/// The class, nested in a union's, that holds one of its members.
pub fn wrapper_name(program: &Program, member: &Type) -> String {
    union_name(program, member) + "_"
}

/// The members for some fields of a record, in a class of handles or a projection's record.
pub fn field_members<'a>(
    settings: &Settings,
    fields: impl Iterator<Item = &'a Field>,
    reserved: &[&str],
) -> Vec<String> {
    let wishes: Vec<String> = fields.map(|field| settings.field_case(&field.name)).collect();
    grant(wishes.iter().map(String::as_str), reserved)
}
