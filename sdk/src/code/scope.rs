//! Hands out names that are free to use.

use crate::ir::{Local, LocalId};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// The names in use at some place in the generated code.
///
/// Make one with the language's keywords, [`reserve`](Self::reserve) the generator's own names and the
/// file's declarations, and take a [`child`](Self::child) for each function.
#[derive(Debug, Clone)]
pub struct NameScope {
    keywords: Rc<HashSet<&'static str>>,
    escape: fn(&str) -> String,
    outer: Vec<Rc<Layer>>,
    own: Rc<Layer>,
}

#[derive(Debug, Clone, Default)]
struct Layer {
    taken: HashSet<String>,
    locals: HashMap<LocalId, String>,
    /// The last suffix that each name got, so that the search for the next need not start over.
    suffixes: HashMap<String, usize>,
}

impl NameScope {
    /// `escape` turns a keyword into a name: `|word| format!("{word}_")`, say.
    pub fn new(keywords: &[&'static str], escape: fn(&str) -> String) -> Self {
        Self {
            keywords: Rc::new(keywords.iter().copied().collect()),
            escape,
            outer: Vec::new(),
            own: Rc::default(),
        }
    }

    /// A scope that sees this one's names and locals, and whose own stay unknown here. It copies none.
    pub fn child(&self) -> Self {
        let mut child = Self { own: Rc::default(), ..self.clone() };
        child.outer.push(self.own.clone());
        child
    }

    /// The name itself, unless it is a keyword. For names that must not be numbered, such as public ones.
    pub fn escaped(&self, name: &str) -> String {
        if self.keywords.contains(name) { (self.escape)(name) } else { name.to_owned() }
    }

    /// Keeps a name from being handed out.
    pub fn reserve(&mut self, name: impl Into<String>) {
        Rc::make_mut(&mut self.own).taken.insert(name.into());
    }

    /// Whether a name is a keyword, reserved or handed out.
    pub fn is_taken(&self, name: &str) -> bool {
        self.keywords.contains(name) || self.layers().any(|layer| layer.taken.contains(name))
    }

    /// Takes the wanted name, escaped if it is a keyword, or else the first free of `name2`, `name3`, ….
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut name = self.escaped(wanted);
        if self.is_taken(&name) {
            let separator = if wanted.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
            let mut suffix = self.layers().find_map(|layer| layer.suffixes.get(wanted).copied()).unwrap_or(1);
            while self.is_taken(&name) {
                suffix += 1;
                name = format!("{wanted}{separator}{suffix}");
            }
            Rc::make_mut(&mut self.own).suffixes.insert(wanted.to_owned(), suffix);
        }
        self.reserve(name.clone());
        name
    }

    /// A local's name: a [`fresh`](Self::fresh) one the first time, and the same ever after.
    pub fn local(&mut self, local: &Local) -> String {
        if let Some(name) = self.name_of(local.id) {
            return name.to_owned();
        }
        let name = self.fresh(&local.name);
        self.bind(local.id, name.clone());
        name
    }

    /// The name that a local already has.
    pub fn name_of(&self, local: LocalId) -> Option<&str> {
        self.layers().find_map(|layer| layer.locals.get(&local)).map(String::as_str)
    }

    /// Has a local go by the given text from here on: `this` for a receiver, say.
    pub fn bind(&mut self, local: LocalId, text: impl Into<String>) {
        Rc::make_mut(&mut self.own).locals.insert(local, text.into());
    }

    fn layers(&self) -> impl Iterator<Item = &Rc<Layer>> {
        std::iter::once(&self.own).chain(self.outer.iter().rev())
    }
}
