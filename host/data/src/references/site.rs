//! Finds the places in a record's type where a ref stands, and the refs that a row has at each.

use super::written::{Turn, Written};
use crate::keys::KeyColumns;
use crate::{Column, Values, extent};
use masterbelt_ir::{MasterId, ProductType, Program, Reference, Type, TypeId};

/// One ref field, with the way to it from the record.
pub(crate) struct Site<'a> {
    pub program: &'a Program,
    /// They lead to the product that has the field. A field of the record needs none.
    pub(super) steps: Vec<Step<'a>>,
    /// That product's type.
    pub(super) owner: &'a ProductType,
    pub reference: &'a Reference,
}

/// From a value to some of its parts.
#[derive(Clone, Copy)]
pub(super) enum Step<'a> {
    /// A product's field, by position and by name.
    Field(u32, &'a str),
    /// Each item of a list.
    Items,
    /// Each value of a map whose keys have this type.
    MapValues(TypeId),
    /// The value of a union, if it is the member with this tag.
    Member(u32),
}

impl<'a> Site<'a> {
    /// Every site of a master, in the order of the fields.
    pub fn all(program: &'a Program, master: MasterId) -> Vec<Self> {
        let mut search = Search { program, steps: Vec::new(), sites: Vec::new() };
        search.within(program.masters[master].record_type);
        search.sites
    }

    /// Whether the ref is a field of the record itself.
    pub fn is_in_record(&self) -> bool {
        self.steps.is_empty()
    }

    /// Whether some of its fields could be null while others are not.
    pub fn can_be_incomplete(&self) -> bool {
        self.reference.nullable && self.reference.fields.len() > 1
    }

    /// The path of fields from the record to one of the ref's own, as far as products alone lead there.
    pub fn fields_to(&self, field: u32) -> Vec<u32> {
        let mut path = Vec::new();
        for step in &self.steps {
            let Step::Field(position, _) = step else { return path };
            path.push(*position);
        }
        path.push(field);
        path
    }

    /// Such as `extra[].item`.
    pub fn path(&self) -> String {
        self.spell(&self.reference.name, std::iter::empty())
    }

    /// The path to a field of the ref's product, with a subscript for each list and map on the way.
    pub(super) fn spell(&self, name: &str, mut subscripts: impl Iterator<Item = String>) -> String {
        let mut path = String::new();
        for step in &self.steps {
            match step {
                Step::Field(_, name) => path.extend([".", name]),
                Step::Items | Step::MapValues(_) => {
                    path.extend(["[", &subscripts.next().unwrap_or_default(), "]"]);
                }
                Step::Member(_) => {}
            }
        }
        path.extend([".", name]);
        path.split_off(1)
    }

    /// Shows each ref that one row has here. `record` is the table's columns.
    #[inline]
    pub fn visit(&self, record: &[Column], row: usize, look: &mut impl FnMut(Written<'_>)) {
        self.in_product(&self.steps, record, row, &mut Vec::new(), look);
    }

    #[inline]
    fn in_product<'t>(
        &self,
        steps: &[Step<'_>],
        columns: &'t [Column],
        position: usize,
        turns: &mut Vec<Turn<'t>>,
        look: &mut impl FnMut(Written<'_>),
    ) {
        if let [Step::Field(field, _), rest @ ..] = steps {
            self.in_value(rest, &columns[*field as usize], position, turns, look);
        } else {
            let key = KeyColumns { columns, fields: &self.reference.fields };
            look(Written { site: self, key, position, turns });
        }
    }

    fn in_value<'t>(
        &self,
        steps: &[Step<'_>],
        column: &'t Column,
        position: usize,
        turns: &mut Vec<Turn<'t>>,
        look: &mut impl FnMut(Written<'_>),
    ) {
        match (steps, &column.values) {
            // What stands in for null is only a filler.
            _ if column.is_null(position) => {}
            (_, Values::Products(columns)) => self.in_product(steps, columns, position, turns, look),
            ([Step::Items, rest @ ..], Values::Lists { items, ends }) => {
                for (index, item) in extent(ends, position).enumerate() {
                    turns.push(Turn::Item(index));
                    self.in_value(rest, items, item, turns, look);
                    turns.pop();
                }
            }
            ([Step::MapValues(ty), rest @ ..], Values::Maps { keys, values, ends }) => {
                for entry in extent(ends, position) {
                    turns.push(Turn::Key(*ty, keys.comparable(entry)));
                    self.in_value(rest, values, entry, turns, look);
                    turns.pop();
                }
            }
            ([Step::Member(tag), rest @ ..], Values::Unions { members, tags, offsets })
                if tags[position] == *tag =>
            {
                self.in_value(rest, &members[*tag as usize], offsets[position], turns, look);
            }
            _ => {}
        }
    }
}

/// Goes through a type, and gathers its sites.
struct Search<'a> {
    program: &'a Program,
    /// The way to the type that is being searched.
    steps: Vec<Step<'a>>,
    sites: Vec<Site<'a>>,
}

impl<'a> Search<'a> {
    fn within(&mut self, ty: TypeId) {
        let program = self.program;
        // A column holds `T | null` as it holds `T`.
        match &program.types[program.nullable_base(ty).unwrap_or(ty)] {
            Type::Product(product) => self.within_product(product),
            Type::List(item) => self.beyond(Step::Items, *item),
            Type::Map { key, value } => self.beyond(Step::MapValues(*key), *value),
            Type::Union(members) => {
                let stored = members.iter().filter(|&&member| program.types[member] != Type::Null);
                for (tag, &member) in (0..).zip(stored) {
                    self.beyond(Step::Member(tag), member);
                }
            }
            _ => {}
        }
    }

    fn within_product(&mut self, owner: &'a ProductType) {
        let program = self.program;
        let product = &program.products[owner.product];
        let mut references = product.references.iter().peekable();
        for (position, (field, &ty)) in (0..).zip(product.fields.iter().zip(&owner.fields)) {
            match references.next_if(|reference| reference.fields.first() == Some(&position)) {
                Some(reference) => {
                    self.sites.push(Site { program, steps: self.steps.clone(), owner, reference })
                }
                None => self.beyond(Step::Field(position, &field.name), ty),
            }
        }
    }

    fn beyond(&mut self, step: Step<'a>, ty: TypeId) {
        self.steps.push(step);
        self.within(ty);
        self.steps.pop();
    }
}
