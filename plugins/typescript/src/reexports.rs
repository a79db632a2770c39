//! A module's `export … from` statements.

use crate::file::bindings;
use crate::item::Item;
use crate::names::{self, Names, Space, words};
use crate::syntax::{comments, string_literal};
use masterbelt_sdk::code::upper_first;
use masterbelt_sdk::ir::{Module, ModuleId, Program};
use std::collections::{BTreeMap, BTreeSet};

/// The names that pass on from one module: each as declared, as exported here, and its space.
type Passed = BTreeSet<(String, String, Space)>;

/// `specifier` gives the path from this module to another.
pub fn print(
    program: &Program,
    names: &mut Names,
    module: &Module,
    specifier: impl Fn(ModuleId) -> String,
) -> String {
    let mut origins: BTreeMap<String, (Vec<&[String]>, Passed)> = BTreeMap::new();
    for reexport in &module.reexports {
        let item = Item::from(reexport.symbol);
        let (docs, passed) = origins.entry(specifier(item.header(program).module)).or_default();
        if !docs.contains(&&reexport.docs[..]) {
            docs.push(&reexport.docs);
        }
        for name in generated_names(program, names, item, &reexport.name) {
            if passed.insert(name.clone()) {
                let claims = &mut names.modules[module.id.index()];
                claims.claim(program, &name.1, name.2, &reexport.name, reexport.span);
            }
        }
    }
    let statements = origins.iter().map(|(specifier, (docs, passed))| {
        // One binding passes on both a type and a value of its name.
        let mut merged = BTreeMap::new();
        for (name, alias, space) in passed {
            *merged.entry((name.as_str(), alias.as_str())).or_insert(true) &= *space == Space::Type;
        }
        let names = bindings(merged.iter().map(|(&(name, alias), &is_type)| (name, alias, is_type)));
        format!("{}export {names} from {};\n", comments(&docs.concat()), string_literal(specifier))
    });
    statements.collect()
}

/// A product brings its methods along, and a master all that is named after it, nested masters included.
fn generated_names(
    program: &Program,
    names: &Names,
    item: Item,
    alias: &str,
) -> Vec<(String, String, Space)> {
    let own = match item {
        Item::Master(_) => names.entry_point(alias),
        Item::Constant(_) | Item::Function(_) => names.keywords.escaped(alias),
        _ => words::type_name(&names.keywords, alias),
    };
    let mut all = vec![(names.of(item).to_owned(), own.clone(), item.space())];
    match item {
        Item::Product(id) => {
            for method in program[id].methods.iter().filter(|it| Item::Function(**it).is_public(program)) {
                let alias = own.clone() + &names::method_suffix(&program[method]);
                all.push((names.of(Item::Function(*method)).to_owned(), alias, Space::Value));
            }
        }
        Item::Master(id) => {
            let (master, prefix) = (&program[id], upper_first(alias));
            all.extend(generated_names(
                program,
                names,
                Item::Product(master.record),
                &format!("{prefix}Record"),
            ));
            for (suffix, space, _) in names::master_suffixes(master) {
                all.push((names::prefix(master) + &suffix, prefix.clone() + &suffix, space));
            }
            for nested in program.masters.iter().filter(|it| it.parent == Some(id)) {
                let rest = nested.header.name.get(master.header.name.len()..).unwrap_or_default();
                all.extend(generated_names(
                    program,
                    names,
                    Item::Master(nested.id),
                    &format!("{alias}{rest}"),
                ));
            }
        }
        _ => {}
    }
    all
}
