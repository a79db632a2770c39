//! The Go name of everything that the package declares, settled before anything is printed.

mod assign;
mod files;
mod members;
mod words;

pub use words::{is_package_name, outside_helpers};

use masterbelt_sdk::analysis::Scalar;
use masterbelt_sdk::code::NameScope;
use masterbelt_sdk::ir::{Constant, DatasetUse, ModuleId, Type};
use std::collections::{BTreeMap, HashMap};

/// The lists are indexed by id. An unreachable declaration has no name.
pub struct Names {
    pub files: Vec<String>,
    pub constants: Vec<ConstantName>,
    /// Nothing where the target itself has the alias's name.
    pub aliases: Vec<Option<String>>,
    pub products: Vec<ProductNames>,
    pub enums: Vec<EnumNames>,
    pub functions: Vec<String>,
    pub masters: Vec<MasterNames>,
    pub scopes: Vec<String>,
    /// By module and position, for those that need a declaration.
    pub reexports: HashMap<(ModuleId, usize), ReexportName>,
    pub unions: BTreeMap<Type, UnionNames>,
    /// The function that reads each product and union that masters store as JSON.
    pub decoders: BTreeMap<Type, String>,
    /// The words that no parameter or local may be.
    pub keywords: NameScope,
    /// Those, and everything that the package declares.
    pub scope: NameScope,
}

#[derive(Default, Clone)]
pub struct ConstantName {
    pub name: String,
    pub form: ConstantForm,
}

/// What a constant becomes in Go.
#[derive(Default, Clone)]
pub enum ConstantForm {
    Const(Scalar),
    #[default]
    Var,
    /// A function, or a method of the owner's relation.
    Function,
}

/// Whether a constant that is a function takes `ctx`.
pub fn constant_takes_context(constant: &Constant) -> bool {
    constant.effects.cancellable || constant.dataset == DatasetUse::Reads
}

#[derive(Default, Clone)]
pub struct ProductNames {
    pub name: String,
    pub fields: Vec<FieldNames>,
    /// Only with a `readonly` field.
    pub constructor: Option<String>,
}

#[derive(Clone)]
pub struct FieldNames {
    /// The struct's field, which is unexported when `readonly`.
    pub stored: String,
    /// The exported field or getter, and the handle.
    pub public: String,
}

#[derive(Default, Clone)]
pub struct EnumNames {
    pub name: String,
    pub variants: Vec<String>,
}

#[derive(Default, Clone)]
pub struct MasterNames {
    /// The relation of all rows.
    pub variable: String,
    pub own: RelationNames,
    pub projections: Vec<RelationNames>,
    pub joins: Vec<RelationNames>,
    /// The field of `MasterData`.
    pub slot: String,
    /// The struct of a composite key.
    pub key: String,
    /// The function that opens the SQL table.
    pub open: String,
}

/// The names around a master, a projection or a join.
#[derive(Default, Clone)]
pub struct RelationNames {
    pub record: String,
    pub relation: String,
    pub fields: String,
    /// The unexported type of `fields`, and the function that makes one.
    pub handles: String,
    pub new_handles: String,
    /// The method of the master's relation that leads to a projection or a join.
    pub method: String,
}

pub struct ReexportName {
    pub name: String,
    /// For a master, the names that go with it.
    pub master: Option<RelationNames>,
}

pub struct UnionNames {
    pub name: String,
    /// For each member. That of `null` is `nil`, as a type switch spells it.
    pub wrappers: Vec<String>,
}

impl Names {
    pub fn union(&self, union: &Type) -> &UnionNames {
        &self.unions[union]
    }

    pub fn type_parameter(&self, name: &str) -> String {
        let mut name = outside_helpers(name);
        while self.scope.is_taken(&name) {
            name = words::escape(&name);
        }
        name
    }
}
