//! One generated file, and how its text names what is declared elsewhere.

use crate::item::Item;
use crate::names::{self, Space, files, words};
use crate::project::Project;
use crate::runtime;
use crate::syntax::{object, string_literal, writer};
use masterbelt_sdk::code::{Imports, NameScope, built_in_helper};
use masterbelt_sdk::ir::{Master, Program};
use masterbelt_sdk::{File, emit};
use std::cell::RefCell;
use std::collections::HashSet;

pub struct SourceFile {
    /// The path, without an ending.
    pub stem: String,
    declared: HashSet<String>,
    imports: RefCell<Imports>,
    /// The imports that must be there at run time.
    imported_values: RefCell<HashSet<String>>,
    /// The values that the text has named lately, which a local must not hide.
    mentions: RefCell<HashSet<String>>,
}

impl SourceFile {
    pub fn new(stem: String, keywords: &NameScope, declared: HashSet<String>) -> Self {
        let mut scope = keywords.child();
        declared.iter().map(String::as_str).chain(words::GLOBALS).for_each(|name| scope.reserve(name));
        let (imported_values, mentions) = Default::default();
        Self { stem, declared, imports: Imports::new(&scope).into(), imported_values, mentions }
    }
}

/// The file that some text is printed for.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub project: &'a Project<'a>,
    pub program: &'a Program,
    pub file: usize,
}

impl<'a> Place<'a> {
    fn source(self) -> &'a SourceFile {
        &self.project.sources[self.file]
    }

    pub fn take_mentions(self) -> HashSet<String> {
        self.source().mentions.take()
    }

    /// What this file calls a name of the file with that stem.
    fn name_from(self, stem: &str, name: &str, space: Space) -> String {
        let source = self.source();
        let name = match stem == source.stem {
            true => name.to_owned(),
            false => source.imports.borrow_mut().add(&self.specifier(stem), name),
        };
        if space != Space::Type {
            source.imported_values.borrow_mut().insert(name.clone());
            source.mentions.borrow_mut().insert(name.clone());
        }
        name
    }

    fn specifier(self, stem: &str) -> String {
        files::specifier(&self.source().stem, stem) + self.project.settings.import_extension
    }

    pub fn item(self, item: Item, space: Space) -> String {
        let module = item.header(self.program).module.index();
        self.project.need(item, module != self.file);
        self.name_from(&self.project.sources[module].stem, self.project.names.of(item), space)
    }

    /// One of the types and classes that are named after a master.
    pub fn of_master(self, master: &Master, suffix: &str, space: Space) -> String {
        let stem = &self.project.sources[master.header.module.index()].stem;
        self.name_from(stem, &(names::prefix(master) + suffix), space)
    }

    pub fn query(self, name: &str, space: Space) -> String {
        self.name_from(runtime::QUERY, name, space)
    }

    /// A helper, by what follows `masterbelt` in its name.
    pub fn helper(self, name: &str) -> String {
        self.project.uses_helpers.set(true);
        self.name_from(runtime::HELPERS, &format!("masterbelt{name}"), Space::Value)
    }

    pub fn built_in(self, name: &str) -> String {
        self.name_from(runtime::LIBRARY, &format!("masterbelt{}", built_in_helper(name)), Space::Value)
    }

    /// Only ever a type, so that the modules and the dataset's file need not load each other.
    pub fn dataset_type(self) -> String {
        self.name_from(runtime::DATASET, "MasterData", Space::Type)
    }

    /// One of [`words::GLOBALS`].
    pub fn global(self, name: &str) -> String {
        self.source().mentions.borrow_mut().insert(name.to_owned());
        if self.source().declared.contains(name) { format!("globalThis.{name}") } else { name.to_owned() }
    }

    pub fn finish(self, sections: &[&str]) -> File {
        let (source, mut out) = (self.source(), writer());
        out.text(runtime::HEADER);
        out.blank();
        let values = source.imported_values.borrow();
        for (origin, names) in source.imports.borrow().iter() {
            let names = names.into_iter().map(|(name, alias)| (name, alias, !values.contains(alias)));
            emit!(out, "import {} from {};", bindings(names), string_literal(origin));
        }
        if self.file == self.program.modules.len() {
            emit!(out, "import * as decode from {};", string_literal(&self.specifier(runtime::DECODE)));
        }
        for section in sections.iter().filter(|section| !section.is_empty()) {
            out.blank();
            out.text(section);
        }
        if sections.iter().all(|section| section.is_empty()) {
            out.line("export {};");
        }
        File::new(format!("{}.ts", source.stem), out.finish())
    }
}

/// The braces of an import or a re-export, from each name, its new name, and whether it is only a type.
pub fn bindings<'n>(names: impl Iterator<Item = (&'n str, &'n str, bool)> + Clone) -> String {
    let only_types = names.clone().all(|(.., is_type)| is_type);
    let names = names.map(|(name, alias, is_type)| {
        let mark = if is_type && !only_types { "type " } else { "" };
        if name == alias { format!("{mark}{name}") } else { format!("{mark}{name} as {alias}") }
    });
    format!("{}{}", if only_types { "type " } else { "" }, object(&names.collect::<Vec<_>>()))
}
