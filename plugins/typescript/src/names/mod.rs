//! Gives every declaration its TypeScript name, and reports those that collide.

pub mod files;
pub mod words;

use crate::codes;
use crate::item::Item;
use masterbelt_sdk::code::{NameClaims, NameScope, lower_first, upper_first};
use masterbelt_sdk::ir::*;
use std::collections::{HashMap, HashSet};

/// TypeScript keeps the names of types and of values apart. A class or an enum is in both.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Space {
    Type,
    Value,
    Both,
}

/// The names that one module or class declares or passes on.
#[derive(Default)]
pub struct Namespace {
    types: NameClaims,
    values: NameClaims,
    /// Without those that are only passed on, which the module's own code does not see.
    pub declared: HashSet<String>,
}

impl Namespace {
    fn declare(&mut self, program: &Program, name: &str, space: Space, source: &str, span: Span) {
        self.declared.insert(name.to_owned());
        self.claim(program, name, space, source, span);
    }

    pub fn claim(&mut self, program: &Program, name: &str, space: Space, source: &str, span: Span) {
        let spaces = [(&mut self.types, Space::Value), (&mut self.values, Space::Type)];
        let claims = spaces.into_iter().filter(|(_, other)| *other != space);
        let collisions: Vec<_> =
            claims.filter_map(|(claims, _)| claims.claim(name, source, span)?.first).collect();
        if let Some(first) = collisions.first() {
            codes::name_collision(source, name, &first.source_name, program.place(first.span))
                .at(span)
                .report();
        }
    }
}

pub struct Names {
    pub keywords: NameScope,
    pub modules: Vec<Namespace>,
    classes: Vec<Namespace>,
    items: HashMap<Item, String>,
    types: HashSet<String>,
}

impl Names {
    pub fn new(program: &Program) -> Self {
        let classes = program.masters.iter().map(|master| {
            let mut class = Namespace::default();
            let selects = master.projections.iter().map(|it| (select_method(it), &it.name, it.span));
            let joins = master.references.iter().map(|it| (join_method(it), &it.name, it.span));
            selects
                .chain(joins)
                .for_each(|(name, source, span)| class.claim(program, &name, Space::Value, source, span));
            class
        });
        Self {
            keywords: words::scope(),
            modules: program.modules.iter().map(|_| Namespace::default()).collect(),
            classes: classes.collect(),
            items: HashMap::new(),
            types: HashSet::new(),
        }
    }

    /// Public names are promised, so assign them first. A private one makes way.
    pub fn assign(&mut self, program: &Program, item: Item) {
        let (header, mut name) = (item.header(program), self.wanted(program, item));
        let owner = match item.class(program) {
            Some(master) => &mut self.classes[master.index()],
            None => &mut self.modules[header.module.index()],
        };
        while !item.is_public(program) && (owner.types.contains(&name) || owner.values.contains(&name)) {
            name.push('_');
        }
        owner.declare(program, &name, item.space(), &header.name, header.span);
        if let Item::Master(id) = item {
            for (suffix, space, span) in master_suffixes(&program[id]) {
                owner.declare(program, &(prefix(&program[id]) + &suffix), space, &header.name, span);
            }
        }
        if item.space() != Space::Value {
            self.types.insert(name.clone());
        }
        self.items.insert(item, name);
    }

    fn wanted(&self, program: &Program, item: Item) -> String {
        let name = &item.header(program).name;
        match item {
            Item::Scope(_) if item.is_public(program) => words::relation_member(&lower_first(name)),
            _ if item.class(program).is_some() => words::relation_member(name),
            Item::Scope(id) => lower_first(&program[program[id].master].header.name) + &upper_first(name),
            Item::Master(_) => self.entry_point(name),
            Item::Product(id) if program[id].record_of.is_some() => upper_first(name),
            Item::Alias(_) | Item::Product(_) | Item::Enum(_) => words::type_name(&self.keywords, name),
            Item::Function(id) if let Some((product, _)) = program[id].receiver() => {
                self.wanted(program, Item::Product(product)) + &method_suffix(&program[id])
            }
            Item::Function(_) | Item::Constant(_) => self.keywords.escaped(name),
        }
    }

    pub fn of(&self, item: Item) -> &str {
        &self.items[&item]
    }

    /// The constant that holds a master's relation.
    pub fn entry_point(&self, master: &str) -> String {
        self.keywords.escaped(&lower_first(master))
    }

    /// A type parameter must hide no other type.
    pub fn type_parameter(&self, name: &str) -> String {
        let mut name = words::type_name(&self.keywords, name);
        while self.types.contains(&name) || words::GLOBALS.contains(&name.as_str()) || name == "MasterData" {
            name.push('_');
        }
        name
    }
}

/// What follows the product's name in that of a method's function.
pub fn method_suffix(method: &Function) -> String {
    match method.owner {
        FunctionOwner::Product { overload: overload @ 1.., .. } => {
            format!("_{}{overload}", method.header.name)
        }
        _ => format!("_{}", method.header.name),
    }
}

/// What the names of a master's types and classes start with.
pub fn prefix(master: &Master) -> String {
    upper_first(&master.header.name)
}

pub fn select_method(projection: &Projection) -> String {
    format!("select{}", upper_first(&projection.name))
}

pub fn join_method(reference: &Reference) -> String {
    format!("join{}", upper_first(&reference.name))
}

pub fn join_infix(reference: &Reference) -> String {
    upper_first(&join_method(reference))
}

/// What follows the [`prefix`] in each of a master's names but its record's.
pub fn master_suffixes(master: &Master) -> Vec<(String, Space, Span)> {
    let mut suffixes = Vec::new();
    let mut add = |infix: &str, record: Option<&str>, classes: &[&str], span| {
        suffixes.extend(record.map(|record| (format!("{infix}{record}"), Space::Type, span)));
        suffixes.extend(classes.iter().map(|class| (format!("{infix}{class}"), Space::Both, span)));
    };
    add("", None, &["Fields", "Relation"], master.header.span);
    for projection in &master.projections {
        add(&upper_first(&projection.name), Some("Record"), &["Fields", "Relation"], projection.span);
    }
    for reference in &master.references {
        let classes = ["LeftFields", "RightFields", "Fields", "Relation"];
        add(&join_infix(reference), Some("Pair"), &classes, reference.span);
    }
    suffixes
}
