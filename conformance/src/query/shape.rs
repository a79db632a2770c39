//! The fields that rows have at each point of a chain.

use super::{Field, Side};
use crate::schema::{describe_type, module_of};
use masterbelt_ir::{MasterId, Program, Projection, Reference, Type};

pub struct Shape {
    pub master: MasterId,
    /// Whether the rows are still the master's records, which have a key, scopes, projections and joins.
    pub is_source: bool,
    /// Those that have a handle.
    pub fields: Vec<Field>,
}

impl Shape {
    pub fn source(program: &Program, master: MasterId) -> Self {
        let header = &program.masters[master].header;
        let fields = program.record_fields(master).iter().filter_map(|field| {
            let base = program.nullable_base(field.ty).unwrap_or(field.ty);
            let is_scalar = matches!(
                program.types[base],
                Type::Bool | Type::Int(_) | Type::Float | Type::String | Type::Enum(_)
            );
            is_scalar.then(|| Field {
                name: field.name.clone(),
                description: describe_type(program, field.ty),
                readonly: field.readonly,
                side: None,
                relation: header.name.clone(),
                module: module_of(program, header).to_owned(),
                base,
                nullable: base != field.ty,
                owner: master,
            })
        });
        Self { master, is_source: true, fields: fields.collect() }
    }

    pub fn projected(&self, program: &Program, projection: &Projection) -> Self {
        let record = program.record_fields(self.master);
        let fields = projection.fields.iter().filter_map(|&index| self.field(&record[index as usize].name));
        // A projection copies a field's type, but not its modifier.
        let fields = fields.map(|field| Field { readonly: false, ..field.clone() });
        self.derived(program, &upper_first(&projection.name), fields)
    }

    pub fn joined(&self, program: &Program, reference: &Reference) -> Self {
        let left = self.fields.iter().map(|field| Field { side: Some(Side::Left), ..field.clone() });
        let right = Self::source(program, reference.target).fields;
        let right = right.into_iter().map(|field| Field { side: Some(Side::Right), ..field });
        self.derived(program, &format!("Join{}", upper_first(&reference.name)), left.chain(right))
    }

    /// Finds a field by its spelling in a query.
    pub fn field(&self, spelling: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.to_string() == spelling)
    }

    pub fn is_joined(&self) -> bool {
        self.fields.iter().any(|field| field.side.is_some())
    }

    fn derived(&self, program: &Program, suffix: &str, fields: impl Iterator<Item = Field>) -> Self {
        let header = &program.masters[self.master].header;
        let fields = fields.map(|field| Field {
            relation: format!("{}{suffix}", header.name),
            module: module_of(program, header).to_owned(),
            ..field
        });
        Self { master: self.master, is_source: false, fields: fields.collect() }
    }
}

/// As a query spells it.
impl std::fmt::Display for Field {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.side {
            None => write!(out, "{}", self.name),
            Some(Side::Left) => write!(out, "left.{}", self.name),
            Some(Side::Right) => write!(out, "right.{}", self.name),
        }
    }
}

fn upper_first(name: &str) -> String {
    let mut characters = name.chars();
    characters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(characters).collect()
}
