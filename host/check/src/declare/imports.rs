//! Brings in the names of other modules, and passes them on.

use crate::checker::Checker;
use crate::codes;
use crate::model::{Binding, Head, Meaning, Space, Text};
use masterbelt_syntax::ast::{self, HasDocs, HasName, HasVisibility};

const SPACES: [Space; 2] = [Space::Values, Space::Types];

impl Checker<'_> {
    pub(super) fn import_names(&mut self, node: &ast::UseDeclaration, from: Option<usize>) {
        let (public, docs) = (node.is_public(), node.docs());
        for import in node.imports() {
            let Some(foreign) = import.name() else { continue };
            let alias = import.alias();
            let head = self.head(alias.as_ref().unwrap_or(&foreign), &import, public, docs.clone());
            let found = from.map_or([None; 2], |from| self.find_export(from, &foreign));
            let absent = if found.iter().any(Option::is_some) { Meaning::Vacant } else { Meaning::Unknown };
            for (space, found) in SPACES.into_iter().zip(found) {
                let meaning = found.map_or(absent, |binding| binding.meaning);
                let definition = found.filter(|_| alias.is_none()).map_or(head.at, |found| found.definition);
                if !self.bind(space, head.name.clone(), Binding { meaning, public, at: head.at, definition })
                {
                    continue;
                }
                let namespace = &mut self.model.namespaces[self.frame.module];
                if let Meaning::Item(item) = meaning {
                    namespace.renames.extend(alias.is_some().then(|| (head.clone(), item)));
                    namespace.reexports.extend(public.then(|| (head.clone(), item)));
                }
            }
        }
    }

    /// The public bindings of a name in each space.
    fn find_export(&mut self, from: usize, name: &ast::Name) -> [Option<Binding>; 2] {
        let namespace = &self.model.namespaces[from];
        let bindings = namespace.spaces.each_ref().map(|names| names.get(name.text()).copied());
        let exported =
            bindings.map(|found| found.filter(|found| found.public && found.meaning != Meaning::Vacant));
        let path = self.modules[from].source.path();
        if bindings.iter().all(Option::is_none) && !namespace.is_open {
            self.report_unknown(codes::import_unknown(name, path), name, from, |checker| {
                let names = SPACES.into_iter().flat_map(|space| checker.names_in(from, space));
                names.filter(|(_, binding)| binding.public).map(|(name, _)| name.clone()).collect()
            });
        } else if let ([None, None], Some(private)) = (exported, bindings.into_iter().flatten().next()) {
            self.report_repeat(codes::import_private(name, path), self.place(name.range()), private.at);
        }
        exported.iter().flatten().for_each(|binding| self.record_reference(name, binding.definition));
        exported
    }

    pub(super) fn import_all(&mut self, node: &ast::UseDeclaration, from: Option<usize>) {
        let here = self.frame.module;
        self.model.namespaces[here].is_open |= from.is_none_or(|from| self.model.namespaces[from].is_open);
        let Some(from) = from else { return };
        let (public, docs, at) = (node.is_public(), node.docs(), self.at(node));
        for space in SPACES {
            let exported = self.names_in(from, space).filter(|(_, binding)| binding.public);
            let exported: Vec<(Text, Binding)> =
                exported.map(|(name, binding)| (name.clone(), *binding)).collect();
            for (name, binding) in exported {
                let is_newly_public = match self.model.namespaces[here].spaces[space as usize].get_mut(&name)
                {
                    // Two routes to one declaration do not collide.
                    Some(known) if known.meaning == binding.meaning => {
                        public && !std::mem::replace(&mut known.public, true)
                    }
                    _ => self.bind(space, name.clone(), Binding { public, at, ..binding }) && public,
                };
                if let (true, Meaning::Item(item)) = (is_newly_public, binding.meaning) {
                    let head = Head { name, public, docs: docs.clone(), at, whole: at };
                    self.model.namespaces[here].reexports.push((head, item));
                }
            }
        }
    }
}
