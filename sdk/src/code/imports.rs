//! Gathers what a file imports while its body is written.

use super::NameScope;
use std::collections::BTreeMap;

/// The imports of one file. Write the body first, naming each foreign thing through [`add`](Self::add), and
/// then the import block, which so has nothing unused and no name twice.
#[derive(Debug, Clone)]
pub struct Imports {
    names: NameScope,
    aliases: BTreeMap<String, BTreeMap<String, String>>,
}

impl Imports {
    /// An alias avoids the names that the scope has taken by now, such as the file's own declarations.
    pub fn new(file_scope: &NameScope) -> Self {
        Self { names: file_scope.child(), aliases: BTreeMap::new() }
    }

    /// Imports a name from a module or a package, and returns what the file calls it. Where whole packages
    /// are imported, the name is the package's default one.
    pub fn add(&mut self, origin: &str, name: &str) -> String {
        if let Some(alias) = self.aliases.get(origin).and_then(|aliases| aliases.get(name)) {
            return alias.clone();
        }
        let alias = self.names.fresh(name);
        self.aliases.entry(origin.to_owned()).or_default().insert(name.to_owned(), alias.clone());
        alias
    }

    /// Each origin with its names and their aliases, all in lexicographic order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Vec<(&str, &str)>)> {
        self.aliases.iter().map(|(origin, aliases)| {
            (origin.as_str(), aliases.iter().map(|(name, alias)| (name.as_str(), alias.as_str())).collect())
        })
    }
}
