//! Prints the public declarations and then whatever their text names, so that nothing is left unused.

use crate::file::{Place, SourceFile};
use crate::item::Item;
use crate::names::{Names, files};
use crate::settings::Settings;
use crate::syntax::{braced, comments, writer};
use crate::{codes, declarations, masters, reexports, runtime};
use masterbelt_sdk::analysis::{calls_built_ins, constants_in_dependency_order};
use masterbelt_sdk::ir::{Master, ModuleId, Program, Span, Type};
use masterbelt_sdk::{Diagnostic, File};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap, HashSet};

/// Which declarations the text so far calls for.
#[derive(Default)]
struct Demand {
    pending: Vec<Item>,
    needed: HashSet<Item>,
    /// Those that are named from outside their file or class.
    shared: HashSet<Item>,
}

pub struct Project<'a> {
    pub program: &'a Program,
    pub settings: Settings,
    pub names: Names,
    /// One for each module, and then that of the dataset.
    pub sources: Vec<SourceFile>,
    pub uses_helpers: Cell<bool>,
    items: Vec<Item>,
    /// The text for each module.
    reexports: Vec<String>,
    demand: RefCell<Demand>,
    /// By place, since a body may be printed twice.
    findings: RefCell<BTreeMap<Span, Diagnostic>>,
}

/// A declaration, before it is known whether anything outside needs it.
pub enum Printed {
    /// Statements that may each take an `export`, or one member of a class.
    Statements(Vec<String>),
    Master {
        before: String,
        class: String,
        members: String,
        after: String,
    },
}

impl<'a> Project<'a> {
    pub fn new(program: &'a Program, settings: Settings) -> Self {
        let items = Item::all(program);
        let (mut names, stems) = (Names::new(program), files::module_stems(program));
        let (public, private): (Vec<Item>, Vec<Item>) =
            items.iter().partition(|item| item.is_public(program));
        public.into_iter().for_each(|item| names.assign(program, item));
        let reexports = program.modules.iter().zip(&stems).map(|(module, stem)| {
            let specifier =
                |origin: ModuleId| files::specifier(stem, &stems[origin.index()]) + settings.import_extension;
            reexports::print(program, &mut names, module, specifier)
        });
        let reexports = reexports.collect();
        private.into_iter().for_each(|item| names.assign(program, item));

        let stems = stems.into_iter().zip(&names.modules);
        let mut sources: Vec<_> = stems
            .map(|(stem, module)| SourceFile::new(stem, &names.keywords, module.declared.clone()))
            .collect();
        let own = masters::DATASET_NAMES.map(str::to_owned).into();
        sources.push(SourceFile::new(runtime::DATASET.to_owned(), &names.keywords, own));
        let (uses_helpers, demand, findings) = Default::default();
        Self { program, settings, names, sources, uses_helpers, items, reexports, demand, findings }
    }

    pub fn need(&self, item: Item, is_from_outside: bool) {
        let mut demand = self.demand.borrow_mut();
        if demand.needed.insert(item) {
            demand.pending.push(item);
        }
        if is_from_outside {
            demand.shared.insert(item);
        }
    }

    pub fn find(&self, span: Span, finding: Diagnostic) {
        self.findings.borrow_mut().entry(span).or_insert(finding.at(span));
    }

    pub fn refuse_union(&self, span: Span, union: &Type, first: &Type, second: &Type) {
        let [union, first, second] = [union, first, second].map(|ty| self.program.written_type(ty));
        self.find(span, codes::union_ambiguous(union, first, second));
    }

    pub fn files(self) -> Vec<File> {
        let program = self.program;
        self.items.iter().rev().filter(|it| it.is_public(program)).for_each(|item| self.need(*item, true));
        let dataset = self.place(program.modules.len());
        let dataset_text = (!program.masters.is_empty()).then(|| masters::dataset(dataset));
        let mut printed = HashMap::new();
        while let Some(item) = self.next_pending() {
            let place = self.place(item.header(program).module.index());
            printed.insert(item, declarations::print(place, item));
        }

        let mut files = Vec::new();
        for (index, (body, reexports)) in self.module_bodies(&printed).iter().zip(&self.reexports).enumerate()
        {
            files.push(self.place(index).finish(&[reexports, body]));
        }
        if let Some(text) = dataset_text {
            files.push(dataset.finish(&[&text]));
            files.push(File::new(format!("{}.ts", runtime::QUERY), runtime::query(self.settings.sql)));
            files.push(File::new(format!("{}.ts", runtime::DECODE), runtime::decode()));
        }
        if calls_built_ins(program) {
            files.push(File::new(format!("{}.ts", runtime::LIBRARY), runtime::library()));
        }
        if self.uses_helpers.get() {
            files.push(File::new(format!("{}.ts", runtime::HELPERS), runtime::helpers()));
        }
        self.findings.take().into_values().for_each(Diagnostic::report);
        files
    }

    fn place(&self, file: usize) -> Place<'_> {
        Place { project: self, program: self.program, file }
    }

    fn next_pending(&self) -> Option<Item> {
        self.demand.borrow_mut().pending.pop()
    }

    /// A module runs from top to bottom, so enums and relations precede the constants, and each of those
    /// follows the ones that it needs. Functions are hoisted.
    fn module_bodies(&self, printed: &HashMap<Item, Printed>) -> Vec<String> {
        let program = self.program;
        let order = constants_in_dependency_order(program);
        let ranks: HashMap<_, _> = order.into_iter().enumerate().map(|(rank, id)| (id, rank)).collect();
        let mut items: Vec<Item> = self
            .items
            .iter()
            .copied()
            .filter(|it| printed.contains_key(it) && it.class(program).is_none())
            .collect();
        items.sort_by_key(|item| match item.master_of_record(program).unwrap_or(*item) {
            Item::Alias(_) | Item::Enum(_) | Item::Product(_) => (0, None),
            Item::Master(_) => (1, None),
            Item::Constant(id) => (2, ranks.get(&id)),
            Item::Function(_) | Item::Scope(_) => (3, None),
        });
        let mut bodies: Vec<_> = program.modules.iter().map(|_| writer()).collect();
        for item in items {
            let out = &mut bodies[item.header(program).module.index()];
            out.blank();
            out.text(&self.assemble(item, printed));
        }
        bodies.into_iter().map(|body| body.finish()).collect()
    }

    fn assemble(&self, item: Item, printed: &HashMap<Item, Printed>) -> String {
        let program = self.program;
        let is_shared = self.demand.borrow().shared.contains(&item);
        match (&printed[&item], item) {
            (Printed::Master { before, class, members, after }, Item::Master(id)) => {
                let own = members_of(&program[id])
                    .filter(|it| printed.contains_key(it) && it.class(program).is_some());
                let own: String =
                    own.map(|member| format!("\n\n{}", self.assemble(member, printed))).collect();
                format!("{before}\n\n{}\n\n{after}", braced(class, &format!("{members}{own}")))
            }
            (Printed::Statements(statements), _) => {
                let modifier = match (item.class(program), is_shared) {
                    (None, true) => "export ",
                    (None, false) => "",
                    (Some(_), false) => "private ",
                    (Some(_), true) if item.is_public(program) => "",
                    (Some(_), true) => "/** @internal */\n",
                };
                let statements: Vec<_> = statements.iter().map(|it| format!("{modifier}{it}")).collect();
                comments(&item.header(program).docs) + &statements.join("\n")
            }
            (Printed::Master { .. }, _) => unreachable!("only a master is printed as one"),
        }
    }
}

fn members_of(master: &Master) -> impl Iterator<Item = Item> {
    (master.scopes.iter().copied().map(Item::Scope))
        .chain(master.constants.iter().copied().map(Item::Constant))
        .chain(master.functions.iter().copied().map(Item::Function))
}
